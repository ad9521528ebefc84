using Viscount.Geometry;

namespace Viscount.IO.Reading;

/// <summary>Keeps the objects that touch a box: with a wall, or by surrounding it.</summary>
internal static class Clipping
{
    /// <summary>Whether some walls meet a closed box, or make rings around it.</summary>
    public static bool Touch(IEnumerable<Segment> walls, Bounds box)
    {
        Point corner = new(box.MinX, box.MinY);
        bool surrounds = false;
        Point? start = null, end = null;
        bool crossesOddly = false;
        foreach (var (a, b) in walls)
        {
            if (box.Meets(new(a, b)))
            {
                return true;
            }

            // A ray from the corner to the east counts only the crossings of chains that come back to their start.
            (start, crossesOddly) = a == end ? (start, crossesOddly) : (a, false);
            crossesOddly ^= (a.Y > corner.Y) != (b.Y > corner.Y)
                && (Predicates.Orient(corner, a, b) > 0) == (b.Y > a.Y);
            surrounds ^= b == start && crossesOddly;
            end = b == start ? null : b;
        }

        return surrounds;
    }

    /// <summary>For a file whose objects are gathered from many rows, and so are known only at its end.</summary>
    public static Scene Apply(Scene scene, Bounds box, SceneFeatures? features)
    {
        var segments = Enumerable.Range(0, scene.Segments.Length);
        var walls = segments.ToLookup(scene.ObjectOf, s => scene.SegmentArray[s]);
        int[] objects = [.. Enumerable.Range(0, scene.ObjectCount).Where(number => Touch(walls[number], box))];
        int NewNumber(int segment) => Array.BinarySearch(objects, scene.ObjectOf(segment));
        int[] kept = [.. segments.Where(s => NewNumber(s) >= 0)];
        if (features is not null)
        {
            var keptFeatures = Array.ConvertAll(objects, number => features.Objects[number]);
            features.Objects.Clear();
            features.Objects.AddRange(keptFeatures);
        }

        var keptWalls = kept.Select(s => scene.SegmentArray[s]);
        var clipped = Scene.WithObjects(keptWalls, kept.Select(NewNumber), objects.Select(scene.ObjectName))
            .With(scene.Units, scene.CoordinateSystem, scene.LengthUnit);
        return !scene.HasHeights ? clipped
            : clipped.WithSlopingTops(kept.Select(s => scene.Heights[s]), kept.Select(s => scene.EndHeights[s]))
                .WithGround(scene.Ground);
    }
}
