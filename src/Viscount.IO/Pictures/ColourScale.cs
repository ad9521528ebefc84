using System.Globalization;

namespace Viscount.IO.Pictures;

/// <summary>
/// Colours for values: viridis (Nathaniel Smith and Stéfan van der Walt, CC0). Counts are skewed, so their scale is
/// logarithmic; that of other measures is <see cref="Linear"/>.
/// </summary>
internal readonly record struct ColourScale(double Least, double Most)
{
    private static readonly int[] Stops =
        [0x440154, 0x482475, 0x414487, 0x355F8D, 0x2A788E, 0x21918C, 0x22A884, 0x44BF70, 0x7AD151, 0xBDDF26, 0xFDE725];

    public bool IsLinear { get; private init; }

    /// <summary>How much white <see cref="ColourAt"/> mixes in, from 0 to 1.</summary>
    public float Paleness { get; init; }

    /// <summary>The share of the colours, at the dark end, that it leaves out.</summary>
    public double Start { get; init; }

    /// <summary>A linear scale between round numbers. Values that differ by under 0.01% get one colour.</summary>
    public static ColourScale Linear(double least, double most)
    {
        // The slack keeps a rounding error in a value from adding a step.
        const double Slack = 1e-6;
        double step = RoundUp((most - least) / 20);
        double single = double.Parse(most.ToString("G4", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        return most - least > 1e-4 * most && double.IsNormal(step)
            ? new(Math.Floor((least / step) + Slack) * step, Math.Ceiling((most / step) - Slack) * step)
            {
                IsLinear = true,
            }
            : new(single, single) { IsLinear = true };
    }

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

    /// <summary>This scale's own colour at a share of the way.</summary>
    public int ColourAt(double share) => Pen.Blend(Colour(double.Lerp(Start, 1, share)), Page.White, Paleness);

    /// <summary>How far along the scale a value is, from 0 to 1.</summary>
    public double Share(double value) => Most <= Least ? 0.5
        : IsLinear ? (value - Least) / (Most - Least)
        : Math.Log((1 + value) / (1 + Least)) / Math.Log((1 + Most) / (1 + Least));

    /// <summary>Numbers for a linear scale's legend: both ends, and round ones at least a share apart.</summary>
    public List<double> LinearTicks(double apart)
    {
        List<double> ticks = [Least];
        if (Most > Least)
        {
            double step = RoundUp((Most - Least) * apart);
            for (double i = Math.Ceiling(Least / step); 1 - Share(i * step) >= apart; i++)
            {
                if (Share(i * step) >= apart)
                {
                    ticks.Add(i * step);
                }
            }

            ticks.Add(Most);
        }

        return ticks;
    }

    /// <summary>
    /// Whole numbers for a legend of counts: both ends, and round ones between that are at least a share apart.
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

    /// <summary>The least of 1, 2 or 5 times a power of ten that is not below a number.</summary>
    private static double RoundUp(double number)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(number)));
        return power * ((number / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 });
    }
}
