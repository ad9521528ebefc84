using System.Diagnostics;
using System.Runtime.CompilerServices;
using Viscount.Geometry;
using Viscount.Mesh;

namespace Viscount.Engines;

/// <summary>The <see cref="Angle"/>s at which the sectors of a view start. One to a thread.</summary>
internal sealed class SectorAngles(Triangulation mesh)
{
    /// <summary>More than two angles can err by.</summary>
    public const int Slack = 2 * Angle.Tolerance;

    /// <summary>
    /// The angle from the view's start at which each sector starts, and then that at which the last ends.
    /// </summary>
    public long[] Starts { get; private set; } = [];

    /// <summary>Finds the sectors' angles. False if a crossing is so near that its own cannot be trusted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Measure(ReadOnlySpan<Sector> sectors, ViewLimits limits, out int origin)
    {
        Starts = Starts.Length < sectors.Length + 2 ? new long[(2 * sectors.Length) + 2] : Starts;
        var (vantage, starts, firstCrossing) =
            (new ConeVantage(mesh.Vertices, limits), Starts, mesh.Vertices.FirstCrossing);
        double safeDistance = mesh.Vertices.HasRounded ? Angle.SafeDistance(limits.Observer) : 0;
        var (isSafe, last, sum, most) = (true, origin = 0, 0L, 0L);
        for (int i = 0; i <= sectors.Length; i++)
        {
            Debug.Assert(
                i < 2 || sectors[i - 1].Right == sectors[i - 2].Left, "Each sector starts where the last ended.");
            int vertex = i == 0 ? sectors[0].Right : sectors[i - 1].Left;
            var (x, y) = vantage.Towards(vertex);
            isSafe &= vertex < firstCrossing || Math.Abs(x) + Math.Abs(y) > safeDistance;
            int angle = Angle.Of(x, y);
            (origin, last) = i == 0 ? (angle, angle) : (origin, last);

            // A sector is under half a turn, but rounding can make a very narrow one seem to run backwards.
            (sum, last) = (sum + (uint)(angle - last + Slack) - Slack, angle);
            starts[i] = most = Math.Max(most, sum);
        }

        Debug.Assert(!isSafe || most <= (1L << 32) + Slack, "The sectors of a view add up to at most one turn.");
        return isSafe;
    }
}
