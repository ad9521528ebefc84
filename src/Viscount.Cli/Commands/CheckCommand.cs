using System.CommandLine;
using System.Diagnostics;
using Viscount.Cli.Options;
using Viscount.Cli.Running;
using Viscount.IO;

namespace Viscount.Cli.Commands;

internal sealed class CheckCommand : ToolCommand
{
    /// <summary>In the order of <see cref="SceneFindingKind"/>.</summary>
    private static readonly string[] Kinds = ["crossing", "overlap", "duplicate", "zero-length", "gap", "stub"];

    private readonly SceneFlags _scene;
    private readonly Option<string> _tolerance = Values.Option(
        "--tolerance", "D",
        "The widest gap and longest stub to list: 5cm, or a number in the scene's units (metres where it is in "
            + "degrees) [default: a hundredth of the median length, rounded down to a power of ten]");

    public CheckCommand()
        : base(
            "check",
            "List crossings, overlaps, duplicates, zero lengths, hairline gaps and stubs",
            [".csv", ".geojson", ".json"])
    {
        _scene = new(this, HeightUse.Walls, switchesWalls: false);
        Add(_tolerance);
        AddCommonOptions();
    }

    public override string[] Examples =>
        [
            "viscount check walls.csv",
            "viscount check town.geojson --tolerance 0.05 -o findings.geojson",
            "viscount check walls.csv --snap 0.01",
        ];

    protected override void Run(Job job)
    {
        var given = job.Call.Length(_tolerance, mayBeZero: true);
        var input = _scene.Open(job);
        var output = job.OpenOutput();
        var scene = job.LoadScene(input);

        job.Stats.Bytes = SceneRepair.EstimateBytes(scene);
        job.Progress.Show("Looking for gaps");
        long start = Stopwatch.GetTimestamp();
        double tolerance = job.InSceneUnits(given, _tolerance.Name) ?? SceneRepair.DefaultTolerance(scene);
        var findings = SceneRepair.Check(scene, new()
        {
            Tolerance = tolerance,
            MemoryLimit = job.MemoryLimit,
            Name = input.Name,
            Progress = new Reporter<int>(
                done => job.Progress.Show("Comparing segments", (double)done / scene.Segments.Length)),
        });
        job.Stats.Build = Stopwatch.GetElapsedTime(start);

        var table = TableWriter.Create(
            output,
            job.Format,
            scene,
            ["kind", "x", "y", "segment", "other_segment", "object", "other_object", "size"]);
        long[] counts = new long[Kinds.Length];
        foreach (var finding in job.Stats.Answering(findings))
        {
            job.BeforeWriting();
            counts[(int)finding.Kind]++;
            Write(finding, scene, table);
        }

        job.BeforeWriting();
        table.Finish();
        var totals = counts.Zip(Kinds, (count, kind) => $"{count} {kind}{(count == 1 ? "" : "s")}");
        job.Progress.WriteLine(
            $"viscount: {input.Name}: {string.Join(", ", totals)} (tolerance "
                + $"{tolerance}{(scene.Units == Units.Degrees ? " m" : "")}).");
    }

    private static void Write(SceneFinding finding, Scene scene, TableWriter table)
    {
        table.Cell(Kinds[(int)finding.Kind]);
        table.Cell(finding.At.X);
        table.Cell(finding.At.Y);
        table.Cell(finding.Segment);
        table.Cell(finding.Other);
        table.Cell(scene.ObjectName(scene.ObjectOf(finding.Segment)));
        table.Cell(scene.ObjectName(scene.ObjectOf(finding.Other)));
        table.Cell(finding.Size);
        table.EndRow(finding.At);
    }
}
