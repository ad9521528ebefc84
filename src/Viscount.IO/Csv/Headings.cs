using Viscount.IO.Features;

namespace Viscount.IO.Csv;

/// <summary>
/// The accepted column names, normalised as by <see cref="CsvRows.Heading"/>, in order of preference.
/// </summary>
internal static class Headings
{
    public static readonly string[] Geometry =
        ["wkt", "geometry", "geom", "thegeom", "wktgeom", "wktgeometry", "geometrywkt", "geomwkt"];

    private static readonly string[] X =
    [
        "x", "lon", "lng", "long", "longitude", "easting", "east", "xcoord", "xcoordinate", "coordx", "pointx", "posx",
        "positionx", "observerx", "stoplon",
    ];
    private static readonly string[] Y =
    [
        "y", "lat", "latitude", "northing", "north", "ycoord", "ycoordinate", "coordy", "pointy", "posy", "positiony",
        "observery", "stoplat",
    ];
    private static readonly string[] Starts = ["1", "0", "start", "from", "begin", "a", "p1"];
    private static readonly string[] Ends = ["2", "1", "end", "to", "end", "b", "p2"];

    /// <summary>The columns of x and y, or of x1, y1, x2 and y2; empty unless all are there.</summary>
    public static int[] Coordinates(string[] headings, Content content)
    {
        for (int i = 0; i < (content == Content.Scene ? Starts.Length : 1); i++)
        {
            int[] columns = content == Content.Scene
                ? [
                    First(headings, X, Starts[i]),
                    First(headings, Y, Starts[i]),
                    First(headings, X, Ends[i]),
                    First(headings, Y, Ends[i]),
                ]
                : [First(headings, X), First(headings, Y)];
            if (!columns.Contains(-1))
            {
                return columns;
            }
        }

        return [];
    }

    /// <summary>
    /// The column that matches the most preferred spelling, or -1. A tag, such as the 1 of x1, may come before or after
    /// the spelling.
    /// </summary>
    public static int First(string[] headings, string[] spellings, string tag = "")
    {
        foreach (string spelling in spellings)
        {
            int column = Array.IndexOf(headings, spelling + tag);
            if (column >= 0 || (column = Array.IndexOf(headings, tag + spelling)) >= 0)
            {
                return column;
            }
        }

        return -1;
    }
}
