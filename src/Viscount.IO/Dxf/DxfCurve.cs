namespace Viscount.IO.Dxf;

/// <summary>A figure made of segments.</summary>
internal abstract record DxfCurve : DxfFigure
{
    /// <summary>
    /// The most degrees in one chord. It then strays from its arc by 1 - cos 2.5° of the radius, under 0.1%.
    /// </summary>
    private const double Step = 5;

    public abstract long Segments { get; }

    /// <summary>Appends both ends of each segment.</summary>
    public abstract void Trace(List<DxfVector> ends);

    /// <summary>
    /// The number of chords for an arc. The 1e-6 keeps a right angle that was rounded up from getting a 19th chord.
    /// </summary>
    protected static int Chords(double degrees) => Math.Max(1, (int)Math.Ceiling((Math.Abs(degrees) / Step) - 1e-6));
}

/// <summary>An ARC, CIRCLE or ELLIPSE: the points centre + cos t major + sin t minor, for t in degrees.</summary>
internal sealed record DxfArc(DxfVector Centre, DxfVector Major, DxfVector Minor, double Start, double End) : DxfCurve
{
    public override long Segments => Chords(Sweep);

    /// <summary>
    /// Anticlockwise from the start. Ends that differ by whole turns make a full turn, and equal ends none.
    /// </summary>
    private double Sweep => (End - Start) % 360 is var rest && rest > 0 ? rest : End == Start ? 0 : rest + 360;

    public override void Trace(List<DxfVector> ends)
    {
        double sweep = Sweep;
        int chords = Chords(sweep);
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

    public override void Trace(List<DxfVector> ends)
    {
        for (int v = 0; v + 1 < Vertices.Length; v++)
        {
            var (from, to) = (Vertices[v].At, Vertices[v + 1].At);
            int chords = ChordsAfter(v);
            double degrees = Vertices[v].Degrees;

            // Always measure from the same end, whichever way the arc runs, so that an arc that two rooms share gets
            // identical points in both.
            bool forward = (from.X, from.Y).CompareTo((to.X, to.Y)) < 0;
            ends.Add(Axes.ToWorld(from));
            for (int i = 1; i < chords; i++)
            {
                var point = Axes.ToWorld(
                    forward
                        ? Along(from, to, degrees, (double)i / chords)
                        : Along(to, from, -degrees, (double)(chords - i) / chords));
                ends.Add(point);
                ends.Add(point);
            }

            ends.Add(Axes.ToWorld(to));
        }
    }

    /// <summary>
    /// The point at a fraction of the way along an arc, found by rotating and scaling the arc's chord. The centre is
    /// not used, because a nearly flat arc's is too far away to be precise.
    /// </summary>
    private static DxfVector Along(DxfVector from, DxfVector to, double degrees, double share) =>
        from + ((to - from).Turned(DxfVector.Direction((share - 1) * degrees / 2))
            * (double.SinPi(share * degrees / 360) / double.SinPi(degrees / 360)));

    private int ChordsAfter(int v) =>
        Vertices[v].Bulge == 0 || Vertices[v].At == Vertices[v + 1].At ? 1 : Chords(Vertices[v].Degrees);
}
