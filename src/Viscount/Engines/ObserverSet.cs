namespace Viscount.Engines;

/// <summary>Some of the observers that a <see cref="Tally"/> serves at once, as a bit for each.</summary>
internal readonly record struct ObserverSet(int Bits)
{
    public static ObserverSet None => default;

    public static ObserverSet First(int count) => new((1 << count) - 1);

    public bool Contains(int observer) => (Bits & (1 << observer)) != 0;
}
