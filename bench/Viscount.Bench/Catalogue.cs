namespace Viscount.Bench;

/// <summary>
/// The scenes that suites share. Each call gives a new workload, so a large scene is freed after its use.
/// </summary>
internal static class Catalogue
{
    private const int Seed = 1;

    // CGAL gets as many observers as it answers in a second or two, counting its slow point location.
    public static Workload IronHarvest() =>
        Workload.Shared("iron-harvest.csv", observers: 50_000, cgalObservers: 2_000);

    public static Workload Aurora() => Workload.Shared("aurora.csv", observers: 50_000, cgalObservers: 300);

    public static Workload Nantes() => Workload.Shared("nantes.geojson", observers: 200_000, cgalObservers: 800);

    public static Workload Monaco() => Workload.Shared("monaco.geojson", observers: 50_000, cgalObservers: 80);

    public static Workload A(int n) =>
        Workload.Generated($"a-{n}", () => SceneGenerator.A(n, Seed), Observers("a", n), Math.Max(120_000 / n, 1));

    public static Workload B(int n) =>
        Workload.Generated($"b-{n}", () => SceneGenerator.B(n, Seed), Observers("b", n), cgalObservers: 50);

    public static Workload C(int n) =>
        Workload.Generated(
            $"c-{n}", () => SceneGenerator.C(n, Seed), Observers("c", n), Math.Clamp(8_000_000 / n, 50, 2_000));

    /// <summary>Scene a, b or c in a file that the tool generates once.</summary>
    public static Workload Kept(Tool tool, string kind, int n, int? observers = null)
    {
        string Generate()
        {
            string path = Paths.Kept($"{kind}-{n}.csv");
            if (!File.Exists(path))
            {
                tool.Measure("generate", kind, "--segments", $"{n}", "--seed", $"{Seed}", "-o", path);
            }

            return path;
        }

        return Workload.InFile($"{kind}-{n}", Generate, observers ?? Observers(kind, n), Grid(n));
    }

    /// <summary>The unit cells that a generated scene fills.</summary>
    public static Bounds Grid(int n) => new(0, 0, (int)Math.Sqrt(n), (int)Math.Sqrt(n));

    private static int Observers(string kind, int n) => kind switch
    {
        "a" => Math.Max(20_000_000 / n, 20),
        "b" => 500_000,
        _ => 100_000,
    };
}
