using System.Runtime.CompilerServices;
using Viscount.Geometry;
using Viscount.Mesh;

namespace Viscount.Events;

/// <summary>
/// Exact moments in a straight move from time 0 to time 1, by number. Each moment but those two is when the observer
/// crosses the line through two vertices. One to a thread.
/// </summary>
internal sealed class Timeline(VertexTable vertices)
{
    public const int Start = 0;
    public const int End = 1;

    // A time that doubles give less well than this is worked out exactly, then rounded.
    private const double Precision = 1e-10;

    private Moment[] _moments = new Moment[64];
    private Point _from, _to, _move;

    public int Count { get; private set; }

    public void Begin(Point from, Point to)
    {
        (_from, _to, _move) = (from, to, new(to.X - from.X, to.Y - from.Y));
        (_moments[Start], _moments[End], Count) = (new(0, 0, -1, -1), new(1, 0, -1, -1), 2);
    }

    /// <summary>Forgets all moments but the start, the end and one more, whose new number it returns.</summary>
    public int KeepOnly(int moment)
    {
        (_moments[2], Count) = (_moments[moment], 3);
        return moment <= End ? moment : 2;
    }

    public double TimeOf(int moment) => _moments[moment].Time;

    /// <summary>Where the observer is at a moment, roughly.</summary>
    public Point PlaceAt(int moment) => new(_from.X + (TimeOf(moment) * _move.X), _from.Y + (TimeOf(moment) * _move.Y));

    /// <summary>
    /// Finds when, strictly between two moments, vertices a and b change sides. Returns the later moment if they never
    /// do. Until then b is seen left of a, or it is not.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Cut(int from, int to, int a, int b, out bool isLeft)
    {
        var turn = TurnOf(a, b);
        int first = SignAt(from, turn, a, b), last = SignAt(to, turn, a, b);
        isLeft = (2 * first) + last > 0;
        return first * last >= 0 ? to : isLeft ? Add(turn, b, a) : Add(turn, a, b);
    }

    /// <summary>Negative if the first moment is the earlier, and 0 if they are the same.</summary>
    public int Compare(int first, int second)
    {
        ref readonly Moment p = ref _moments[first], q = ref _moments[second];
        return Math.Abs(p.Time - q.Time) > p.Error + q.Error ? p.Time.CompareTo(q.Time)
            : first == second ? 0
            : second <= End || first == End ? (first == End || second == Start ? 1 : -1)
            : SignExactly(first, q.A, q.B);
    }

    /// <summary>A time that includes all between two moments.</summary>
    public Period Between(int from, int to)
    {
        ref readonly Moment first = ref _moments[from], last = ref _moments[to];
        double reach = (Math.Abs(last.Time - first.Time) / 2) + first.Error + last.Error + (4 * Approx.Roundoff);
        return new(this, (first.Time + last.Time) / 2, reach);
    }

    /// <summary>The observer just after a moment that is not the end.</summary>
    public Vantage After(int moment) => new(this, moment);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Turn TurnOf(int a, int b)
    {
        Point p = vertices.Points[a], q = vertices.Points[b];
        double ax = p.X - _from.X, ay = p.Y - _from.Y, bx = q.X - _from.X, by = q.Y - _from.Y;
        double c1 = ax * by, c2 = ay * bx, s1 = _move.X * (q.Y - p.Y), s2 = _move.Y * (q.X - p.X);

        // Each product has three roundings and each difference one; evaluating the turn at a time adds two.
        double error = (8 * Approx.Roundoff * (Math.Abs(c1) + Math.Abs(c2) + Math.Abs(s1) + Math.Abs(s2)))
            + Approx.Underflow;
        if (Math.Max(a, b) >= vertices.FirstCrossing)
        {
            // Moving one vertex by d changes the turn by at most d times the other's distance from the observer.
            double d = vertices[a].X.Error + vertices[a].Y.Error + vertices[b].X.Error + vertices[b].Y.Error;
            error += 2 * d * (Math.Abs(ax) + Math.Abs(ay) + Math.Abs(bx) + Math.Abs(by)
                + Math.Abs(_move.X) + Math.Abs(_move.Y) + d);
        }

        return new(c1 - c2, s1 - s2, error);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SignAt(int moment, in Turn turn, int a, int b)
    {
        ref readonly var at = ref _moments[moment];
        double value = turn.AtStart - (at.Time * turn.Fall);
        return Math.Abs(value) > turn.Error + (at.Error * Math.Abs(turn.Fall))
            ? Predicates.SignOf(value)
            : SignExactly(moment, a, b);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int SignExactly(int moment, int a, int b)
    {
        var at = _moments[moment];
        if (at.A < 0)
        {
            return vertices.Orient(moment == Start ? _from : _to, a, b);
        }

        if (a == b || (at.A == a && at.B == b) || (at.A == b && at.B == a))
        {
            return 0;
        }

        // The moment's own turn f rises through zero at f₀ / (f₀ − f₁), where another, g, is (g₀f₁ − f₀g₁) / (f₁ − f₀).
        using var scope = Dyadic.Open();
        var (f, g) = (ExactTurn(at.A, at.B), ExactTurn(a, b));
        return ((g.AtStart * f.AtEnd) - (f.AtStart * g.AtEnd)).Sign;
    }

    /// <summary>A positive multiple of the turn, at times 0 and 1.</summary>
    private (Dyadic AtStart, Dyadic AtEnd) ExactTurn(int a, int b)
    {
        var line = vertices[a].Lift<Dyadic>(vertices.Segments).Cross(vertices[b].Lift<Dyadic>(vertices.Segments));
        return (line.Dot(Projective<Dyadic>.Of(_from)), line.Dot(Projective<Dyadic>.Of(_to)));
    }

    private int Add(in Turn turn, int a, int b)
    {
        double time = turn.AtStart / turn.Fall, error = 2 * turn.Error / Math.Abs(turn.Fall);
        if (!(error < Precision))
        {
            using var scope = Dyadic.Open();
            var (atStart, atEnd) = ExactTurn(a, b);
            (time, error) = (Dyadic.RoughQuotient(atStart, atStart - atEnd), 16 * Approx.Roundoff);
        }

        if (Count == _moments.Length)
        {
            Array.Resize(ref _moments, 2 * Count);
        }

        _moments[Count] = new(Math.Clamp(time, 0, 1), error, a, b);
        return Count++;
    }

    /// <summary>The observer just after a moment. It is on no line but those that the move runs along.</summary>
    public readonly struct Vantage(Timeline timeline, int moment) : IVantage
    {
        public int Turn(int a, int b) => timeline.SignAt(moment, timeline.TurnOf(a, b), a, b) is not 0 and int sign
            ? sign
            : timeline.SignExactly(End, a, b);
    }

    /// <summary>The times within a reach of a middle.</summary>
    public readonly struct Period(Timeline timeline, double middle, double reach)
    {
        /// <summary>The turn of two vertices if doubles show that it has one sign all the time, else 0.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int SureTurn(int a, int b)
        {
            var turn = timeline.TurnOf(a, b);
            double value = turn.AtStart - (middle * turn.Fall);
            return Math.Abs(value) > turn.Error + (reach * Math.Abs(turn.Fall)) ? Predicates.SignOf(value) : 0;
        }
    }

    /// <summary>When B passes to the left of A, to within an error. Both are −1 for the start and the end.</summary>
    private readonly record struct Moment(double Time, double Error, int A, int B);

    /// <summary>The turn of the observer and two vertices: AtStart − time · Fall, to within an error.</summary>
    private readonly record struct Turn(double AtStart, double Fall, double Error);
}
