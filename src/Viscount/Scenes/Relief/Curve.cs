using System.Runtime.CompilerServices;

namespace Viscount.Scenes;

/// <summary>The earth's curve, as a paraboloid about a scene's middle. The default is flat.</summary>
/// <remarks>
/// The paraboloid about any other centre differs from it by a tilt, which hides nothing. So one serves all observers.
/// </remarks>
/// <param name="Centre">Where nothing is lowered.</param>
/// <param name="AlongX">The drop at one unit of x from there.</param>
/// <param name="AlongY">The drop at one unit of y.</param>
internal readonly record struct Curve(Point Centre, double AlongX, double AlongY)
{
    private const double MeanRadius = 6_371_008.8;

    public static Curve Of(Scene scene)
    {
        if (scene is not { Ground: { Terrain: not null, FlatEarth: false } ground, MetresPerUnit: { } unit })
        {
            return default;
        }

        var centre = scene.Bounds.Middle;
        var scale = Scale.At(scene.Units, centre);
        double metres = scene.MetresPerUnitAt(centre) ?? unit;
        double drop = (1 - ground.Refraction) / (2 * MeanRadius) * metres * metres / unit;
        return new(centre, drop * scale.X * scale.X, drop * scale.Y * scale.Y);
    }

    /// <summary>How far a point is lowered.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Drop(Point p)
    {
        double x = p.X - Centre.X, y = p.Y - Centre.Y;
        return double.MinNative((AlongX * x * x) + (AlongY * y * y), Point.MaxCoordinate);
    }

    /// <summary>
    /// What an observer must add to lowered elevations, for each unit of x and of y from it, to measure them from its
    /// own horizontal.
    /// </summary>
    public Point TiltAt(Point observer) =>
        new(2 * AlongX * (observer.X - Centre.X), 2 * AlongY * (observer.Y - Centre.Y));
}
