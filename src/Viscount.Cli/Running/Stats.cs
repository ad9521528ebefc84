using System.Diagnostics;
using System.Globalization;

namespace Viscount.Cli.Running;

/// <summary>The figures of <c>--stats</c>.</summary>
internal sealed class Stats
{
    private const int BlockSize = 2048;

    public int Segments { get; set; }

    public long Observers { get; set; }

    public TimeSpan Load { get; set; }

    public TimeSpan Build { get; set; }

    public TimeSpan Query { get; set; }

    public long Bytes { get; set; }

    /// <summary>
    /// Enumerates lazy answers in blocks, so that the time to find them is measured apart from the time to write them.
    /// </summary>
    public IEnumerable<T> Answering<T>(IEnumerable<T> answers)
    {
        long start = Stopwatch.GetTimestamp();
        foreach (var block in answers.Chunk(BlockSize))
        {
            Query += Stopwatch.GetElapsedTime(start);
            foreach (var answer in block)
            {
                yield return answer;
            }

            start = Stopwatch.GetTimestamp();
        }

        Query += Stopwatch.GetElapsedTime(start);
    }

    public string ToJson() => string.Create(
        CultureInfo.InvariantCulture,
        $"{{\"segments\":{Segments},\"observers\":{Observers},\"load_s\":{Load.TotalSeconds:0.0######},"
            + $"\"build_s\":{Build.TotalSeconds:0.0######},\"query_s\":{Query.TotalSeconds:0.0######},"
            + $"\"bytes\":{Bytes}}}");
}
