namespace Viscount.Runtime;

/// <summary>A pool of scratch objects for threads. It creates a new one only when all the others are in use.</summary>
internal sealed class Pool<T>(Func<T> create)
    where T : class
{
    private readonly Stack<T> _idle = new();
    private T? _first;

    public Lease Rent()
    {
        var item = Interlocked.Exchange(ref _first, null);
        if (item is null)
        {
            lock (_idle)
            {
                _idle.TryPop(out item);
            }
        }

        return new(this, item ?? create());
    }

    private void Return(T item)
    {
        if (Interlocked.CompareExchange(ref _first, item, null) is not null)
        {
            lock (_idle)
            {
                _idle.Push(item);
            }
        }
    }

    public readonly struct Lease(Pool<T> pool, T item) : IDisposable
    {
        public T Item => item;

        public void Dispose() => pool.Return(item);
    }
}
