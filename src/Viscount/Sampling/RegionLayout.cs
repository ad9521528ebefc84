using Viscount.Partitions;
using Viscount.Planning;
using Viscount.Scenes;

namespace Viscount.Sampling;

/// <summary>
/// Tests a segment by locating the observer in the regions of its parts. An engine answers for an observer on an edge.
/// </summary>
/// <remarks>It needs no scratch space, so it is its own tester.</remarks>
internal sealed class RegionLayout(Scene scene, Structures structures, int[] segments, Regions regions)
    : ILayout, ITester
{
    private readonly Lazy<Visibility> _engine = new(() => new(scene, new TargetSet(scene.Segments.Length), structures));

    public int Count => segments.Length;

    public long Bytes => regions.Bytes;

    public ITester NewTester() => this;

    public void Test(Point observer, int start, Span<bool> seen)
    {
        for (int i = start; i < start + seen.Length; i++)
        {
            seen[i - start] = regions.SeesAny(observer, i, i + 1) ?? _engine.Value.Sees(observer, segments[i]);
        }
    }
}
