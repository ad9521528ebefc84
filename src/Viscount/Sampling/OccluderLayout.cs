using Viscount.Engines;
using Viscount.Mesh;
using Viscount.Planning;
using Viscount.Runtime;
using Viscount.Scenes;

namespace Viscount.Sampling;

/// <summary>
/// Tests a segment against the few that lie in the observer's direction from it, from an <see cref="OccluderTable"/>.
/// </summary>
/// <remarks>
/// Only a segment that can be seen from the target can be the first to block a ray from it, so only those need be
/// filed. In an open scene that is nearly all, and finding out would cost more than it saves.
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
                // The list is in random order, so the tables so far foretell the rest.
                bytes += 4L * tables[done].Length;
                double foreseen = (double)bytes / (done + 1) * segments.Length;
                if (allowPrefix && bytes > room)
                {
                    return new(scene, segments[..done], tables[..done]);
                }

                if (!allowPrefix && (bytes > room || (done >= Round && foreseen > (mesh is null ? 1.02 : 3) * room)))
                {
                    throw new MemoryLimitException(
                        $"The occluders of {segments.Length} sampled segments",
                        meshBytes + foreseen,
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
        return segments.Take(3).Average(s =>
        {
            tally.Begin(listing: false);
            sweep.Run(structures.Segments[s].A, tally);
            return tally.Counts[0];
        }) > 100 + (0.1 * structures.Segments.Length);
    }

    private sealed class Builder(Segment[] scene, Triangulation? mesh)
    {
        private readonly OccluderFiler _filer = new(scene);
        private readonly WeakVisibility? _beams = mesh is null ? null : new(mesh);
        private readonly HashSet<int> _labels = [];

        public ReadOnlyMemory<uint> Build(int target, List<int>? halfEdges) =>
            _filer.File(target, halfEdges is null ? null : SeenFrom(halfEdges));

        /// <summary>
        /// One segment for each wall in view, since coincident ones block alike. Null if they are too many to find.
        /// </summary>
        private int[]? SeenFrom(List<int> halfEdges)
        {
            long steps = 100_000 + (20L * scene.Length);
            _labels.Clear();
            return halfEdges.All(halfEdge => _beams!.Collect(halfEdge, _labels, ref steps))
                ? [
                    .. _labels.Where(label => label != mesh!.Labels.Frame)
                        .Select(label => mesh!.Labels.Split(label).Segment)
                        .Distinct()
                        .Order(),
                ]
                : null;
        }
    }
}
