namespace Viscount.Cli.Running;

/// <summary>Where a call will look from and to, so that only that part of a raster need be read.</summary>
internal sealed class Reach
{
    private readonly List<Func<Scene, IEnumerable<(Point At, double? Range)>?>> _sources = [];

    /// <summary>Adds some places, each with its range. They are null if they cannot be known beforehand.</summary>
    public void Add(Func<Scene, IEnumerable<(Point At, double? Range)>?> places) => _sources.Add(places);

    /// <summary>A box round all places, and how far beyond it terrain counts. Null if any part of it may.</summary>
    public (Bounds Places, double Range)? In(Scene scene, Traits question)
    {
        var (box, range) = ((Bounds?)null, 0.0);
        foreach (var source in _sources)
        {
            if (source(scene) is not { } places)
            {
                return null;
            }

            foreach (var ((x, y), own) in places)
            {
                var (west, south, east, north) = box ?? new(x, y, x, y);
                box = new(Math.Min(west, x), Math.Min(south, y), Math.Max(east, x), Math.Max(north, y));
                range = Math.Max(range, own ?? double.PositiveInfinity);
            }
        }

        // A sight line to a wall stays within the box of the scene and the observers. One to the sky does not.
        return box is null ? null : (box.Value, question.HasFlag(Traits.Sky) || scene.Segments.IsEmpty ? range : 0);
    }
}
