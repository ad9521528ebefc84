namespace Viscount.Bench.Paper;

/// <summary>A figure against the number of segments n, in ascending n.</summary>
internal sealed class Curve(IEnumerable<(int N, double Value)> points)
{
    public const string Method =
        "An exponent is the least-squares slope of log figure against log n, over the five largest sizes measured.";

    private const int FittedSizes = 5;

    /// <summary>The points with a positive figure, which a logarithmic axis can show.</summary>
    public (int N, double Value)[] Points { get; } = [.. points.Where(point => point.Value > 0)];

    /// <summary>The exponent of the power law that fits best, or null for fewer than two points.</summary>
    public double? Exponent
    {
        get
        {
            (double X, double Y)[] logs =
                [.. Points.TakeLast(FittedSizes).Select(point => (Math.Log(point.N), Math.Log(point.Value)))];
            if (logs.Length < 2)
            {
                return null;
            }

            double x = logs.Average(p => p.X), y = logs.Average(p => p.Y);
            return logs.Sum(p => (p.X - x) * (p.Y - y)) / logs.Sum(p => (p.X - x) * (p.X - x));
        }
    }

    /// <summary>The exponent to two places, with no sign on zero.</summary>
    public string ExponentText => $"{Exponent:0.00;-0.00;0.00}";

    /// <summary>The sizes that the exponent is fitted to.</summary>
    public string Range => Points.Length < 2 ? "" : $"{Points.TakeLast(FittedSizes).First().N:N0} to {Points[^1].N:N0}";
}
