using System.Runtime.CompilerServices;

namespace Viscount.Scenes;

/// <summary>A raster's numbers, in floats or in doubles, with what turns them into elevations.</summary>
internal readonly struct Elevations
{
    public Elevations(float[] values, double scale = 1, double offset = 0) =>
        (Floats, Scale, Offset) = (values, scale, offset);

    public Elevations(double[] values, double scale = 1, double offset = 0) =>
        (Doubles, Scale, Offset) = (values, scale, offset);

    public float[]? Floats { get; }

    public double[]? Doubles { get; }

    public double Scale { get; }

    public double Offset { get; }

    public int Length => Floats?.Length ?? Doubles!.Length;

    /// <summary>NaN where there is no elevation.</summary>
    public double this[int cell]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ((Floats is null ? Doubles![cell] : Floats[cell]) * Scale) + Offset;
    }
}
