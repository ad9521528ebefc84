using System.Runtime.CompilerServices;
using Viscount.Geometry;

namespace Viscount.Engines;

/// <summary>Splits one window at a time. Every child is written, and kept by advancing a count.</summary>
internal sealed unsafe class ScalarSplitter : Splitter
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override int Split(Wavefront from, Wavefront to, double safeDistance, out int hitCount)
    {
        int unsure = 0, count = 0, hits = 0;
        for (int i = 0; i < from.Count; i++)
        {
            int right = from.Rights[i], left = from.Lefts[i], owner = from.Owners[i];
            double dx = Sights[2 * i], dy = Sights[(2 * i) + 1];
            int apex = Angle.Of(dx, dy), pastRight = apex - right, beforeLeft = left - apex;
            if (Angle.IsTie(pastRight) || Angle.IsTie(beforeLeft) || Math.Abs(dx) + Math.Abs(dy) <= safeDistance)
            {
                unsure |= 1 << owner;
                continue;
            }

            int link = HitLinks[hits] = to.Links[count] = Onward[2 * i];
            (to.Rights[count], to.Lefts[count], to.Owners[count], HitOwners[hits]) =
                (right, apex + (beforeLeft & (beforeLeft >> 31)), owner, owner);
            (count, hits) = (count + (~(pastRight | link) >>> 31), hits + ((~pastRight & link) >>> 31));

            link = HitLinks[hits] = to.Links[count] = Onward[(2 * i) + 1];
            (to.Rights[count], to.Lefts[count], to.Owners[count], HitOwners[hits]) =
                (apex - (pastRight & (pastRight >> 31)), left, owner, owner);
            (count, hits) = (count + (~(beforeLeft | link) >>> 31), hits + ((~beforeLeft & link) >>> 31));
        }

        (to.Count, hitCount) = (count, hits);
        return unsure;
    }
}
