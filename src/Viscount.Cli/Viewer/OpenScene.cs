using Viscount.Cli.Running;
using Viscount.Planning;
using Viscount.Scenes;

namespace Viscount.Cli.Viewer;

/// <summary>
/// The scene on show, with its engines for segments and for objects, which share one triangulation. Thread-safe.
/// </summary>
internal sealed class OpenScene
{
    /// <summary>The page holds and draws every segment.</summary>
    public const int MostSegments = 2_000_000;

    private readonly Visibility[] _exact;
    private readonly Lazy<Estimator>[] _estimators;

    public OpenScene(string name, Scene scene, IReadOnlyList<string> warnings, long? memoryLimit)
    {
        if (scene.Segments.Length > MostSegments)
        {
            throw new LimitException(
                $"{name}: the viewer shows at most {MostSegments:N0} segments, not {scene.Segments.Length:N0}; use "
                    + "viscount map, or cut the scene down");
        }

        (Name, Scene, Warnings) = (name, scene, warnings);
        var structures = new Structures(scene.SegmentArray, memoryLimit ?? MemoryLimitException.DefaultLimit);
        CountBy[] both = [CountBy.Segments, CountBy.Objects];
        _exact = Array.ConvertAll(both, by => new Visibility(scene, new TargetSet(scene, by, null), structures));

        // A layout is named so that the estimate is from the sample even where counting exactly is quicker.
        _estimators = Array.ConvertAll(
            both,
            by => new Lazy<Estimator>(
                () => Estimator.Build(scene, new() { By = by, Layout = Layout.Walk, MemoryLimit = memoryLimit })));
        structures.Locator(default);
        _exact[0].Prepare();
    }

    public string Name { get; }

    public Scene Scene { get; }

    public IReadOnlyList<string> Warnings { get; }

    public Visibility Exact(CountBy by) => _exact[(int)by];

    public Estimator Sampled(CountBy by) => _estimators[(int)by].Value;

    /// <summary>A first place for the observer: of some among the walls, the one that sees most.</summary>
    public Point Start()
    {
        var segments = Scene.SegmentArray;
        double Quantile(Func<Point, double> axis, double share) =>
            segments.Where((_, i) => i % (1 + (segments.Length / 999)) == 0)
                .SelectMany(s => new[] { axis(s.A), axis(s.B) })
                .Order()
                .DefaultIfEmpty()
                .ToArray() is var all
                ? all[(int)(share * all.Length)]
                : 0;
        Point low = new(Quantile(p => p.X, 0.3), Quantile(p => p.Y, 0.3));
        Point high = new(Quantile(p => p.X, 0.7), Quantile(p => p.Y, 0.7));
        return Enumerable.Range(0, 16)
            .Select(i => new Point(
                double.Lerp(low.X, high.X, ((i % 4) + 0.43) / 4), double.Lerp(low.Y, high.Y, ((i / 4) + 0.47) / 4)))
            .MaxBy(_exact[0].Count);
    }
}
