namespace Viscount.Cli.Running;

/// <summary>Passes progress on at once and in order, which <see cref="Progress{T}"/> does not.</summary>
internal sealed class Reporter<T>(Action<T> report) : IProgress<T>
{
    public void Report(T value) => report(value);
}
