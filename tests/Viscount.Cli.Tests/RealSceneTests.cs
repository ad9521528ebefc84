using Viscount.Tests.Support;

namespace Viscount.Cli.Tests;

public class RealSceneTests
{
    public static MatrixTheoryData<string, string> ScenesAndEngines => new(
        ["iron-harvest.csv", "aurora.csv", "barnsbury.csv", "nantes.geojson", "monaco.geojson"],
        Enum.GetValues<Engine>()
            .Where(engine => engine != Engine.Brute)
            .Select(engine => $"{engine}".ToLowerInvariant()));

    [Theory]
    [MemberData(nameof(ScenesAndEngines))]
    public void RealScenesGiveTheExpectedSegments(string file, string engine)
    {
        string expected = Shared.File($"expected/{Path.GetFileNameWithoutExtension(file)}.csv");
        var run = Tool.Run("", "visible", Shared.File($"scenes/{file}"), "--observers", expected, "--engine", engine);
        var seen = run.Output.Split('\n')[1..^1].Select(row => row.Split(',')).ToLookup(row => row[0], row => row[1]);
        string[] rows = File.ReadAllLines(expected)[1..];
        Assert.Equal(rows.Select(row => row.Split(',')[3]), rows.Select((_, i) => string.Join(' ', seen[$"{i}"])));

        var counted = Tool.Run("", "count", Shared.File($"scenes/{file}"), "--observers", expected, "--engine", engine);
        Assert.Equal(
            rows.Select(row => row.Split(',')[2]), counted.Output.Split('\n')[1..^1].Select(row => row.Split(',')[2]));
    }
}
