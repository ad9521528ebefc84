namespace Viscount.Analysis;

/// <summary>
/// The measures of a node that follow from how many others are at each depth from it, as depthmapX has them.
/// </summary>
internal struct GlobalMeasures
{
    public static readonly string[] Names =
        ["nodes", "mean_depth", "integration", "integration_p", "integration_tekl", "entropy", "relativised_entropy"];

    // With n nodes at each depth d, the sums of n, of nd, of n log n and of n log (d + 1)!, in base 2.
    private double _others, _totalDepth, _spread, _factorials;

    /// <summary>Adds the nodes at the next depth, given the logarithm in base 2 of (depth + 1)!.</summary>
    public void Add(int count, int depth, double logFactorial)
    {
        (_others, _totalDepth) = (_others + count, _totalDepth + ((double)count * depth));
        (_spread, _factorials) =
            (_spread + (count == 0 ? 0 : count * Math.Log2(count)), _factorials + (count * logFactorial));
    }

    /// <summary>
    /// Writes a node's values into columns in the order of the <see cref="Names"/>, with NaN where undefined.
    /// </summary>
    public readonly void Write(ReadOnlySpan<double[]> columns, int node)
    {
        double n = _others + 1, mean = _totalDepth / _others, asymmetry = 2 * (mean - 1) / (n - 2),
            pairs = (n - 1) * (n - 2);
        double entropy = (_others * Math.Log2(_others)) - _spread, excess = _totalDepth - _others;
        ReadOnlySpan<double> values =
        [
            n,
            mean,
            2 * ((n * (Math.Log2((n + 2) / 3) - 1)) + 1) / pairs / asymmetry,
            2 * (n - Math.Log2(n) - 1) / pairs / asymmetry,
            excess > 1 ? Math.Log((n - 2) / 2) / Math.Log(excess) : double.NaN,
            entropy / _others,
            ((_factorials - entropy) / _others) - (mean * Math.Log2(mean / Math.E)),
        ];
        for (int i = 0; i < values.Length; i++)
        {
            columns[i][node] = double.IsFinite(values[i]) ? values[i] : double.NaN;
        }
    }
}
