using System.Runtime.InteropServices;
using Viscount.Mesh;

namespace Viscount.Events;

/// <summary>
/// Counts each target's visible pieces. A piece is a connected part of a target segment that the observer sees: a
/// maximal range of directions in which that segment is the nearest.
/// </summary>
/// <remarks>
/// Crossing a critical ray may hide a target at one place on the ray and not at another, where the target also shows
/// through a second gap. The change in its number of pieces is the same all along the ray, so that number is what is
/// carried from cell to cell. A target is seen if it has at least one piece.
/// </remarks>
internal sealed class PieceTally(WallLabels labels, int[]? targetOf)
{
    public Dictionary<int, int> Pieces { get; } = [];

    /// <summary>
    /// Given the labels of the walls in view in angular order, and the label that precedes the first, adds the weight
    /// to a target each time one of its segments comes into view.
    /// </summary>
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
