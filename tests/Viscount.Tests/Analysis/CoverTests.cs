using System.Globalization;
using System.Numerics;
using Viscount.Analysis;
using Viscount.Runtime;
using Viscount.Tests.Support;

namespace Viscount.Tests.Analysis;

public class CoverTests
{
    private static readonly Scene Forest = SceneGenerator.C(400, 1);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(1, null, false)]
    [InlineData(1, null, true)]
    [InlineData(0.75, null, false)]
    [InlineData(1, 2, false)]
    [InlineData(0.75, 1, true)]
    public void TinyScenesGetTheCoverThatExhaustiveSearchFinds(double share, int? most, bool hasHeights)
    {
        foreach (var test in Degenerate.Cases(80, maxSegments: 16))
        {
            var (random, raised) = (new SplitMix((ulong)test.Seed), test.WithHeights(out double[] eyes));
            var (scene, points) = (hasHeights ? raised : test.Scene, test.Observers);
            View[] views =
                [.. points.Select((p, i) => test.DrawView(p, scene.Units, ref random) with { Eye = eyes[i] })];
            int[][] seen = [.. points.Zip(views, new Visibility(scene, new() { Engine = Engine.Brute }).Visible)];
            var cover = Cover.Find(new(scene), points, views, new() { Share = share, Most = most }, null, Token);
            CheckOptimal(seen, share, most, new([.. cover.Chosen], cover.Wanted, cover.LowerBound, cover.UpperBound));

            var covered = new SortedSet<int>();
            Assert.Equal(cover.Chosen.Select(chosen => seen[chosen].Count(covered.Add)).ToArray(), cover.Gains);
            Assert.Equal(cover.Gains.OrderDescending(), cover.Gains);
            Assert.Equal([.. covered], cover.Covered);
            Assert.Equal(seen.SelectMany(list => list).Except(covered).Order(), cover.Missed);
            Assert.Equal(Enumerable.Range(0, test.Segments.Length).Except(seen.SelectMany(list => list)), cover.Unseen);
            Assert.Equal(cover.Chosen.Select(i => (points[i], views[i])), cover.Places.Zip(cover.Views));
        }
    }

    [Theory]
    [InlineData(1, null)]
    [InlineData(0.875, null)]
    [InlineData(1, 3)]
    [InlineData(1, 5)]
    public void RandomSetsGetTheBestAnswerAlsoWhereGreedyChoiceMissesIt(double share, int? most)
    {
        int beaten = 0;
        for (int seed = 0; seed < 60; seed++)
        {
            var random = new SplitMix((ulong)seed);
            int[][] holders =
                [.. Enumerable.Range(0, 24).Select(_ => Enumerable.Range(0, 3).Select(_ => random.Next(12)).ToArray())];
            var system = new SetSystem(new SetSystem([.. holders.Select(h => h.Distinct().ToArray())], 12).Holders, 24);
            var solution = CoverSolver.Solve(system, new() { Share = share, Most = most }, Token);
            CheckOptimal(system.Sets, share, most, solution);
            int[] greedy = system.Greedy(solution.Wanted, most ?? int.MaxValue);
            bool isBetter =
                solution.Sets.Length < greedy.Length || system.Covered(solution.Sets) > system.Covered(greedy);
            beaten += isBetter ? 1 : 0;
        }

        Assert.InRange(beaten, 1, 60);
    }

    [Fact]
    public void BoundsHoldAndAreTightWhereOnlySomeSetsAreClimbed()
    {
        // Ten sets of 60 cover all. Only five of them hold the upper half, and the lower takes over four sets of 70.
        var random = new SplitMix(1);
        int[][] sets =
        [
            .. Enumerable.Range(0, 5000).Select(
                _ => Enumerable.Range(0, 300).OrderBy(_ => random.NextULong()).Take(70).Order().ToArray()),
            .. Enumerable.Range(0, 600).Chunk(60),
        ];
        var system = new SetSystem(sets, 600);
        Assert.Equal(10, new LagrangianDual(system, Token).Fewest(600, 12));
        Assert.InRange(new LagrangianDual(system, Token).Most(2, 120), system.Covered(system.Greedy(600, 2)), 141);
    }

    [Fact]
    public void AShareIsReadAsADecimal()
    {
        var system = new SetSystem([.. Enumerable.Range(0, 100).Select(element => new[] { element })], 100);
        Assert.Equal(7, CoverSolver.Solve(system, new() { Share = 0.07 }, Token).Sets.Length);
        Assert.Single(CoverSolver.Solve(system, new() { Share = 1e-300 }, Token).Sets);
    }

    [Fact]
    public void ThreadsDoNotChangeTheAnswer()
    {
        var scene = SceneGenerator.C(64, 1);
        var candidates = Cover.Candidates(MapGrid.Fit(scene, 12));
        IReadOnlyList<int> Choose(int threads) =>
            Cover.Find(new(scene), candidates, [new() { Range = 2 }], null, new() { Threads = threads }, Token).Chosen;
        Assert.Equal(Choose(1), Choose(3));
    }

    [Fact]
    public void IronHarvestGetsItsOptimumAndTheProof()
    {
        static IEnumerable<double[]> Rows(string name) => File.ReadLines(Shared.File($"scenes/{name}.csv")).Skip(1)
            .Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray());
        var scene = new Scene([.. Rows("iron-harvest").Select(row => new Segment(row[0], row[1], row[2], row[3]))]);
        Point[] candidates = [.. Rows("iron-harvest.observers").Take(2000).Select(row => new Point(row[0], row[1]))];
        var cover = Cover.Find(new(scene), candidates, cancellation: Token);
        Assert.Equal((158, 158, 0), (cover.Chosen.Count, cover.LowerBound, cover.Missed.Count));
    }

    [Theory]
    [InlineData(60, 3599)]
    [InlineData(200, 0)]
    public void ListsPastTheMemoryLimitAreRefusedBeforeAllAreMade(int columns, int mostAnswered)
    {
        var (visibility, answered) = (new Visibility(Forest, new() { MemoryLimit = 1_000_000 }), 0);
        var batch = new BatchOptions { Progress = new Listener(done => answered = done) };
        var refusal = Assert.Throws<MemoryLimitException>(
            () => Cover.Find(visibility, Cover.Candidates(MapGrid.Fit(Forest, columns)), [], null, batch, Token));
        Assert.Contains("candidates see", refusal.Message, StringComparison.Ordinal);
        Assert.InRange(answered, 0, mostAnswered);
    }

    [Fact]
    public void TheSearchCanBeCancelledOnceAllCandidatesAreAnswered()
    {
        using var stop = new CancellationTokenSource();
        var candidates = Cover.Candidates(MapGrid.Fit(Forest, 20));
        var batch = new BatchOptions
        {
            Progress = new Listener(done =>
            {
                if (done == candidates.Length)
                {
                    stop.Cancel();
                }
            }),
        };
        Assert.Throws<OperationCanceledException>(
            () => Cover.Find(new(Forest), candidates, [], null, batch, stop.Token));
    }

    [Theory]
    [InlineData(0, null)]
    [InlineData(1.5, null)]
    [InlineData(double.NaN, null)]
    [InlineData(1, 0)]
    public void OptionsOutOfRangeAreRefused(double share, int? most) =>
        Assert.Throws<ArgumentOutOfRangeException>(
            () => Cover.Find(new(Forest), [], [], new() { Share = share, Most = most }, null, Token));

    /// <summary>Tries every subset. Elements must be below 32.</summary>
    private static void CheckOptimal(int[][] sets, double share, int? most, CoverSolution found)
    {
        uint[] masks = [.. sets.Select(set => set.Aggregate(0u, (mask, element) => mask | (1u << element)))];
        var (unions, mostWith) = (new uint[1 << sets.Length], new int[sets.Length + 1]);
        for (uint subset = 1; subset < unions.Length; subset++)
        {
            unions[subset] = unions[subset & (subset - 1)] | masks[BitOperations.TrailingZeroCount(subset)];
            ref int best = ref mostWith[BitOperations.PopCount(subset)];
            best = Math.Max(best, BitOperations.PopCount(unions[subset]));
        }

        int wanted = (int)Math.Ceiling(share * mostWith[^1]), fewest = Array.FindIndex(mostWith, n => n >= wanted);
        int allowed = most ?? sets.Length, covered = BitOperations.PopCount(unions[found.Sets.Sum(set => 1 << set)]);
        Assert.Equal((wanted, Math.Min(fewest, allowed)), (found.Wanted, found.Sets.Length));
        Assert.InRange(covered, Math.Min(wanted, mostWith[allowed]), mostWith[allowed]);
        Assert.InRange(found.Lower, Math.Min(fewest, 1), fewest);
        Assert.InRange(found.Upper, mostWith[allowed], mostWith[^1]);
    }

    private sealed class Listener(Action<int> report) : IProgress<int>
    {
        public void Report(int value) => report(value);
    }
}
