namespace Viscount.Bench.Paper;

/// <summary>The experiments' limits. Sizes are squares, since the paper's scenes fill a square grid.</summary>
/// <param name="LargestCount">The largest scene for counts.</param>
/// <param name="LargestSpread">The largest scene for the spread.</param>
/// <param name="LargestCost">The largest scene for memory and time.</param>
/// <param name="Draws">How many samples the spread is taken over.</param>
/// <param name="Steps">How many sizes of each graph and partition are built, at most.</param>
/// <param name="Seconds">The processor time for all builds of one series of costs.</param>
/// <param name="Megabytes">The memory limit of each of those builds.</param>
internal sealed record Plan(
    int LargestCount, int LargestSpread, int LargestCost, int Draws, int Steps, int Seconds, int Megabytes)
{
    // 8,100 is about where the paper ran out of memory.
    private static readonly int[] Ladder = [64, 144, 256, 529, 1_024, 2_916, 8_100, 32_400, 102_400, 1_000_000];

    public static Plan Full { get; } =
        new(1_000_000, 102_400, 1_000_000, Draws: 40, Steps: 5, Seconds: 80, Megabytes: 4_000);

    /// <summary>Its memory limit stops the larger regions, so that a quick run also tests stopping.</summary>
    public static Plan Quick { get; } = new(8_100, 8_100, 256, Draws: 5, Steps: 2, Full.Seconds, Megabytes: 120);

    public static IEnumerable<int> SizesUpTo(int largest) => Ladder.Where(n => n <= largest);
}
