using System.CommandLine;
using Viscount.Cli.Options;
using Viscount.Cli.Running;

namespace Viscount.Cli.Commands;

internal sealed class CoverCommand : ToolCommand
{
    private const int MostNamed = 5;

    private readonly Option<bool> _unseen = new("--unseen")
    {
        Description = "List instead the targets that no candidate sees, as segment,object or object",
        Arity = ArgumentArity.Zero,
    };
    private readonly CandidateFlags _candidates;
    private readonly PointFlags _points;
    private readonly CoverFlags _cover;
    private readonly LimitFlags _limits;
    private readonly ViewFlags _view;
    private readonly SceneFlags _scene;

    public CoverCommand()
        : base(
            "cover",
            "Choose few candidates that together see some part of each target, as observer,x,y,gain,covered",
            [".csv", ".geojson", ".json"])
    {
        (_candidates, _cover) = (new(this), new(this));
        _points = new(this, _candidates.Area);
        Add(_unseen);
        (_limits, _view, _scene) = (new(this), new(this), new(this));
        AddCommonOptions();
    }

    public override string[] Examples =>
    [
        "viscount cover walls.csv --observers mounts.csv",
        "viscount cover town.geojson --cell 5m --mask inside --by object --range 60m --share 0.9 -o cameras.geojson",
        "viscount cover level.csv --cell 2 --mask outside --most 10",
        "viscount cover shop.dxf --floor 25cm --cell 1m --fill 3,4 --fov 90 --range 12m",
        "viscount cover walls.csv --observers mounts.csv --unseen -o blind.geojson",
    ];

    protected override void Run(Job job)
    {
        var (options, goal) = (_view.Parse(job), _cover.Parse(job));
        var limits = _limits.Parse(job) with { MayBeAimed = true };
        var (feed, withPoints) =
            (_candidates.Open(job, limits, _points.HasFloor(job)), _points.Open(job, limits, _view));
        var (input, targets) = (_scene.Open(job), _view.OpenTargets(job));
        var output = job.OpenOutput();
        job.LoadScene(input);
        _view.Open(job, options, targets);
        var (visibility, batches, aims) = (withPoints(), new Batches(job, feed), _cover.Aims(job, feed));
        goal = _cover.For(job, goal, feed);
        if (job.Call.GetValue(_unseen))
        {
            var exposure = aims ? null : batches.Expose();
            ListUnseen(
                new(job, output, visibility),
                exposure?.Targets.Where((_, i) => exposure.Counts[i] == 0)
                    ?? new Candidates(job, batches).Choose(goal with { Most = 1 }).Unseen);
            return;
        }

        var candidates = new Candidates(job, batches);
        var cover = candidates.Choose(goal);
        job.BeforeWriting();
        var table =
            batches.NewTable(output, ["observer", "x", "y", "gain", "covered", .. aims ? (string[])["bearing"] : []]);
        for (int i = 0, covered = 0; i < cover.Chosen.Count; i++)
        {
            table.Carried = candidates.Carried(cover.Chosen[i]);
            table.Cell(cover.Chosen[i]);
            table.Cell(cover.Places[i].X);
            table.Cell(cover.Places[i].Y);
            table.Cell(cover.Gains[i]);
            table.Cell(covered += cover.Gains[i]);
            if (aims)
            {
                table.Cell(cover.Views[i].Bearing);
            }

            table.EndRow(cover.Places[i]);
        }

        table.Finish();
        Summarise(job, cover, candidates.Count, goal);
    }

    private static void ListUnseen(TargetRows rows, IEnumerable<int> unseen)
    {
        foreach (int target in unseen)
        {
            rows.Start(target);
            rows.End(target);
        }

        rows.Table.Finish();
    }

    private static void Summarise(Job job, Cover cover, int candidates, CoverOptions goal)
    {
        string kind = job.Visibility!.Points?.Grid is null
            ? cover.By.ToString().ToLowerInvariant()
            : "cells of the floor";
        string partly = cover.By == CountBy.Points ? "" : ", at least in part,";
        int chosen = cover.Chosen.Count, covered = cover.Covered.Count, seeable = covered + cover.Missed.Count;
        var (bound, isBest) = covered >= cover.Wanted
            ? ($"lower bound {cover.LowerBound} candidates", cover.LowerBound == chosen)
            : ($"upper bound {cover.UpperBound} {kind} for {goal.Most} candidates", cover.UpperBound == covered);
        job.Progress.WriteLine(
            $"{chosen} of {candidates} candidates see{partly} {covered} of the {seeable} {kind} that can be "
                + $"seen; {bound}{(isBest ? ", so this is optimal" : "")}");

        if (cover.Unseen.Count > 0)
        {
            string Name(int target) => cover.By != CountBy.Objects ? $"{target}"
                : $"\"{string.Concat(cover.Scene.ObjectName(target).Take(60).Where(c => !char.IsControl(c)))}\"";
            job.Progress.WriteLine(
                $"no candidate sees {cover.Unseen.Count} of the {seeable + cover.Unseen.Count} {kind}: "
                    + string.Join(", ", cover.Unseen.Take(MostNamed).Select(Name))
                    + (cover.Unseen.Count > MostNamed ? " and more, which --unseen lists" : ""));
        }
    }
}
