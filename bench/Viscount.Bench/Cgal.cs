namespace Viscount.Bench;

/// <summary>Runs the peer that bench/run builds: CGAL's triangular expansion, on one thread.</summary>
/// <param name="reuse">Whether to save results under artifacts/, and read saved ones in place of a run.</param>
internal sealed class Cgal(bool reuse)
{
    private static readonly string Program =
        Path.Combine(Paths.Root, "artifacts", OperatingSystem.IsWindows() ? "cgal_count.exe" : "cgal_count");

    public string Method =>
        !File.Exists(Program) ? "CGAL is absent, so its columns are left out."
            : reuse ? "CGAL's times may be from an earlier run."
            : "CGAL runs once.";

    /// <summary>CGAL's times, which leave out point location; null where it is not built.</summary>
    public Stats? Measure(Workload workload)
    {
        if (!File.Exists(Program))
        {
            return null;
        }

        string observers = workload.ObserversFile(workload.CgalObserverCount);
        string Run() => ChildProcess.Run([Program, workload.SegmentsFile, observers]).Output;
        if (!reuse)
        {
            return Stats.FromLastLine(Run());
        }

        string kept = Paths.Kept($"{workload.Name}.cgal-{workload.CgalObserverCount}.txt");
        if (File.GetLastWriteTimeUtc(kept) < File.GetLastWriteTimeUtc(Program))
        {
            File.WriteAllText(kept, Run());
        }

        return Stats.FromLastLine(File.ReadAllText(kept));
    }
}
