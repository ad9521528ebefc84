using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Geometry;

namespace Viscount.Engines;

/// <summary>
/// Eight windows, each cut at the apex of the triangle that it enters, with directions as <see cref="Angle"/>s. The
/// part right of the apex leaves by the triangle's right edge, and the rest by its left edge.
/// </summary>
/// <remarks>A lane's yes or no is its sign bit.</remarks>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly struct WindowSplit(Vector256<int> right, Vector256<int> apex, Vector256<int> left)
{
    /// <summary>Yes where the apex is outside the window on the right, so that no part leaves to its right.</summary>
    public readonly Vector256<int> LacksRightPart = apex - right;

    /// <summary>Yes where the apex is outside the window on the left.</summary>
    public readonly Vector256<int> LacksLeftPart = left - apex;

    /// <summary>Yes where the apex is too near an edge of the window for angles to tell its side.</summary>
    public Vector256<int> IsTie
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Angle.IsEitherTie(LacksRightPart, LacksLeftPart);
    }

    /// <summary>The left edge of the right part: the apex, or the window's own if that comes first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<int> EndOfRightPart(Vector256<int> apex) => apex + Vector256.Min(LacksLeftPart, default);

    /// <summary>The right edge of the left part, likewise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<int> StartOfLeftPart(Vector256<int> apex) => apex - Vector256.Min(LacksRightPart, default);
}
