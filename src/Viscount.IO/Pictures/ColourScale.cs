namespace Viscount.IO.Pictures;

/// <summary>
/// Colours for counts: viridis (Nathaniel Smith and Stéfan van der Walt, CC0), over the logarithm, since counts are
/// skewed.
/// </summary>
internal readonly record struct ColourScale(double Least, double Most)
{
    private static readonly int[] Stops =
        [0x440154, 0x482475, 0x414487, 0x355F8D, 0x2A788E, 0x21918C, 0x22A884, 0x44BF70, 0x7AD151, 0xBDDF26, 0xFDE725];

    /// <summary>The colour, as 0xRRGGBB, a share of the way along the scale.</summary>
    public static int Colour(double share)
    {
        double place = Math.Clamp(share, 0, 1) * (Stops.Length - 1);
        int below = Math.Min((int)place, Stops.Length - 2);
        int Channel(int shift) =>
            (int)Math.Round(
                double.Lerp((Stops[below] >> shift) & 255, (Stops[below + 1] >> shift) & 255, place - below)) << shift;
        return Channel(16) | Channel(8) | Channel(0);
    }

    public static string Css(double share) => $"#{Colour(share):x6}";

    /// <summary>How far along the scale a count is, from 0 to 1.</summary>
    public double Share(double count) =>
        Most > Least ? Math.Log((1 + count) / (1 + Least)) / Math.Log((1 + Most) / (1 + Least)) : 0.5;

    /// <summary>
    /// Whole numbers for a legend: both ends, and round ones between that are at least a share apart.
    /// </summary>
    public List<long> Ticks(double apart)
    {
        List<long> ticks = [(long)Math.Round(Least)];
        for (long power = 1; power < Most; power *= 10)
        {
            foreach (long tick in (ReadOnlySpan<long>)[power, 2 * power, 3 * power, 5 * power])
            {
                if (Share(tick) - Share(ticks[^1]) >= apart && 1 - Share(tick) >= apart)
                {
                    ticks.Add(tick);
                }
            }
        }

        return Math.Round(Most) > ticks[0] ? [.. ticks, (long)Math.Round(Most)] : ticks;
    }
}
