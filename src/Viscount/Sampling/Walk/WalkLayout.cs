using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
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

    public ITester NewTester() => new Walker(tree, segments, objects, maySweep);

    private sealed class Walker(BoxTree tree, int[] segments, int[]? objects, bool maySweep) : ITester
    {
        // Targets are put in order of direction so many at a time.
        private const int Group = 1024;

        // After so many hidden targets in a row, the next is expected to be hidden too.
        private const int OccludedRun = 3;

        // A sweep takes over after so many segments have been tried for each target, and one for each in the scene.
        private const int TriesForEach = 32;

        private readonly ShadowCover _cover = new(tree.Scene);
        private readonly ulong[] _order = new ulong[Math.Min(Group, segments.Length)];
        private int[] _pending = new int[16 * BoxTree.Fanout];

        // The last two segments found in the way, which are tried first, and the length of the run of hidden targets.
        private int _blocker, _earlierBlocker, _hidden;
        private long _tries;

        private Sweep Sweep => field ??= new(tree.Scene, Rule.Stretch);

        private Tally Tally => field ??= new(new TargetSet(tree.Scene.Length));

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Test(Point observer, int start, Span<bool> seen)
        {
            seen.Clear();
            _tries = ((long)TriesForEach * seen.Length) + tree.Scene.Length;
            for (int done = 0; done < seen.Length; done += Group)
            {
                // Neighbours in direction share nodes in the cache, and often what hides them.
                var order = _order.AsSpan(0, Math.Min(Group, seen.Length - done));
                for (int i = 0; i < order.Length; i++)
                {
                    var end = tree.Scene[segments[start + done + i]].A;
                    order[i] = RadixSort.Item((uint)Angle.Of(end.X - observer.X, end.Y - observer.Y), done + i);
                }

                order.Sort();
                foreach (ulong item in order)
                {
                    if (_tries < 0 && maySweep)
                    {
                        TestBySweep(observer, start, seen);
                        return;
                    }

                    int i = (int)item;
                    if (!seen[i] && Sees(observer, segments[start + i]))
                    {
                        MarkSeen(start, i, seen);
                    }

                    _hidden = seen[i] ? 0 : Math.Min(_hidden + 1, OccludedRun);
                }
            }
        }

        private void TestBySweep(Point observer, int start, Span<bool> seen)
        {
            Tally.Begin(listing: true);
            Sweep.Run(observer, Tally);
            for (int i = 0; i < seen.Length; i++)
            {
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

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private bool Sees(Point p, int target)
        {
            var (a, b) = tree.Scene[target];
            int turn = Predicates.Orient(p, a, b);
            if (turn == 0)
            {
                return false;
            }

            _cover.Begin(p, target, turn > 0 ? new(a, b) : new(b, a));
            while (!_cover.IsComplete)
            {
                if (!_cover.Extend(_blocker) && !_cover.Extend(_earlierBlocker) && !FindBlocker(p))
                {
                    return true;
                }
            }

            return false;
        }

        /// <summary>Extends the cover by a segment on the sight line at its edge. False if there is none.</summary>
        /// <remarks>
        /// In the open, nodes are taken level by level, so each is prefetched long before its turn. Among walls they
        /// are taken depth first from the observer, since the nearest blocker is found soonest and hides the most.
        /// </remarks>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private bool FindBlocker(Point p)
        {
            var line = new BoxFilter(p, _cover.Reach, _cover.Wall);
            var (nodes, pending, leaves, nearestFirst) = (tree.Nodes, _pending, tree.Leaves, _hidden == OccludedRun);
            pending[0] = nodes.Length - 1;
            for (int head = 0, tail = 1; head < tail;)
            {
                int number = pending[nearestFirst ? --tail : head++];
                ref var node = ref nodes[number];
                uint touched = line.OnLine(ref node);
                if (touched == 0)
                {
                    continue;
                }

                touched &= line.WithinEnds(ref node);
                if (number < leaves)
                {
                    if (TrySegments(node.First, touched))
                    {
                        return true;
                    }

                    continue;
                }

                if (tail + BoxTree.Fanout > pending.Length)
                {
                    Array.Resize(ref _pending, 2 * pending.Length);
                    pending = _pending;
                }

                int added = tail;
                for (; touched != 0; touched &= touched - 1)
                {
                    int child = pending[tail++] = node.First + BitOperations.TrailingZeroCount(touched);
                    Prefetch(ref nodes[child]);
                }

                if (nearestFirst)
                {
                    PutNearestLast(line, ref node, pending.AsSpan(added..tail));
                }
            }

            return false;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private bool TrySegments(int first, uint touched)
        {
            for (; touched != 0; touched &= touched - 1)
            {
                _tries--;
                int segment = tree.Order[first + BitOperations.TrailingZeroCount(touched)];
                if (_cover.Extend(segment))
                {
                    (_earlierBlocker, _blocker) = (_blocker, segment);
                    return true;
                }
            }

            return false;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static unsafe void Prefetch(ref BoxTree.Node node)
        {
            if (Sse.IsSupported)
            {
                // A prefetch cannot fault, so the memory need not be pinned.
                byte* first = (byte*)Unsafe.AsPointer(ref node);
                Sse.Prefetch0(first);
                Sse.Prefetch0(first + 64);
                Sse.Prefetch0(first + 128);
                Sse.Prefetch0(first + sizeof(BoxTree.Node) - 1);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void PutNearestLast(in BoxFilter line, ref BoxTree.Node node, Span<int> children)
        {
            for (int i = 1; i < children.Length; i++)
            {
                int child = children[i], depth = line.Depth(ref node, child - node.First), j = i;
                for (; j > 0 && line.Depth(ref node, children[j - 1] - node.First) < depth; j--)
                {
                    children[j] = children[j - 1];
                }

                children[j] = child;
            }
        }
    }
}
