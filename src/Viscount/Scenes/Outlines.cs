using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Operation.Polygonize;

namespace Viscount.Scenes;

/// <summary>Finds the closed rings of a scene, and tells shells from holes.</summary>
internal static class Outlines
{
    /// <summary>Stands in for the object of a ring whose segments belong to several objects.</summary>
    private const int Loose = -1;

    /// <summary>
    /// Each ring's corners, the first repeated last. A hole lies within an odd number of its owner's other rings.
    /// </summary>
    public static List<(Coordinate[] Corners, bool IsHole, int Owner)> Of(Scene scene)
    {
        List<Segment> rest = [];
        List<Ring> rings = [];
        foreach (var (first, end, isRing) in Runs(scene))
        {
            var run = scene.SegmentArray[first..end];
            if (isRing && !IsOpen(scene, first, end))
            {
                Coordinate[] corners = [At(run[0].A), .. run.Select(segment => At(segment.B))];
                rings.Add(new(corners, OwnerOf(scene, first, end)) { Level = LevelOf(scene, first, end) });
            }
            else if (!isRing
                && !(IsModel(scene) && rings is [.., var ring] && ring.Owner == OwnerOf(scene, first, end)))
            {
                // What follows a model's outline is the ridges and hips within it.
                rest.AddRange(run);
            }
        }

        rings.AddRange(ByEndpoints(rest).Select(corners => new Ring(corners, Loose)));
        return [.. rings.GroupBy(ring => (ring.Owner, ring.Level)).SelectMany(owned => Nest([.. owned]))];
    }

    /// <summary>
    /// Cuts the segments into runs that follow on from each other, and says which runs come back to their start. File
    /// order keeps apart rings that share walls.
    /// </summary>
    public static List<(int First, int End, bool IsRing)> Runs(Scene scene)
    {
        List<(int, int, bool)> runs = [];
        var segments = scene.SegmentArray;
        for (int first = 0, last = 0; last < segments.Length; last++)
        {
            // A new object starts a new run, so that an open wall which leads up to a building is not joined to its
            // ring.
            bool startsObject = last > first && scene.ObjectOf(last) != scene.ObjectOf(last - 1)
                && last + 1 < segments.Length && scene.ObjectOf(last + 1) == scene.ObjectOf(last);
            if (startsObject)
            {
                runs.Add((first, last, false));
                first = last;
            }

            bool isRing = segments[last].B == segments[first].A && last - first >= 2;
            if (isRing || last + 1 == segments.Length || segments[last].B != segments[last + 1].A)
            {
                runs.Add((first, last + 1, isRing));
                first = last + 1;
            }
        }

        return runs;
    }

    /// <summary>Whether no segment of a run blocks, as under a canopy.</summary>
    public static bool IsOpen(Scene scene, int first, int end) =>
        !scene.Blocking.IsEmpty && !scene.Blocking[first..end].ContainsAnyExcept(Blocking.None);

    /// <summary>
    /// The height that all of an object's run has, or NaN. A ring within one of another height is a part of the
    /// building, such as a tower on a podium, and no courtyard.
    /// </summary>
    public static double LevelOf(Scene scene, int first, int end) =>
        scene.HasHeights && !IsModel(scene) && OwnerOf(scene, first, end) != Loose
        && !scene.Heights[first..end].ContainsAnyExcept(scene.Heights[first])
            ? scene.Heights[first]
            : double.NaN;

    /// <summary>The object that a run belongs to, or −1 if its segments belong to several.</summary>
    public static int OwnerOf(Scene scene, int first, int end) =>
        scene.ObjectOf(first) == scene.ObjectOf(end - 1) ? scene.ObjectOf(first) : Loose;

    /// <summary>
    /// The outer rings of the faces that segments enclose when joined at equal endpoints, in any order and direction.
    /// </summary>
    private static IEnumerable<Coordinate[]> ByEndpoints(List<Segment> segments)
    {
        var distinct = segments.Where(s => s.A != s.B)
            .Select(s => (s.A.X, s.A.Y).CompareTo((s.B.X, s.B.Y)) < 0 ? s : new Segment(s.B, s.A))
            .Distinct()
            .ToList();
        var degrees = distinct.SelectMany(s => new[] { s.A, s.B }).CountBy(end => end).ToDictionary();
        var polygonizer = new Polygonizer();
        foreach (var (a, b) in distinct.Where(s => degrees[s.A] > 1 && degrees[s.B] > 1))
        {
            polygonizer.Add(new LineString([At(a), At(b)]));
        }

        return polygonizer.GetPolygons().Select(face => ((Polygon)face).Shell.Coordinates);
    }

    /// <summary>Drops repeated rings, and marks as holes those inside an odd number of the others.</summary>
    private static IEnumerable<(Coordinate[], bool, int)> Nest(Ring[] rings)
    {
        if (rings is [var only])
        {
            return [(only.Corners, false, only.Owner)];
        }

        var tree = new STRtree<int>();
        for (int i = 0; i < rings.Length; i++)
        {
            tree.Insert(rings[i].Box, i);
        }

        int[][] around =
        [
            .. rings.Select(
                (ring, i) => tree.Query(ring.Box).Where(other => other != i && rings[other].Covers(ring)).ToArray()),
        ];
        bool[] repeats = [.. around.Select((others, i) => others.Any(other => other < i && around[other].Contains(i)))];
        return Enumerable.Range(0, rings.Length)
            .Where(i => !repeats[i])
            .Select(i => (rings[i].Corners, around[i].Count(other => !repeats[other]) % 2 == 1, rings[i].Owner));
    }

    /// <summary>Whether the tops are those of a model in 3D, whose rings may be at any heights.</summary>
    private static bool IsModel(Scene scene) => scene.HasSlopingTops || scene.Ground is { AbsoluteHeights: true };

    private static Coordinate At(Point point) => new(point.X, point.Y);

    private sealed class Ring(Coordinate[] corners, int owner)
    {
        private IndexedPointInAreaLocator? _locator;

        public Coordinate[] Corners => corners;

        public int Owner => owner;

        public double Level { get; init; } = double.NaN;

        public Envelope Box { get; } = new(corners);

        private Polygon Area => new(new LinearRing(corners));

        /// <summary>
        /// Whether another ring lies within this one. If all its corners are on this ring it may still be outside, in a
        /// notch, so one of its interior points decides.
        /// </summary>
        public bool Covers(Ring other) =>
            Box.Covers(other.Box) && other.Corners.All(corner => Locate(corner) != Location.Exterior)
            && (other.Corners.Any(corner => Locate(corner) == Location.Interior)
                || Locate(other.Area.InteriorPoint.Coordinate) != Location.Exterior);

        private Location Locate(Coordinate point) => (_locator ??= new(Area)).Locate(point);
    }
}
