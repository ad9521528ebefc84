using System.Runtime.InteropServices;
using Viscount.Mesh;

namespace Viscount.Queries;

/// <summary>
/// The angle that one stretch of wall takes up in a view. A negative label is no stretch of its own, but the complement
/// of one more segment that the stretch before shows.
/// </summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal record struct WallAngle(int Label, double Cotangent);

/// <summary>
/// Adds up the angles of stretches of wall by target. Few callers want them, so this waits until one asks.
/// </summary>
internal readonly struct WallAngles(WallLabels labels, int[]? targetOf)
{
    /// <summary>Finds the degrees of each of the targets seen, with as many ints of scratch space.</summary>
    public void Sum(
        ReadOnlySpan<WallAngle> stretches, ReadOnlySpan<int> targets, Span<double> degrees, Span<int> scratch)
    {
        // The last stretch that each target has had, since coincident segments may belong to one target.
        var lastStretch = scratch;
        lastStretch.Fill(-1);
        degrees.Clear();
        double angle = 0;
        for (int i = 0, stretch = 0; i < stretches.Length; i++)
        {
            var (rest, cotangent) = stretches[i];
            if (rest >= 0)
            {
                (stretch, angle) = (i, double.IsNaN(cotangent) ? 0 : double.RadiansToDegrees(Math.Atan2(1, cotangent)));
            }

            while (rest != labels.Frame)
            {
                (int segment, rest) = rest < 0 ? (~rest, labels.Frame) : labels.Split(rest);
                int at = targets.BinarySearch(targetOf?[segment] ?? segment);
                if (at >= 0 && lastStretch[at] != stretch)
                {
                    (degrees[at], lastStretch[at]) = (degrees[at] + angle, stretch);
                }
            }
        }
    }

    /// <summary>Leaves, of each stretch of coincident segments, those that block an observer at this time.</summary>
    public void KeepBlocking(List<WallAngle> stretches, Blockers blockers, Point observer)
    {
        for (int i = stretches.Count - 1; i >= 0; i--)
        {
            if (stretches[i].Label is int label && label > labels.Frame)
            {
                stretches.Add(stretches[i] = stretches[i] with { Label = labels.Frame });
                while (blockers.Next(labels, ref label, observer) is >= 0 and int segment)
                {
                    stretches.Add(new(~segment, 0));
                }
            }
        }
    }
}
