using System.Diagnostics;
using System.Runtime.InteropServices;
using Viscount.IO;

namespace Viscount.Cli.Running;

/// <summary>All the observers of a feed, held together so that a cover can be chosen from them.</summary>
internal sealed class Candidates
{
    private readonly Job _job;
    private readonly Counter _counter;
    private readonly List<Point> _points = [];
    private readonly List<(int First, ObserverChunk Chunk)> _chunks = [];

    public Candidates(Job job, Counter counter, Batches batches)
    {
        (_job, _counter) = (job, counter);
        batches.Run((chunk, _) =>
        {
            counter.RequireEngine(chunk);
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

    /// <summary>Finds a cover, keeping the progress bar and the stats.</summary>
    public Cover Choose(CoverOptions options)
    {
        void Show(int done) => _job.Progress.Show(
            done < Count ? "Looking from each candidate" : "Choosing", done < Count ? (double)done / Count : null);

        _counter.NoteUnused("a cover");
        var (start, builtBefore) = (Stopwatch.GetTimestamp(), _counter.Built().Time);
        var batch = new BatchOptions { Threads = _job.Threads, Progress = new Reporter<int>(Show) };
        var cover = Cover.Find(_counter.Engine, CollectionsMarshal.AsSpan(_points), Views(), options, batch);
        (_job.Stats.Build, _job.Stats.Bytes) = _counter.Built();
        _job.Stats.Query = Stopwatch.GetElapsedTime(start) - (_job.Stats.Build - builtBefore);
        return cover;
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
