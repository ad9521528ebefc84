using Viscount.IO;

namespace Viscount.Cli.Running;

/// <summary>An isovist as a GeoJSON feature, the same from the command and from the viewer.</summary>
internal static class IsovistTable
{
    public static string[] Columns => ["observer", "x", "y", "count", "area", "perimeter", "cut"];

    public static string[] ShapeColumns =>
        ["compactness", "occlusivity", "drift", "drift_bearing", "min_radial", "max_radial"];

    public static void AddRow(TableWriter table, long number, Isovist view, bool withShape = false)
    {
        table.Cell(number);
        table.Cell(view.Observer.X);
        table.Cell(view.Observer.Y);
        table.Cell(view.Targets.Count);
        table.Cell(view.Area);
        table.Cell(view.Perimeter);
        table.Cell(view.IsCut);
        if (withShape && view.Shape is var shape)
        {
            Array.ForEach(
                [shape.Compactness, shape.Occlusivity, shape.Drift, shape.DriftBearing, shape.MinRadial,
                    shape.MaxRadial], table.Cell);
        }

        table.EndRowWithPolygons(table.HasGeometry ? view.Polygons : []);
    }
}
