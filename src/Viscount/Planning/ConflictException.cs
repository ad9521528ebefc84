namespace Viscount;

/// <summary>A scene, a question and its options do not go together.</summary>
/// <remarks>
/// The constructor of a visibility, and a skyline that is given a cone, throw an <see cref="ArgumentException"/> that
/// has this as its inner exception. <see cref="Exception.GetBaseException"/> finds it either way.
/// </remarks>
public sealed class ConflictException : NotSupportedException
{
    internal ConflictException(Conflict conflict)
        : base(Sentence(conflict.Describe(OptionStyle.Properties))) => Conflict = conflict;

    /// <summary>The row of the table that was broken.</summary>
    public Conflict Conflict { get; }

    private static string Sentence(string text) => $"{char.ToUpperInvariant(text[0])}{text[1..]}.";
}
