using Viscount.Geometry;
using Viscount.Scenes;

namespace Viscount;

/// <summary>Tells which of a scene's rings are buildings: those of a town, or the pillars of a plan.</summary>
/// <remarks>
/// No answer about visibility depends on this, so areas are in plain doubles and the shares are rules of thumb.
/// Thread-safe.
/// </remarks>
public sealed class SceneBuildings
{
    // A scene is indoors if rings cover this share of its bounds, or if one ring spans this share of each side.
    private const double IndoorShare = 0.8;

    // Indoors, a ring with more than this share of the bounds' area is a room.
    private const double RoomShare = 0.03;

    // The longest side of a building, in metres or in a projection's units. A longer ring is a boundary of some kind.
    private const double LongestSide = 1500;

    // Joining more loose segments than this into rings would take many seconds.
    private const int MostLooseSegments = 250_000;

    private const long MostSegmentTests = 10_000_000;

    private readonly Scene _scene;
    private bool? _isIndoors;

    /// <summary>Nothing is found until it is asked for.</summary>
    public SceneBuildings(Scene scene) => _scene = scene ?? throw new ArgumentNullException(nameof(scene));

    /// <summary>Whether the scene is a floor plan or a game level, so that its observers are inside a ring.</summary>
    public bool IsIndoors => _isIndoors ??= AreIndoors([.. AllRings.Select(Measure)]);

    /// <summary>The rings that are solid, with their holes: all of a town's, but not the rooms of a plan.</summary>
    public IReadOnlyList<SceneRing> Rings => field ??= FindSolid();

    /// <summary>Whether the scene is so many loose segments that no rings are looked for.</summary>
    public bool IsTooLarge => _scene.ObjectCount > MostLooseSegments && _scene.ObjectCount == _scene.Segments.Length;

    private bool IsOnEarth => _scene.Units == Units.Degrees || _scene.CoordinateSystem is not null;

    private double WholeArea => _scene.Bounds.Width * _scene.Bounds.Height;

    private SceneRing[] AllRings => field ??= IsTooLarge ? [] : SceneRing.Of(_scene);

    /// <summary>
    /// For each of a few points, the building that it is strictly inside, or −1. Only the closed objects of a scene
    /// that is placed on the Earth and is not indoors count. It takes one pass over the scene, and gives up after ten
    /// million tests of a point against a wall.
    /// </summary>
    public int[] Around(ReadOnlySpan<Point> points)
    {
        var (owners, order, xs) = (new int[points.Length], new int[points.Length], new double[points.Length]);
        for (int i = 0; i < points.Length; i++)
        {
            (owners[i], order[i], xs[i]) = (-1, i, points[i].X);
        }

        if (!IsOnEarth || _scene.ObjectCount <= 1 || _scene.ObjectCount >= _scene.Segments.Length)
        {
            return owners;
        }

        Array.Sort(xs, order);
        var (unitX, unitY) = _scene.UnitLengthsAt(_scene.Segments[0].A);
        long testsLeft = MostSegmentTests;
        List<(double Area, Bounds Box, bool IsHole)> rings = [];
        (int Owner, double Level) last = (-1, 0);
        foreach (var (first, end, isRing) in Outlines.Runs(_scene))
        {
            var walls = _scene.Segments[first..end];
            var (area, box) = Measure(walls);
            int owner = Outlines.OwnerOf(_scene, first, end);
            if (!isRing || owner < 0 || Outlines.IsOpen(_scene, first, end)
                || Math.Max(box.Width * unitX, box.Height * unitY) > LongestSide)
            {
                continue;
            }

            // Files give an object's outer ring first, which spares the search for what lies in what.
            bool isHole = last.Equals((owner, Outlines.LevelOf(_scene, first, end)));
            rings.Add((area, box, isHole));
            last = (owner, Outlines.LevelOf(_scene, first, end));
            int west = Array.BinarySearch(xs, box.MinX);
            for (int i = west < 0 ? ~west : west; i < xs.Length && xs[i] < box.MaxX && testsLeft-- > 0; i++)
            {
                var at = points[order[i]];
                if (at.Y > box.MinY && at.Y < box.MaxY && (testsLeft -= walls.Length) > 0 && Surround(walls, at))
                {
                    // A point within two rings of one object is in its courtyard.
                    owners[order[i]] = isHole && owners[order[i]] == owner ? -1 : owner;
                }
            }
        }

        if (AreIndoors(rings))
        {
            Array.Fill(owners, -1);
        }

        return owners;
    }

    private static (double Area, Bounds Box) Measure(ReadOnlySpan<Segment> ring)
    {
        var (origin, box, twice) = (ring[0].A, Bounds.Empty, 0.0);
        foreach (var (a, b) in ring)
        {
            twice += ((a.X - origin.X) * (b.Y - origin.Y)) - ((a.Y - origin.Y) * (b.X - origin.X));
            box = box.Including(b);
        }

        return (Math.Abs(twice) / 2, box);
    }

    private static (double Area, Bounds Box, bool IsHole) Measure(SceneRing ring)
    {
        var (area, box) = Measure([.. ring.Corners.Zip(ring.Corners.Skip(1), (a, b) => new Segment(a, b))]);
        return (area, box, ring.IsHole);
    }

    /// <summary>Whether a ray to the east crosses an odd number of walls. A point on a wall is outside.</summary>
    private static bool Surround(ReadOnlySpan<Segment> walls, Point p)
    {
        bool isInside = false;
        foreach (var (a, b) in walls)
        {
            int side = Predicates.Orient(p, a, b);
            if (side == 0 && (a.X - p.X) * (b.X - p.X) <= 0 && (a.Y - p.Y) * (b.Y - p.Y) <= 0)
            {
                return false;
            }

            isInside ^= (a.Y > p.Y) != (b.Y > p.Y) && (side > 0) == (b.Y > a.Y);
        }

        return isInside;
    }

    private bool AreIndoors(List<(double Area, Bounds Box, bool IsHole)> rings)
    {
        var (whole, covered) = (_scene.Bounds, 0.0);
        foreach (var (area, box, isHole) in rings)
        {
            // On the Earth a ring that nearly spans the scene is more likely a large building beside small ones.
            if (IsOnEarth
                ? box == whole && rings.Count > 1
                : box.Width > IndoorShare * whole.Width && box.Height > IndoorShare * whole.Height)
            {
                return true;
            }

            covered += isHole ? -area : area;
        }

        return covered > IndoorShare * WholeArea;
    }

    private SceneRing[] FindSolid()
    {
        if (!IsIndoors && !_scene.YGrowsDown)
        {
            return AllRings;
        }

        // Small rings that cover most of a plan are its rooms.
        var small = Array.FindAll(AllRings, ring => ring.IsHole || Measure(ring).Area < RoomShare * WholeArea);
        return small.Where(ring => !ring.IsHole).Sum(ring => Measure(ring).Area) > WholeArea / 2
            ? Array.FindAll(AllRings, ring => ring.IsHole)
            : small;
    }
}
