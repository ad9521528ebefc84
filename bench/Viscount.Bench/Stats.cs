using System.Text.Json;

namespace Viscount.Bench;

/// <summary>The line of JSON with which the tool and the CGAL program report a run. Times are in seconds.</summary>
internal sealed record Stats(int Segments, int Observers, double LoadS, double BuildS, double QueryS, long Bytes)
{
    private static readonly JsonSerializerOptions Json =
        new() { PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower };

    /// <summary>The most memory that the whole process held, or 0 if that is not known.</summary>
    public long PeakBytes { get; init; }

    public double MicrosecondsAQuery => QueryS * 1e6 / Observers;

    public static Stats FromLastLine(string text) =>
        JsonSerializer.Deserialize<Stats>(text.TrimEnd().Split('\n')[^1], Json)!;

    /// <summary>The median of each time, taken separately.</summary>
    public static Stats Median(Stats[] runs)
    {
        double Of(Func<Stats, double> time) =>
            runs.Select(time).Order().ToArray() is var t ? (t[(t.Length - 1) / 2] + t[t.Length / 2]) / 2 : 0;
        return runs[0] with { LoadS = Of(r => r.LoadS), BuildS = Of(r => r.BuildS), QueryS = Of(r => r.QueryS) };
    }
}
