using System.Runtime.InteropServices;
using Viscount.Mesh;

namespace Viscount.Queries;

/// <summary>The angle that one stretch of wall takes up in a view.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal record struct WallAngle(int Label, double Cotangent);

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
            double cotangent = stretches[i].Cotangent;
            double angle = double.IsNaN(cotangent) ? 0 : double.RadiansToDegrees(Math.Atan2(1, cotangent));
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
