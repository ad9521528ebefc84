using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Viscount.Geometry;
using Viscount.Runtime;

namespace Viscount.Engines;

/// <summary>The directions of a block of segments' ends from an observer, and bounds on their distances.</summary>
/// <remarks>
/// A distance is |dx| + |dy|, stored as the upper 32 bits of its double, which sort in the same order. Computing it
/// errs by 2u, and one step of those bits is over 2⁻²¹ of the value, so subtracting or adding one step gives a true
/// bound. A negative near bound means that an end may coincide with the observer, and then its angle is meaningless.
/// </remarks>
internal sealed unsafe class Projection
{
    /// <summary>Small enough that the columns stay in the first-level cache.</summary>
    public const int Block = 1024;

    public int[] AnglesA { get; } = new int[Block];

    public int[] AnglesB { get; } = new int[Block];

    public int[] Nears { get; } = new int[Block];

    public int[] Fars { get; } = new int[Block];

    /// <summary>
    /// The width of the code to run: 512, 256, 128 for portable vectors, or 0 for scalars. It must be one that
    /// <see cref="Supports"/> accepts, and is the widest by default. Every width gives the same columns.
    /// </summary>
    public int Bits { get; init; } = Supports(512) ? 512 : Supports(256) ? 256 : Supports(128) ? 128 : 0;

    /// <summary>Whether this processor has the instructions for a width.</summary>
    public static bool Supports(int bits) => bits switch
    {
        512 => Vector512.IsHardwareAccelerated && Avx512F.IsSupported,
        256 => Avx2.IsSupported,
        128 => Vector.IsHardwareAccelerated,
        _ => bits == 0,
    };

    public void Fill(ReadOnlySpan<Segment> block, Point p)
    {
        int done = Bits switch
        {
            512 => Fill512(block, p),
            256 => Fill256(block, p),
            128 => FillPortably(block, p),
            _ => 0,
        };
        for (int i = done; i < block.Length; i++)
        {
            double ax = block[i].A.X - p.X, ay = block[i].A.Y - p.Y, bx = block[i].B.X - p.X, by = block[i].B.Y - p.Y;
            (AnglesA[i], AnglesB[i]) = (Angle.Of(ax, ay), Angle.Of(bx, by));
            Nears[i] = Lanes.High(Gap(ax, bx) + Gap(ay, by)) - 1;
            Fars[i] = Lanes.High(double.MaxNative(Math.Abs(ax) + Math.Abs(ay), Math.Abs(bx) + Math.Abs(by))) + 1;
        }
    }

    /// <summary>The distance from zero to the interval between a and b.</summary>
    private static double Gap(double a, double b) =>
        Math.Abs(double.MinNative(double.MaxNative(a, b), double.MaxNative(double.MinNative(a, b), 0)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Gap(Vector512<double> a, Vector512<double> b) =>
        Vector512.Abs(
            Vector512.MinNative(Vector512.MaxNative(a, b), Vector512.MaxNative(Vector512.MinNative(a, b), default)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> Gap(Vector256<double> a, Vector256<double> b) =>
        Vector256.Abs(
            Vector256.MinNative(Vector256.MaxNative(a, b), Vector256.MaxNative(Vector256.MinNative(a, b), default)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Gap(Vector<double> a, Vector<double> b) =>
        Vector.Abs(Vector.MinNative(Vector.MaxNative(a, b), Vector.MaxNative(Vector.MinNative(a, b), default)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Fill512(ReadOnlySpan<Segment> block, Point p)
    {
        Vector512<long> evens = Vector512.CreateSequence(0L, 2), odds = Vector512.CreateSequence(1L, 2);
        Vector512<double> x = Vector512.Create(p.X), y = Vector512.Create(p.Y);
        int i = 0;
        fixed (Segment* segments = block)
        fixed (int* anglesA = AnglesA, anglesB = AnglesB, nears = Nears, fars = Fars)
        {
            for (; i + 8 <= block.Length; i += 8)
            {
                // Taking evens and odds twice turns eight rows of four coordinates into four columns.
                double* rows = (double*)(segments + i);
                Vector512<double> r0 = Vector512.Load(rows), r1 = Vector512.Load(rows + 8);
                Vector512<double> r2 = Vector512.Load(rows + 16), r3 = Vector512.Load(rows + 24);
                Vector512<double> x0 = Avx512F.PermuteVar8x64x2(r0, evens, r1) - x;
                Vector512<double> x1 = Avx512F.PermuteVar8x64x2(r2, evens, r3) - x;
                Vector512<double> y0 = Avx512F.PermuteVar8x64x2(r0, odds, r1) - y;
                Vector512<double> y1 = Avx512F.PermuteVar8x64x2(r2, odds, r3) - y;
                Vector512<double> ax = Avx512F.PermuteVar8x64x2(x0, evens, x1);
                Vector512<double> bx = Avx512F.PermuteVar8x64x2(x0, odds, x1);
                Vector512<double> ay = Avx512F.PermuteVar8x64x2(y0, evens, y1);
                Vector512<double> by = Avx512F.PermuteVar8x64x2(y0, odds, y1);
                var far =
                    Vector512.MaxNative(Vector512.Abs(ax) + Vector512.Abs(ay), Vector512.Abs(bx) + Vector512.Abs(by));
                Avx512F.ConvertToVector256Int32(Angle.Of(ax, ay)).Store(anglesA + i);
                Avx512F.ConvertToVector256Int32(Angle.Of(bx, by)).Store(anglesB + i);
                (Avx512F.ConvertToVector256Int32((Gap(ax, bx) + Gap(ay, by)).AsInt64() >>> 32)
                    - Vector256<int>.One).Store(nears + i);
                (Avx512F.ConvertToVector256Int32(far.AsInt64() >>> 32) + Vector256<int>.One).Store(fars + i);
            }
        }

        return i;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Fill256(ReadOnlySpan<Segment> block, Point p)
    {
        Vector256<double> x = Vector256.Create(p.X), y = Vector256.Create(p.Y);
        nint i = 0;
        fixed (Segment* segments = block)
        fixed (int* anglesA = AnglesA, anglesB = AnglesB, nears = Nears, fars = Fars)
        {
            for (; i + 8 <= block.Length; i += 8)
            {
                double* rows = (double*)(segments + i);
                Ends(rows, x, y, out var ax0, out var ay0, out var bx0, out var by0, out var near0, out var far0);
                Ends(rows + 8, x, y, out var ax1, out var ay1, out var bx1, out var by1, out var near1, out var far1);
                (Lanes.Highs(near0, near1) - Vector256<int>.One).Store(nears + i);
                (Lanes.Highs(far0, far1) + Vector256<int>.One).Store(fars + i);
                Angle.Of(ax0, ay0, ax1, ay1).Store(anglesA + i);
                Angle.Of(bx0, by0, bx1, by1).Store(anglesB + i);
            }
        }

        return (int)i;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static void Ends(
            double* rows,
            Vector256<double> x,
            Vector256<double> y,
            out Vector256<double> ax,
            out Vector256<double> ay,
            out Vector256<double> bx,
            out Vector256<double> by,
            out Vector256<double> near,
            out Vector256<double> far)
        {
            var a = Lanes.Points(rows, apart: 4);
            var b = Lanes.Points(rows + 2, apart: 4);
            (ax, ay, bx, by) = (a.X - x, a.Y - y, b.X - x, b.Y - y);
            near = Gap(ax, bx) + Gap(ay, by);
            far = Vector256.MaxNative(Vector256.Abs(ax) + Vector256.Abs(ay), Vector256.Abs(bx) + Vector256.Abs(by));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int FillPortably(ReadOnlySpan<Segment> block, Point p)
    {
        // No portable shuffle transposes, so the coordinates go through memory.
        double* columns = stackalloc double[4 * Block];
        for (int s = 0; s < block.Length; s++)
        {
            (columns[s], columns[Block + s], columns[(2 * Block) + s], columns[(3 * Block) + s]) =
                (block[s].A.X, block[s].A.Y, block[s].B.X, block[s].B.Y);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static (Vector<long> A, Vector<long> B, Vector<long> Near, Vector<long> Far) Half(double* at, Point p)
        {
            Vector<double> ax = Vector.Load(at) - Vector.Create(p.X), ay = Vector.Load(at + Block) - Vector.Create(p.Y);
            Vector<double> bx = Vector.Load(at + (2 * Block)) - Vector.Create(p.X);
            Vector<double> by = Vector.Load(at + (3 * Block)) - Vector.Create(p.Y);
            var far = Vector.MaxNative(Vector.Abs(ax) + Vector.Abs(ay), Vector.Abs(bx) + Vector.Abs(by));
            return (Angle.Of(ax, ay), Angle.Of(bx, by), Vector.AsVectorInt64(Gap(ax, bx) + Gap(ay, by)) >>> 32,
                Vector.AsVectorInt64(far) >>> 32);
        }

        int i = 0;
        for (; i + Vector<int>.Count <= block.Length; i += Vector<int>.Count)
        {
            var lower = Half(columns + i, p);
            var upper = Half(columns + i + Vector<long>.Count, p);
            Vector.Narrow(lower.A, upper.A).CopyTo(AnglesA, i);
            Vector.Narrow(lower.B, upper.B).CopyTo(AnglesB, i);
            (Vector.Narrow(lower.Near, upper.Near) - Vector<int>.One).CopyTo(Nears, i);
            (Vector.Narrow(lower.Far, upper.Far) + Vector<int>.One).CopyTo(Fars, i);
        }

        return i;
    }
}
