namespace Viscount.IO.Features;

/// <summary>Counts the features that share a fault, for one warning about them all.</summary>
internal sealed class Tally
{
    private string? _first;

    public long Count { get; private set; }

    public void Add(FeatureReader reader)
    {
        _first ??= reader.Place;
        Count++;
    }

    public string Describe(string fault) =>
        Count == 1 ? $"1 feature {fault} ({_first})" : $"{Count} features {fault} (the first is {_first})";
}
