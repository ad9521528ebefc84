using System.Globalization;

namespace Viscount.Bench;

/// <summary>A scene with its observers, in memory and in files. Each part is made when it is first asked for.</summary>
internal sealed class Workload
{
    private readonly Func<Scene> _load;
    private readonly string? _sharedFile;
    private readonly int _observerCount;
    private readonly Dictionary<int, string> _observerFiles = [];

    private Workload(string name, Func<Scene> load, string? sharedFile, int observers, int cgalObservers) =>
        (Name, _load, _sharedFile, _observerCount, CgalObserverCount) =
            (name, load, sharedFile, observers, cgalObservers);

    public string Name { get; }

    /// <summary>How many of the first observers CGAL is given.</summary>
    public int CgalObserverCount { get; }

    public bool IsPresent => _sharedFile is null || File.Exists(_sharedFile);

    public Scene Scene => field ??= _load();

    /// <summary>In no spatial order: those that come with the scene, or else uniform in its bounds.</summary>
    public Point[] Observers =>
        field ??= Paths.SharedScene($"{Name}.observers.csv") is var file && File.Exists(file)
            ? ReadObservers(file)
            : DrawObservers();

    /// <summary>The file that the tool reads: the scene's own, or else a CSV.</summary>
    public string SceneFile => _sharedFile ?? MakeFile?.Invoke() ?? SegmentsFile;

    /// <summary>The scene as plain CSV, which is all that the CGAL program reads.</summary>
    public string SegmentsFile => field ??= Write("csv", "x1,y1,x2,y2", Scene.Segments.ToArray().Select(Row));

    /// <summary>Where observers are drawn, if not in the scene's bounds.</summary>
    private Bounds? Area { get; init; }

    private Func<string>? MakeFile { get; init; }

    public static Workload Shared(string file, int observers, int cgalObservers) =>
        new(
            Path.GetFileNameWithoutExtension(file),
            () => IO.SceneFile.Read(Paths.SharedScene(file)),
            Paths.SharedScene(file),
            observers,
            cgalObservers);

    public static Workload Generated(
        string name, Func<Scene> generate, int observers, int cgalObservers = 1, Bounds? area = null) =>
        new(name, generate, null, observers, cgalObservers) { Area = area };

    /// <summary>A scene that stays out of this process's memory while the tool is measured on it.</summary>
    public static Workload InFile(string name, Func<string> makeFile, int observers, Bounds area) =>
        new(name, () => IO.SceneFile.Read(makeFile()), null, observers, 1) { Area = area, MakeFile = makeFile };

    /// <summary>A file of the first observers, up to a number.</summary>
    public string ObserversFile(int most)
    {
        int count = Math.Min(most, Observers.Length);
        if (!_observerFiles.TryGetValue(count, out string? file))
        {
            file = Write($"observers-{_observerFiles.Count}.csv", "x,y", Observers.Take(count).Select(Row));
            _observerFiles[count] = file;
        }

        return file;
    }

    /// <summary>Whether this is its name, or its name up to a hyphen.</summary>
    public bool IsNamed(string name) => $"{Name}-".StartsWith($"{name}-", StringComparison.OrdinalIgnoreCase);

    private static string Row(Point p) => $"{p.X},{p.Y}";

    private static string Row(Segment s) => $"{Row(s.A)},{Row(s.B)}";

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private Point[] ReadObservers(string file) =>
        [
            .. File.ReadLines(file)
                .Skip(1)
                .Take(_observerCount)
                .Select(line => line.Split(','))
                .Select(cells => new Point(Number(cells[0]), Number(cells[1]))),
        ];

    private Point[] DrawObservers()
    {
        var random = new Random(1);
        var (left, bottom, right, top) = Area ?? Scene.Bounds;
        double Between(double low, double high) => double.Lerp(low, high, random.NextDouble());
        Point Draw() => new(Between(left, right), Between(bottom, top));
        return [.. Enumerable.Range(0, _observerCount).Select(_ => Draw())];
    }

    private string Write(string suffix, string header, IEnumerable<string> rows)
    {
        string path = Paths.Scratch($"{Name}.{suffix}");
        File.WriteAllLines(path, rows.Prepend(header));
        return path;
    }
}
