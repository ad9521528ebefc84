using System.Runtime.ExceptionServices;
using Viscount.IO;

namespace Viscount.Cli.Running;

/// <summary>
/// Reads observers from a pipe on a separate thread. A chunk is handed over when it is full, or after a short wait, so
/// that slow input is answered promptly.
/// </summary>
internal sealed class PipedObservers(Func<IEnumerable<ObserverRow>> rows, int size, View usual)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(100);

    private readonly object _gate = new();
    private ObserverChunk _arrived = new(size, usual);
    private bool _ended;
    private ExceptionDispatchInfo? _failure;

    public IEnumerable<ObserverChunk> Chunks()
    {
        new Thread(Receive) { IsBackground = true }.Start();
        while (Take() is { Count: > 0 } chunk)
        {
            yield return chunk;
        }
    }

    /// <summary>Takes what has arrived, which is empty only at the end.</summary>
    private ObserverChunk Take()
    {
        lock (_gate)
        {
            while (_arrived.Count == 0 && !_ended)
            {
                Monitor.Wait(_gate);
            }

            if (!_arrived.IsFull && !_ended)
            {
                Monitor.Wait(_gate, Patience);
            }

            _failure?.Throw();
            var chunk = _arrived;
            _arrived = new(size, usual);
            Monitor.Pulse(_gate);
            return chunk;
        }
    }

    private void Receive()
    {
        ExceptionDispatchInfo? failure = null;
        try
        {
            foreach (var observer in rows())
            {
                Deliver(observer);
            }
        }
        catch (Exception e)
        {
            failure = ExceptionDispatchInfo.Capture(e);
        }

        lock (_gate)
        {
            (_ended, _failure) = (true, failure);
            Monitor.Pulse(_gate);
        }
    }

    private void Deliver(ObserverRow observer)
    {
        lock (_gate)
        {
            while (_arrived.IsFull)
            {
                Monitor.Wait(_gate);
            }

            _arrived.Add(observer);
            if (_arrived.Count == 1 || _arrived.IsFull)
            {
                Monitor.Pulse(_gate);
            }
        }
    }
}
