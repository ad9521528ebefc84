using System.Runtime.InteropServices;
using Viscount.IO;

namespace Viscount.Cli.Running;

/// <summary>All the observers of a feed, held together for a cover, a viewshed or a graph.</summary>
internal sealed class Candidates
{
    private readonly Job _job;
    private readonly List<Point> _points = [];
    private readonly List<(int First, ObserverChunk Chunk)> _chunks = [];

    public Candidates(Job job, Batches batches)
    {
        _job = job;
        batches.Run(chunk =>
        {

            _chunks.Add((_points.Count, chunk));
            _points.AddRange(chunk.Points);
            if (_points.Count > Cover.MaxCandidates)
            {
                throw new LimitException($"there are more than {Cover.MaxCandidates:N0} candidates; give fewer");
            }
        });
    }

    public int Count => _points.Count;

    /// <summary>A candidate's other columns in its file.</summary>
    public IReadOnlyList<FeatureField> Carried(int candidate)
    {
        var (first, chunk) = _chunks.FindLast(chunk => chunk.First <= candidate);
        return chunk.Carried(candidate - first);
    }

    /// <summary>The observers as points, each at the height of its eye.</summary>
    public TargetPoints AsPoints() => new(
        _job.Scene!, CollectionsMarshal.AsSpan(_points),
        Array.ConvertAll(Views(), view => view.Eye ?? _job.Scene!.DefaultEye));

    public MapMeasure Viewshed(double? height) =>
        MapMeasure.Seen(_job.Visibility!, CollectionsMarshal.AsSpan(_points), Views(), height);

    /// <summary>Finds a cover, keeping the progress bar and the stats.</summary>
    public Cover Choose(CoverOptions options)
    {
        var views = Views();
        double tries =
            views.Sum(view => view.Fov < 360 ? (double)options.Bearings : 1) * (views.Length == 1 ? Count : 1);
        if (tries > Cover.MaxCandidates)
        {
            throw new LimitException(
                $"with their bearings there are more than {Cover.MaxCandidates:N0} candidates; give fewer");
        }

        void Show(int done) => _job.Progress.Show(
            done < tries ? "Looking from each candidate" : "Choosing", done < tries ? done / tries : null);

        _job.NoteUnused("a cover");
        var batch = new BatchOptions { Threads = _job.Threads, Progress = new Reporter<int>(Show) };
        return _job.Answer(
            () => Cover.Find(_job.Visibility!, CollectionsMarshal.AsSpan(_points), views, options, batch));
    }

    /// <summary>One view for all if they are alike, else one for each.</summary>
    private View[] Views()
    {
        var usual = _chunks.Count == 0 ? default : _chunks[0].Chunk.Views[0];
        if (_chunks.TrueForAll(part => !part.Chunk.Views.ContainsAnyExcept(usual)))
        {
            return [usual];
        }

        var views = new View[Count];
        foreach (var (first, chunk) in _chunks)
        {
            for (int i = 0; i < chunk.Count; i++)
            {
                views[first + i] = chunk.Views[chunk.Views.Length == 1 ? 0 : i];
            }
        }

        return views;
    }
}
