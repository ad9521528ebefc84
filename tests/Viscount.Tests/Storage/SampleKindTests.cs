using Viscount.IO.Tests;
using Viscount.Planning;
using Viscount.Sampling;
using Viscount.Storage;
using Viscount.Tests.Support;

namespace Viscount.Tests.Storage;

public class SampleKindTests
{
    private static readonly Scene Row =
        new(Enumerable.Range(0, 40).Select(i => new Segment(i % 8, i / 8, (i % 8) + 0.5, (i / 8) + 0.3)));

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(CountBy.Segments)]
    [InlineData(CountBy.Objects)]
    public void AnIndexReadBackAnswersAsBeforeInEveryLayout(CountBy by)
    {
        foreach (var test in Degenerate.Cases(60, 20))
        {
            var scene = Scene.WithObjects(
                test.Segments, test.Segments.Select((_, i) => i % 5), ["a", "b", "c", "d", "e", "empty"]);
            int[]? targets = test.Seed % 3 == 0
                ? [.. Enumerable.Range(0, by == CountBy.Objects ? 6 : test.Segments.Length).Where(i => i != 1)]
                : null;
            foreach (var layout in Enum.GetValues<Layout>())
            {
                var options = new SampleOptions
                {
                    By = by,
                    Layout = layout,
                    Samples = 4,
                    Seed = test.Seed,
                    Targets = targets,
                    Confidence = 0.6,
                    Everywhere = test.Seed % 4 == 0,
                };
                var built = Estimator.Build(scene, options, null, Token);
                var opened = ReadBack(built.Index);
                Assert.Equal(built.Sample, opened.Sample);
                Assert.Equal(
                    built.EstimateAll(test.Observers, null, Token), opened.EstimateAll(test.Observers, null, Token));
                Assert.Equal(
                    built.DecideAll(test.Observers, 0.5, null, Token),
                    opened.DecideAll(test.Observers, 0.5, null, Token));
                Assert.Equal(
                    IndexFileTests.Bytes(SampleKind.Writer(built.Index)),
                    IndexFileTests.Bytes(SampleKind.Writer(opened.Index)));
            }
        }
    }

    [Fact]
    public void APartlyIndexedSampleReadsBack()
    {
        var built = Build();
        var opened = ReadBack(built.Index with { Indexed = 7, Tables = built.Index.Tables[..7] });
        Point[] observers = [new(3.7, 2.1), new(-4, 1), new(0, 0)];
        Assert.Equal(built.EstimateAll(observers, null, Token), opened.EstimateAll(observers, null, Token));
    }

    [Fact]
    public void AnOpenIndexStillAnswersOnceItsFileIsReplaced()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not replace a mapped file.");
        using var folder = new Folder();
        string path = folder.PathOf("row.vcx");
        var built = Build();
        built.Save(path);
        var opened = Estimator.Open(path, null, Token);
        opened.Save(path);
        Estimator.Build(new([]), null, null, Token).Save(path);
        GC.Collect();
        GC.WaitForPendingFinalizers();
        Assert.Equal(built.Estimate(new(3.7, 2.1)), opened.Estimate(new(3.7, 2.1)));
        Assert.Empty(Estimator.Open(path, null, Token).Sample);
    }

    [Fact]
    public void ImpossibleContentsAreRefusedByName()
    {
        var index = Build().Index;
        SampleIndex WithWord(Index at, uint value)
        {
            uint[] words = index.Tables[0].ToArray();
            words[at] = value;
            return index with { Tables = [words, .. index.Tables[1..]] };
        }

        (string Cause, SampleIndex Index)[] cases =
        [
            ("\"targets\"", index with { Targets = [3, 2] }),
            ("\"targets\"", index with { Targets = [40] }),
            ("\"sample\"", index with { Sample = [1, 1] }),
            ("\"sample\"", index with { Sample = [-1] }),
            ("\"sample\"", index with { Sample = [] }),
            ("\"confidence\"", index with { Confidence = double.NaN }),
            ("\"views\"", index with { Views = 0 }),
            ("\"indexed\"", index with { Indexed = 21 }),
            ("\"indexed\"", index with { Layout = Layout.Walk }),
            ("a layout that this release does not know", index with { Layout = (Layout)99 }),
            ("\"occluders\"", index with { Tables = index.Tables[1..] }),
            ("\"occluders\"", WithWord(0, uint.MaxValue)),
            ("\"occluders\"", WithWord(1, 31)),
            ("\"occluders\"", WithWord(3, 0)),
            ("\"occluders\"", WithWord(^1, uint.MaxValue)),
        ];
        Assert.All(
            cases,
            bad => Assert.Contains(
                bad.Cause,
                Assert.Throws<IndexFileException>(() => ReadBack(bad.Index)).Message,
                StringComparison.Ordinal));
    }

    private static Estimator Build() =>
        Estimator.Build(Row, new() { Layout = Layout.Occluders, Samples = 20 }, null, Token);

    private static Estimator ReadBack(SampleIndex index)
    {
        using var file = IndexFileTests.Open(IndexFileTests.Bytes(SampleKind.Writer(index)));
        return new(SampleKind.Read(file), Structures.Of(file.Scene, null), Token);
    }
}
