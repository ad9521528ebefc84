namespace Viscount;

/// <summary>Statistics of the cells of a map that its mask keeps. Where it keeps none, the values are NaN.</summary>
public sealed class MapSummary
{
    private double _min = double.PositiveInfinity, _max = double.NegativeInfinity, _sum;

    internal MapSummary()
    {
    }

    /// <summary>The number of cells that were kept.</summary>
    public long CellCount { get; private set; }

    /// <summary>The least value.</summary>
    public double Min => CellCount == 0 ? double.NaN : _min;

    /// <summary>The mean value.</summary>
    public double Mean => _sum / CellCount;

    /// <summary>The greatest value.</summary>
    public double Max => CellCount == 0 ? double.NaN : _max;

    /// <summary>The centre of the first cell that has the greatest value.</summary>
    public Point MaxAt { get; private set; } = new(double.NaN, double.NaN);

    /// <summary>The wall time spent on the measure, with what it built but without masking or writing.</summary>
    public TimeSpan MeasureTime { get; internal set; }

    internal void Add(Point centre, double value)
    {
        (_min, _sum, CellCount) = (Math.Min(_min, value), _sum + value, CellCount + 1);
        if (value > _max)
        {
            (_max, MaxAt) = (value, centre);
        }
    }
}
