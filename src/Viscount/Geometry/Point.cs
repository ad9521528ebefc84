using System.Globalization;
using System.Runtime.CompilerServices;

namespace Viscount;

/// <summary>A point of the plane.</summary>
/// <param name="X">The first coordinate: easting or longitude.</param>
/// <param name="Y">The second coordinate: northing or latitude.</param>
public readonly record struct Point(double X, double Y)
{
    /// <summary>The greatest magnitude of a coordinate in a scene or of an observer.</summary>
    public const double MaxCoordinate = 1e150;

    internal bool IsInRange => Math.Abs(X) <= MaxCoordinate && Math.Abs(Y) <= MaxCoordinate;

    /// <summary>The point as <c>(x, y)</c>, the same in every locale.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"({X}, {Y})");

    /// <summary>Equality without the NaN handling of <see cref="Equals(Point)"/>, for hot paths.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal bool Is(Point other) => X == other.X && Y == other.Y;

    /// <summary>Orders by x, then y. Along any one line this is the order of its points.</summary>
    internal bool Precedes(Point other) => X < other.X || (X == other.X && Y < other.Y);

    internal void RequireInRange(string parameter)
    {
        if (!IsInRange)
        {
            throw new ArgumentOutOfRangeException(
                parameter, $"The point {this} has a coordinate that is not a finite number within ±1e150.");
        }
    }
}
