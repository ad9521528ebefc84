namespace Viscount.IO.Features;

/// <summary>Counts the features that share a fault, for one warning about them all.</summary>
internal sealed class Tally
{
    /// <summary>The place of the first of them.</summary>
    public string? First { get; private set; }

    public long Count { get; private set; }

    public void Add(FeatureReader reader) => Add(1, First ?? reader.Place);

    public void Add(long count, string? first) => (Count, First) = (Count + count, count > 0 ? First ?? first : First);

    public string Describe(string fault) =>
        Count == 1 ? $"1 feature {fault} ({First})" : $"{Count} features {fault} (the first is {First})";
}
