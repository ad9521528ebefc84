namespace Viscount.Cli.Running;

/// <summary>Notes, once, that observers stand inside buildings, as addresses and centroids often do.</summary>
/// <remarks>
/// A building is a closed object of a building's size, in a scene that is placed on the Earth and is not mostly
/// indoors. That leaves out plans and game levels. Only a sample of the first few chunks is tried, in one pass over the
/// scene for each, and in plain doubles, since no answer depends on it.
/// </remarks>
internal sealed class Indoors(Job job, Scene scene)
{
    private const int MostObservers = 1000;
    private const int MostChunks = 4;
    private const long MostSegmentTests = 10_000_000;

    /// <summary>The longest side of a building: in metres, or in a projection's units.</summary>
    private const double LongestSide = 1500;

    /// <summary>A scene is a plan of rooms if closed objects cover this share of its bounds.</summary>
    private const double PlanCover = 0.8;

    private int _observersLeft =
        scene.ObjectCount > 1 && scene.ObjectCount < scene.Segments.Length
            && (scene.Units == Units.Degrees || scene.CoordinateSystem is not null)
            ? MostObservers
            : 0;
    private int _chunksLeft = MostChunks;
    private long _testsLeft = MostSegmentTests;

    public void Check(ReadOnlySpan<Point> observers)
    {
        if (_observersLeft == 0 || _chunksLeft-- <= 0)
        {
            return;
        }

        int count = Math.Min(observers.Length, _observersLeft);
        var (numbers, xs) = (new int[count], new double[count]);
        for (int i = 0; i < count; i++)
        {
            numbers[i] = (int)((long)i * observers.Length / count);
            xs[i] = observers[numbers[i]].X;
        }

        _observersLeft -= count;
        Array.Sort(xs, numbers);
        var inside = BuildingsAround(observers, numbers, xs);
        if (inside.Count > 0)
        {
            _observersLeft = 0;
            int first = inside.Keys.Min();
            string name = string.Concat(scene.ObjectName(inside[first]).Take(60).Where(c => !char.IsControl(c)));
            job.Note(
                $"observer {job.Stats.Observers + first} is inside the building \"{name}\", "
                    + (scene.HasHeights ? "which is taken to have no roof" : "whose walls hide all else")
                    + (inside.Count > 1 ? $"; {inside.Count} of {count} that were tried are inside buildings" : ""));
        }
    }

    /// <summary>The area within segments that run in closed rings, holes being wound the other way; else 0.</summary>
    private static double ClosedArea(ReadOnlySpan<Segment> walls, out Bounds box)
    {
        var origin = walls[0].A;
        var (start, twice, minX, minY, maxX, maxY) = (origin, 0.0, origin.X, origin.Y, origin.X, origin.Y);
        box = default;
        for (int i = 0; i < walls.Length; i++)
        {
            var (a, b) = walls[i];
            if (i + 1 == walls.Length || walls[i + 1].A != b)
            {
                if (b != start)
                {
                    return 0;
                }

                start = walls[Math.Min(i + 1, walls.Length - 1)].A;
            }

            twice += Cross(origin, a, b);
            (minX, maxX) = (double.MinNative(minX, b.X), double.MaxNative(maxX, b.X));
            (minY, maxY) = (double.MinNative(minY, b.Y), double.MaxNative(maxY, b.Y));
        }

        box = new(minX, minY, maxX, maxY);
        return Math.Abs(twice) / 2;
    }

    /// <summary>Whether a ray to the east crosses an odd number of walls. A point on a wall is outside.</summary>
    private static bool Surround(ReadOnlySpan<Segment> walls, Point p)
    {
        bool isInside = false;
        foreach (var (a, b) in walls)
        {
            double side = Cross(p, a, b);
            if (side == 0 && (a.X - p.X) * (b.X - p.X) <= 0 && (a.Y - p.Y) * (b.Y - p.Y) <= 0)
            {
                return false;
            }

            isInside ^= (a.Y > p.Y) != (b.Y > p.Y) && (side > 0) == (b.Y > a.Y);
        }

        return isInside;
    }

    private static double Cross(Point origin, Point a, Point b) =>
        ((a.X - origin.X) * (b.Y - origin.Y)) - ((a.Y - origin.Y) * (b.X - origin.X));

    /// <summary>The object round each sampled observer that is in one. The sample is sorted by x.</summary>
    private Dictionary<int, int> BuildingsAround(ReadOnlySpan<Point> observers, int[] numbers, double[] xs)
    {
        Dictionary<int, int> inside = [];
        var segments = scene.Segments;
        var (unitX, unitY) = scene.UnitLengthsAt(segments[0].A);
        double whole = scene.Bounds.Width * scene.Bounds.Height, covered = 0;
        for (int first = 0, end = 1; first < segments.Length; first = end++)
        {
            int owner = scene.ObjectOf(first);
            while (end < segments.Length && scene.ObjectOf(end) == owner)
            {
                end++;
            }

            var walls = segments[first..end];
            double area = ClosedArea(walls, out var box);
            if (area == 0 || Math.Max(box.Width * unitX, box.Height * unitY) > LongestSide)
            {
                continue;
            }

            covered += area;
            if (box == scene.Bounds || covered > PlanCover * whole)
            {
                return [];
            }

            int west = Array.BinarySearch(xs, box.MinX);
            for (int i = west < 0 ? ~west : west; i < xs.Length && xs[i] < box.MaxX && _testsLeft-- > 0; i++)
            {
                var at = observers[numbers[i]];
                if (at.Y > box.MinY && at.Y < box.MaxY && (_testsLeft -= walls.Length) > 0 && Surround(walls, at))
                {
                    inside[numbers[i]] = owner;
                }
            }
        }

        return inside;
    }
}
