namespace Viscount.Cli.Running;

/// <summary>Foretells from its progress how long some work will take, so that a long run can say so early.</summary>
internal sealed class Forecast
{
    private static readonly TimeSpan Trial = TimeSpan.FromSeconds(3), Long = TimeSpan.FromSeconds(30);

    private (TimeSpan Time, double Fraction)? _start;
    private double _last;
    private TimeSpan _told;

    /// <summary>
    /// Takes the fraction that is done, or null between two pieces of work. Returns the time that is left, in words, if
    /// that is long and is news: the first time, or when it has grown to three times what was last told.
    /// </summary>
    public string? Advance(TimeSpan now, double? fraction)
    {
        if (fraction is not { } done || _start is not { } start || done < _last)
        {
            (_start, _last) = (fraction is { } first ? (now, first) : null, fraction ?? 0);
            return null;
        }

        _last = done;
        var spent = now - start.Time;
        if (spent < Trial || done <= start.Fraction)
        {
            return null;
        }

        double seconds = Math.Min(spent.TotalSeconds * (1 - done) / (done - start.Fraction), 1e9);
        if (seconds < Long.TotalSeconds || seconds < 3 * _told.TotalSeconds)
        {
            return null;
        }

        _told = TimeSpan.FromSeconds(seconds);
        return seconds < 100 ? $"{10 * Math.Round(seconds / 10)} seconds"
            : seconds < 6000 ? $"{Math.Round(seconds / 60)} minutes"
            : $"{Math.Round(seconds / 3600):N0} hours";
    }
}
