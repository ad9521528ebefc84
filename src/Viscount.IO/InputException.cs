namespace Viscount.IO;

/// <summary>
/// An input cannot be read. The message is one sentence with the file, the place, the cause and the remedy.
/// </summary>
public sealed class InputException : IOException
{
    internal InputException(string name, string? place, string problem, Exception? cause = null)
        : base(place is null ? $"{name}: {problem}." : $"{name}, {place}: {problem}.", cause)
    {
    }
}
