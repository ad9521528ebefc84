using Viscount.IO;

namespace Viscount.Cli.Running;

/// <summary>An isovist as a GeoJSON feature, the same from the command and from the viewer.</summary>
internal static class IsovistTable
{
    public static string[] Columns => ["observer", "x", "y", "count", "area", "perimeter", "cut"];

    public static void AddRow(TableWriter table, long number, Isovist view)
    {
        table.Cell(number);
        table.Cell(view.Observer.X);
        table.Cell(view.Observer.Y);
        table.Cell(view.Targets.Count);
        table.Cell(view.Area);
        table.Cell(view.Perimeter);
        table.Cell(view.IsCut);
        table.EndRowWithPolygons(view.Polygons);
    }
}
