using Viscount.IO.Features;

namespace Viscount.IO.Dxf;

/// <summary>A figure made of segments.</summary>
internal abstract record DxfCurve : DxfFigure
{
    public abstract long Segments { get; }

    /// <summary>Appends both ends of each segment.</summary>
    public abstract void Trace(List<DxfVector> ends);
}

/// <summary>An ARC, CIRCLE or ELLIPSE: the points centre + cos t major + sin t minor, for t in degrees.</summary>
internal sealed record DxfArc(DxfVector Centre, DxfVector Major, DxfVector Minor, double Start, double End) : DxfCurve
{
    public override long Segments => Arcs.Chords(Sweep);

    /// <summary>
    /// Anticlockwise from the start. Ends that differ by whole turns make a full turn, and equal ends none.
    /// </summary>
    private double Sweep => (End - Start) % 360 is var rest && rest > 0 ? rest : End == Start ? 0 : rest + 360;

    /// <summary>
    /// Whether the angle between two ends is a full turn but for rounding. A little more than a turn must not become
    /// a speck, nor a little less leave a gap.
    /// </summary>
    public static bool IsFullTurn(double degrees) => Math.Abs(degrees - 360) < 0.02;

    public override void Trace(List<DxfVector> ends)
    {
        double sweep = Sweep;
        int chords = Arcs.Chords(sweep);
        var from = At(Start);
        for (int i = 1; i <= chords; i++)
        {
            ends.Add(from);
            from = At(i < chords ? Start + (sweep * i / chords) : sweep == 360 ? Start : End);
            ends.Add(from);
        }
    }

    private DxfVector At(double degrees)
    {
        var direction = DxfVector.Direction(degrees);
        return Centre + ((Major * direction.X) + (Minor * direction.Y));
    }
}

/// <summary>
/// A vertex and its bulge: the tangent of a quarter of the angle of the arc to the next vertex, positive if
/// anticlockwise.
/// </summary>
internal readonly record struct DxfVertex(DxfVector At, double Bulge = 0)
{
    public double Degrees => double.AtanPi(Bulge) * 720;
}

/// <summary>A LINE or a polyline. A closed one ends with its first vertex again.</summary>
internal sealed record DxfPath(DxfAxes Axes, DxfVertex[] Vertices) : DxfCurve
{
    public override long Segments => Enumerable.Range(0, Vertices.Length - 1).Sum(i => (long)ChordsAfter(i));

    /// <summary>A polyline, or null if it has under two vertices.</summary>
    public static DxfPath? Of(DxfAxes axes, List<DxfVertex> vertices, bool closed) => vertices.Count < 2
        ? null
        : new(axes, closed && vertices[0].At != vertices[^1].At ? [.. vertices, vertices[0]] : [.. vertices]);

    public override void Trace(List<DxfVector> ends)
    {
        for (int v = 0; v + 1 < Vertices.Length; v++)
        {
            var (from, to) = (Vertices[v].At, Vertices[v + 1].At);
            int chords = ChordsAfter(v);
            double degrees = Vertices[v].Degrees;
            ends.Add(Axes.ToWorld(from));
            for (int i = 1; i < chords; i++)
            {
                var (x, y) = Arcs.Corner(new(from.X, from.Y), new(to.X, to.Y), degrees, i, chords);
                var point = Axes.ToWorld(new(x, y, from.Z));
                ends.Add(point);
                ends.Add(point);
            }

            ends.Add(Axes.ToWorld(to));
        }
    }

    private int ChordsAfter(int v) =>
        Vertices[v].Bulge == 0 || Vertices[v].At == Vertices[v + 1].At ? 1 : Arcs.Chords(Vertices[v].Degrees);
}
