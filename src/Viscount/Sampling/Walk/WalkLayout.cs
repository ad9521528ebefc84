using System.Diagnostics;
using System.Runtime.CompilerServices;
using Viscount.Engines;
using Viscount.Geometry;
using Viscount.Runtime;
using Viscount.Scenes;

namespace Viscount.Sampling;

/// <summary>Tests a segment by walking sight lines to it through a <see cref="BoxTree"/>, in about √n steps.</summary>
/// <remarks>
/// The first line goes to the target's right end. If nothing hides the stretch just left of a line, the target is seen.
/// Otherwise the next line goes past the left end of that shadow, until the shadows have covered the target. Boxes only
/// choose the segments to try; <see cref="ShadowCover"/> decides each exactly.
/// </remarks>
/// <param name="tree">The scene.</param>
/// <param name="segments">The list.</param>
/// <param name="objects">
/// Where objects are counted, that of each segment in the list. Once one segment is seen, its object's others are
/// reported as seen without a test.
/// </param>
/// <param name="maySweep">
/// Whether there is memory for a sweep to take over an observer for whom the boxes choose badly, as they do among many
/// long slanting walls.
/// </param>
internal sealed class WalkLayout(BoxTree tree, int[] segments, int[]? objects = null, bool maySweep = false) : ILayout
{
    public int Count => segments.Length;

    public long Bytes => BoxTree.BytesFor(tree.Scene.Length);

    public ITester NewTester()
    {
        LaneSet.Prepare();
        return new Walker(tree, segments, objects, maySweep);
    }

    private sealed class Walker(BoxTree tree, int[] segments, int[]? objects, bool maySweep) : ITester
    {
        // Targets are put in order of direction so many at a time.
        private const int Group = 1024;

        // A sweep takes over after so many segments have been tried for each target, and one for each in the scene.
        private const int TriesForEach = 32;

        private readonly BlockerSearch _search = new(tree);
        private readonly ulong[] _order = new ulong[Math.Min(Group, segments.Length)];
        private readonly ulong[] _sorting = new ulong[Math.Min(Group, segments.Length)];

        private Sweep Sweep => field ??= new(tree.Scene, Rule.Stretch);

        private Tally Tally => field ??= new(new TargetSet(tree.Scene.Length));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Test(Point observer, int start, Span<bool> seen)
        {
            seen.Clear();
            _search.Begin(observer);
            long mostTries = ((long)TriesForEach * seen.Length) + tree.Scene.Length;
            for (int done = 0; done < seen.Length; done += Group)
            {
                // Neighbours in direction share nodes in the cache, and often what hides them.
                var order = _order.AsSpan(0, Math.Min(Group, seen.Length - done));
                for (int i = 0; i < order.Length; i++)
                {
                    var end = tree.Scene[segments[start + done + i]].A;
                    order[i] = RadixSort.Item((uint)Angle.Of(end.X - observer.X, end.Y - observer.Y), done + i);
                }

                RadixSort.Sort(order, _sorting);
                foreach (ulong item in order)
                {
                    if (_search.Tries > mostTries && maySweep)
                    {
                        TestBySweep(observer, start, seen);
                        return;
                    }

                    int i = (int)item;
                    if (!seen[i] && _search.Sees(segments[start + i]))
                    {
                        MarkSeen(start, i, seen);
                    }
                }
            }
        }

        private void TestBySweep(Point observer, int start, Span<bool> seen)
        {
            Tally.Begin(listing: true);
            Sweep.Run(observer, Tally);
            for (int i = 0; i < seen.Length; i++)
            {
                Debug.Assert(
                    objects is not null || !seen[i] || Tally.Has(segments[start + i]),
                    "The sweep sees every segment that the walk has seen.");
                seen[i] = Tally.Has(segments[start + i]);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void MarkSeen(int start, int i, Span<bool> seen)
        {
            seen[i] = true;
            for (int step = -1; objects is not null && step <= 1; step += 2)
            {
                for (int j = i + step; (uint)j < seen.Length && objects[start + j] == objects[start + i]; j += step)
                {
                    seen[j] = true;
                }
            }
        }
    }
}
