using Hjg.Pngcs;
using Viscount.IO.Tests;

namespace Viscount.Cli.Tests;

public sealed class MapCommandTests : IDisposable
{
    private readonly Folder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("--width 700", "")]
    [InlineData("--cell 3 --mask inside", "--by object --range 30")]
    [InlineData("--width 30", "--bearing 90 --fov 60 --rule point")]
    public void CellsEqualTheCountAtTheirCentres(string grid, string view)
    {
        string[] rows = Map("", [Tool.Town, .. Words(grid), .. Words(view)]);
        Assert.True(rows.Length > 500);
        Assert.Equal(
            rows,
            Tool.Run(
                string.Join('\n', ["x,y", .. rows.Select(row => string.Join(',', row.Split(',')[..2]))]),
                ["count", Tool.Town, "--observers", "-", .. Words(view)]).Output.Split('\n')[1..^1]);
    }

    [Fact]
    public void TilesInDegreesHoldTheCellsOfTheWhole()
    {
        string[] Tile(string bounds) => Map("", Tool.Town, "--cell", "2", "--bounds", bounds);
        string[] tiles =
        [
            .. Tile("5.1,48.6,5.10073,48.60041"),
            .. Tile("5.10073,48.6,5.102,48.60041"),
            .. Tile("5.1,48.60041,5.102,48.601"),
        ];
        Assert.Equal(Tile("5.1,48.6,5.102,48.601").Order(), tiles.Order());
    }

    [Fact]
    public void EstimatesAreTheRatioTimesTheTargets()
    {
        string[] sample = ["--samples", "40", "--layout", "walk"];
        double[][] cells = [.. Map("", [Tool.Town, "--width", "20", .. sample]).Select(Tool.Numbers)];
        string observers = string.Join('\n', cells.Select(cell => FormattableString.Invariant($"{cell[0]},{cell[1]}")));
        var estimates = Tool.Run(observers, ["estimate", Tool.Town, "--observers", "-", .. sample]).Output.Split('\n')[
            1..^1].Select(Tool.Numbers);
        int targets = IO.SceneFile.Read(Tool.Town).Segments.Length;
        Assert.Equal(estimates.Select(row => Math.Round(row[2] * targets, 6)), cells.Select(cell => cell[2]));
    }

    /// <summary>Rings are separated by bars, and the picture has # for each cell that is inside.</summary>
    [Theory]
    [InlineData("0 0 2 0 2 3 0 3|2 0 4 0 4 3 2 3", "####./####./####.")]
    [InlineData("0 0 1.5 0 1.5 3 0 3|1.5 0 3.5 0 3.5 3 1.5 3", "###../###../###..")]
    [InlineData("0 0 2 0 2 2 0 2|2 2 2 0 0 0 0 2", "...../##.../##...")]
    [InlineData("0 0 3 0 3 2 0 2|2 1 5 1 5 3 2 3", "..###/#####/###..")]
    [InlineData("0 0 3 0 3 3 2 3 2 1 1 1 1 3 0 3|1 1 2 1 2 3 1 3", "###../###../###..")]
    public void PartyWallsDuplicatesAndOverlapsAreInside(string rings, string picture)
    {
        Assert.Equal(picture, Inside(Csv(rings, ring => $",{ring}")));
        Assert.Equal(picture, Inside(Csv(rings, _ => ",all")));
        Assert.Equal(picture, Inside(Csv(rings, _ => "")));
    }

    [Fact]
    public void HolesAreOutsideWhateverTheOrderOfTheSegments()
    {
        const string Rings = "0 0 5 0 5 3 0 3|1 1 2 1 2 2 1 2", Picture = "#####/#.###/#####";
        string[] loose = [.. Csv(Rings, _ => ""), "5,3,3,2", "0,0,5,0"];
        Assert.Equal(Picture, Inside(Csv(Rings, _ => ",court")));
        Assert.Equal(Picture, Inside(loose));
        new Random(1).Shuffle(loose);
        Assert.Equal(Picture, Inside(loose));
        Assert.Equal("#####/#####/#####", Inside(Csv(Rings, ring => $",{ring}")));
    }

    [Fact]
    public void TheSummaryNamesTheGreatestCell() =>
        Assert.Equal(
            "2 by 1 cells: least 1, mean 2.5, greatest 4 at -1,1\n",
            Tool.InRoom("map", "--cell", "2", "--bounds", "-4,0,0,2", "-o", In("map.csv")).Error);

    [Theory]
    [InlineData("--width 30000", 1, "limit of 20,000 a side")]
    [InlineData("--cell 1e-300", 1, "limit of 20,000 a side")]
    [InlineData("--cell 1 --bounds 1e15,0,1.00000000000001e15,1", 1, "too small")]
    [InlineData("--cell 1 --width 5", 2, "use one of them")]
    [InlineData("--cell 1 --bounds 0,0,0.2,0.2", 2, "no cell's centre")]
    [InlineData("--error 0.1 --range 3", 2, "a range or a cone")]
    [InlineData("--fov 90", 2, "needs a bearing")]
    public void ARefusedMapLeavesNoFile(string options, int exit, string cause)
    {
        var run = Tool.InRoom("map", [.. Words(options), "-o", In("map.png")]);
        Assert.Equal(exit, run.Exit);
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
        Assert.Empty(_folder.Names);
    }

    [Theory]
    [InlineData("--mask outside")]
    [InlineData("--mask outside --by object --error 0.1")]
    public void ASquareOnTheGroundIsSquareInThePicture(string options)
    {
        const string Square = "POLYGON ((0 60, 0.002 60, 0.002 60.001, 0 60.001, 0 60))";
        Assert.Equal(
            0,
            Tool.Run(
                Square,
                [
                    "map", "-", "--from", "wkt", "--units", "degrees", "--width", "50", .. Words(options), "-o",
                    In("map.png"),
                ]).Exit);
        using var file = File.OpenRead(In("map.png"));
        var png = new PngReader(file);
        int[] widths =
        [
            .. Enumerable.Range(0, png.ImgInfo.Rows)
                .Select(row => png.ReadRowByte(row).ScanlineB.Chunk(3).Count(pixel => pixel is [0x21, 0x91, 0x8C])),
        ];
        Assert.InRange(widths.Max(), 596, 600);
        Assert.InRange(widths.Count(width => width == widths.Max()), 594, 602);
    }

    private static string[] Words(string text) => text.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static string[] Csv(string rings, Func<int, string> objectCell) =>
        [.. rings.Split('|').Select(ring => Words(ring).Chunk(2).Select(corner => string.Join(',', corner)).ToArray())
            .SelectMany((corners, ring) =>
                corners.Select((corner, i) => $"{corner},{corners[(i + 1) % corners.Length]}{objectCell(ring)}"))];

    private string In(string name) => _folder.PathOf(name);

    private string[] Map(string input, params string[] args)
    {
        var run = Tool.Run(input, ["map", .. args, "-o", In("map.csv")]);
        Assert.True(run.Exit == 0, run.Error);
        return File.ReadAllLines(In("map.csv"))[1..];
    }

    private string Inside(string[] rows)
    {
        string[] Kept(string mask) =>
            Map(string.Join('\n', rows), "-", "--from", "csv", "--cell", "1", "--bounds", "0,0,5,3", "--mask", mask);
        var (inside, outside) = (Kept("outside"), Kept("inside"));
        var cells = inside.Concat(outside)
            .OrderBy(row => (-Tool.Numbers(row)[1], Tool.Numbers(row)[0]))
            .Select(row => inside.Contains(row) ? '#' : '.');
        return string.Join('/', cells.Chunk(5).Select(row => new string(row)));
    }
}
