using Viscount.IO;

namespace Viscount.Cli.Running;

/// <summary>Writes the part of a row that says which target it is about: its columns and its geometry.</summary>
internal sealed class TargetRows(TableWriter table, Visibility visibility)
{
    private readonly Scene _scene = visibility.Scene;
    private readonly CountBy _by = visibility.By;
    private readonly Segment[][]? _outlines =
        visibility.By == CountBy.Objects && table.HasGeometry ? Outlines(visibility.Scene) : null;

    /// <summary>Starts a table with a row for each of some targets, whose columns come first.</summary>
    public TargetRows(Job job, Stream output, Visibility visibility, params string[] columns)
        : this(TableWriter.Create(output, job.Format, visibility.Scene, [.. Columns(visibility.By), .. columns]),
            visibility) =>
        job.BeforeWriting();

    public TableWriter Table => table;

    public static string[] Columns(CountBy by) =>
        by switch { CountBy.Objects => ["object"], CountBy.Points => ["point"], _ => ["segment", "object"] };

    /// <summary>Writes the cells of <see cref="Columns"/>.</summary>
    public void Start(int target)
    {
        if (_by != CountBy.Objects)
        {
            table.Cell(target);
        }

        if (_by != CountBy.Points)
        {
            table.Cell(_scene.ObjectName(_by == CountBy.Objects ? target : _scene.ObjectOf(target)));
        }
    }

    public void End(int target)
    {
        if (visibility.Points is { } points)
        {
            table.EndRow(points.Places[target]);
        }
        else
        {
            table.EndRow(_by == CountBy.Objects ? _outlines?[target] : _scene.Segments.Slice(target, 1));
        }
    }

    /// <summary>The segments of each object.</summary>
    private static Segment[][] Outlines(Scene scene)
    {
        var segments =
            Enumerable.Range(0, scene.Segments.Length).ToLookup(scene.ObjectOf, segment => scene.Segments[segment]);
        return [.. Enumerable.Range(0, scene.ObjectCount).Select(number => segments[number].ToArray())];
    }
}
