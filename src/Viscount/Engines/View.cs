using Viscount.Scenes;

namespace Viscount;

/// <summary>
/// How an observer looks: the limits of its view, and the height of its eye. The default has no limits.
/// </summary>
/// <remarks>Answers are exact for the range, and for the cone's two edge directions, as doubles.</remarks>
public readonly record struct View
{
    /// <summary>
    /// Only what is closer than this is seen: in the scene's units, or metres for a scene in degrees. Above 0.
    /// </summary>
    public double? Range { get; init; }

    /// <summary>The middle of the cone, in degrees clockwise from +y, which is north.</summary>
    public double Bearing { get; init; }

    /// <summary>
    /// The width of the cone, edges included, in degrees: above 0 and at most 360. Null is all round.
    /// </summary>
    public double? Fov { get; init; }

    /// <summary>
    /// The height of the eye above the <see cref="Scene.Ground"/>, in the unit of the scene's heights. Null is
    /// <see cref="Scene.DefaultEye"/>. It changes nothing in a scene without heights.
    /// </summary>
    public double? Eye { get; init; }

    /// <summary>Which of a range, a cone and an eye the view has.</summary>
    public Traits Traits => (Range < double.PositiveInfinity ? Traits.Range : Traits.None)
        | (Fov < 360 ? Traits.Cone : Traits.None) | (Eye is null ? Traits.None : Traits.Eye);

    internal bool IsLimited => Range < double.PositiveInfinity || Fov < 360;

    /// <summary>The cone's right and left edges, as vectors in the scene's coordinates.</summary>
    internal (Point Right, Point Left) Edges(Scale scale) =>
        (Heading((Bearing % 360) + ((Fov ?? 360) / 2), scale), Heading((Bearing % 360) - ((Fov ?? 360) / 2), scale));

    internal void Validate(string parameter)
    {
        if (Range is not (null or > 0) || Fov is not (null or (> 0 and <= 360)) || !double.IsFinite(Bearing))
        {
            throw new ArgumentOutOfRangeException(
                parameter, "A range must be above 0, a bearing finite, and a field of view above 0 and at most 360.");
        }

        if (!(Math.Abs(Eye ?? 0) <= Point.MaxCoordinate))
        {
            throw new ArgumentOutOfRangeException(
                parameter, "The height of an eye must be a finite number within ±1e150.");
        }
    }

    /// <summary>Whole quarter turns are taken exactly, and the diagonals too, so that edges along a grid are.</summary>
    private static Point Heading(double bearing, Scale scale)
    {
        double quarters = Math.Floor(bearing / 90), rest = bearing - (90 * quarters);
        var (east, north) = rest == 45 ? (1, 1) : double.SinCosPi(rest / 180);
        for (int turn = (int)quarters & 3; turn > 0; turn--)
        {
            (east, north) = (north, -east);
        }

        return new(east / scale.X, north / scale.Y);
    }
}
