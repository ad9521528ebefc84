using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Viscount.Runtime;
using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>The eight walls of a bundle as one eye sees them, twice over, to meet two occluders in each step.</summary>
internal readonly struct BundleLanes(HeightTree tree, PotentiallyVisibleSet bundles, int target) : ILanes
{
    public static int OccludersPerStep => 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void LoadTargets(out LaneTops tops)
    {
        ref readonly var walls = ref bundles[target].Walls;
        (tops.Ax, tops.Ay, tops.Bx, tops.By) = (Twice(walls.Ax), Twice(walls.Ay), Twice(walls.Bx), Twice(walls.By));
        (tops.RiseA, tops.RiseB, tops.Size) = (Twice(walls.RiseA), Twice(walls.RiseB), Twice(walls.Size));
        tops.Height = Vector512.MaxNative(Vector512.Abs(tops.RiseA), Vector512.Abs(tops.RiseB));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Load(ReadOnlySpan<int> occluders, int step, out LaneTops tops)
    {
        int second = Math.Min((2 * step) + 1, occluders.Length - 1), i = occluders[2 * step], j = occluders[second];
        ref readonly Silhouettes a = ref bundles[i >> 3].Walls, b = ref bundles[j >> 3].Walls;
        (i, j) = (i & 7, j & 7);
        (tops.Ax, tops.Ay) = (Both(a.Ax, i, b.Ax, j), Both(a.Ay, i, b.Ay, j));
        (tops.Bx, tops.By) = (Both(a.Bx, i, b.Bx, j), Both(a.By, i, b.By, j));
        (tops.RiseA, tops.RiseB) = (Both(a.RiseA, i, b.RiseA, j), Both(a.RiseB, i, b.RiseB, j));
        tops.Size = Both(a.Size, i, b.Size, j);
        tops.Height = Vector512.MaxNative(Vector512.Abs(tops.RiseA), Vector512.Abs(tops.RiseB));
        return bundles.LanesOf(2 * step) | (bundles.LanesOf(second) << 8);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Top TopOf(int occluder) => bundles.TopOf(occluder);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (uint Start, uint End) EndAt(Point point, double elevation)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static uint Match(in Eight<double> x, in Eight<double> y, in Eight<double> z, Point point, double elevation) =>
            (uint)(Vector512.Equals(Vector512.LoadUnsafe(in x[0]), Vector512.Create(point.X))
                & Vector512.Equals(Vector512.LoadUnsafe(in y[0]), Vector512.Create(point.Y))
                & Vector512.LessThanOrEqual(Vector512.LoadUnsafe(in z[0]), Vector512.Create(elevation)))
                    .ExtractMostSignificantBits();
        int group = bundles[target].Group;
        ref readonly var walls = ref tree.Groups[group];
        return (
            Match(walls.Ax, walls.Ay, in tree.Slopes is null
                ? ref walls.Height
                : ref tree.Slopes[group].AtA, point, elevation),
            Match(walls.Bx, walls.By, in tree.Slopes is null
                ? ref walls.Height
                : ref tree.Slopes[group].AtB, point, elevation));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Twice(Vector256<float> values) => values.ToVector512Unsafe().WithUpper(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Both(in Vector256<float> a, int i, in Vector256<float> b, int j) =>
        Lanes.Spread(a, i).ToVector512Unsafe().WithUpper(Lanes.Spread(b, j));
}
