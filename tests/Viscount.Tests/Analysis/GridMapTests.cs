namespace Viscount.Tests.Analysis;

public class GridMapTests
{
    private static readonly Scene Square = new([new(2, 2, 6, 2), new(6, 2, 6, 6), new(6, 6, 2, 6), new(2, 6, 2, 2)]);

    [Theory]
    [InlineData(null)]
    [InlineData(1.0)]
    public void EachCellHoldsTheBruteForceCountAtItsCentre(double? range)
    {
        var (scene, view) = (SceneGenerator.C(9, 3), new View { Range = range });
        var (grid, oracle) = (MapGrid.Fit(scene, 7), new Visibility(scene, new() { Engine = Engine.Brute }));
        double[] expected = [.. Centres(grid).Select(centre => (double)oracle.Count(centre, view))];

        var (values, summary) = Compute(new(grid, MapMeasure.Count(new(scene), view)));

        Assert.Equal(expected, values);
        Assert.Equal((expected.Min(), expected.Average(), expected.Max()), (summary.Min, summary.Mean, summary.Max));
        Assert.Equal(Centres(grid).ElementAt(Array.IndexOf(expected, expected.Max())), summary.MaxAt);
    }

    [Fact]
    public void APartitionAndAFullSampleGiveTheMapOfAnEngine()
    {
        var grid = MapGrid.OfCellSize(Square, 1, new(0, 0, 8, 8));
        double[] expected = Compute(new(grid, MapMeasure.Count(new(Square)))).Values;
        var estimator = Estimator.Build(Square, cancellation: TestContext.Current.CancellationToken);
        var partition = ExactPartition.Build(Square, cancellation: TestContext.Current.CancellationToken);
        Assert.Equal(expected, Compute(new(grid, MapMeasure.CountFrom(partition))).Values);
        Assert.Equal(expected, Compute(new(grid, MapMeasure.EstimatedCount(estimator))).Values);
    }

    [Fact]
    public void AreasAreCutAtTheRangeOrElseAtTheBoundsOfSceneAndObserver()
    {
        double AreaAt(double x, double y, View view = default) => Assert.Single(Compute(
            new(MapGrid.Fit(Square, 1, new(x - 1, y - 1, x + 1, y + 1)), MapMeasure.Area(new(Square), view))).Values);
        Assert.Equal(16, AreaAt(3, 5), 1e-12);
        Assert.Equal(Math.PI / 4, AreaAt(4, 4, new() { Range = 1, Fov = 90 }), 1e-12);
        Assert.Equal(3 * 4, AreaAt(9, 4), 1e-12);
    }

    [Fact]
    public void TheSkyInACanyonIsTheClosedForm()
    {
        var canyon = new Scene([new(-1e7, -4, 1e7, -4), new(-1e7, 4, 1e7, 4)]).WithHeights([5, 5]);
        var (grid, view) = (MapGrid.Fit(canyon, 1, new(-1, -1, 1, 1)), new View { Eye = 2 });
        Assert.Equal(0.8, Compute(new(grid, MapMeasure.SkyViewFactor(new(canyon), view))).Summary.Mean, 1e-9);
        Assert.Equal(
            1 - (2 * Math.Atan(0.75) / Math.PI),
            Compute(new(grid, MapMeasure.OpenSky(new(canyon), view))).Summary.Mean,
            1e-9);
    }

    [Fact]
    public void AreasRefuseHeightsAndTheSkyRefusesACone()
    {
        var tall = new Visibility(Square.WithHeights([3, 3, 3, 3]));
        Assert.Throws<ConflictException>(() => MapMeasure.Area(tall));
        Assert.Throws<ArgumentException>(() => MapMeasure.SkyViewFactor(tall, new() { Fov = 90 }));
        Assert.Throws<ArgumentException>(() => MapMeasure.OpenSky(tall, new() { Fov = 90 }));
    }

    [Fact]
    public void TheTwoMasksDivideTheCellsAtTheRing()
    {
        var (grid, measure) = (MapGrid.OfCellSize(Square, 1, new(0, 0, 8, 8)), MapMeasure.Count(new(Square)));
        var inside = Compute(new(grid, measure) { Mask = MapMask.KeepInside(Square) });
        var outside = Compute(new(grid, measure) { Mask = MapMask.KeepOutside(Square) });
        Assert.Equal(
            Centres(grid).Select(p => p is { X: > 2 and < 6, Y: > 2 and < 6 } ? 4 : double.NaN), inside.Values);
        Assert.Equal(inside.Values.Select(double.IsFinite), outside.Values.Select(double.IsNaN));
        Assert.Equal((16, 48), (inside.Summary.CellCount, outside.Summary.CellCount));
    }

    [Fact]
    public void AGridThatCannotBeMadeSaysWhy()
    {
        static MapGridFault Fault(Func<MapGrid> make) => Assert.Throws<MapGridException>(make).Fault;
        Assert.Equal(MapGridFault.TooManyCells, Fault(() => MapGrid.OfCellSize(Square, 1e-6)));
        Assert.Equal(MapGridFault.NoCells, Fault(() => MapGrid.OfCellSize(Square, 10, new(0, 0, 1, 1))));
        Assert.Equal(MapGridFault.NoExtent, Fault(() => MapGrid.Fit(new([]))));
        Assert.Throws<ArgumentException>(() => MapGrid.Fit(Square, 4, new(1, 1, 0, double.NaN)));
    }

    private static IEnumerable<Point> Centres(MapGrid grid) =>
        from row in Enumerable.Range(0, grid.Rows)
        from column in Enumerable.Range(0, grid.Columns)
        select new Point(grid.X(column), grid.Y(row));

    private static (double[] Values, MapSummary Summary) Compute(GridMap map)
    {
        double[] values = new double[map.Grid.CellCount];
        var summary = map.Compute(
            (row, cells) => cells.CopyTo(values.AsSpan(row * cells.Length)),
            cancellation: TestContext.Current.CancellationToken);
        return (values, summary);
    }
}
