using Viscount.Queries;
using Viscount.Runtime;

namespace Viscount.Sampling;

/// <summary>Tests a sample through a layout, and turns the hits into estimates. Thread-safe.</summary>
/// <remarks>
/// A decision against a threshold is a sequential test: it checks the interval after 32, 64, 128, … targets and after
/// the last. Each check is a "look". The allowed probability of error is divided among the looks beforehand, so by the
/// union bound the interval has the stated confidence whichever look it stops at.
/// </remarks>
internal sealed class Sampler
{
    private const int FirstLook = 32;
    private const double EarlyShareOfRisk = 0.2;

    private readonly SampledSegments _segments;
    private readonly Pool<Scratch> _scratch;
    private readonly Intervals[] _oneLook;
    private readonly Intervals[] _looks;

    public Sampler(SampleIndex index, int targets, SampledSegments segments, ILayout layout)
    {
        (_segments, Bytes) = (segments, layout.Bytes);
        _scratch = new(() => new(layout.NewTester(), new bool[segments.All.Length]));
        int size = index.Sample.Length;
        double risk = (1 - index.Confidence) / index.Views;
        _oneLook = [new(targets, size, risk)];

        // A sample of all targets promises an exact answer, so it is never cut short.
        var early = new List<int>();
        for (int look = FirstLook; look < size && size < targets; look *= 2)
        {
            early.Add(look);
        }

        _looks = early.Count == 0 ? _oneLook
            : [
                .. early.Select(look => new Intervals(targets, look, risk * EarlyShareOfRisk / early.Count)),
                new(targets, size, risk * (1 - EarlyShareOfRisk)),
            ];
    }

    public long Bytes { get; }

    public Estimate Answer(Point observer, double? threshold)
    {
        using var scratch = _scratch.Rent();
        return Answer(scratch.Item, observer, threshold);
    }

    public Estimate[] AnswerAll(
        ReadOnlySpan<Point> observers, double? threshold, BatchOptions? options, CancellationToken cancellation)
    {
        var estimates = new Estimate[observers.Length];
        void AnswerSlice(Scratch scratch, ReadOnlySpan<Point> slice, ReadOnlySpan<int> positions)
        {
            for (int i = 0; i < slice.Length; i++)
            {
                estimates[positions[i]] = Answer(scratch, slice[i], threshold);
            }
        }

        ObserverBatch.Run(observers, _scratch, AnswerSlice, options, cancellation);
        return estimates;
    }

    private Estimate Answer(Scratch scratch, Point observer, double? threshold)
    {
        var (estimate, tested, hits) = (default(Estimate), 0, 0);
        foreach (var look in threshold is null ? _oneLook : _looks)
        {
            hits += _segments.Hits(scratch.Tester, observer, tested, look.Size, scratch.Seen);
            (estimate, tested) = (look.Of(hits), look.Size);
            if (threshold is { } limit && estimate.IsBelow(limit) is not null)
            {
                break;
            }
        }

        return estimate;
    }

    private sealed record Scratch(ITester Tester, bool[] Seen);
}
