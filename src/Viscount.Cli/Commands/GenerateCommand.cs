using System.CommandLine;
using System.Diagnostics;
using Viscount.Cli.Options;
using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Commands;

internal sealed class GenerateCommand : ToolCommand
{
    private const int SegmentBytes = 32;

    private static readonly Recipe[] Recipes =
    [
        new("a", SceneGenerator.A, SegmentBytes),
        new("b", SceneGenerator.B, 70),
        new("c", SceneGenerator.C, 70),
        new("quartic", SceneGenerator.Quartic, SegmentBytes),
    ];

    private readonly Argument<string> _kind = new("KIND")
    {
        Description =
            "a: open, nearly all in view; b: closed rooms; c: between the two; quartic: the worst case for a partition",
    };
    private readonly Option<string> _segments =
        Values.Option("--segments", "N", "How many, for a, b and c rounded down to a square [default: 10000]");
    private readonly Option<string> _seed =
        Values.Option("--seed", "S", "One seed always gives one scene [default: 1]");

    public GenerateCommand()
        : base(
            "generate",
            "Make one of the random scenes of the paper Planar Visibility Counting",
            [".csv", ".geojson", ".json", ".wkt"])
    {
        Add(_kind);
        Add(_segments);
        Add(_seed);
        AddCommonOptions();
    }

    public override string[] Examples =>
    [
        "viscount generate b --segments 102400 --seed 7 -o b.csv",
        "viscount generate c --segments 8100 | viscount count - --from csv --at 45,45",
    ];

    protected override void Run(Job job)
    {
        var recipe = Recipes[Values.Choice(
            "the kind of scene", job.Call.GetRequiredValue(_kind), Array.ConvertAll(Recipes, r => r.Name))];
        long segments = job.Call.Whole(_segments, 0, long.MaxValue) ?? 10_000;
        int seed = (int)(job.Call.Whole(_seed, int.MinValue, int.MaxValue) ?? 1);
        RefuseTooLarge(segments, recipe, job.MemoryLimit);

        var output = job.OpenOutput();
        job.Progress.Show("Generating");
        long start = Stopwatch.GetTimestamp();
        var scene = recipe.Make((int)segments, seed);
        (job.Stats.Build, job.Stats.Segments, job.Stats.Bytes) =
            (Stopwatch.GetElapsedTime(start), scene.Segments.Length, (long)SegmentBytes * scene.Segments.Length);
        job.Progress.Show("Writing");
        job.BeforeWriting();
        SceneFile.Write(scene, output, job.Format);
    }

    private static void RefuseTooLarge(long segments, Recipe recipe, long limit)
    {
        if (segments > Scene.MaxSegments)
        {
            throw new LimitException($"a scene holds at most {Scene.MaxSegments} segments; lower --segments");
        }

        if (segments * recipe.BytesPerSegment > limit)
        {
            throw new LimitException(
                $"scene {recipe.Name} with {segments} segments would take about "
                    + $"{segments * recipe.BytesPerSegment / 1e6:0.###} MB, over the memory limit of "
                    + $"{limit / 1e6:0.###} MB; raise --memory, or lower --segments to "
                    + $"{limit / recipe.BytesPerSegment}");
        }
    }

    private sealed record Recipe(string Name, Func<int, int, Scene> Make, int BytesPerSegment);
}
