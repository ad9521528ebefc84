namespace Viscount.Runtime;

/// <summary>
/// The SplitMix64 generator. Unlike <see cref="Random"/>, it gives the same numbers for one seed on every platform and
/// in every release. It is a mutable struct, so pass it by reference.
/// </summary>
internal struct SplitMix(ulong seed)
{
    private ulong _state = seed;

    public ulong NextULong()
    {
        ulong z = _state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    /// <summary>A uniform multiple of 2⁻⁵³ in [0, 1).</summary>
    public double NextDouble() => (long)(NextULong() >> 11) * (1.0 / (1L << 53));

    /// <summary>A uniform integer from 0 to <paramref name="bound"/> − 1.</summary>
    public int Next(int bound)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(bound);

        // Lemire's method: take the high word of draw × bound, and reject the 2⁶⁴ mod bound draws that cause bias.
        ulong range = (ulong)bound, high, low;
        do
        {
            high = Math.BigMul(NextULong(), range, out low);
        }
        while (low < range && low < (0 - range) % range);
        return (int)high;
    }
}
