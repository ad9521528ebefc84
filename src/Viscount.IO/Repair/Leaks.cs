using System.Globalization;
using Viscount.Analysis;
using Viscount.Geometry;

namespace Viscount.IO.Repair;

/// <summary>
/// Finds the gap through which a fill has left a building, and a distance to snap by that keeps it in.
/// </summary>
internal static class Leaks
{
    // Each round closes one more gap, and fills again. Larger scenes are towns, whose open space is meant to be open.
    private const int MostRounds = 4, MostSegments = 200_000;

    // A gap is at most so many cells wide, or this share of the scene's longer side.
    private const double WidestInCells = 2, WidestShare = 0.02;

    /// <summary>
    /// Null if the fill stays in, or no gap explains why not. The distance is null if snapping does not help.
    /// </summary>
    public static (SceneFinding Gap, double? Snap)? Find(Scene scene, Fill fill)
    {
        if (fill.WayOut is null || scene.Segments.Length > MostSegments)
        {
            return null;
        }

        scene = scene.WithGround(null).WithHeights(null);
        var scale = Scenes.Scale.At(scene.Units, scene.Bounds.Middle);
        double widest = Math.Max(
            WidestInCells * fill.Grid.CellHeight * scale.Y,
            WidestShare * Math.Max(scene.Bounds.Width * scale.X, scene.Bounds.Height * scale.Y));
        SceneFinding? first = null;
        try
        {
            SceneFinding[] gaps =
            [
                .. SceneRepair.Check(scene, new() { Tolerance = widest })
                    .TakeWhile(found => found.Kind == SceneFindingKind.Gap)
                    .OrderBy(gap => gap.Size),
            ];
            double snap = 0;
            for (int round = 0; round < MostRounds && fill.WayOut is { } way; round++)
            {
                int found = Array.FindIndex(gaps, gap => gap.Size > snap && IsCrossed(scene, gap, way));
                if (found < 0)
                {
                    break;
                }

                (first, snap) = (first ?? gaps[found], RoundUp(gaps[found].Size));
                fill =
                    new(new(SceneRepair.Snap(scene, snap)), fill.Grid, (int)fill.Grid.CellAt(way[^1]), null, default);
                if (fill.WayOut is null)
                {
                    return (first.Value, snap);
                }
            }
        }
        catch (Exception e) when (e is InputException or MemoryLimitException)
        {
            // The walls are too dense to search for gaps this wide, which must not stop the work that was asked for.
        }

        // Among separate buildings every alley is such a gap, so one that snapping does not close must be a hairline.
        return first is { } narrow && narrow.Size < fill.Grid.CellHeight * scale.Y ? (narrow, null) : null;
    }

    /// <summary>
    /// Whether a walk passes an odd number of times between a wall's end and the nearest point of the other wall.
    /// </summary>
    private static bool IsCrossed(Scene scene, SceneFinding gap, Point[] way)
    {
        var ((a, b), end) = (scene.Segments[gap.Other], gap.At);
        double dx = b.X - a.X, dy = b.Y - a.Y;
        double share = Math.Clamp((((end.X - a.X) * dx) + ((end.Y - a.Y) * dy)) / ((dx * dx) + (dy * dy)), 0, 1);
        var across = double.IsNaN(share) ? a : new Point(a.X + (share * dx), a.Y + (share * dy));
        bool isCrossed = false;
        for (int i = 1; i < way.Length; i++)
        {
            isCrossed ^= Predicates.Orient(end, across, way[i - 1]) > 0 != Predicates.Orient(end, across, way[i]) > 0
                && Predicates.Orient(way[i - 1], way[i], end) * Predicates.Orient(way[i - 1], way[i], across) <= 0;
        }

        return isCrossed;
    }

    /// <summary>A number of two digits that is a little above another.</summary>
    private static double RoundUp(double size) =>
        double.Parse((1.06 * size).ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
