using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Queries;
using Viscount.Runtime;

namespace Viscount.Analysis;

/// <summary>
/// The graph of the nodes that see each other, with each one's neighbours as runs of consecutive numbers.
/// </summary>
/// <remarks>In a grid a run is a stretch of a row, so the graph takes memory for the outlines of views, not their
/// areas.</remarks>
internal sealed class RunGraph : IListSink
{
    /// <summary>The nodes are divided into so many districts of neighbours, a bit for each in a vector.</summary>
    public const int Districts = 512;

    private const int Sample = 256, NodeBytes = 250;

    private readonly Dictionary<int, List<int>> _links = [];
    private readonly MemoryBudget _memory;
    private readonly long _room, _scratch;
    private long _bounds;

    /// <summary>Finds the graph.</summary>
    /// <param name="visibility">Its targets are the nodes.</param>
    /// <param name="view">A view for each node, or one for all.</param>
    /// <param name="links">Pairs of nodes that are joined too.</param>
    /// <param name="scratch">The bytes that the analysis will take beside the graph.</param>
    /// <param name="options">The threads, and who is told how many nodes are done.</param>
    /// <param name="cancellation">Stops the work.</param>
    public RunGraph(
        Visibility visibility, View[] view, (int, int)[] links, long scratch, BatchOptions options,
        CancellationToken cancellation)
    {
        var (places, tree) = (visibility.Points!.Places.ToArray(), visibility.Points.Tree);
        visibility.PrepareFor([], [], cancellation);
        (_memory, _room, _scratch) = (visibility.Memory, visibility.Memory.Within(room => room), scratch);
        (Runs, Degrees) = (new int[places.Length][], new int[places.Length]);
        Require(0);
        (InOrder, DistrictOf, Sights) =
            (new int[places.Length], new short[places.Length], new Vector512<ulong>[places.Length]);
        for (int i = 0; i < places.Length; i++)
        {
            DistrictOf[InOrder[i] = tree.NumberAt(i)] = (short)((long)i * Districts / places.Length);
        }

        foreach (var (a, b) in links)
        {
            (_links[a] = _links.GetValueOrDefault(a) ?? []).Add(b);
            (_links[b] = _links.GetValueOrDefault(b) ?? []).Add(a);
        }

        // A large graph's size is foretold by nodes from all over it, less a tenth in case they mislead.
        for (int i = 0; places.Length > 64 * Sample && i < Sample; i++)
        {
            int node = InOrder[(long)i * places.Length / Sample];
            cancellation.ThrowIfCancellationRequested();
            Take(node, visibility.Visible(places[node], view[view.Length == 1 ? 0 : node]));
        }

        Require(0.9 * _bounds * places.Length / Sample);
        _bounds = 0;
        visibility.ListInto(places, view, new(() => this), options, cancellation);
    }

    /// <summary>
    /// For each node, the first number of each run and the one past its last. The node itself is in one.
    /// </summary>
    public int[][] Runs { get; }

    /// <summary>Each node's number of neighbours.</summary>
    public int[] Degrees { get; }

    /// <summary>The nodes in an order that keeps neighbours together.</summary>
    public int[] InOrder { get; }

    public short[] DistrictOf { get; }

    /// <summary>For each node, the districts in which it has neighbours.</summary>
    public Vector512<ulong>[] Sights { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(int position, ReadOnlySpan<int> targets)
    {
        targets = _links.TryGetValue(position, out var linked) ? With(targets, linked) : targets;
        var (count, last, districtOf) = (0, -2, DistrictOf);
        Span<byte> isSeen = stackalloc byte[Districts];
        isSeen.Clear();
        foreach (int node in targets)
        {
            (count, last, isSeen[districtOf[node]]) = (count + (node != last + 1 ? 1 : 0), node, byte.MaxValue);
        }

        Require(Interlocked.Add(ref _bounds, 2 * count));
        int[] runs = new int[2 * count];
        (count, last) = (0, -2);
        foreach (int node in targets)
        {
            if (node != last + 1)
            {
                runs[count] = node;
                count += 2;
            }

            runs[count - 1] = (last = node) + 1;
        }

        Span<ulong> words = stackalloc ulong[Vector512<ulong>.Count];
        for (int i = 0; i < words.Length; i++)
        {
            words[i] = Vector512.Create<byte>(isSeen[(64 * i)..]).ExtractMostSignificantBits();
        }

        (Runs[position], Degrees[position], Sights[position]) =
            (runs, targets.Length - 1, Vector512.Create<ulong>(words));
    }

    private static int[] With(ReadOnlySpan<int> seen, List<int> linked) => [.. seen.ToArray().Union(linked).Order()];

    private void Require(double bounds)
    {
        double bytes = (sizeof(int) * bounds) + ((double)NodeBytes * Runs.Length) + _scratch;
        if (bytes > _room)
        {
            throw new MemoryLimitException(
                $"The visibility graph of {Runs.Length} nodes", bytes, _room,
                "use larger cells, a range or fewer threads, or raise the limit")
                .Beside(_memory.Limit - _room);
        }
    }
}
