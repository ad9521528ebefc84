using System.Runtime.CompilerServices;
using static Viscount.Queries.SkyArc;

namespace Viscount.Queries;

/// <summary>Measures the sky over a skyline, in closed form.</summary>
internal static class SkyIntegrals
{
    /// <summary>
    /// At an angle ψ from the way towards a wall, tan β = K cos ψ. With S² = 1 + K², the integral of cos²β is then
    /// atan(tan ψ / S) / S, and that of sin β is asin(K sin ψ / S).
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SkyView Measure(ReadOnlySpan<SkyArc> arcs)
    {
        AngleSum width = default, covered = default;
        double lit = 0;
        foreach (ref readonly var arc in arcs)
        {
            // A top that is less steep than this takes nothing from the sky that a double could show.
            double squared = Dot(arc.Slope, arc.Slope), s = Math.Sqrt(1 + squared);
            if (squared < 1e-40)
            {
                continue;
            }

            // These are K cos ψ and K sin ψ at both ends, times the length of the direction.
            Point from = Direction(arc.From), to = Direction(arc.To);
            Point a = new(double.MaxNative(Dot(from, arc.Slope), 0), Cross(from, arc.Slope));
            Point b = new(double.MaxNative(Dot(to, arc.Slope), 0), Cross(to, arc.Slope));
            width.Add(Cross(a, b), Dot(a, b));
            lit += Between(Cross(a, b), (s * a.X * b.X) + (a.Y * b.Y / s)) / s;
            a = new(Math.Sqrt(Dot(from, from) + (a.X * a.X)), a.Y);
            b = new(Math.Sqrt(Dot(to, to) + (b.X * b.X)), b.Y);
            covered.Add(Cross(a, b), Dot(a, b));
        }

        return new(1 - ((width.Total - lit) / Math.Tau), 1 - (covered.Total / Math.Tau));
    }

    /// <summary>An angle from 0 to half a turn, by multiples of its sine and cosine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Between(double sin, double cos)
    {
        if (!(Math.Abs(sin) * 8 < cos))
        {
            return Math.Atan2(Math.Abs(sin), cos);
        }

        // Most arcs are narrow, and under 1/8 this much of the arctangent's series is right to 1e-16.
        double t = sin / cos, q = t * t, r = q * q;
        return t
            * (1 - (q / 3)
                + (r * ((1.0 / 5) - (q * (1.0 / 7))
                    + (r * ((1.0 / 9) - (q * (1.0 / 11)) + (r * ((1.0 / 13) - (q * (1.0 / 15)))))))));
    }

    /// <summary>Adds small angles by their tangents, which saves most arctangents.</summary>
    private struct AngleSum
    {
        private double _whole, _tangent;

        public readonly double Total => _whole + Math.Atan(_tangent);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double sin, double cos)
        {
            if (Math.Abs(sin) < cos && _tangent < 0.9)
            {
                _tangent = ((_tangent * cos) + sin) / (cos - (_tangent * sin));
            }
            else
            {
                (_whole, _tangent) = (Total + Between(sin, cos), 0);
            }
        }
    }
}
