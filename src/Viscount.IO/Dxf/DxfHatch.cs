namespace Viscount.IO.Dxf;

/// <summary>The outline of a HATCH: its loops, islands included, in its own plane.</summary>
internal sealed record DxfHatch(DxfAxes Axes, double Elevation, DxfCurve[] Loops) : DxfCurve
{
    private const int Polyline = 2, TextBox = 8;

    public override long Segments => Loops.Sum(loop => loop.Segments);

    /// <exception cref="FormatException">With the cause.</exception>
    public static DxfHatch Of(DxfNumbers numbers)
    {
        // The pattern and the seed points follow the loops, and use some of the same codes.
        var loops = numbers.Before(75, 76, 78, 98).Parts(92).Where(loop => ((int)loop.Number(92) & TextBox) == 0);
        return new(DxfAxes.Of(numbers.Extrusion), numbers.Number(30, 0), [.. loops.Select(Loop).OfType<DxfCurve>()]);
    }

    public override void Trace(List<DxfVector> ends)
    {
        int start = ends.Count;
        Array.ForEach(Loops, loop => loop.Trace(ends));
        for (int i = start; i < ends.Count; i++)
        {
            ends[i] = Axes.ToWorld(ends[i] with { Z = Elevation });
        }
    }

    /// <summary>A loop bounds an area, so a polyline is closed whatever its flag says.</summary>
    private static DxfCurve? Loop(DxfNumbers loop) => ((int)loop.Number(92) & Polyline) != 0
        ? DxfPath.Of(DxfAxes.World, loop.Vertices(10, 0), closed: true)
        : new DxfLoop([.. loop.Parts(72).Select(Edge)]);

    private static DxfCurve Edge(DxfNumbers edge) => edge.Number(72) switch
    {
        1 => new DxfPath(DxfAxes.World, [new(edge.Point(10)), new(edge.Point(11))]),
        2 => Arc(edge, new(Math.Abs(edge.Number(40)), 0, 0), 1),
        3 => Arc(edge, edge.Point(11), edge.Number(40)),
        4 => DxfSpline.Of(
            (int)edge.Number(94, 3),
            edge.All(40),
            edge.Points(10),
            edge.All(42),
            () => DxfSpline.Through(edge.Points(11), edge.Point(12, 0), edge.Point(13, 0), edge.Number(74, 0) != 0)),
        _ => throw new FormatException("has an edge that is no line, arc, ellipse or spline"),
    };

    /// <summary>
    /// A clockwise edge measures its angles clockwise too. Unlike an ELLIPSE, an elliptic edge gives the true angles of
    /// its ends, and not their parameters.
    /// </summary>
    private static DxfArc Arc(DxfNumbers edge, DxfVector major, double ratio)
    {
        double Parameter(double degrees) => ratio != 1 && DxfVector.Direction(degrees) is var direction
            ? 180 * double.Atan2Pi(direction.Y, direction.X * Math.Abs(ratio))
            : degrees;
        double start = edge.Number(50), end = edge.Number(51);
        var minor = DxfVector.Up.Cross(major) * (edge.Number(73, 1) == 0 ? -ratio : ratio);
        return DxfArc.IsFullTurn(Math.Abs(end - start))
            ? new(edge.Point(10), major, minor, 0, 360)
            : new(edge.Point(10), major, minor, Parameter(start), Parameter(end));
    }
}

/// <summary>
/// Curves that follow one another round a loop. A curve's computed end can miss its neighbour by a rounding error,
/// which would let sight through, so such ends are joined. A straight edge keeps the ends that the file gives.
/// </summary>
internal sealed record DxfLoop(DxfCurve[] Edges) : DxfCurve
{
    /// <summary>The widest gap that is joined, as a share of the chord whose end is moved.</summary>
    private const double Gap = 0.01;

    public override long Segments => Edges.Sum(edge => edge.Segments);

    public override void Trace(List<DxfVector> ends)
    {
        List<int> starts = [];
        foreach (var edge in Edges)
        {
            starts.Add(ends.Count);
            edge.Trace(ends);
        }

        for (int i = 0; i < Edges.Length; i++)
        {
            int start = starts[i], before = (i == 0 ? ends.Count : start) - 1;
            var (moved, otherEnd, kept) =
                Edges[i] is DxfPath ? (before, before - 1, start) : (start, start + 1, before);
            if ((ends[moved] - ends[kept]).Length <= Gap * (ends[moved] - ends[otherEnd]).Length)
            {
                ends[moved] = ends[kept];
            }
        }
    }
}
