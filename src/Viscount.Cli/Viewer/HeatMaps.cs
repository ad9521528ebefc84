using System.Text.Json;
using Microsoft.AspNetCore.Http;

namespace Viscount.Cli.Viewer;

/// <summary>Measures on a grid, for the page's heat map.</summary>
internal sealed class HeatMaps(OpenScene open, Parameters query, BatchOptions batch, CancellationToken cancellation)
{
    private const int MostCells = 40_000;

    private Bounds Corners =>
        new(query.Coordinate("x0"), query.Coordinate("y0"), query.Coordinate("x1"), query.Coordinate("y1"));

    /// <summary>The measures that go with a scene.</summary>
    public static IEnumerable<Measure> MeasuresFor(OpenScene open) =>
        Measure.All.Where(measure => Conflict.Find(measure.Traits | open.Exact(default).Traits) is null);

    /// <summary>The count in every cell of a grid of any proportions.</summary>
    public void Counts(Utf8JsonWriter json)
    {
        var (x0, y0, x1, y1) = Corners;
        int columns = query.Whole("columns", MostCells), rows = query.Whole("rows", MostCells / columns);
        Point Centre(int cell) =>
            new(
                x0 + ((x1 - x0) * ((cell % columns) + 0.5) / columns),
                y1 - ((y1 - y0) * ((cell / columns) + 0.5) / rows));
        int[] counts = open.Exact(query.By).CountAll(
            [.. Enumerable.Range(0, columns * rows).Select(Centre)], [query.View], batch, cancellation);
        json.WriteArray("counts", counts, json.WriteNumberValue);
    }

    /// <summary>What the map command gives for the same bounds, width, measure and mask.</summary>
    public void Map(Utf8JsonWriter json)
    {
        var (asked, grid) = (Measure.Named(query.Choice("measure", [.. Measure.All.Select(m => m.Name)])), Grid());

        // The page sends its cone with every question, and the sky is measured all round.
        var measure = MapMeasure.Of(
            asked,
            asked.Traits.HasFlag(Traits.EstimatedCount) ? open.Sampled(query.By) : open.Exact(query.By),
            asked.Traits.HasFlag(Traits.Sky) ? query.View with { Fov = null } : query.View);
        var mask = query.Choice("mask", "none", "inside", "outside") switch
        {
            "inside" => open.Outdoors,
            "outside" => open.Indoors,
            _ => null,
        };
        List<double> values = [];
        new GridMap(grid, measure) { Mask = mask }.Compute((_, row) => values.AddRange(row), batch, cancellation);
        json.WriteNumber("rows", grid.Rows);
        json.WriteArray("values", values, json.WriteFinite);
    }

    private MapGrid Grid()
    {
        try
        {
            return MapGrid.Fit(
                open.Scene, query.Whole("columns", MostCells), Corners) is { CellCount: <= MostCells } grid
                ? grid
                : throw new BadHttpRequestException($"A map has at most {MostCells:N0} cells; ask for fewer columns.");
        }
        catch (ArgumentException)
        {
            throw new BadHttpRequestException(
                "These bounds give no grid: they need x0 < x1 and y0 < y1, and cells that doubles can tell apart.");
        }
    }
}
