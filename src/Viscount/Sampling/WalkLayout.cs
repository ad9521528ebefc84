using Viscount.Engines;
using Viscount.Geometry;
using Viscount.Mesh;
using Viscount.Runtime;
using Viscount.Scenes;

namespace Viscount.Sampling;

/// <summary>
/// Tests a segment by following the cone from the observer to it through the scene's mesh, in about √n steps.
/// </summary>
internal sealed class WalkLayout(PointLocator locator, int[] segments) : ILayout
{
    public int Count => segments.Length;

    public long Bytes => 0;

    public ITester NewTester() => new Walker(locator, segments);

    /// <summary>Follows many cones at a time, so that their cache misses overlap.</summary>
    private sealed class Walker(PointLocator locator, int[] segments) : ITester
    {
        private const int Group = 64;

        private readonly ViewExpansion _expansion = new(locator, Units.Planar, Rule.Stretch);
        private readonly Tally _tally = new(new TargetSet(locator.Mesh.Vertices.Segments.Length));
        private readonly ulong[] _order = new ulong[segments.Length];

        public void Test(Point observer, int start, Span<bool> seen)
        {
            var place = locator.Locate(observer);
            var order = Order(observer, segments.AsSpan(start, seen.Length));
            Span<int> group = stackalloc int[Group];
            _tally.Begin(listing: false);
            for (int done = 0; done < seen.Length; done += Group)
            {
                var items = order.Slice(done, Math.Min(Group, seen.Length - done));
                for (int i = 0; i < items.Length; i++)
                {
                    group[i] = segments[start + (int)items[i]];
                }

                _expansion.RunTowards(observer, place, group[..items.Length], _tally);
                for (int i = 0; i < items.Length; i++)
                {
                    seen[(int)items[i]] = _tally.Has(group[i]);
                }
            }
        }

        /// <summary>
        /// Positions in a run. In a large mesh they are in order of direction, so that a group's cones share pages and
        /// cache lines.
        /// </summary>
        private Span<ulong> Order(Point p, ReadOnlySpan<int> run)
        {
            var (scene, isLarge) = (locator.Mesh.Vertices.Segments, locator.Mesh.IsLarge);
            var order = _order.AsSpan(0, run.Length);
            for (int i = 0; i < run.Length; i++)
            {
                order[i] =
                    RadixSort.Item(isLarge ? (uint)Angle.Of(scene[run[i]].A.X - p.X, scene[run[i]].A.Y - p.Y) : 0, i);
            }

            if (isLarge)
            {
                order.Sort();
            }

            return order;
        }
    }
}
