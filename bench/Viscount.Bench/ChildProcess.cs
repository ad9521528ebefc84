using System.ComponentModel;
using System.Diagnostics;

namespace Viscount.Bench;

/// <summary>What another program wrote, and the most memory that it held: 0 where the system does not tell.</summary>
internal sealed record ChildProcess(string Output, string Error, long PeakBytes)
{
    // The system keeps the peak only while the process lives, so it is read this often.
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(20);

    /// <summary>Runs a program to its end.</summary>
    /// <exception cref="BenchmarkException">The program failed.</exception>
    /// <exception cref="TimeoutException">The program was stopped at the limit.</exception>
    public static ChildProcess Run(string[] command, TimeSpan? limit = null)
    {
        using var process = Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        long peak = 0;
        for (var clock = Stopwatch.StartNew(); !process.WaitForExit(Poll); peak = Math.Max(peak, Peak(process)))
        {
            if (clock.Elapsed > limit)
            {
                process.Kill();
                process.WaitForExit();
                throw new TimeoutException($"over {limit.Value.TotalSeconds} s");
            }
        }

        return process.ExitCode == 0
            ? new(output.Result, error.Result, peak)
            : throw new BenchmarkException(
                $"'{string.Join(' ', command)}' ended with code {process.ExitCode}: {error.Result.Trim()}");
    }

    private static long Peak(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (Exception e) when (e is InvalidOperationException or Win32Exception)
        {
            // It has just ended.
            return 0;
        }
    }
}
