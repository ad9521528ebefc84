using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Wkt;

/// <summary>
/// Reads geometries one after another, each a feature. One may span lines, and lines may be quoted or be comments.
/// </summary>
internal sealed class WktReader(TextInput input) : FeatureReader
{
    private long _line = 1;
    private long _startLine;
    private bool _afterReturn;

    public override string Place => $"line {_startLine}";

    protected override bool ReadFeature()
    {
        if (!SkipToGeometry())
        {
            return false;
        }

        _startLine = _line;
        int length;
        while ((length = GeometryLength(input.Unread)) < 0 && input.Fill())
        {
        }

        var text = length < 0 ? input.Unread : input.Unread[..length];
        try
        {
            WktParser.Parse(text, Shape);
        }
        catch (FormatException e)
        {
            throw input.Error(Place, e.Message);
        }

        Consume(text.Length);
        return true;
    }

    /// <summary>
    /// The length of the next geometry: up to the bracket that matches its first, or to an EMPTY or NULL before any
    /// bracket, or to the last digit of WKB. -1 if its end has not arrived yet.
    /// </summary>
    private static int GeometryLength(ReadOnlySpan<byte> text)
    {
        if (WkbParser.HexLength(text) is > 0 and int digits)
        {
            return digits < text.Length ? digits : -1;
        }

        int depth = 0;
        for (int at = 0; at < text.Length; at++)
        {
            depth += text[at] == '(' ? 1 : text[at] == ')' ? -1 : 0;
            if (depth > Shape.MaxDepth
                || (depth <= 0
                    && (text[at] == ')' || EndsWith(text[..(at + 1)], "EMPTY"u8)
                        || EndsWith(text[..(at + 1)], "NULL"u8))))
            {
                return at + 1;
            }
        }

        return -1;
    }

    private static bool EndsWith(ReadOnlySpan<byte> text, ReadOnlySpan<byte> word) =>
        text.Length >= word.Length && System.Text.Ascii.EqualsIgnoreCase(text[^word.Length..], word);

    private bool SkipToGeometry()
    {
        bool inComment = false;
        while (!input.Unread.IsEmpty || input.Fill())
        {
            byte next = input.Unread[0];
            inComment = next == '#' || (inComment && next is not ((byte)'\r' or (byte)'\n'));
            if (!inComment && !" \t\r\n,;\"\u001A\u00A0\uFEFF"u8.Contains(next))
            {
                return true;
            }

            Consume(1);
        }

        return false;
    }

    private void Consume(int length)
    {
        foreach (byte next in input.Unread[..length])
        {
            _line += next == '\r' || (next == '\n' && !_afterReturn) ? 1 : 0;
            _afterReturn = next == '\r';
        }

        input.Consume(length);
    }
}
