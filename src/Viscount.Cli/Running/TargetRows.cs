using Viscount.IO;

namespace Viscount.Cli.Running;

/// <summary>Writes the part of a row that says which target it is about: its columns and its geometry.</summary>
internal sealed class TargetRows(TableWriter table, Scene scene, CountBy by)
{
    private readonly Segment[][]? _outlines = by == CountBy.Objects && table.HasGeometry ? Outlines(scene) : null;

    /// <summary>Starts a table with a row for each of some targets, whose columns come first.</summary>
    public TargetRows(Job job, Stream output, Scene scene, CountBy by, params string[] columns)
        : this(TableWriter.Create(output, job.Format, scene, [.. Columns(by), .. columns]), scene, by) =>
        job.BeforeWriting();

    public TableWriter Table => table;

    public static string[] Columns(CountBy by) => by == CountBy.Objects ? ["object"] : ["segment", "object"];

    /// <summary>Writes the cells of <see cref="Columns"/>.</summary>
    public void Start(int target)
    {
        if (by == CountBy.Segments)
        {
            table.Cell(target);
        }

        table.Cell(scene.ObjectName(by == CountBy.Objects ? target : scene.ObjectOf(target)));
    }

    public void End(int target) =>
        table.EndRow(by == CountBy.Objects ? _outlines?[target] : scene.Segments.Slice(target, 1));

    /// <summary>The segments of each object.</summary>
    private static Segment[][] Outlines(Scene scene)
    {
        var segments =
            Enumerable.Range(0, scene.Segments.Length).ToLookup(scene.ObjectOf, segment => scene.Segments[segment]);
        return [.. Enumerable.Range(0, scene.ObjectCount).Select(number => segments[number].ToArray())];
    }
}
