using System.Runtime.CompilerServices;

namespace Viscount.Geometry;

/// <summary>A double and a bound on its distance from the true value, carried through each operation.</summary>
/// <remarks>An overflow leaves an infinite or NaN bound, which makes no sign certain.</remarks>
internal readonly record struct Approx(double Value, double Error) : IReal<Approx>
{
    /// <summary>
    /// The unit roundoff u = 2⁻⁵³: an operation errs by at most u times its result, unless it underflows.
    /// </summary>
    public const double Roundoff = 1.0 / (1L << 53);

    /// <summary>
    /// Added to a bound to cover underflow, which loses at most 2⁻¹⁰⁷⁵ an operation. It is far larger than that so as
    /// to be a normal number, since arithmetic on subnormals is slow.
    /// </summary>
    public const double Underflow = 1e-300;

    // Computing the bound rounds too, by a factor of at most 1 + u for each operation. No formula has 2²⁰ operations,
    // and (1 + u)^(2²⁰) is about 1 + 2⁻³³.
    private const double Slack = 1 + (1.0 / (1 << 30));

    /// <summary>The sign of the true value, or 0 where the bound leaves it open.</summary>
    public int CertainSign => Math.Abs(Value) > Error * Slack ? (Value > 0 ? 1 : -1) : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Approx operator +(Approx a, Approx b) => Rounded(a.Value + b.Value, a.Error + b.Error);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Approx operator -(Approx a, Approx b) => Rounded(a.Value - b.Value, a.Error + b.Error);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Approx operator -(Approx a) => new(-a.Value, a.Error);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Approx operator *(Approx a, Approx b) =>
        Rounded(
            a.Value * b.Value, (Math.Abs(a.Value) * b.Error) + ((Math.Abs(b.Value) + b.Error) * a.Error) + Underflow);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Approx Of(double value) => new(value, 0);

    /// <summary>A quotient as <see cref="Dyadic.Divide"/> rounds it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Approx OfQuotient(double value) => new(value, (2 * Roundoff * Math.Abs(value)) + Underflow);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Approx Rounded(double value, double inherited) =>
        new(value, inherited + (Roundoff * Math.Abs(value)));
}
