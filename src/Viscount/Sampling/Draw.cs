using System.Diagnostics;
using Viscount.Mesh;
using Viscount.Planning;
using Viscount.Runtime;

namespace Viscount.Sampling;

/// <summary>
/// How many targets to draw, and which. Both must stay the same on every platform and in every release.
/// </summary>
internal static class Draw
{
    /// <summary>
    /// The least sample size k for which Hoeffding's bound on the chance of an error above δ, 2 exp(−2kδ²) for each
    /// view, sums to at most 1 − confidence. Never more than the number of targets.
    /// </summary>
    public static int Size(SampleOptions options, double views, int targets)
    {
        double needed = Math.Log(2 * views / (1 - options.Confidence)) / (2 * options.Error * options.Error);
        return (int)Math.Min(targets, options.Samples ?? Math.Ceiling(needed));
    }

    /// <summary>
    /// A bound on the number of distinct views. The L lines through pairs of vertices cut the plane into at most 2L² +
    /// 1 cells, edges and points, and the view is constant on each.
    /// </summary>
    public static double Views(double vertices)
    {
        double lines = vertices * (vertices - 1) / 2;
        return (2 * lines * lines) + 1;
    }

    /// <summary>
    /// A bound on the number of endpoints and crossings: the mesh's, or the worst case where that does not fit.
    /// </summary>
    public static double Vertices(Structures structures, CancellationToken cancellation)
    {
        try
        {
            return structures.Locator(cancellation).Mesh.Vertices.Count - VertexTable.Corners;
        }
        catch (MemoryLimitException)
        {
            double n = structures.Segments.Length;
            return (2 * n) + (n * (n - 1) / 2);
        }
    }

    /// <summary>
    /// The first steps of a Fisher-Yates shuffle of the ascending targets, so that any prefix is a uniform sample too.
    /// </summary>
    public static int[] Sample(int[]? targets, int count, int size, int seed)
    {
        Debug.Assert(size <= count, "Targets are drawn without replacement.");
        int[] deck = targets is null ? [.. Enumerable.Range(0, count)] : [.. targets];
        var random = new SplitMix((ulong)seed);
        for (int i = 0; i < size; i++)
        {
            int j = i + random.Next(count - i);
            (deck[i], deck[j]) = (deck[j], deck[i]);
        }

        return deck[..size];
    }
}
