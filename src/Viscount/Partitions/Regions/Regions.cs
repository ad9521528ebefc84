using Viscount.Planning;

namespace Viscount.Partitions;

/// <summary>
/// For each of a list of segments, the trees that say where each of its parts is seen from. Immutable.
/// </summary>
/// <param name="Trees">A bracket's Low is 1 where the part is seen, and otherwise 0.</param>
/// <param name="FirstTree">Segment i of the list owns the trees from item i up to item i + 1.</param>
/// <param name="Parts">The number of parts that was asked for. A segment with few critical lines has fewer.</param>
internal sealed record Regions(CellTree Trees, int[] FirstTree, int Parts)
{
    public long Bytes => Trees.Bytes + (4L * FirstTree.Length);

    public static Regions Build(Structures structures, int[] segments, int parts, CancellationToken cancellation) =>
        new RegionBuilder(structures, segments, parts, cancellation).Build();

    /// <summary>
    /// Whether an observer sees any of the list's segments in a range. Null if no tree says so and the observer is on
    /// an edge of some tree, so that an exact engine must decide.
    /// </summary>
    public bool? SeesAny(Point observer, int from, int to)
    {
        bool? seen = false;
        for (int tree = FirstTree[from]; tree < FirstTree[to] && seen != true; tree++)
        {
            int bracket = Trees.Locate(tree, observer);
            seen = bracket == CellTree.OnEdge ? null : Trees.Brackets[bracket].Low > 0 ? true : seen;
        }

        // The nodes may lie in a mapped file.
        GC.KeepAlive(this);
        return seen;
    }
}
