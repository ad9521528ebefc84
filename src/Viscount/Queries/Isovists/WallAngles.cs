using Viscount.Mesh;

namespace Viscount.Queries;

/// <summary>The angle that one stretch of wall takes up in a view, as a multiple of its sine and its cosine.</summary>
internal readonly record struct WallAngle(int Label, double Sine, double Cosine);

/// <summary>
/// Adds up the angles of stretches of wall by target. Few callers want them, so this waits until one asks.
/// </summary>
internal sealed class WallAngles(WallLabels labels, int[]? targetOf)
{
    /// <summary>Finds the degrees of each of the targets seen, with as many ints of scratch space.</summary>
    public void Sum(
        ReadOnlySpan<WallAngle> stretches, ReadOnlySpan<int> targets, Span<double> degrees, Span<int> scratch)
    {
        // The last stretch that each target has had, since coincident segments may belong to one target.
        var lastStretch = scratch;
        lastStretch.Fill(-1);
        degrees.Clear();
        for (int i = 0; i < stretches.Length; i++)
        {
            double angle = double.RadiansToDegrees(Math.Atan2(stretches[i].Sine, stretches[i].Cosine));
            for (int rest = stretches[i].Label; rest != labels.Frame;)
            {
                (int segment, rest) = labels.Split(rest);
                if (targets.BinarySearch(targetOf?[segment] ?? segment) is >= 0 and int at && lastStretch[at] != i)
                {
                    (degrees[at], lastStretch[at]) = (degrees[at] + angle, i);
                }
            }
        }
    }
}
