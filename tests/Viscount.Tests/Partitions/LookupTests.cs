using Viscount.IO.Tests;
using Viscount.Partitions;
using Viscount.Runtime;
using Viscount.Tests.Support;

namespace Viscount.Tests.Partitions;

public sealed class LookupTests
{
    private static readonly Scene Town = SceneGenerator.C(400, 1);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    [AllSeeds]
    public void ItsLeavesAgreeWithTheOracleOnDegenerateScenes()
    {
        int fromLeaves = 0;
        foreach (var test in Degenerate.Cases(240))
        {
            var index = LookupPartition.Build(test.Scene, new() { Threads = 1 }, Cancellation);
            foreach (var p in test.Observers.Concat(Scattered(test.Scene, 6, test.Seed)))
            {
                int[] expected = test.Oracle(p);
                test.Check(p, expected, index.Visible(p));
                Assert.Equal(expected.Length, index.Count(p));
                fromLeaves += index.Table.LookUp(p, null) is null ? 0 : 1;
            }
        }

        Assert.True(fromLeaves > 1000, $"Leaves answered only {fromLeaves} observers.");
    }

    [Theory]
    [InlineData(CountBy.Segments, false)]
    [InlineData(CountBy.Segments, true)]
    [InlineData(CountBy.Objects, false)]
    [InlineData(CountBy.Objects, true)]
    public void ItAgreesWithTheSweepOnAndJustBesideTheLinesThroughVertices(CountBy by, bool someTargets)
    {
        foreach (var test in Degenerate.Cases(48, maxSegments: 36))
        {
            var scene = Scene.WithObjects(
                test.Segments, test.Segments.Select((_, s) => s % 7), [.. "abcdefg".Select(c => $"{c}")]);
            int[]? targets = someTargets && test.Segments.Length > 5 ? [0, 2, 5] : null;
            var options = new PartitionOptions { By = by, Targets = targets, MaxFileBytes = 20_000 << (test.Seed % 5) };
            var index = LookupPartition.Build(scene, options, Cancellation);
            var sweep = new Visibility(scene, new() { By = by, Targets = targets, Engine = Engine.Sweep });
            Point[] observers = [.. Scattered(scene, 300, test.Seed), .. NearLines(scene, 600, test.Seed)];
            Assert.Equal(
                sweep.VisibleAll(observers, null, Cancellation), index.VisibleAll(observers, null, Cancellation));
            Assert.Equal(sweep.CountAll(observers, null, Cancellation), index.CountAll(observers, null, Cancellation));
        }
    }

    [Theory]
    [MemberData(nameof(Shapes.Names), MemberType = typeof(Shapes))]
    public void ItAgreesWithTheSweepOnHardShapes(string shape)
    {
        var scene = new Scene(Shapes.Make(shape, 40));
        Point[] observers = [.. Scattered(scene, 1000, 1), .. NearLines(scene, 1000, 1)];
        Assert.Equal(
            new Visibility(scene, new() { Engine = Engine.Sweep }).VisibleAll(observers, null, Cancellation),
            LookupPartition.Build(scene, null, Cancellation).VisibleAll(observers, null, Cancellation));
    }

    [Fact]
    [NotEmulated("Five indexes of up to 6 MB.")]
    public void EverySizeKeepsToItselfAndGivesTheSameAnswersAndALargerOneHasSmallerLeaves()
    {
        using var folder = new Folder();
        var observers = Shapes.Observers(Town, 3000);
        int[][] expected = new Visibility(Town).VisibleAll(observers, null, Cancellation);
        List<double> raysInLeaf = [];
        foreach (int size in (int[])[18_000, 60_000, 600_000, 2_000_000, 6_000_000])
        {
            string path = folder.PathOf($"{size}.vcx");
            LookupPartition.Build(Town, new() { MaxFileBytes = size }, Cancellation).Save(path);
            var index = LookupPartition.Open(path);
            Assert.InRange(new FileInfo(path).Length, 0, size);
            Assert.Equal(expected, index.VisibleAll(observers, null, Cancellation));
            raysInLeaf.AddRange(index.Coverage > 0.9 ? [(double)index.EdgeCount / index.CellCount] : []);
        }

        Assert.True(raysInLeaf.Count >= 2);
        Assert.Equal(raysInLeaf.OrderDescending(), raysInLeaf);
    }

    [Fact]
    public void TheFileIsTheSameOnAnyNumberOfThreadsAndProgressRisesToOne()
    {
        var shares = new List<double>();
        byte[] Built(PartitionOptions options)
        {
            var stream = new MemoryStream();
            LookupPartition.Build(Town, options with { MaxFileBytes = 1_500_000 }, Cancellation).WriteTo(stream);
            return stream.ToArray();
        }

        Assert.True(Built(new() { Threads = 1 })
            .AsSpan()
            .SequenceEqual(Built(new() { Threads = 3, Progress = new Recorder(shares) })));
        Assert.Equal(shares.Order(), shares);
        Assert.Equal((true, 1), (shares.Count > 5, shares[^1]));
    }

    [Fact]
    [OneProcessor("It checks memory limits, on large scenes.")]
    public void WhatCannotFitIsRefused()
    {
        string Refusal(Scene scene, PartitionOptions options) =>
            Assert.Throws<MemoryLimitException>(() => LookupPartition.Build(scene, options, Cancellation)).Message;
        Assert.StartsWith("The scene alone", Refusal(Town, new() { MaxFileBytes = 9000 }));
        Assert.StartsWith("Building the lookup index", Refusal(Town, new() { MemoryLimit = 1_000_000 }));
        Assert.StartsWith("Views are so open", Refusal(SceneGenerator.A(3600, 1), new() { MaxFileBytes = 5_000_000 }));
    }

    [Fact]
    public void DamagedWordsAndListsGiveNoCrash()
    {
        var (table, random) =
            (LookupPartition.Build(Town, new() { MaxFileBytes = 600_000 }, Cancellation).Table, new SplitMix(1));
        var (words, lists) = (table.Words.ToArray(), table.Lists.ToArray());
        for (int i = 0; i < words.Length / 20; i++)
        {
            words[random.Next(words.Length)] = (uint)random.NextULong() >> random.Next(32);
            lists[random.Next(lists.Length)] = (byte)random.Next(256);
        }

        var index =
            new LookupPartition(Question.Of(Town, null), new(table.Grid, table.Tiles, words, lists), (0, 0));
        Assert.All(Scattered(Town, 5000, 1), p =>
        {
            Assert.InRange(index.Count(p), 0, 400);
            Assert.All(index.Visible(p), target => Assert.InRange(target, 0, 399));
        });
    }

    [Fact]
    public void CountsAndListsIntoABufferAllocateNothingOnceWarm()
    {
        var (index, observers) = (LookupPartition.Build(Town, new() { MaxFileBytes = 1_000_000 }, Cancellation),
            Shapes.Observers(Town, 300));
        int[] targets = new int[index.TargetCount];
        Assert.All(observers, p => Assert.Equal(index.Visible(p), targets[..index.VisibleInto(p, targets)]));
        Assert.Equal(0, Allocation.OnceWarm(() =>
        {
            foreach (var p in observers)
            {
                index.Count(p);
                index.VisibleInto(p, targets);
            }
        }));
    }

    private static Point[] Scattered(Scene scene, int count, int seed) =>
        scene.Segments.IsEmpty ? [] : [.. Shapes.Observers(scene, count, seed).Where(p => p.IsInRange)];

    /// <summary>Points on the lines through two ends, and off them by about the tolerance of a packed line.</summary>
    private static Point[] NearLines(Scene scene, int count, int seed)
    {
        var random = new SplitMix((ulong)seed);
        Point End() => scene.Segments[random.Next(scene.Segments.Length)] is var s && random.Next(2) == 0 ? s.A : s.B;
        Point Near(Point a, Point b)
        {
            double t = (random.Next(49) - 16) / 16.0;
            double off = random.Next(3) == 0 ? 0 : Math.ScaleB(random.NextDouble() - 0.5, -8 - random.Next(16));
            return new(a.X + (t * (b.X - a.X)) - (off * (b.Y - a.Y)), a.Y + (t * (b.Y - a.Y)) + (off * (b.X - a.X)));
        }

        return scene.Segments.IsEmpty
            ? []
            : [.. Enumerable.Range(0, count).Select(_ => Near(End(), End())).Where(p => p.IsInRange)];
    }

    private sealed class Recorder(List<double> shares) : IProgress<double>
    {
        public void Report(double value) => shares.Add(value);
    }
}
