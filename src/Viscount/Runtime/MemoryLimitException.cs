using System.Globalization;

namespace Viscount;

/// <summary>A structure would take more memory than it is allowed, so it was not built.</summary>
public sealed class MemoryLimitException : Exception
{
    private readonly string _what, _remedy;

    internal MemoryLimitException(
        string what, double neededBytes, long limitBytes, string remedy, string limit = "memory")
        : base(
            $"{what} would take {Excess(neededBytes, limitBytes)} the {limit} limit of {Size(limitBytes)}; {remedy}.")
    {
        (_what, _remedy) = (what, remedy);
        NeededBytes = (long)neededBytes;
        LimitBytes = limitBytes;
    }

    /// <summary>An estimate of the bytes that the structure needs.</summary>
    public long NeededBytes { get; }

    /// <summary>The limit that was in force.</summary>
    public long LimitBytes { get; }

    /// <summary>The limit where none is given: most of what the process may use.</summary>
    public static long DefaultLimit => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4 * 3;

    /// <summary>The same refusal, with the bytes that were already built added to both of its figures.</summary>
    internal MemoryLimitException Beside(long built) => built == 0
        ? this
        : new($"{_what}, with the {Size(built)} already built,", NeededBytes + built, LimitBytes + built, _remedy);

    // A build that stops on reaching the limit cannot say how much more it would have needed.
    private static string Excess(double needed, long limit) =>
        needed < 1.01 * limit ? "more than" : $"about {Size(needed)}, over";

    private static string Size(double bytes)
    {
        string[] units = ["B", "kB", "MB", "GB", "TB", "PB"];
        int unit = Math.Clamp((int)(Math.Log10(Math.Max(bytes, 1)) / 3), 0, units.Length - 1);
        return string.Create(CultureInfo.InvariantCulture, $"{bytes / Math.Pow(1000, unit):0.#} {units[unit]}");
    }
}
