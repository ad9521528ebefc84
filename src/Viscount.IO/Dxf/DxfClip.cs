namespace Viscount.IO.Dxf;

/// <summary>
/// The boundary that XCLIP gives an INSERT. What lies inside is shown, or outside if it is inverted; what lies on it
/// is shown either way.
/// </summary>
internal sealed class DxfClip
{
    /// <summary>The relative error within which a point that has been transformed counts as on the boundary.</summary>
    private const double Rounding = 1e-14;

    private const int Left = 1, Right = 2;

    private readonly DxfVector[] _corners;
    private readonly bool _isInverted;
    private readonly double[] _matrices;
    private readonly DxfVector[] _inverseColumns;
    private readonly List<(double At, int Sides)> _crossings = [];

    /// <summary>Reads a SPATIAL_FILTER. An inverted one has its boundary in another record.</summary>
    /// <exception cref="FormatException">With the cause.</exception>
    public DxfClip(DxfNumbers filter, DxfNumbers? inverted)
    {
        _isInverted = inverted is not null;
        _corners = (inverted ?? filter).Points(10) switch
        {
            [var a, var b] => [a, new(b.X, a.Y, 0), b, new(a.X, b.Y, 0)],
            { Length: > 2 } polygon => polygon,
            _ => throw new FormatException("has a clipping boundary of under two points"),
        };

        // Two matrices of three rows of four, after the distance of the front plane if there is one. The first leads
        // from the drawing, as it was when clipped, into the block; the second from there to the boundary's plane.
        _matrices = filter.All(40) is { Length: >= 24 } values
            ? values[^24..]
            : throw new FormatException("has a clipping boundary without its two matrices");
        var (x, y, z) = (Row(0), Row(1), Row(2));
        double scale = 1 / x.Dot(y.Cross(z));
        _inverseColumns = double.IsNormal(scale)
            ? [y.Cross(z) * scale, z.Cross(x) * scale, x.Cross(y) * scale]
            : throw new FormatException("has a clipping boundary whose matrix has no inverse");
    }

    public int Corners => _corners.Length;

    /// <summary>Whether a point of the block is shown.</summary>
    public bool Shows(DxfVector point)
    {
        var at = InPlane(point);
        return Shown(at, new(1, 0, 0)).Any(part => part.From <= 0 && part.To >= 0);
    }

    /// <summary>Appends both ends of each part of a segment of the block that is shown.</summary>
    public void Cut(DxfVector from, DxfVector to, List<DxfVector> ends)
    {
        var start = InPlane(from);
        var way = InPlane(to) - start;
        double length = way.Length, slack = Rounding * (start.Length + length);
        if (!(length > 2 * slack))
        {
            ends.AddRange(Shows(from) ? [from, to] : []);
            return;
        }

        foreach (var (low, high) in Shown(start, way.Unit()))
        {
            if (Math.Min(high, length) - Math.Max(low, 0) > slack)
            {
                ends.Add(low <= slack ? from : from + ((to - from).Unit() * (low * ((to - from).Length / length))));
                ends.Add(
                    high >= length - slack ? to : from + ((to - from).Unit() * (high * ((to - from).Length / length))));
            }
        }
    }

    private DxfVector Row(int row) => new(_matrices[4 * row], _matrices[(4 * row) + 1], _matrices[(4 * row) + 2]);

    private DxfVector InPlane(DxfVector point)
    {
        var drawn = (_inverseColumns[0] * (point.X - _matrices[3])) + (_inverseColumns[1] * (point.Y - _matrices[7]))
            + (_inverseColumns[2] * (point.Z - _matrices[11]));
        return new(Row(3).Dot(drawn) + _matrices[15], Row(4).Dot(drawn) + _matrices[19], 0);
    }

    /// <summary>
    /// The parts of a whole line that are shown, as distances from a point of it. Each of the line's two sides is
    /// inside after an odd number of crossings; they differ where the line runs along the boundary.
    /// </summary>
    private IEnumerable<(double From, double To)> Shown(DxfVector start, DxfVector direction)
    {
        FindCrossings(start, direction);
        double from = double.NegativeInfinity;
        bool wasShown = _isInverted;
        for (int i = 0, inside = 0; i < _crossings.Count; i++)
        {
            double at = _crossings[i].At;
            inside ^= _crossings[i].Sides;
            bool isShown = inside != (_isInverted ? Left | Right : 0);
            if (isShown != wasShown && (i + 1 == _crossings.Count || _crossings[i + 1].At != at))
            {
                if (wasShown)
                {
                    yield return (from, at);
                }

                (from, wasShown) = (at, isShown);
            }
        }

        if (wasShown)
        {
            yield return (from, double.PositiveInfinity);
        }
    }

    private void FindCrossings(DxfVector start, DxfVector direction)
    {
        double slack = Rounding * start.Length;
        (double Along, double Aside) Place(DxfVector corner)
        {
            var (along, aside, _) = (corner - start).Turned(direction with { Y = -direction.Y });
            return (along, Math.Abs(aside) <= slack + (Rounding * Math.Abs(along)) ? 0 : aside);
        }

        _crossings.Clear();
        var a = Place(_corners[^1]);
        foreach (var corner in _corners)
        {
            var b = Place(corner);
            int sides = ((a.Aside > 0) != (b.Aside > 0) ? Left : 0) | ((a.Aside < 0) != (b.Aside < 0) ? Right : 0);
            if (sides != 0)
            {
                double at = b.Aside == 0 ? b.Along : a.Along + ((b.Along - a.Along) * (a.Aside / (a.Aside - b.Aside)));
                _crossings.Add((at, sides));
            }

            a = b;
        }

        _crossings.Sort();
    }
}
