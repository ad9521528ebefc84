using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Runtime;
using Bins = System.Runtime.Intrinsics.Vector512<int>;
using Simd = System.Runtime.Intrinsics.Vector512;
using Values = System.Runtime.Intrinsics.Vector512<float>;

namespace Viscount.Engines;

/// <summary>
/// A coarse skyline, which drops what is surely hidden. For each narrow bin of directions it holds the least slope and
/// the least nearness of one wall that covers all of the bin: the steepest so far. One to a thread.
/// </summary>
/// <remarks>
/// The bounds that it takes are those of <see cref="Silhouettes"/>. The bins go all round, or for a distant observer
/// they divide a window of directions. Nothing that reaches outside the window is drawn or hidden.
/// </remarks>
internal sealed unsafe class Horizon
{
    private const int BinBits = 11;
    private const int Count = 1 << BinBits;
    private const int Width = 16;
    private const int Length = Count + Width;

    // A float holds the direction of a bin's edge exactly if the bins are no narrower than this.
    private const int LeastShift = 8, AllRound = 32 - BinBits;

    // For each bin, and for the directions of their first edges also for one more.
    private readonly float* _slopes, _nearnesses, _x, _y;
    private Column<float> _memory;

    // A bin is 2^_shift angles wide. The window starts on an edge between blocks of bins.
    private int _shift, _origin;
    private long _window;

    // The sign bit where only slopes count. That makes every nearness negative, and so less than any in a bin.
    private float _sign;

    public Horizon()
    {
        _memory.Grow(4 * Length);
        _slopes = _memory.First;
        _nearnesses = _slopes + Length;
        _x = _nearnesses + Length;
        _y = _x + Length;
    }

    public uint BinWidth => 1u << _shift;

    /// <summary>Spreads the bins over at least some directions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Aim(int start, uint width)
    {
        int shift = Math.Clamp(BitOperations.Log2(width + (width / 64UL) + 1) + 1 - BinBits, LeastShift, AllRound);
        int origin = shift == AllRound ? 0 : start & -(Width << shift);
        if ((shift, origin) == (_shift, _origin))
        {
            return;
        }

        (_shift, _origin, _window) = (shift, origin, shift == AllRound ? long.MaxValue : (long)Count << shift);
        for (int bin = 0; bin <= Count; bin += Width)
        {
            // As in Angle.Direction. Angles are halved so that the greatest has a size that fits.
            static Values Coordinate(Bins angles) =>
                Simd.ConvertToSingle(Simd.Create(1 << 29) - Simd.Abs(angles >> 1)) * (1f / (1 << 29));
            var angles = Simd.Create(origin) + ((Simd.Create(bin) + Bins.Indices) << shift);
            Coordinate(angles).Store(_x + bin);
            Coordinate(angles - Simd.Create(1 << 30)).Store(_y + bin);
        }
    }

    /// <summary>Starts with nothing drawn, to find what may be seen.</summary>
    public void Clear()
    {
        _sign = 0;
        new Span<float>(_slopes, Count).Fill(float.NegativeInfinity);
        new Span<float>(_nearnesses, Count).Clear();
    }

    /// <summary>
    /// Starts from a plane through the eye, to find what may be on the skyline. From then on a wall also hides lower
    /// ones that are in front of it.
    /// </summary>
    /// <param name="x">The plane's slope along x.</param>
    /// <param name="y">Its slope along y.</param>
    /// <param name="doubt">By how much the slopes may be off.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ClearForSkyline(float x, float y, float doubt)
    {
        _sign = -0f;
        var error = Simd.Create(((Math.Abs(x) + Math.Abs(y)) * Silhouettes.Slack) + doubt);
        for (int bin = 0; bin < Count; bin += Width)
        {
            var (atStart, atEnd) = AtEdges(_x + bin, _y + bin, Simd.Create(x), Simd.Create(y));
            (Simd.MinNative(atStart, atEnd) - error).Store(_slopes + bin);
            Values.One.Store(_nearnesses + bin);
        }
    }

    /// <summary>Starts with everything hidden, for <see cref="Open"/> to let some of it show.</summary>
    public void Shut()
    {
        _sign = 0;
        new Span<float>(_slopes, Count).Fill(float.MaxValue);
        new Span<float>(_nearnesses, Count).Fill(float.MaxValue);
    }

    /// <summary>
    /// Lets all that is as near as this show, in every bin that some directions touch. The bins must go all round.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Open(int start, uint width, float leastNearness)
    {
        int first = start >>> AllRound, last = (int)(((uint)start + (long)width) >> AllRound);
        for (int bin = first & -Width; bin <= last; bin += Width)
        {
            float* at = _nearnesses + (bin & (Count - 1));
            var isInside = Within(Simd.Create(bin) + Bins.Indices, Simd.Create(first), Simd.Create(last));
            Simd.ConditionalSelect(isInside, Simd.MinNative(Simd.Load(at), Simd.Create(leastNearness)), Simd.Load(at))
                .Store(at);
        }
    }

    /// <summary>Hides all but the nearest walls in the bins that lie wholly within some directions.</summary>
    public void Close(int start, uint width) => Raise(start, width, float.MaxValue, float.MaxValue);

    /// <summary>Draws something in the bins that lie wholly within some directions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Raise(int start, uint width, float leastNearness, float leastSlope)
    {
        long from = (uint)(start - _origin);
        int first = (int)(from >> _shift) + 1, last = (int)(Math.Min(from + width, _window) >> _shift) - 1;
        for (int bin = first & -Width; bin <= last; bin += Width)
        {
            var isInside = Within(Simd.Create(bin) + Bins.Indices, Simd.Create(first), Simd.Create(last));
            Raise(_slopes + (bin % Count), _nearnesses + (bin % Count), isInside, Simd.Create(leastSlope),
                Simd.Create(leastNearness));
        }
    }

    /// <summary>Whether something within these bounds is surely hidden.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Hides(int start, uint width, float mostNearness, float mostSlope)
    {
        long from = (uint)(start - _origin), to = from + width;
        if (to >= _window)
        {
            return false;
        }

        int first = (int)(from >> _shift), last = (int)(to >> _shift);
        Values nearness = Simd.Create(mostNearness) | Simd.Create(_sign), slope = Simd.Create(mostSlope);
        ulong before = (1ul << (first & (Width - 1))) - 1;

        // Four blocks are enough for most, so the loop's end can be predicted.
        for (int bin = first & -Width; ; bin += 4 * Width, before = 0)
        {
            ulong shown = ~(before | HiddenIn(bin, slope, nearness) | (HiddenIn(bin + Width, slope, nearness) << Width)
                | (HiddenIn(bin + (2 * Width), slope, nearness) << (2 * Width))
                | (HiddenIn(bin + (3 * Width), slope, nearness) << (3 * Width)));
            if ((shown != 0) | (bin + (4 * Width) > last))
            {
                return bin + BitOperations.TrailingZeroCount(shown) > last;
            }
        }
    }

    /// <summary>Those of some lanes whose directions lie in the window.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint InWindow(in Silhouettes walls, uint lanes)
    {
        Vector256<uint> from = (walls.Start - Vector256.Create(_origin)).AsUInt32(),
        window = Vector256.Create((uint)_window);
        return _shift == AllRound
            ? lanes
            : lanes & (Vector256.LessThan(from, window) & Vector256.LessThan(walls.Width, window - from))
                .ExtractMostSignificantBits();
    }

    /// <summary>
    /// Raises the skyline by some walls that have normals and are <see cref="InWindow"/>. Returns those of which any
    /// part may show.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public uint Draw(in Silhouettes walls, in Blur blur, uint lanes)
    {
        // Past a full turn the bins' numbers go on. Angles are halved so that their sums fit.
        int shift = _shift - 1;
        Vector256<int> starts = walls.Start - Vector256.Create(_origin), firsts = starts >>> _shift;
        var from = (starts & Vector256.Create((1 << _shift) - 1)) >> 1;
        var to = from + (walls.Width >>> 1).AsInt32();
        var lasts = firsts + ((to + Vector256<int>.One) >> shift);
        var firstWholes = firsts + ((from + (blur.StartInset >> 1)) >> shift) + Vector256<int>.One;
        var lastWholes = firsts + ((to - (blur.EndInset >> 1)) >> shift) - Vector256<int>.One;
        var errors = (Vector256.Abs(walls.NormalX) + Vector256.Abs(walls.NormalY)) * blur.Grow * Silhouettes.Slack;
        float* slopes = _slopes;
        var sign = Simd.Create(_sign);
        // Most walls take up a block or two, so a loop over each one's blocks would seldom be predicted. This one loop
        // moves on to the next wall without a branch.
        uint shown = 0;
        for (int done = 0; lanes != 0;)
        {
            int lane = BitOperations.TrailingZeroCount(lanes), bin = (Lanes.At(firsts, lane) & -Width) + done;
            var bins = Simd.Create(bin) + Bins.Indices;

            // Within a bin the nearness is linear in the angle, so its extremes are at the bin's edges.
            float* at = slopes + (bin & (Count - 1));
            var (atStart, atEnd) =
                AtEdges(at + (2 * Length), at + (3 * Length), Spread(walls.NormalX, lane), Spread(walls.NormalY, lane));
            var error = Spread(errors, lane);
            var near = Simd.MinNative(
                Simd.MultiplyAddEstimate(Simd.MaxNative(atStart, atEnd), Spread(blur.Grow, lane), error),
                Spread(walls.MostNearness, lane));
            var far = Simd.MaxNative(
                Simd.MultiplyAddEstimate(Simd.MinNative(atStart, atEnd), Spread(blur.Shrink, lane), -error),
                Spread(walls.LeastNearness, lane));
            Values high = Spread(walls.MostRise, lane), low = Spread(walls.LeastRise, lane);
            Values top = Simd.MaxNative(high * near, high * far), bottom = Simd.MinNative(low * near, low * far);
            ulong open = ~AreHidden(at, at + Length, top, near | sign).ExtractMostSignificantBits()
                & Within(bins, Spread(firsts, lane), Spread(lasts, lane)).ExtractMostSignificantBits();
            Raise(at, at + Length, Within(bins, Spread(firstWholes, lane), Spread(lastWholes, lane)), bottom, far);
            shown |= (uint)(-(long)open >>> 63) << lane;
            int isLast = (Lanes.At(lasts, lane) - bin - Width) >> 31;
            (done, lanes) = ((done + Width) & ~isLast, lanes & (lanes + (uint)isLast));
        }

        return shown;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong HiddenIn(int bin, Values slope, Values nearness) =>
        AreHidden(_slopes + (bin & (Count - 1)), _nearnesses + (bin & (Count - 1)), slope, nearness)
            .ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<T> Spread<T>(in Vector256<T> values, int lane) => Simd.Create(Lanes.At(values, lane));

    /// <summary>A linear function of the direction, at both edges of a block of bins.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Values AtStart, Values AtEnd) AtEdges(float* xs, float* ys, Values x, Values y) =>
        (Simd.MultiplyAddEstimate(x, Simd.Load(xs), y * Simd.Load(ys)),
            Simd.MultiplyAddEstimate(x, Simd.Load(xs + 1), y * Simd.Load(ys + 1)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Values Within(Bins bins, Bins first, Bins last) =>
        (Simd.GreaterThanOrEqual(bins, first) & Simd.LessThanOrEqual(bins, last)).AsSingle();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Values AreHidden(float* slopes, float* nearnesses, Values slope, Values nearness) =>
        Simd.GreaterThanOrEqual(Simd.Load(slopes), slope) & Simd.GreaterThan(Simd.Load(nearnesses), nearness);

    /// <summary>Puts a wall in those of some bins where it is steeper.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Raise(float* slopes, float* nearnesses, Values isInside, Values slope, Values nearness)
    {
        var rises = Simd.GreaterThan(slope, Simd.Load(slopes)) & isInside;
        Simd.ConditionalSelect(rises, slope, Simd.Load(slopes)).Store(slopes);
        Simd.ConditionalSelect(rises, nearness, Simd.Load(nearnesses)).Store(nearnesses);
    }
}
