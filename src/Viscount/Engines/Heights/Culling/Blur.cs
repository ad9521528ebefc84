using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Runtime;

namespace Viscount.Engines;

/// <summary>
/// Widens <see cref="Silhouettes"/> from the middle of a <see cref="Tile"/> to hold for every eye in it.
/// </summary>
/// <remarks>
/// Moving the eye by (x, y) changes a distance by at most |x| + |y|, and turns the direction to a point by at most
/// max(|x|, |y|) quadrants over the least distance. It divides the nearness of a wall's line, in any direction, by
/// 1 − x NormalX − y NormalY.
/// </remarks>
internal struct Blur
{
    /// <summary>How far inside each end of a wall's directions those begin that it has from every eye.</summary>
    public Vector256<int> StartInset, EndInset;

    /// <summary>The most and the least by which the nearness of each wall's line is multiplied.</summary>
    public Vector256<float> Grow, Shrink;

    // More than the padding of directions and their error together.
    private const int LeastInset = 8;
    private const float Quadrant = 1 << 30, Over = 1 + (4 * Silhouettes.Slack);

    // How far an eye may be from the middle, in the frame.
    private readonly float _x, _y, _z;

    public Blur(in Tile tile, in EyeFrame frame)
    {
        static float Radius(double low, double middle, double high, double scale) =>
            low == high ? 0 : ((float)(Math.Max(middle - low, high - middle) * scale) * Over) + 1e-30f;
        _x = Radius(tile.Box.MinX, frame.Observer.X, tile.Box.MaxX, frame.PlanScale);
        _y = Radius(tile.Box.MinY, frame.Observer.Y, tile.Box.MaxY, frame.PlanScale);
        _z = Radius(tile.Low, frame.Eye, tile.High, frame.HeightScale);
        (StartInset, EndInset) = (Vector256.Create(LeastInset), Vector256.Create(LeastInset));
        (Grow, Shrink, IsSharp) = (Vector256<float>.One, Vector256<float>.One, tile.IsOneEye);
    }

    /// <summary>Whether there is just one eye, so that nothing needs widening.</summary>
    public bool IsSharp { get; }

    /// <summary>Whether the tile is small enough for the frame, as bounds need it to be.</summary>
    public readonly bool FitsFrame => _x + _y <= 1 && _z <= 1;

    /// <summary>The angle by which the direction to a point with some greatest nearness may turn.</summary>
    public readonly int TurnAt(float mostNearness) => IsSharp ? 0 : Turns(Vector256.Create(mostNearness))[0];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void WidenBoxes(ref Silhouettes boxes)
    {
        WidenDepths(ref boxes);
        var turn = Turns(boxes.MostNearness);
        WidenDirections(ref boxes, turn, turn);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WidenWalls(ref Silhouettes walls)
    {
        WidenDepths(ref walls);
        var one = Vector256<float>.One;
        var shift = ((Vector256.Abs(walls.NormalX) * _x) + (Vector256.Abs(walls.NormalY) * _y)) * Over;
        Grow = Vector256.Create(Over) / (one - shift);
        Shrink = Vector256.Create(1 / Over) / (one + shift);

        // A wall whose line stays clear of the tile runs the same way for every eye, so its ends bound its directions.
        uint plain = walls.Plain & Vector256.LessThan(shift, Vector256.Create(0.75f)).ExtractMostSignificantBits();
        Vector256<int> anywhere = Turns(walls.MostNearness), isPlain = Lanes.Mask(plain),
        back = Lanes.Mask(walls.Clockwise);
        var atA = Vector256.ConditionalSelect(isPlain, Vector256.Min(TurnsAt(walls.Ax, walls.Ay), anywhere), anywhere);
        var atB = Vector256.ConditionalSelect(isPlain, Vector256.Min(TurnsAt(walls.Bx, walls.By), anywhere), anywhere);
        Vector256<int> start = Vector256.ConditionalSelect(back, atB, atA),
        end = Vector256.ConditionalSelect(back, atA, atB);
        WidenDirections(ref walls, start, end);
        (StartInset, EndInset) =
            ((start << 1) + Vector256.Create(LeastInset), (end << 1) + Vector256.Create(LeastInset));
        walls.Plain = plain & ~Vector256.Equals(walls.Width, Vector256<uint>.AllBitsSet).ExtractMostSignificantBits()
            & ~Vector256.IsPositiveInfinity(walls.MostNearness).ExtractMostSignificantBits();
    }

    /// <summary>Whatever may turn by <see cref="Turns"/>' limit is taken to lie all round.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WidenDirections(ref Silhouettes seen, Vector256<int> start, Vector256<int> end)
    {
        var isAllRound = Vector256.GreaterThanOrEqual(Vector256.Max(start, end), Vector256.Create(3 << 28))
            | Vector256.GreaterThan(seen.Width, Vector256.Create(9u << 28)).AsInt32();
        seen.Start -= start;
        seen.Width = (seen.Width + (start + end).AsUInt32()) | isAllRound.AsUInt32();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Vector256<int> TurnsAt(Vector256<float> x, Vector256<float> y) =>
        Turns(Nearer(Vector256.Abs(x) + Vector256.Abs(y)));

    /// <summary>The most that directions may turn, up to three quarters of a quadrant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Vector256<int> Turns(Vector256<float> mostNearness) =>
        Vector256.ConvertToInt32Native(Vector256.MinNative(
            (mostNearness * ((Math.Max(_x, _y) + 1e-30f) * Quadrant * Over)) + Vector256<float>.One,
            Vector256.Create(0.75f * Quadrant)));

    /// <summary>The most nearness that a point at some distance from the middle has. It can be infinite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Vector256<float> Nearer(Vector256<float> distance) =>
        Vector256.Create(Over)
        / Vector256.MaxNative((distance * (1 / Over)) - Vector256.Create(_x + _y), Vector256<float>.Zero);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly void WidenDepths(ref Silhouettes seen)
    {
        var one = Vector256<float>.One;
        Vector256<float> high = seen.MostRise + Vector256.Create(_z), low = seen.LeastRise - Vector256.Create(_z);
        seen.SetDepths(
            Nearer(one / seen.MostNearness),
            Vector256.Create(1 / Over) / ((one / seen.LeastNearness) + Vector256.Create(_x + _y)),
            high + (Vector256.Abs(high) * Silhouettes.Slack),
            low - (Vector256.Abs(low) * Silhouettes.Slack));
    }
}
