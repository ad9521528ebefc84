namespace Viscount.Partitions;

/// <summary>Refuses a partition that will not fit.</summary>
/// <param name="what">What is being built.</param>
/// <param name="limit">The memory limit.</param>
/// <param name="taken">The bytes of the mesh.</param>
/// <param name="remedy">What to try instead, given how many times too large it is.</param>
internal sealed class TreeBudget(string what, long limit, long taken, Func<double, string> remedy)
{
    // Lists double as they grow, and are copied at the end.
    private const int PeakOverFinal = 3;

    // A crossing of two rays that the tree cuts along costs about 30 bytes. Most rays may never be cut along, so this
    // is a deliberately low estimate.
    private const double LeastBytesPerCrossing = 1;

    // A node takes 12 bytes and two slots, which are numbered by ints, so a tree holds about 10⁹ nodes at most.
    private const double Addressable = 12e9;

    private double _rays;

    /// <summary>
    /// Whether a tree on this many edges could exceed the limit, in the worst case that they all cross.
    /// </summary>
    public bool MightNotFit(int edges) => 20.0 * PeakOverFinal * edges * edges > limit - taken - _rays;

    public void CheckRays(double bytes, double crossings)
    {
        _rays = bytes;
        CheckTree(LeastBytesPerCrossing * crossings);
    }

    public void CheckTree(double bytes)
    {
        double needed = taken + _rays + (PeakOverFinal * bytes), room = Math.Min(limit, PeakOverFinal * Addressable);
        if (needed > room)
        {
            throw new MemoryLimitException(
                what,
                needed,
                (long)room,
                taken + _rays > room
                    ? "the critical rays alone are too many for any slack, so try fewer targets or pieces, or a sample "
                        + "with the layout occluders or walk"
                    : remedy(needed / room));
        }
    }
}
