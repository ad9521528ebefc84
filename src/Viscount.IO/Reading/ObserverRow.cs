namespace Viscount.IO;

/// <summary>An observer, and what else its row in a file says.</summary>
public readonly struct ObserverRow
{
    /// <summary>An observer that is only a point.</summary>
    public ObserverRow(Point at) => At = at;

    internal ObserverRow(Point at, ObserverDetails? details) => (At, Details) = (at, details);

    /// <summary>Where the observer is.</summary>
    public Point At { get; }

    /// <summary>Its view, completed from the defaults; null if the row is only a point, so that they apply.</summary>
    public View? View => Details?.View;

    /// <summary>Its values for the file's other columns, in their order. Those at the end may be left out.</summary>
    public IReadOnlyList<FeatureField> Fields => Details?.Carried ?? [];

    internal ObserverDetails? Details { get; }
}

/// <summary>What a row holds beside its point. It is kept apart so that a row without it stays small.</summary>
internal sealed record ObserverDetails(View View, FeatureField[] Carried);
