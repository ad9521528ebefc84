using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using Viscount.Geometry;

namespace Viscount.Engines;

/// <summary>Splits sixteen windows at a time, with AVX-512.</summary>
internal sealed unsafe class Splitter512 : Splitter
{
    private const int Lanes = 16;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override int Split(Wavefront from, Wavefront to, double safeDistance, out int hitCount)
    {
        int count = 0, hits = 0, total = from.Count;
        Vector512<int> unsure = default, zero = default, evens = Vector512.CreateSequence(0, 2);
        Vector512<int> odds = Vector512.CreateSequence(1, 2);
        int* links = to.Links, rights = to.Rights, lefts = to.Lefts, owners = to.Owners;
        var safe = Vector512.Create(safeDistance);
        for (int i = 0; i < total; i += Lanes)
        {
            Vector512<int> right = Vector512.Load(from.Rights + i), left = Vector512.Load(from.Lefts + i);
            Vector512<int> owner = Vector512.Load(from.Owners + i);
            var lower = Directions(Sights + (2 * i), safe, out var lowerNear);
            var upper = Directions(Sights + (2 * i) + Lanes, safe, out var upperNear);
            Vector512<int> apex = Avx512F.PermuteVar16x32x2(lower, evens, upper), pastRight = apex - right;
            Vector512<int> beforeLeft = left - apex;

            var live = Vector512.LessThan(Vector512<int>.Indices, Vector512.Create(total - i));
            var doubt = Angle.IsTie(pastRight) | Angle.IsTie(beforeLeft)
                | Avx512F.PermuteVar16x32x2(lowerNear, evens, upperNear);
            unsure |= Avx512F.ShiftLeftLogicalVariable(Vector512<int>.One, owner.AsUInt32()) & doubt & live;

            // From here on only sign bits matter: set where a child exists.
            Vector512<int> hasRight = Vector512.AndNot(live, doubt | pastRight);
            Vector512<int> hasLeft = Vector512.AndNot(live, doubt | beforeLeft);
            Vector512<int> first = Vector512.Load(Onward + (2 * i)), second = Vector512.Load(Onward + (2 * i) + Lanes);
            Vector512<int> toRight = Avx512F.PermuteVar16x32x2(first, evens, second);
            Vector512<int> toLeft = Avx512F.PermuteVar16x32x2(first, odds, second);

            var keep = Vector512.LessThan(Vector512.AndNot(hasRight, toRight), zero);
            Append(links, count, keep, toRight);
            Append(rights, count, keep, right);
            Append(lefts, count, keep, apex + Vector512.Min(beforeLeft, zero));
            Append(owners, count, keep, owner);
            count += Vector512.CountWhereAllBitsSet(keep);

            keep = Vector512.LessThan(Vector512.AndNot(hasLeft, toLeft), zero);
            Append(links, count, keep, toLeft);
            Append(rights, count, keep, apex - Vector512.Min(pastRight, zero));
            Append(lefts, count, keep, left);
            Append(owners, count, keep, owner);
            count += Vector512.CountWhereAllBitsSet(keep);

            keep = Vector512.LessThan(hasRight & toRight, zero);
            Append(HitLinks, hits, keep, toRight);
            Append(HitOwners, hits, keep, owner);
            hits += Vector512.CountWhereAllBitsSet(keep);

            keep = Vector512.LessThan(hasLeft & toLeft, zero);
            Append(HitLinks, hits, keep, toLeft);
            Append(HitOwners, hits, keep, owner);
            hits += Vector512.CountWhereAllBitsSet(keep);
        }

        (to.Count, hitCount) = (count, hits);
        int bits = 0;
        for (int lane = 0; unsure != zero && lane < Lanes; lane++)
        {
            bits |= unsure[lane];
        }

        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Append(int* column, int count, Vector512<int> keep, Vector512<int> values) =>
        Avx512F.Compress(Vector512<int>.Zero, keep, values).Store(column + count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<int> Directions(double* sights, Vector512<double> safe, out Vector512<int> near)
    {
        Vector512<double> first = Vector512.Load(sights), second = Vector512.Load(sights + 8);
        var dx = Avx512F.PermuteVar8x64x2(first, Vector512.CreateSequence(0L, 2), second);
        var dy = Avx512F.PermuteVar8x64x2(first, Vector512.CreateSequence(1L, 2), second);
        near = Vector512.LessThanOrEqual(Vector512.Abs(dx) + Vector512.Abs(dy), safe).AsInt32();
        return Angle.Of(dx, dy).AsInt32();
    }
}
