using Viscount.Partitions;
using Viscount.Planning;

namespace Viscount.Sampling;

/// <summary>Chooses and builds a sample's layout, and puts it together again from an index.</summary>
internal static class Layouts
{
    /// <summary>Completes an index with the choice of layout, and with its tables.</summary>
    public static SampleIndex Choose(
        SampleIndex index,
        int[] segments,
        Structures structures,
        SampleOptions options,
        IProgress<double>? progress,
        CancellationToken cancellation)
    {
        // The layouts' tests are flat. With heights, the engine tests the sample that one is asked for.
        if (index.Scene.HasHeights)
        {
            return index with { Layout = options.Layout == Layout.Auto ? Layout.Auto : Layout.Walk };
        }

        var batch = new BatchOptions
        {
            Threads = options.Threads,
            Progress = progress is null ? null : new Share(progress, segments.Length),
        };
        SampleIndex WithOccluders(Structures from, long room, bool allowPrefix)
        {
            var built = OccluderLayout.Build(from, segments, room, allowPrefix, batch, cancellation);
            structures.Memory.Hold(built.Tables, built.Tables.Sum(table => 4L * table.Length));
            return index with { Layout = Layout.Occluders, Indexed = built.Count, Tables = built.Tables };
        }

        SampleIndex WithRegions()
        {
            var regions = Regions.Build(structures, segments, options.Pieces, cancellation);
            structures.Memory.Hold(regions, regions.Trees.Bytes);
            return index with { Layout = Layout.Regions, Regions = regions };
        }

        long free = structures.Memory.Within(room => room);
        if (options.Layout != Layout.Auto)
        {
            return options.Layout switch
            {
                Layout.Walk => index with { Layout = Layout.Walk },
                Layout.Regions => WithRegions(),
                _ => WithOccluders(structures, free, allowPrefix: false),
            };
        }

        var survey = SampleSurvey.Probe(index.Scene, segments.Length, options.MemoryLimit, cancellation);
        if (survey is null || !survey.SamplingPays(options.MemoryLimit))
        {
            return index with { Layout = Layout.Auto };
        }

        if (survey.WalkingIsQuicker(options.ExpectedObservers, free))
        {
            return index with { Layout = Layout.Walk };
        }

        SampleIndex? WithinRoom(long room, bool allowPrefix)
        {
            try
            {
                // A mesh that is built only to find occluders is not kept.
                return WithOccluders(
                    structures.HasMesh ? structures : new(structures.Segments, room), room, allowPrefix);
            }
            catch (MemoryLimitException)
            {
                return null;
            }
        }

        // If some targets are walked to, the walk has the first claim on memory.
        long besideWalk = free - BoxTree.PeakBytesFor(structures.Segments.Length);
        return (survey.OccluderBytes <= free ? WithinRoom(free, allowPrefix: false) : null)
            ?? (besideWalk > 0 ? WithinRoom(besideWalk, allowPrefix: true) : null)
            ?? index with { Layout = Layout.Walk };
    }

    /// <summary>
    /// With heights, the least elevation of an eye for which the sample is tested. The automatic layout counts exactly
    /// from among the roofs, where little is seen and a sample saves next to nothing.
    /// </summary>
    public static double LeastEyeToSample(SampleIndex index, int targets)
    {
        const int LeastSaving = 4, Probes = 1000;
        if (!index.AnswersExactly || targets < (long)LeastSaving * index.Sample.Length || targets == 0)
        {
            return index.AnswersExactly ? double.PositiveInfinity : double.NegativeInfinity;
        }

        double[] all = index.Scene.Relief.AtA;
        double[] tops = [.. Enumerable.Range(0, Probes).Select(i => all[(long)i * all.Length / Probes]).Order()];
        return Math.BitIncrement(tops[Probes * 9 / 10]);
    }

    /// <summary>The layout of an index that samples. Builds the tree of boxes if a segment is walked to.</summary>
    public static ILayout Open(SampleIndex index, int[] segments, Structures structures, CancellationToken cancellation)
    {
        ILayout Occluders() => new OccluderLayout(structures.Segments, segments[..index.Indexed], index.Tables);
        ILayout Walk()
        {
            var tree = structures.Memory.Within(room => new BoxTree(structures.Segments, room, cancellation));
            structures.Memory.Hold(tree, BoxTree.BytesFor(structures.Segments.Length));
            int[] walked = segments[index.Indexed..];
            int[]? owners = index.By == CountBy.Objects ? Array.ConvertAll(walked, index.Scene.ObjectOf) : null;
            return new WalkLayout(tree, walked, owners, structures.AllMaySweep);
        }
        return index.Regions is { } regions ? new RegionLayout(index.Scene, structures, segments, regions)
            : index.Indexed == segments.Length ? Occluders()
            : index.Indexed == 0 ? Walk() : new SplitLayout(Occluders(), Walk());
    }

    private sealed class Share(IProgress<double> progress, int total) : IProgress<int>
    {
        public void Report(int value) => progress.Report((double)value / Math.Max(total, 1));
    }
}
