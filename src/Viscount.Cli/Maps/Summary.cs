using System.Globalization;

namespace Viscount.Cli.Maps;

/// <summary>The least, mean and greatest of a map's counts, and the first cell that has the greatest.</summary>
internal sealed class Summary
{
    private double _least = double.PositiveInfinity, _greatest = double.NegativeInfinity, _sum;
    private Point _best;

    public long Cells { get; private set; }

    public void Add(Point centre, double count)
    {
        (_least, _sum, Cells) = (Math.Min(_least, count), _sum + count, Cells + 1);
        if (count > _greatest)
        {
            (_greatest, _best) = (count, centre);
        }
    }

    public override string ToString() => Cells == 0 ? "no counts"
        : string.Create(
            CultureInfo.InvariantCulture,
            $"least {_least:0.##}, mean {_sum / Cells:0.##}, greatest {_greatest:0.##} at {_best.X},{_best.Y}");
}
