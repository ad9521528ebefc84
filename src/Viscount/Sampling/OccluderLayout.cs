using Viscount.Engines;
using Viscount.Mesh;
using Viscount.Planning;
using Viscount.Runtime;
using Viscount.Scenes;

namespace Viscount.Sampling;

/// <summary>
/// Tests a target segment against only the few segments that lie in the observer's direction from it, which an
/// <see cref="OccluderTable"/> lists.
/// </summary>
/// <remarks>
/// The first segment to block a ray from the target is visible from the target, so a table needs only those. In an open
/// scene that is nearly all segments and finding them costs more than it saves, so there the table holds all.
/// </remarks>
internal sealed class OccluderLayout(Segment[] scene, int[] segments, ReadOnlyMemory<uint>[] tables) : ILayout
{
    // Tables are built this many at a time, and the memory is checked between rounds.
    private const int Round = 16;

    public ReadOnlyMemory<uint>[] Tables => tables;

    public int Count => tables.Length;

    public long Bytes => tables.Sum(table => 4L * table.Length);

    /// <summary>Builds a table for each segment; if a prefix is allowed, for as many leading ones as fit.</summary>
    /// <remarks>A mesh that has to be built on the way counts against the limit.</remarks>
    /// <exception cref="MemoryLimitException">They will not all fit, and no prefix is allowed.</exception>
    public static OccluderLayout Build(
        Structures structures,
        int[] segments,
        long memoryLimit,
        bool allowPrefix,
        BatchOptions? options,
        CancellationToken cancellation)
    {
        var scene = structures.Segments;
        long builtBefore = structures.Bytes;
        var mesh = segments.Length == 0 || LooksOpen(structures, segments)
            ? null
            : structures.Locator(cancellation).Mesh;
        var beside = mesh is null ? null : WeakVisibility.HalfEdgesBeside(mesh, segments);
        var builders = new Pool<Builder>(() => new Builder(scene, mesh));
        var tables = new ReadOnlyMemory<uint>[segments.Length];
        var quiet = (options ?? new()) with { Progress = null };
        long meshBytes = structures.Bytes - builtBefore, room = memoryLimit - meshBytes, bytes = 0;
        for (int done = 0, round = 2;
            done < segments.Length;
            round = Math.Min(2 * round, Round * Environment.ProcessorCount))
        {
            int first = done, count = Math.Min(round, segments.Length - done);
            void BuildSome(Builder builder, int start, int length)
            {
                for (int i = first + start; i < first + start + length; i++)
                {
                    tables[i] = builder.Build(segments[i], beside?[i]);
                }
            }

            Batch.For(count, builders, BuildSome, quiet, cancellation);
            for (; done < first + count; done++)
            {
                // The list is in random order, so the tables so far predict the rest.
                bytes += 4L * tables[done].Length;
                double predicted = (double)bytes / (done + 1) * segments.Length;
                if (allowPrefix && bytes > room)
                {
                    return new(scene, segments[..done], tables[..done]);
                }

                if (!allowPrefix && (bytes > room || (done >= Round && predicted > (mesh is null ? 1.02 : 3) * room)))
                {
                    throw new MemoryLimitException(
                        $"The occluders of {segments.Length} sampled segments",
                        meshBytes + predicted,
                        memoryLimit,
                        "allow a larger error, raise the limit, or use the layout auto or walk");
                }
            }

            options?.Progress?.Report(done);
        }

        return new(scene, segments, tables);
    }

    public ITester NewTester() => new OccluderTester(scene, segments, tables);

    /// <summary>Whether the first few targets see a tenth of the scene from one end alone.</summary>
    private static bool LooksOpen(Structures structures, int[] segments)
    {
        Sweep sweep = new(structures.Segments, Rule.Stretch);
        var tally = new Tally(new TargetSet(structures.Segments.Length));
        double seen = segments.Take(3).Average(s =>
        {
            tally.Begin(listing: false);
            sweep.Run(structures.Segments[s].A, tally);
            return tally.Counts[0];
        });
        return CostModel.IsMostlySeen(structures.Segments.Length, seen);
    }

    private sealed class Builder(Segment[] scene, Triangulation? mesh)
    {
        private readonly OccluderTableBuilder _tables = new(scene);
        private readonly WeakVisibility? _beams = mesh is null ? null : new(mesh);
        private readonly HashSet<int> _labels = [];

        public ReadOnlyMemory<uint> Build(int target, List<int>? halfEdges) =>
            _tables.Build(target, halfEdges is null ? null : SeenFrom(halfEdges));

        /// <summary>
        /// The segments visible from a target, keeping one of each set that overlap, since those block alike. Null if
        /// the search takes too many steps.
        /// </summary>
        private int[]? SeenFrom(List<int> halfEdges)
        {
            long steps = 100_000 + (20L * scene.Length);
            _labels.Clear();
            return halfEdges.All(halfEdge => _beams!.Collect(halfEdge, _labels, ref steps))
                ? [
                    .. _labels.Where(label => label != mesh!.Labels.Frame)
                        .Select(label => mesh!.Labels.AnySegment(label))
                        .Distinct()
                        .Order(),
                ]
                : null;
        }
    }
}
