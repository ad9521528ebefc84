using System.Globalization;

namespace Viscount.IO.Pictures;

/// <summary>
/// A picture of a scene: its partition's cells, if any, then the observers' isovists, hidden and seen walls, and the
/// observers.
/// </summary>
internal sealed class SvgPicture(Scene scene, CountBy by, int targetCount)
{
    private const string Ink = "#1d2733";
    private const string Hidden = "#7d8794";
    private const string Seen = "#c8431a";
    private const string Glow = "#f5b13d";

    // More labels than this would cover the picture.
    private const int MostLabels = 30;

    public IReadOnlyList<(Point At, IReadOnlyList<int> Targets)> Views { get; init; } = [];

    /// <summary>The outlines of the observers' isovists, where they have any.</summary>
    public IReadOnlyList<IReadOnlyList<Point>> Outlines { get; init; } = [];

    /// <summary>Gives the cells inside a rectangle.</summary>
    public Func<Bounds, IEnumerable<PartitionCell>>? Cells { get; init; }

    public void Write(Stream stream)
    {
        var bounds = Outlines.SelectMany(outline => outline).Concat(Views.Select(view => view.At))
            .Aggregate(scene.Bounds, (so, p) => so.Including(p));
        double margin = Cells is null ? 0 : 0.08 * Math.Max(bounds.Width, bounds.Height) is > 0 and var some ? some : 1;
        bounds = new(bounds.MinX - margin, bounds.MinY - margin, bounds.MaxX + margin, bounds.MaxY + margin);
        using var svg = new SvgCanvas(stream, bounds, scene.Units, scene.YGrowsDown);
        if (Cells is not null)
        {
            DrawCells(svg, [.. Cells(bounds)]);
        }

        svg.Begin(
            "g",
            ("id", "isovists"),
            ("fill", Glow),
            ("fill-opacity", Math.Max(0.08, 0.42 / Math.Sqrt(Math.Max(Views.Count, 1)))));
        foreach (var outline in Outlines)
        {
            svg.Element("path", ("d", svg.Outline([outline])));
        }

        svg.End();
        HashSet<int> seen = [.. Views.SelectMany(view => view.Targets)];
        DrawWalls(
            svg,
            Enumerable.Range(0, scene.Segments.Length)
                .ToLookup(s => seen.Contains(by == CountBy.Objects ? scene.ObjectOf(s) : s)));
        DrawObservers(svg);
        if (Views.Count > 0)
        {
            DrawKey(svg, seen.Count);
        }
    }

    private static string Whole(long value) => value.ToString("N0", CultureInfo.InvariantCulture);

    private static void DrawCells(SvgCanvas svg, PartitionCell[] cells)
    {
        // The regions of different targets overlap, so only cells with a count above 0 are drawn, translucently.
        bool overlaid = cells is [{ Segment: not null }, ..];
        static double Middle(PartitionCell cell) => (cell.Low + (double)cell.High) / 2;
        var scale =
            new ColourScale(cells.Select(Middle).DefaultIfEmpty().Min(), cells.Select(Middle).DefaultIfEmpty().Max());
        svg.Begin("g", ("id", "cells"), ("fill-rule", "evenodd"), ("stroke-width", 0.4), ("stroke-linejoin", "round"));
        foreach (var cell in cells.Where(cell => !overlaid || cell.Low > 0))
        {
            string colour = ColourScale.Css(overlaid ? 0.5 : scale.Share(Middle(cell)));
            svg.Begin(
                "path",
                ("d", svg.Outline(cell.Rings)),
                ("fill", colour),
                overlaid ? ("fill-opacity", 0.35) : ("stroke", colour));
            svg.Text("title", cell.Low == cell.High ? Whole(cell.Low) : $"{Whole(cell.Low)} to {Whole(cell.High)}");
            svg.End();
        }

        svg.End();
        if (!overlaid)
        {
            DrawScale(svg, scale);
        }
    }

    private static void DrawScale(SvgCanvas svg, ColourScale scale)
    {
        const int Steps = 64, Step = 4;
        double left = svg.Width - SvgCanvas.Margin - (Steps * Step) - 8;
        svg.Text("text", "count", ("x", left - 10), ("y", svg.LegendTop + 16), ("text-anchor", "end"), ("fill", Ink));
        for (int i = 0; i < Steps; i++)
        {
            svg.Element(
                "rect",
                ("x", left + (i * Step)),
                ("y", svg.LegendTop + 4),
                ("width", Step + 0.5),
                ("height", 14),
                ("fill", ColourScale.Css(i / (Steps - 1.0))));
        }

        foreach (long tick in scale.Ticks(0.16))
        {
            svg.Text(
                "text",
                Whole(tick),
                ("x", left + (Math.Clamp(scale.Share(tick), 0, 1) * Steps * Step)),
                ("y", svg.LegendTop + 36),
                ("text-anchor", "middle"),
                ("font-size", 13),
                ("fill", Ink));
        }
    }

    private void DrawWalls(SvgCanvas svg, ILookup<bool, int> byWhetherSeen)
    {
        double width = Math.Clamp(60 / Math.Sqrt(scene.Segments.Length + 1), 0.35, 1.8);
        string colour = Cells is not null ? "#000000" : Views.Count == 0 ? Ink : Hidden;
        svg.Begin(
            "g",
            ("id", "hidden"),
            ("fill", "none"),
            ("stroke", colour),
            ("stroke-width", Cells is null ? width : 1.6 * width),
            ("stroke-linecap", "round"),
            ("stroke-linejoin", "round"));
        svg.Walls(byWhetherSeen[false].Select(s => scene.Segments[s]));
        svg.End();
        svg.Begin(
            "g",
            ("id", "seen"),
            ("fill", "none"),
            ("stroke", Seen),
            ("stroke-width", (1.4 * width) + 0.6),
            ("stroke-linecap", "round"),
            ("stroke-linejoin", "round"));
        foreach (var group in byWhetherSeen[true].GroupBy(
            s => scene.HasObjects ? scene.ObjectName(scene.ObjectOf(s)) : null))
        {
            svg.Walls(group.Select(s => scene.Segments[s]), group.Key);
        }

        svg.End();
    }

    private void DrawObservers(SvgCanvas svg)
    {
        svg.Begin("g", ("id", "observers"), ("fill", Ink));
        foreach (var (at, targets) in Views)
        {
            var (x, y) = svg.ToPixels(at);
            svg.Element("circle", ("cx", x), ("cy", y), ("r", 6), ("stroke", "#ffffff"), ("stroke-width", 2));
            if (Views.Count is > 1 and <= MostLabels)
            {
                svg.Text(
                    "text",
                    Whole(targets.Count),
                    ("x", x + 10),
                    ("y", y - 7),
                    ("font-weight", 700),
                    ("stroke", "#ffffff"),
                    ("stroke-width", 3),
                    ("paint-order", "stroke"));
            }
        }

        svg.End();
    }

    private void DrawKey(SvgCanvas svg, int seen)
    {
        string from = Views.Count == 1 ? "" : $" by {Whole(Views.Count)} observers";
        svg.Text(
            "text",
            $"{Whole(seen)} of {Whole(targetCount)} {(by == CountBy.Objects ? "objects" : "segments")} seen{from}",
            ("x", SvgCanvas.Margin),
            ("y", svg.LegendTop + 16),
            ("font-weight", 700),
            ("fill", Ink));
        foreach (var (i, (name, colour, height)) in new[]
        {
            ("seen", Seen, 3.0),
            ("hidden", Hidden, 1.5),
            ("in view", "#f8dba8", 12.0),
        }.Take(Outlines.Count > 0 ? 3 : 2).Index())
        {
            double x = SvgCanvas.Margin + (i * 104);
            svg.Element(
                "rect",
                ("x", x),
                ("y", svg.LegendTop + 36 - (height / 2)),
                ("width", 24),
                ("height", height),
                ("fill", colour));
            svg.Text("text", name, ("x", x + 31), ("y", svg.LegendTop + 41), ("fill", Ink));
        }
    }
}
