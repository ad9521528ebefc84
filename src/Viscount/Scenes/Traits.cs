namespace Viscount;

/// <summary>
/// The facts about a scene, a question and its options that decide whether they go together; the table
/// of conflicts is <c>Conflict.All</c>. Later releases may add members.
/// </summary>
[Flags]
public enum Traits : long
{
    /// <summary>Nothing that could conflict, as in a count on a plain scene.</summary>
    None = 0,

    /// <summary>The scene has heights.</summary>
    Heights = 1L << 0,

    /// <summary>The scene has none.</summary>
    Flat = 1L << 1,

    /// <summary>Some of the scene's walls block from one side only.</summary>
    OneWayWalls = 1L << 2,

    /// <summary>The scene is a live scene.</summary>
    Live = 1L << 3,

    /// <summary>No sample stands behind the answers.</summary>
    NoSample = 1L << 4,

    /// <summary>No partition into cells of equal count stands behind the answers.</summary>
    NoCells = 1L << 5,

    /// <summary>The targets are points.</summary>
    Points = 1L << 6,

    /// <summary>The question is about an isovist: its outline, its measures or its targets' angles.</summary>
    Isovist = 1L << 16,

    /// <summary>The question is where a ray first hits.</summary>
    FirstHit = 1L << 17,

    /// <summary>The question is about the skyline or the sky.</summary>
    Sky = 1L << 18,

    /// <summary>The question is what is seen along a route.</summary>
    Route = 1L << 19,

    /// <summary>The question is the visibility graph of the scene's endpoints.</summary>
    Graph = 1L << 20,

    /// <summary>The question is a cover.</summary>
    Cover = 1L << 21,

    /// <summary>A picture is drawn.</summary>
    Picture = 1L << 22,

    /// <summary>A sample is drawn.</summary>
    Sample = 1L << 23,

    /// <summary>A partition or a lookup index is built.</summary>
    Partition = 1L << 24,

    /// <summary>The question is a count that is estimated from a sample.</summary>
    EstimatedCount = 1L << 25,

    /// <summary>The question is the cells of a partition.</summary>
    Cells = 1L << 26,

    /// <summary>The question is a visibility graph analysis.</summary>
    Vga = 1L << 27,

    /// <summary>A view has a range.</summary>
    Range = 1L << 40,

    /// <summary>A view has a cone.</summary>
    Cone = 1L << 41,

    /// <summary>A view gives the height of the eye.</summary>
    Eye = 1L << 42,

    /// <summary>The rule is that any point of a segment counts.</summary>
    PointRule = 1L << 43,

    /// <summary>The expansion engine is asked for by name.</summary>
    Expansion = 1L << 44,

    /// <summary>The sweep engine is asked for by name.</summary>
    Sweep = 1L << 45,

    /// <summary>The painter engine is asked for by name.</summary>
    Painter = 1L << 46,

    /// <summary>The brute-force engine is asked for by name.</summary>
    Brute = 1L << 47,

    /// <summary>A sample is to have the layout of regions.</summary>
    RegionsLayout = 1L << 48,

    /// <summary>A sample's guarantee is to hold everywhere, and its layout is named.</summary>
    EverywhereLayout = 1L << 49,
}
