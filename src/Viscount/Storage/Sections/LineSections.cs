using Viscount.Geometry;

namespace Viscount.Storage;

/// <summary>The sections of a <see cref="LineTable"/>.</summary>
internal static class LineSections
{
    private const string Cutters = "cutters";
    private const string Origin = "origin";
    private const string Lines = "lines";
    private const string Crossings = "line-crossings";
    private const int Numbers = 7;
    private const int FrameSides = 3;

    public static void Add(IndexWriter writer, Scene scene, LineTable table)
    {
        double[] numbers = new double[Numbers * table.Count];
        int[] crossings = new int[2 * table.Count];
        for (int i = 0; i < table.Count; i++)
        {
            var (a, b, c, from, to) = table.Lines[i];
            ReadOnlySpan<double> row = [a, b, c, from.X, from.Y, to.At.X, to.At.Y];
            row.CopyTo(numbers.AsSpan(Numbers * i));
            (crossings[2 * i], crossings[(2 * i) + 1]) = (to.First, to.Second);
        }

        writer.Add<Segment>(Cutters, table.Segments.AsMemory(scene.Segments.Length));
        writer.AddValue(Origin, table.Origin);
        writer.Add<double>(Lines, numbers);
        writer.Add<int>(Crossings, crossings);
    }

    public static LineTable Read(IndexFile file)
    {
        var (cutters, origin) = (file.Copy<Segment>(Cutters), file.Value<Point>(Origin));
        file.Require(cutters.All(cutter => IsFinite(cutter.A) && IsFinite(cutter.B)), Cutters);
        file.Require(IsFinite(origin), Origin);
        Segment[] segments = cutters.Length == 0 ? file.Scene.SegmentArray : [.. file.Scene.Segments, .. cutters];

        var (numbers, crossings) = (file.Map<double>(Lines), file.Map<int>(Crossings));
        file.Require(numbers.Length % Numbers == 0 && numbers.Length >= FrameSides * Numbers, Lines);
        var lines = new Line[numbers.Length / Numbers];
        file.Require(crossings.Length == 2 * lines.Length, Crossings);
        for (int i = 0; i < lines.Length; i++)
        {
            var row = numbers.Span.Slice(Numbers * i, Numbers);
            var from = new Point(row[3], row[4]);
            var to = new Site(new(row[5], row[6]), crossings.Span[2 * i], crossings.Span[(2 * i) + 1]);
            file.Require(
                IsFinite(new(row[0], row[1])) && double.IsFinite(row[2]) && IsFinite(from) && IsFinite(to.At), Lines);
            file.Require(
                to is { First: -1, Second: -1 }
                    || ((uint)to.First < segments.Length && (uint)to.Second < segments.Length),
                Crossings);
            lines[i] = new(row[0], row[1], row[2], from, to);
        }

        GC.KeepAlive(file);
        return new(segments, origin, lines);
    }

    private static bool IsFinite(Point p) => double.IsFinite(p.X) && double.IsFinite(p.Y);
}
