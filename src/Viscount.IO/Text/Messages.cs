using System.Text;

namespace Viscount.IO.Text;

/// <summary>Puts a user's text into a message: short, on one line, and unable to steer a terminal.</summary>
internal static class Messages
{
    private const int Longest = 60;
    private const int MostListed = 50;

    public static string Quote(string text)
    {
        string shown = text.Length > Longest ? $"{text[..Longest]}..." : text;
        return $"\"{string.Concat(shown.Select(c => char.IsControl(c) ? ' ' : c))}\"";
    }

    public static string Quote(ReadOnlySpan<byte> text) =>
        Quote(Encoding.UTF8.GetString(text[..Math.Min(text.Length, 256)]));

    public static string List(IReadOnlyCollection<string> names) =>
        string.Join(", ", names.Take(MostListed).Select(name => Quote(name)))
            + (names.Count > MostListed ? $" and {names.Count - MostListed} more" : "");
}
