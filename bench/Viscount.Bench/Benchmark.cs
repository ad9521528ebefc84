namespace Viscount.Bench;

/// <summary>What a suite is given: the programs to run, and the user's choice of scenes.</summary>
internal sealed class Benchmark(Tool tool, Cgal cgal, string[] filters)
{
    private readonly List<Workload> _offered = [];

    public Tool Tool => tool;

    public Cgal Cgal => cgal;

    /// <summary>Whether a scene is chosen and present. Reports a chosen one on standard error.</summary>
    public bool Takes(Workload workload)
    {
        _offered.Add(workload);
        if (filters.Length > 0 && !filters.Any(workload.IsNamed))
        {
            return false;
        }

        Console.Error.WriteLine(
            workload.IsPresent
                ? $"Measuring {workload.Name}."
                : $"Skipping {workload.Name}: it is not in ../shared/scenes.");
        return workload.IsPresent;
    }

    public void RequireEveryFilterUsed()
    {
        if (filters.FirstOrDefault(filter => !_offered.Any(workload => workload.IsNamed(filter))) is { } unknown)
        {
            throw new BenchmarkException(
                $"These suites have no scene '{unknown}'; choose among "
                    + $"{string.Join(", ", _offered.Select(w => w.Name).Distinct())}.");
        }
    }
}
