namespace Viscount.Cli.Tests;

public sealed class ConflictTests : IDisposable
{
    // A game map with a wall that blocks from one side.
    private const string OneWay = """{"grid":100,"walls":[{"c":[0,0,400,0],"dir":1},{"c":[0,300,400,300]}]}""";

    // The tool has no live scenes and no first hits, and builds a sample wherever one is needed.
    private const Traits NotInTheTool = Traits.Live | Traits.FirstHit | Traits.NoSample;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public static TheoryData<Traits, Traits> Rows =>
    [
        .. Conflict.All.Where(row => ((row.Subject | row.Obstacle) & NotInTheTool) == 0)
            .Select(row => (row.Subject, row.Obstacle)),
    ];

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory]
    [MemberData(nameof(Rows))]
    public void TheToolRefusesEachRowOfTheTableAndTakesItsSubjectAlone(Traits subject, Traits obstacle)
    {
        var conflict = Conflict.All.Single(row => (row.Subject, row.Obstacle) == (subject, obstacle));
        var needs = subject is Traits.Sky or Traits.Eye ? Traits.Heights : Traits.None;
        var (exit, output, error) = Run(subject | obstacle | (obstacle == Traits.Flat ? Traits.None : needs));

        // The commands that draw samples and build partitions have no option for the rule.
        // Those that never take points have none for them.
        string expected = obstacle == Traits.Points && subject is Traits.Sample or Traits.Partition
            ? "has no option --floor"
            : obstacle == Traits.PointRule && subject != Traits.Painter && subject != Traits.Route
            ? "has no option --rule"
            : conflict.Describe(OptionStyle.Flags, "");
        Assert.Contains(expected, error, StringComparison.Ordinal);
        Assert.Equal((obstacle is Traits.OneWayWalls or Traits.NoCells ? 1 : 2, ""), (exit, output));
        Assert.Equal(0, Run(subject | needs).Exit);
    }

    private (int Exit, string Output, string Error) Run(Traits traits)
    {
        string Option(Traits trait, string words) => traits.HasFlag(trait) ? $" {words}" : "";
        string Saved(string name, string text)
        {
            File.WriteAllText(Path.Combine(_folder.FullName, name), text);
            return Path.Combine(_folder.FullName, name);
        }

        string scene = traits.HasFlag(Traits.OneWayWalls) ? Saved("map.json", OneWay) : Saved("room.csv", Tool.Room);
        if (traits.HasFlag(Traits.Cells))
        {
            string kind = traits.HasFlag(Traits.NoCells) ? "lookup" : "vsp";
            Assert.Equal(0, Tool.Run("", "index", scene, "--kind", kind, "-o", scene += ".vcx").Exit);
        }

        string call = traits.HasFlag(Traits.Isovist)
            ? (traits.HasFlag(Traits.Points) ? "visible --angles --at 1,1" : "isovist --at 1,1")
            : traits.HasFlag(Traits.Vga) ? "vga --at 1,1"
            : traits.HasFlag(Traits.Sky) ? "sky --at 1,1"
            : traits.HasFlag(Traits.Route) ? "render --path -"
            : traits.HasFlag(Traits.Graph) ? "graph"
            : traits.HasFlag(Traits.Cells) ? "cells"
            : traits.HasFlag(Traits.Partition) ? "index --kind vsp -o OUT"
            : (traits & (Traits.Sample | Traits.RegionsLayout | Traits.EverywhereLayout)) != 0 ? "estimate --at 1,1"
            : "count --at 1,1";
        call += Option(Traits.Heights, "--default-height 3") + Option(Traits.Eye, "--eye 2")
            + Option(Traits.Points, "--floor 1")
            + Option(Traits.PointRule, "--rule point") + Option(Traits.Range, "--range 5")
            + Option(Traits.Cone, "--bearing 0 --fov 90") + Option(Traits.RegionsLayout, "--layout regions")
            + Option(Traits.EverywhereLayout, "--everywhere --layout walk")
            + string.Concat(
                new[] { Traits.Expansion, Traits.Sweep, Traits.Painter, Traits.Brute }
                    .Select(engine => Option(engine, $"--engine {engine}")));
        string[] words = [.. call.Split(' ').Select(word => word == "OUT" ? $"{scene}.vcx" : word)];
        return Tool.Run("x,y\n0,1\n1,1\n", [words[0], scene, .. words[1..]]);
    }
}
