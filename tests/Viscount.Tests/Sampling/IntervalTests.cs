using System.Numerics;
using Viscount.Sampling;

namespace Viscount.Tests.Sampling;

[OneProcessor("Scalar arithmetic, with no geometry.")]
public class IntervalTests
{
    [Theory]
    [InlineData(60, 1, 19)]
    [InlineData(60, 17, 19)]
    [InlineData(60, 59, 19)]
    [InlineData(150, 40, 3)]
    [InlineData(300, 120, 1_000_000_000_000_007)]
    public void TheEndsAreThoseOfTheTailsInIntegers(int targets, int size, long oneIn)
    {
        var intervals = new Intervals(targets, size, 1.0 / oneIn);
        var halfEdges = Enumerable.Range(0, targets + 1)
            .Select(count => Enumerable.Range(0, size + 1)
                .Select(x => Choose(count, x) * Choose(targets - count, size - x))
                .ToArray())
            .ToArray();
        var all = Choose(targets, size);
        bool Likely(BigInteger[] tail) => tail.Aggregate(BigInteger.Add) * 2 * oneIn > all;
        for (int hits = 0; hits <= size; hits++)
        {
            double[] kept =
            [
                .. Enumerable.Range(0, targets + 1)
                    .Where(count => Likely(halfEdges[count][hits..]) && Likely(halfEdges[count][..(hits + 1)]))
                    .Select(count => (double)count / targets),
            ];
            double ratio = (double)hits / size;
            Assert.Equal(new Estimate(ratio, Math.Min(kept[0], ratio), Math.Max(kept[^1], ratio)), intervals.Of(hits));
        }
    }

    [Theory]
    [InlineData(739, 0.05, 0.95, 1)]
    [InlineData(Scene.MaxSegments, 0.05, 0.95, 1)]
    [InlineData(1_000_000, 0.3, 0.01, 1)]
    [InlineData(1_000_000, 0.15, 0.999, 1e60)]
    public void NoIntervalPassesTheErrorOrWhatTheSampleProves(
        int targets, double error, double confidence, double views)
    {
        int size = Draw.Size(new() { Error = error, Confidence = confidence }, views, targets);
        var intervals = new Intervals(targets, size, (1 - confidence) / views);
        for (int hits = 0; hits <= size; hits++)
        {
            var (ratio, low, high) = intervals.Of(hits);
            Assert.InRange(low, Math.Max(ratio - error, (double)hits / targets), ratio);
            Assert.InRange(high, ratio, Math.Min(ratio + error, (double)(targets - size + hits) / targets));
        }
    }

    private static BigInteger Choose(int n, int k) =>
        k > n ? 0 : Enumerable.Range(1, k).Aggregate(BigInteger.One, (halfEdges, i) => halfEdges * (n - k + i) / i);
}
