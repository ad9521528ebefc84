using Viscount.Scenes;

namespace Viscount;

/// <summary>
/// A closed ring of a scene's segments, such as a building's outline, as a <see cref="MapMask"/> finds it.
/// </summary>
/// <remarks>Immutable and thread-safe.</remarks>
public sealed class SceneRing
{
    private SceneRing(Point[] corners, int? owner, bool isHole) =>
        (Corners, Owner, IsHole) = (corners.AsReadOnly(), owner, isHole);

    /// <summary>The corners in order, with the first repeated last.</summary>
    public IReadOnlyList<Point> Corners { get; }

    /// <summary>The number of its object, or null for a ring that is joined from loose segments.</summary>
    public int? Owner { get; }

    /// <summary>Whether it lies within an odd number of the other rings with the same owner.</summary>
    public bool IsHole { get; }

    /// <summary>The rings of a scene, those of one owner and height together.</summary>
    /// <remarks>Open doors close a ring as walls do, but one that is open all round is left out.</remarks>
    public static SceneRing[] Of(Scene scene)
    {
        ArgumentNullException.ThrowIfNull(scene);
        return
        [
            .. Outlines.Of(scene).Select(ring => new SceneRing(
                Array.ConvertAll(ring.Corners, corner => new Point(corner.X, corner.Y)),
                ring.Owner < 0 ? null : ring.Owner,
                ring.IsHole)),
        ];
    }
}
