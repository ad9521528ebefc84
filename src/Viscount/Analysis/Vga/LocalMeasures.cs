using System.Runtime.CompilerServices;

namespace Viscount.Analysis;

/// <summary>The measures of a node that follow from its neighbours' neighbours. One to a thread.</summary>
internal sealed class LocalMeasures(RunGraph graph)
{
    public static readonly string[] Names = ["clustering", "control", "controllability"];

    // Before each node, how many are this one or its neighbours; and at each, the change in how many neighbours it is
    // joined to.
    private readonly int[] _before = new int[graph.Runs.Length + 1], _steps = new int[graph.Runs.Length + 1];

    /// <summary>
    /// Writes a node's values into columns in the order of the <see cref="Names"/>, with NaN where undefined.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(ReadOnlySpan<double[]> columns, int node)
    {
        var (own, before, steps) = (graph.Runs[node], _before, _steps);
        int first = own[0], end = own[^1], low = first, high = end;
        for (int i = 0, at = first, count = 0; i < own.Length; i += 2)
        {
            for (; at < own[i + 1]; at++)
            {
                before[at + 1] = count += at >= own[i] ? 1 : 0;
            }
        }

        before[first] = 0;
        var (shared, control) = (0L, 0.0);
        for (int i = 0; i < own.Length; i += 2)
        {
            for (int other = own[i]; other < own[i + 1]; other++)
            {
                int[] runs = other == node ? [] : graph.Runs[other];
                for (int j = 0; j < runs.Length; j += 2)
                {
                    shared += before[Clamp(runs[j + 1], first, end)] - before[Clamp(runs[j], first, end)];
                    steps[runs[j]]++;
                    steps[runs[j + 1]]--;
                }

                if (other != node)
                {
                    // A node is in its own runs, but is not its own neighbour.
                    steps[other]--;
                    steps[other + 1]++;
                    (low, high, control) =
                        (Math.Min(low, runs[0]), Math.Max(high, runs[^1]), control + (1.0 / graph.Degrees[other]));
                }
            }
        }

        int union = 0;
        for (int at = low, joined = 0; at <= high; at++)
        {
            (joined, steps[at]) = (joined + steps[at], 0);
            union += joined > 0 ? 1 : 0;
        }

        // Each neighbour's runs share the node and that neighbour itself with the node's own.
        double k = graph.Degrees[node];
        columns[0][node] = k < 2 ? double.NaN : (shared - (2 * k)) / (k * (k - 1));
        (columns[1][node], columns[2][node]) = k == 0 ? (double.NaN, double.NaN) : (control, k / union);
    }

    /// <summary>Which way this goes cannot be predicted, so it has no branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Clamp(int value, int least, int most)
    {
        value -= (value - least) & ((value - least) >> 31);
        return value + ((most - value) & ((most - value) >> 31));
    }
}
