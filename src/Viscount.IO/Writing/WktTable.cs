namespace Viscount.IO.Writing;

/// <summary>A table as WKT: each row's geometry on a line, without its cells.</summary>
internal sealed class WktTable(Stream stream) : TableWriter(stream)
{
    public override bool HasGeometry => true;

    public override void Cell(string value)
    {
    }

    public override void EndRow(Point point)
    {
        Output.Write("POINT ("u8);
        LineSyntax.Wkt.Write(Output, point);
        Output.Write(")\n"u8);
    }

    public override void EndRow(ReadOnlySpan<Segment> segments)
    {
        Output.Write(LineSyntax.IsOneLine(segments) ? "LINESTRING "u8 : "MULTILINESTRING "u8);
        LineSyntax.Wkt.Write(Output, segments);
        Output.Write('\n');
    }

    public override void EndRowWithPolygons(IReadOnlyList<IReadOnlyList<IReadOnlyList<Point>>> polygons) =>
        throw new NotSupportedException("Polygons are not written as WKT; use GeoJSON.");

    private protected override bool StartCell() => false;
}
