using Viscount.Geometry;
using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>
/// The test of <see cref="TopCover"/> with no rounding, and within a range and a cone, for the few walls that need it.
/// One to a thread.
/// </summary>
internal sealed class ExactTopCover
{
    private readonly List<(Fraction From, Fraction To)> _hidden = [];

    /// <summary>Whether some occluders leave a stretch of a wall's top in view.</summary>
    public bool Shows(in Top wall, ReadOnlySpan<Top> occluders, double eye, ViewLimits limits)
    {
        using var scope = Dyadic.Open();
        Offset a = new(limits.Observer, wall.Ends.A), b = new(limits.Observer, wall.Ends.B);
        _hidden.Clear();
        if (limits.HasCone && !HideOutsideCone(a, b, limits))
        {
            return false;
        }

        foreach (ref readonly var other in occluders)
        {
            // Walls on one line hide nothing of each other, and this is much the quicker way to find that.
            if (Predicates.Orient(wall.Ends.A, wall.Ends.B, other.Ends.A) == 0
                && Predicates.Orient(wall.Ends.A, wall.Ends.B, other.Ends.B) == 0)
            {
                continue;
            }

            var hiding = TopCover.HidingOf(other, wall, eye);
            Offset c = new(limits.Observer, other.Ends.A), d = new(limits.Observer, other.Ends.B);
            Linear pastC = new(c.Cross(a), c.Cross(b)), beforeD = new(a.Cross(d), b.Cross(d));
            Dyadic k = c.Cross(d), atA = pastC.AtA + beforeD.AtA, atB = pastC.AtB + beforeD.AtB;
            if (hiding == Hiding.IfInFront)
            {
                Hide([pastC, beforeD, new(atA - k, atB - k)]);
            }
            else if (hiding == Hiding.IfInFrontAndSteeper)
            {
                // A top that is as steep as the occluder's all along is grazed, and so hidden.
                Dyadic Rise(double elevation) => Dyadic.Of(elevation) - Dyadic.Of(eye);
                Dyadic riseC = Rise(other.AtA), riseD = Rise(other.AtB);
                Linear behind = new(atA - k, atB - k), steeper = new(
                    (riseC * beforeD.AtA) + (riseD * pastC.AtA) - (Rise(wall.AtA) * k),
                    (riseC * beforeD.AtB) + (riseD * pastC.AtB) - (Rise(wall.AtB) * k));
                Hide([pastC, beforeD, behind, steeper is { AtA.Sign: 0, AtB.Sign: 0 } ? behind : steeper]);
            }
        }

        _hidden.Sort(static (first, second) => first.From.CompareTo(second.From));
        _hidden.Add((Fraction.Of(1), Fraction.Of(1)));
        var reached = Fraction.Of(0);
        foreach (var (from, to) in _hidden)
        {
            if (reached.CompareTo(from) < 0 && (!limits.HasRange || IsInRange(a, b, reached, from, limits)))
            {
                return true;
            }

            reached = reached.CompareTo(to) < 0 ? to : reached;
        }

        return false;
    }

    /// <summary>Whether any point of the wall between two values of t is in range.</summary>
    private static bool IsInRange(Offset a, Offset b, Fraction from, Fraction to, ViewLimits limits)
    {
        Dyadic scaleX = Dyadic.Of(limits.Scale.X), scaleY = Dyadic.Of(limits.Scale.Y);
        Dyadic x = a.X * scaleX, y = a.Y * scaleY, alongX = (b.X - a.X) * scaleX, alongY = (b.Y - a.Y) * scaleY;
        var nearest = new Fraction(-((x * alongX) + (y * alongY)), (alongX * alongX) + (alongY * alongY));
        var (top, bottom) = nearest.CompareTo(from) < 0 ? from : nearest.CompareTo(to) > 0 ? to : nearest;
        (x, y) = ((x * bottom) + (alongX * top), (y * bottom) + (alongY * top));
        var range = Dyadic.Of(limits.Range) * bottom;
        return ((x * x) + (y * y) - (range * range)).Sign < 0;
    }

    /// <summary>False if the cone has no width.</summary>
    private bool HideOutsideCone(Offset a, Offset b, ViewLimits limits)
    {
        Offset right = new(default, limits.Right.Site.At), left = new(default, limits.Left.Site.At);
        Linear beforeRight = new(a.Cross(right), b.Cross(right)), pastLeft = new(left.Cross(a), left.Cross(b));
        if (right.Cross(left).Sign > 0)
        {
            Hide([beforeRight]);
            Hide([pastLeft]);
        }
        else
        {
            Hide([beforeRight, pastLeft]);
        }

        return !limits.IsShut;
    }

    /// <summary>Hides the interval in which some functions are all positive.</summary>
    private void Hide(ReadOnlySpan<Linear> functions)
    {
        var (from, to) = (Fraction.Of(0), Fraction.Of(1));
        foreach (var (atA, atB) in functions)
        {
            if (atA.Sign <= 0 && atB.Sign <= 0)
            {
                return;
            }

            from = atA.Sign < 0 && new Fraction(-atA, atB - atA) is var start && start.CompareTo(from) > 0
                ? start
                : from;
            to = atB.Sign < 0 && new Fraction(atA, atA - atB) is var stop && stop.CompareTo(to) < 0 ? stop : to;
        }

        if (from.CompareTo(to) < 0)
        {
            _hidden.Add((from, to));
        }
    }

    private readonly struct Offset(Point from, Point to)
    {
        public Dyadic X { get; } = Dyadic.Of(to.X) - Dyadic.Of(from.X);

        public Dyadic Y { get; } = Dyadic.Of(to.Y) - Dyadic.Of(from.Y);

        public Dyadic Cross(Offset other) => (X * other.Y) - (Y * other.X);
    }

    /// <summary>A linear function of t, by its values at 0 and 1.</summary>
    private readonly record struct Linear(Dyadic AtA, Dyadic AtB);

    /// <summary>The denominator is positive.</summary>
    private readonly record struct Fraction(Dyadic Numerator, Dyadic Denominator)
    {
        public static Fraction Of(double value) => new(Dyadic.Of(value), Dyadic.Of(1));

        public int CompareTo(Fraction other)
        {
            using var scope = Dyadic.Open();
            return ((Numerator * other.Denominator) - (other.Numerator * Denominator)).Sign;
        }
    }
}
