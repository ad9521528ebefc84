using Viscount.IO.Text;

namespace Viscount.IO.Osm;

/// <summary>
/// Hands an input to the XML parser, decoded as any other text is. It is cut only before a tag, so no character is
/// split, and the limit on one record holds for a tag.
/// </summary>
internal sealed class MarkupText(TextInput input) : TextReader
{
    private ReadOnlyMemory<char> _text;
    private bool _hasStarted;

    /// <summary>The empty lines before the XML declaration, which the parser would refuse.</summary>
    public int SkippedLines { get; private set; }

    public override int Read(char[] buffer, int index, int count)
    {
        while (_text.IsEmpty && !(input.Ended && input.Unread.IsEmpty))
        {
            int end = input.Ended ? input.Unread.Length : input.Unread.LastIndexOf((byte)'<');
            if (end <= 0)
            {
                input.Fill();
                continue;
            }

            _text = input.Decode(input.Unread[..end]).AsMemory();
            input.Consume(end);
            if (!_hasStarted)
            {
                var rest = _text.TrimStart();
                SkippedLines += _text.Span[..^rest.Length].Count('\n');
                (_text, _hasStarted) = (rest, !rest.IsEmpty);
            }
        }

        count = Math.Min(count, _text.Length);
        _text.Span[..count].CopyTo(buffer.AsSpan(index));
        _text = _text[count..];
        return count;
    }
}
