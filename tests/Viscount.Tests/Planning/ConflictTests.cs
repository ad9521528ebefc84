using System.Text.RegularExpressions;
using Viscount.Tests.Support;

namespace Viscount.Tests.Planning;

/// <summary>The tool's and Python's tests walk the same table, and Python's does so through C too.</summary>
public partial class ConflictTests
{
    private static readonly Traits[] Questions =
    [
        Traits.None, Traits.Isovist, Traits.FirstHit, Traits.Sky, Traits.Route, Traits.Graph, Traits.Cover, Traits.Vga,
        Traits.Sample, Traits.Partition, Traits.EstimatedCount, Traits.Cells,
        Traits.Sample | Traits.RegionsLayout, Traits.Sample | Traits.EverywhereLayout,
    ];

    private static readonly Traits[] Engines =
        [Traits.None, Traits.Expansion, Traits.Sweep, Traits.Painter, Traits.Brute];

    [GeneratedRegex(@"^\| (`[^|]*`) \| (`[^|]*`) \|", RegexOptions.Multiline)]
    private static partial Regex Row { get; }

    [Fact]
    public void TheManualHasTheSameTable()
    {
        static IEnumerable<Traits> Names(Group cell) =>
            cell.Value.Split(", ").Select(n => Enum.Parse<Traits>(n[1..^1]));
        var listed =
            from row in Row.Matches(File.ReadAllText(Path.Combine(Shared.Root, "docs", "combinations.md")))
            from obstacle in Names(row.Groups[2])
            from subject in Names(row.Groups[1])
            select (subject, obstacle);

        Assert.Equal(Conflict.All.Select(row => (row.Subject, row.Obstacle)).Order(), listed.Order());
    }

    [Fact]
    public void EveryCombinationIsAnsweredUnlessTheTableRefusesIt()
    {
        var combinations =
            from heights in new[] { Traits.Flat, Traits.Heights }
            from oneWay in new[] { Traits.None, Traits.OneWayWalls }
            from live in new[] { Traits.None, Traits.Live }
            from rule in new[] { Traits.None, Traits.PointRule }
            from points in new[] { Traits.None, Traits.Points }
            from engine in Engines
            from question in Questions
            from view in question is Traits.None or Traits.Isovist or Traits.Sky or Traits.Cover
                ? new[] { Traits.None, Traits.Range, Traits.Cone }
                : [Traits.None]
            where question != Traits.Vga || points != Traits.None
            where question != Traits.Isovist || engine != Traits.Painter
                || (heights | oneWay | live | rule | points) == Traits.Flat
            select heights | oneWay | live | rule | points | engine | question | view | Traits.NoSample
                | Traits.NoCells;
        HashSet<Conflict> met = [];

        foreach (var traits in combinations)
        {
            var refusal = (Record.Exception(() => Ask(traits))?.GetBaseException()) switch
            {
                null => null,
                var thrown => Assert.IsType<ConflictException>(thrown).Conflict,
            };
            Assert.True((refusal is null) == (Conflict.Find(traits) is null), $"{traits}");
            if (refusal is not null)
            {
                Assert.True(traits.HasFlag(refusal.Subject | refusal.Obstacle), $"{traits}");
                met.Add(refusal);
            }
        }

        // Only the tool refuses an eye, and pictures belong to Viscount.IO.
        Assert.Equal([Traits.Picture, Traits.Eye], Conflict.All.Except(met).Select(row => row.Subject));
    }

    [Theory]
    [InlineData(OptionStyle.Flags, "--rule point cannot take heights; use --rule stretch")]
    [InlineData(OptionStyle.Keywords, "rule=point cannot take heights; use rule=stretch")]
    [InlineData(OptionStyle.Properties, "Rule = Point cannot take heights; use Rule = Stretch")]
    public void AMessageNamesItsCallersOwnOptions(OptionStyle style, string expected) =>
        Assert.Equal(expected, Conflict.Find(Traits.PointRule | Traits.Heights)!.Describe(style));

    [Fact]
    public void AUsersTextIsNotTakenForAnOption() => Assert.Equal(
        "no field is called \"a --heights b\"; add DefaultHeight, such as 10",
        Viscount.OptionNames.In(
            OptionStyle.Properties, "no field is called \"a --heights b\"; add --default-height H, such as 10"));

    private static void Ask(Traits traits)
    {
        bool Has(Traits trait) => traits.HasFlag(trait);
        var stop = TestContext.Current.CancellationToken;
        var scene = new Scene([new(0, 0, 4, 0), new(1, 2, 3, 3)])
            .WithHeights(Has(Traits.Heights) ? [3, 5] : null)
            .WithBlocking(Has(Traits.OneWayWalls) ? [Blocking.Left, Blocking.Both] : null);
        var visibility = new Visibility(scene, new()
        {
            Rule = Has(Traits.PointRule) ? Rule.Point : Rule.Stretch,
            Engine = (Engine)Math.Max(Array.FindLastIndex(Engines, Has), 0),
        });
        visibility = Has(Traits.Live) ? new LiveScene(visibility, stop).Visibility : visibility;
        visibility = Has(Traits.Points) ? visibility.WithPoints(new(scene, [new(1, 1)])) : visibility;
        Point[] at = [new(2, 1)];
        View[] view = [new() { Range = Has(Traits.Range) ? 5 : null, Fov = Has(Traits.Cone) ? 90 : null }];
        var sample = new SampleOptions
        {
            Layout = Has(Traits.RegionsLayout) ? Layout.Regions : Layout.Walk,
            Everywhere = Has(Traits.EverywhereLayout),
        };
        if (Has(Traits.Cells))
        {
            Conflict.Require(Traits.Cells | visibility.Traits);
        }

        object? answer = Has(Traits.Isovist) ? visibility.IsovistAll(at, view, null, stop)
            : Has(Traits.FirstHit) ? visibility.FirstHit(at[0], new(0, 1))
            : Has(Traits.Sky) ? visibility.MeasureAll(Measure.Named("svf"), at, view, null, stop)
            : Has(Traits.EstimatedCount) ? visibility.MeasureAll(Measure.Named("estimate"), at, view, null, stop)
            : Has(Traits.Route) ? visibility.Route([at[0], new(3, 1)], stop)
            : Has(Traits.Graph) ? visibility.Graph(stop)
            : Has(Traits.Vga) ? Vga.Analyse(visibility, cancellation: stop)
            : Has(Traits.Cover) ? Cover.Find(visibility, at, view, cancellation: stop)
            : Has(Traits.Sample) ? visibility.BuildIndex(new() { Sample = sample }, stop)
            : Has(Traits.Partition) ? visibility.BuildIndex(new() { Kind = "vsp" }, stop)
            : visibility.Count(at[0], view[0]);
        Assert.NotNull(answer);
    }
}
