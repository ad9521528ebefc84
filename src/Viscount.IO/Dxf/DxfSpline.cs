namespace Viscount.IO.Dxf;

/// <summary>A control point of a spline, with its weight.</summary>
internal readonly record struct DxfControl(DxfVector At, double Weight = 1)
{
    /// <summary>The weighted point at a share of the way to another, exact at both ends.</summary>
    public DxfControl Towards(DxfControl other, double share)
    {
        double pull = share * other.Weight, weight = ((1 - share) * Weight) + pull;
        return share == 1 ? other : weight > 0 ? new(At + ((other.At - At) * (pull / weight)), weight) : this;
    }
}

/// <summary>A rational B-spline, with as many knots as its control points and its degree, and one more.</summary>
internal sealed record DxfSpline(int Degree, double[] Knots, DxfControl[] Controls) : DxfCurve
{
    /// <summary>The highest degree that AutoCAD draws.</summary>
    private const int MaxDegree = 25;

    /// <summary>
    /// How far a piece's control points, and so the piece, may stray from its chord, as a share of the chord. Those of
    /// a cubic arc of 5° stray by a third of sin 2.5°.
    /// </summary>
    private const double Flatness = 0.015;

    /// <summary>A cusp never becomes flat, so halving has to stop somewhere.</summary>
    private const int MaxHalvings = 10;

    public override long Segments
    {
        get
        {
            long count = 0;
            Chords((_, _) => count++);
            return count;
        }
    }

    /// <summary>
    /// The spline of a SPLINE or of a hatch's edge: by its control points, or else by its fit points.
    /// </summary>
    /// <exception cref="FormatException">With the cause.</exception>
    public static DxfSpline Of(
        int degree, double[] knots, DxfVector[] points, double[] weights, Func<DxfSpline?> fitted)
    {
        int count = points.Length;
        if (count < 2)
        {
            return fitted() ?? throw new FormatException("has under two control points and under two fit points");
        }

        if (degree is < 1 or > MaxDegree)
        {
            throw new FormatException($"has the degree {degree}, which is not from 1 to {MaxDegree}");
        }

        // Some exporters leave out all the knots, and some the outermost two, which do not affect the curve.
        degree = knots.Length == 0 ? Math.Min(degree, count - 1) : degree;
        knots = knots.Length == 0
            ? [.. Enumerable.Range(-degree, count + degree + 1).Select(i => (double)Math.Clamp(i, 0, count - degree))]
            : knots.Length == count + degree - 1 ? [knots[0], .. knots, knots[^1]]
            : knots;
        if (knots.Length != count + degree + 1 || !knots.Order().SequenceEqual(knots) || knots[degree] >= knots[count])
        {
            return fitted() ?? throw new FormatException($"has knots that do not suit its {count} control points");
        }

        return (weights.Length != 0 && weights.Length != count) || weights.Any(weight => weight <= 0)
            ? throw new FormatException("needs a weight above 0 for each control point, or no weights")
            : new(degree, knots, [.. points.Select((p, i) => new DxfControl(p, weights.Length == 0 ? 1 : weights[i]))]);
    }

    /// <summary>
    /// The cubic spline through some points, with knots spaced as the points are; null if there are under two. An end
    /// whose tangent is zero has no curvature.
    /// </summary>
    public static DxfSpline? Through(DxfVector[] fit, DxfVector startTangent, DxfVector endTangent, bool closed)
    {
        DxfVector[] all = closed && fit.Length > 2 ? [.. fit, fit[0]] : fit;
        DxfVector[] points = [.. all.Where((point, i) => i == 0 || point != all[i - 1])];
        if (points.Length < 2)
        {
            return null;
        }

        DxfVector[] legs = [.. points.Zip(points.Skip(1), (from, to) => to - from)];
        var tangents = Tangents(legs, startTangent, endTangent, closed && points[0] == points[^1]);
        List<DxfControl> controls = [new(points[0])];
        for (int i = 0; i < legs.Length; i++)
        {
            double third = legs[i].Length / 3;
            controls.Add(new(points[i] + (tangents[i] * third)));
            controls.Add(new(points[i + 1] - (tangents[i + 1] * third)));
            controls.Add(new(points[i + 1]));
        }

        // With every knot tripled, each span is the Bézier curve of its own four control points.
        var knots = Enumerable.Range(-1, controls.Count + 4).Select(i => (double)Math.Min(i / 3, legs.Length));
        return new(3, [.. knots], [.. controls]);
    }

    public override void Trace(List<DxfVector> ends) => Chords((from, to) => ends.AddRange(from, to));

    /// <summary>
    /// The derivatives at the fit points that make the curvature continuous. In each equation a point's own derivative
    /// weighs twice as much as its neighbours' together, so each sweep at least halves the error.
    /// </summary>
    private static DxfVector[] Tangents(DxfVector[] legs, DxfVector start, DxfVector end, bool closed)
    {
        const int Sweeps = 55;
        int last = legs.Length;
        var tangents = new DxfVector[last + 1];
        var (lengths, slopes) = (Array.ConvertAll(legs, leg => leg.Length), Array.ConvertAll(legs, leg => leg.Unit()));
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            for (int i = closed ? 0 : 1; i < last; i++)
            {
                int before = (i + last - 1) % last;
                double share = lengths[i] / (lengths[before] + lengths[i]);
                tangents[i] = (Pull(before, before) * share) + (Pull(i, i + 1) * (1 - share));
            }

            tangents[0] = closed ? tangents[0] : start == default ? Pull(0, 1) : start.Unit();
            tangents[last] = closed ? tangents[0] : end == default ? Pull(last - 1, last - 1) : end.Unit();
        }

        return tangents;

        DxfVector Pull(int leg, int neighbour) => ((slopes[leg] * 3) - tangents[neighbour]) * 0.5;
    }

    private static bool IsFlat(DxfControl[] piece)
    {
        const double Rounding = 1e-14;
        var (from, chord) = (piece[0].At, piece[^1].At - piece[0].At);
        double length = chord.Length, allowed = (Flatness * length) + (Rounding * from.Length);
        var direction = chord.Unit();
        return Array.TrueForAll(piece, control => control.At - from is var offset
            && (offset - (direction * Math.Clamp(offset.Dot(direction), 0, length))).Length <= allowed);
    }

    /// <summary>
    /// Halves a Bézier curve by de Casteljau's method until it is flat, and reports each piece's end.
    /// </summary>
    private static void Flatten(DxfControl[] piece, int halvings, Action<DxfVector> reach)
    {
        if (halvings == MaxHalvings || IsFlat(piece))
        {
            reach(piece[^1].At);
            return;
        }

        var first = new DxfControl[piece.Length];
        for (int round = 0; round < piece.Length; round++)
        {
            first[round] = piece[0];
            for (int i = 0; i + 1 < piece.Length - round; i++)
            {
                piece[i] = piece[i].Towards(piece[i + 1], 0.5);
            }
        }

        Flatten(first, halvings + 1, reach);
        Flatten(piece, halvings + 1, reach);
    }

    private void Chords(Action<DxfVector, DxfVector> add)
    {
        DxfVector? from = null;
        for (int span = Degree; span < Controls.Length; span++)
        {
            if (Knots[span] < Knots[span + 1])
            {
                DxfControl[] piece = [.. Enumerable.Range(0, Degree + 1).Select(i => BezierControl(span, i))];
                from ??= piece[0].At;
                Flatten(piece, 0, to =>
                {
                    add(from.Value, to);
                    from = to;
                });
            }
        }
    }

    /// <summary>
    /// A control point of one span as a Bézier curve: de Boor's method, with the span's end as the parameter of the
    /// first <paramref name="index"/> rounds and its start in the rest.
    /// </summary>
    private DxfControl BezierControl(int span, int index)
    {
        Span<DxfControl> points = stackalloc DxfControl[Degree + 1];
        Controls.AsSpan(span - Degree, Degree + 1).CopyTo(points);
        for (int round = 1; round <= Degree; round++)
        {
            double at = Knots[round <= index ? span + 1 : span];
            for (int i = Degree; i >= round; i--)
            {
                double low = Knots[span - Degree + i], high = Knots[span + 1 + i - round];
                points[i] = points[i - 1].Towards(points[i], (at - low) / (high - low));
            }
        }

        return points[Degree];
    }
}
