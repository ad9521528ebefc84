using Viscount.Scenes;
using Values = System.Runtime.Intrinsics.Vector512<float>;

namespace Viscount.Engines;

/// <summary>In each of sixteen lanes, a top as an eye sees it, rounded to floats.</summary>
internal struct LaneTops
{
    public Values Ax, Ay, Bx, By, RiseA, RiseB;

    /// <summary>Bounds on the sum of the ends' distances, and on the size of either rise.</summary>
    public Values Size, Height;
}

/// <summary>
/// What a <see cref="LaneCover"/> has in its lanes: several tops and one eye, or one top and several eyes.
/// </summary>
internal interface ILanes
{
    /// <summary>The occluders that share the lanes in one step, each with its own half: 2, or else 1.</summary>
    static abstract int OccludersPerStep { get; }

    /// <summary>
    /// Gets the occluders of a step. Returns the lanes in which they may be high enough to hide anything.
    /// </summary>
    uint Load(ReadOnlySpan<int> occluders, int step, out LaneTops tops);

    /// <summary>An occluder, with no rounding.</summary>
    Top TopOf(int occluder);

    /// <summary>
    /// The lanes whose tops start, and those whose tops end, at a point in plan and no higher than an elevation.
    /// </summary>
    (uint Start, uint End) EndAt(Point point, double elevation);
}
