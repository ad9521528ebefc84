using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>
/// An eye, and the powers of two by which offsets from it are multiplied, in plan and in height, to bring them under 1.
/// That keeps products from overflowing, and changes no answer.
/// </summary>
internal readonly record struct EyeFrame(Point Observer, double Eye, double PlanScale, double HeightScale)
{
    public static EyeFrame Of(Point observer, double eye, Relief relief) =>
        Of(observer, eye, relief.Bounds, relief.Lowest, relief.Highest);

    /// <summary>A frame for all that is within some bounds and between two elevations.</summary>
    public static EyeFrame Of(Point observer, double eye, Bounds bounds, double lowest, double highest)
    {
        static double Scale(double size) => Math.ScaleB(1, -1 - Math.Max(Math.ILogB(size), -1000));
        static double Farther(double from, double low, double high) =>
            Math.Max(Math.Abs(low - from), Math.Abs(high - from));
        return new(
            observer,
            eye,
            Scale(Farther(observer.X, bounds.MinX, bounds.MaxX) + Farther(observer.Y, bounds.MinY, bounds.MaxY)),
            lowest > highest ? 1 : Scale(Farther(eye, lowest, highest)));
    }
}
