using System.Globalization;

namespace Viscount.IO.Coordinates;

/// <summary>A keyword of a coordinate system's WKT, with the values and the keywords in its brackets.</summary>
internal sealed record CrsNode(string Keyword, List<string> Values, List<CrsNode> Children)
{
    private const int MaxDepth = 16;

    /// <summary>The first value, which is the name of what the keyword stands for.</summary>
    public string Name => Values.Count > 0 ? Values[0] : "";

    /// <summary>A node with no keyword that holds all of a text; null if the text is not well formed.</summary>
    public static CrsNode? Parse(string text)
    {
        var open = new Stack<CrsNode>([new("", [], [])]);
        for (var rest = text.AsSpan().Trim(); !rest.IsEmpty; rest = rest.TrimStart())
        {
            int length = 1;
            if (rest[0] == '"')
            {
                // A quote within a name is doubled.
                while (length < rest.Length && (rest[length] != '"' || rest[length..].StartsWith("\"\"")))
                {
                    length += rest[length] == '"' ? 2 : 1;
                }

                if (length == rest.Length)
                {
                    return null;
                }

                open.Peek().Values.Add(rest[1..length++].ToString());
            }
            else if (rest[0] is ']' or ')')
            {
                open.Pop();
            }
            else if (rest[0] != ',')
            {
                length = rest.IndexOfAny(",[]()") is >= 0 and int end ? end : rest.Length;
                string word = rest[..length].Trim().ToString();
                if (rest[length..] is ['[' or '(', ..])
                {
                    var node = new CrsNode(word.ToUpperInvariant(), [], []);
                    open.Peek().Children.Add(node);
                    open.Push(node);
                    length++;
                }
                else
                {
                    open.Peek().Values.Add(word);
                }
            }

            if (open.Count is 0 or > MaxDepth)
            {
                return null;
            }

            rest = rest[length..];
        }

        return open.Count == 1 ? open.Pop() : null;
    }

    /// <summary>The value at a position, if it is a finite number.</summary>
    public double? Number(int position) =>
        position < Values.Count && double.TryParse(Values[position], CultureInfo.InvariantCulture, out double number)
            && double.IsFinite(number) ? number : null;

    public IEnumerable<CrsNode> All(params string[] keywords) =>
        Children.Where(child => Array.IndexOf(keywords, child.Keyword) >= 0);

    public CrsNode? Child(params string[] keywords) => All(keywords).FirstOrDefault();
}
