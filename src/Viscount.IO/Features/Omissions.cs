using Viscount.IO.Text;

namespace Viscount.IO.Features;

/// <summary>Counts what a reader leaves out, kind by kind, for one warning about it all.</summary>
internal sealed class Omissions
{
    private const int KindsShown = 12;

    private readonly Dictionary<string, long> _counts = [];

    public void Add(string kind) => _counts[kind] = _counts.GetValueOrDefault(kind) + 1;

    public void Warn(Source input)
    {
        if (_counts.Count == 0)
        {
            return;
        }

        var kinds =
            _counts.OrderByDescending(kind => kind.Value).ThenBy(kind => kind.Key, StringComparer.Ordinal).ToList();
        var shown = kinds.Take(KindsShown).Select(kind => $"{kind.Key}: {kind.Value}");
        string rest = kinds.Count > KindsShown ? $", others: {kinds.Skip(KindsShown).Sum(kind => kind.Value)}" : "";
        long total = _counts.Values.Sum();
        input.Warn($"skipped {total} {(total == 1 ? "item" : "items")} ({string.Join(", ", shown)}{rest})");
    }
}
