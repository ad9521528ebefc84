using Viscount.Mesh;
using Viscount.Planning;
using Viscount.Runtime;

namespace Viscount.Sampling;

/// <summary>How many targets to draw, and which. Both are promises across platforms and releases.</summary>
internal static class Draw
{
    /// <summary>
    /// The size at which Hoeffding's bound, 2 exp(−2kδ²) for each view, leaves the confidence; at most all targets.
    /// </summary>
    public static int Size(SampleOptions options, double views, int targets) =>
        (int)Math.Min(
            targets,
            options.Samples
                ?? Math.Ceiling(Math.Log(2 * views / (1 - options.Confidence)) / (2 * options.Error * options.Error)));

    /// <summary>
    /// A bound on the cells, edges and points that the lines through any two vertices cut the plane into. Each has one
    /// view.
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
