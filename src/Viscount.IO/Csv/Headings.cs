using Viscount.IO.Coordinates;

namespace Viscount.IO.Csv;

/// <summary>
/// The accepted column names, normalised as by <see cref="CsvRows.Heading"/>, in order of preference.
/// </summary>
internal static class Headings
{
    public static readonly string[] Geometry =
    [
        "wkt", "geometry", "geom", "thegeom", "wktgeom", "wktgeometry", "geometrywkt", "geomwkt", "wkb", "ewkb",
        "wkbgeometry",
    ];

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
    private static readonly string[] Longitudes = ["lon", "lng", "long", "longitude", "stoplon"];
    private static readonly string[] Latitudes = ["lat", "latitude", "stoplat"];
    private static readonly string[] Starts = ["1", "0", "start", "from", "begin", "a", "p1"];
    private static readonly string[] Ends = ["2", "1", "end", "to", "end", "b", "p2"];

    /// <summary>The columns of x1, y1, x2 and y2; empty unless all are there.</summary>
    public static int[] OfSegments(string[] headings)
    {
        for (int i = 0; i < Starts.Length; i++)
        {
            int[] columns =
            [
                First(headings, X, Starts[i]),
                First(headings, Y, Starts[i]),
                First(headings, X, Ends[i]),
                First(headings, Y, Ends[i]),
            ];
            if (!columns.Contains(-1))
            {
                return columns;
            }
        }

        return [];
    }

    /// <summary>The columns of z1 and z2; empty unless both are there.</summary>
    public static int[] OfTops(string[] headings) =>
        Starts.Zip(Ends, (start, end) => (int[])[First(headings, ["z"], start), First(headings, ["z"], end)])
            .FirstOrDefault(columns => !columns.Contains(-1), []);

    /// <summary>
    /// The columns of x and y; empty unless both are there. Where a table has a longitude and a latitude beside another
    /// pair, it is the pair that suits the observers' stated system, or else the scene.
    /// </summary>
    public static int[] OfObservers(string[] headings, ReadOptions? options)
    {
        int[] any = [First(headings, X), First(headings, Y)];
        int[] degrees = [First(headings, Longitudes), First(headings, Latitudes)];
        if (any.Contains(-1) || degrees.Contains(-1))
        {
            return any.Contains(-1) ? [] : any;
        }

        string[] others =
            Array.ConvertAll(headings, name => Longitudes.Contains(name) || Latitudes.Contains(name) ? "" : name);
        int[] planar = [First(others, X), First(others, Y)];
        bool? wantsDegrees = options?.CoordinateSystem is { } system
            ? Crs.Parse(system)?.IsGeographic
            : options?.Scene switch
            {
                { Units: Units.Degrees } => true,

                // A scene that says nothing of itself may be in degrees all the same.
                null or { MetresPerUnit: null, Bounds: { MinX: >= -180, MaxX: <= 180, MinY: >= -90, MaxY: <= 90 } } =>
                    null,
                _ => false,
            };
        return planar.Contains(-1) || wantsDegrees == true ? degrees : wantsDegrees == false ? planar : any;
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
