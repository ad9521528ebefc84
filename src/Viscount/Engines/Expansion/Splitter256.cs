using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Viscount.Geometry;
using Viscount.Runtime;

namespace Viscount.Engines;

/// <summary>Splits eight windows at a time, with AVX2.</summary>
internal sealed unsafe class Splitter256 : Splitter
{
    private const int Width = 8;

    // AVX2 cannot compress, so for each set of lanes this lists them, a byte each, as the order for a shuffle.
    private static readonly ulong[] Orders = ListLanes();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override int Split(Wavefront from, Wavefront to, double safeDistance, out int hitCount)
    {
        nuint count = 0, hits = 0;
        int unsure = 0;
        int* links = to.Links, rights = to.Rights, lefts = to.Lefts, owners = to.Owners;
        var safe = Vector256.Create(safeDistance);
        fixed (ulong* orders = Orders)
        {
            for (nint i = 0, total = from.Count; i < total; i += Width)
            {
                var (dx0, dy0) = Lanes.Points(Sights + (2 * i), apart: 2);
                var (dx1, dy1) = Lanes.Points(Sights + (2 * i) + 4, apart: 2);
                Vector256<int> apex = Angle.Of(dx0, dy0, dx1, dy1), near = Angle.IsNear(dx0, dy0, dx1, dy1, safe);
                Vector256<int> right = Vector256.Load(from.Rights + i), left = Vector256.Load(from.Lefts + i);
                Vector256<int> owner = Vector256.Load(from.Owners + i);
                Vector256<int> pastRight = apex - right, beforeLeft = left - apex;
                var live = Vector256.GreaterThan(Vector256.Create((int)(total - i)), Vector256<int>.Indices);
                var doubt = (Angle.IsEitherTie(pastRight, beforeLeft) | near) & live;
                if (doubt.ExtractMostSignificantBits() != 0)
                {
                    live = Vector256.AndNot(live, doubt);
                    for (uint lanes = doubt.ExtractMostSignificantBits(); lanes != 0; lanes &= lanes - 1)
                    {
                        unsure |= 1 << from.Owners[i + BitOperations.TrailingZeroCount(lanes)];
                    }
                }

                // From here on only sign bits matter: set where a child exists.
                Vector256<int> hasRight = Vector256.AndNot(live, pastRight);
                Vector256<int> hasLeft = Vector256.AndNot(live, beforeLeft);
                var (toRight, toLeft) = Lanes.Halve(Onward + (2 * i));

                nuint keep = Vector256.AndNot(hasRight, toRight).ExtractMostSignificantBits();
                var order = Avx2.ConvertToVector256Int32((byte*)(orders + keep));
                Avx2.PermuteVar8x32(toRight, order).Store(links + count);
                Avx2.PermuteVar8x32(right, order).Store(rights + count);
                Avx2.PermuteVar8x32(apex + Vector256.Min(beforeLeft, default), order).Store(lefts + count);
                Avx2.PermuteVar8x32(owner, order).Store(owners + count);
                count += nuint.PopCount(keep);

                keep = Vector256.AndNot(hasLeft, toLeft).ExtractMostSignificantBits();
                order = Avx2.ConvertToVector256Int32((byte*)(orders + keep));
                Avx2.PermuteVar8x32(toLeft, order).Store(links + count);
                Avx2.PermuteVar8x32(apex - Vector256.Min(pastRight, default), order).Store(rights + count);
                Avx2.PermuteVar8x32(left, order).Store(lefts + count);
                Avx2.PermuteVar8x32(owner, order).Store(owners + count);
                count += nuint.PopCount(keep);

                keep = (hasRight & toRight).ExtractMostSignificantBits();
                order = Avx2.ConvertToVector256Int32((byte*)(orders + keep));
                Avx2.PermuteVar8x32(toRight, order).Store(HitLinks + hits);
                Avx2.PermuteVar8x32(owner, order).Store(HitOwners + hits);
                hits += nuint.PopCount(keep);

                keep = (hasLeft & toLeft).ExtractMostSignificantBits();
                order = Avx2.ConvertToVector256Int32((byte*)(orders + keep));
                Avx2.PermuteVar8x32(toLeft, order).Store(HitLinks + hits);
                Avx2.PermuteVar8x32(owner, order).Store(HitOwners + hits);
                hits += nuint.PopCount(keep);
            }
        }

        (to.Count, hitCount) = ((int)count, (int)hits);
        return unsure;
    }

    private static ulong[] ListLanes()
    {
        ulong[] orders = new ulong[1 << Width];
        for (int lanes = 1; lanes < orders.Length; lanes++)
        {
            orders[lanes] = (orders[lanes & (lanes - 1)] << 8) | (uint)BitOperations.TrailingZeroCount(lanes);
        }

        return orders;
    }
}
