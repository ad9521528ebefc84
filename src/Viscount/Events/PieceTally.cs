using System.Runtime.InteropServices;
using Viscount.Mesh;

namespace Viscount.Events;

/// <summary>
/// Counts each target's visible pieces: the runs of neighbouring directions in which one of its segments is in front.
/// </summary>
/// <remarks>
/// Whether a target is seen is no property of a critical ray, for it may also show through another gap. The number of
/// its pieces changes alike all along a ray, so that is what is carried from cell to cell; seen means above zero.
/// </remarks>
internal sealed class PieceTally(WallLabels labels, int[]? targetOf)
{
    public Dictionary<int, int> Pieces { get; } = [];

    /// <summary>Adds a weight for each run in a sequence of walls, given the wall before the first.</summary>
    public void Add(ReadOnlySpan<int> walls, int before, int weight = 1)
    {
        foreach (int wall in walls)
        {
            for (int rest = wall; wall != before && rest != labels.Frame;)
            {
                (int segment, rest) = labels.Split(rest);
                int target = targetOf?[segment] ?? segment;
                if (target >= 0 && !labels.Contains(before, segment))
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(Pieces, target, out _) += weight;
                }
            }

            before = wall;
        }
    }
}
