using System.Xml;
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

    // The empty lines before the XML declaration, which the parser would refuse.
    private int _skippedLines;

    /// <summary>A parser of this text. With the DTD ignored, no entity is expanded and no other file opened.</summary>
    public XmlReader CreateReader() => XmlReader.Create(this, new XmlReaderSettings
    {
        DtdProcessing = DtdProcessing.Ignore,
        XmlResolver = null,
        IgnoreComments = true,
        IgnoreWhitespace = true,
        CheckCharacters = false,
    });

    public int LineOf(XmlReader? xml) => _skippedLines + ((xml as IXmlLineInfo)?.LineNumber ?? 1);

    /// <summary>The input error for a fault in the XML itself, or in what it says where a parser stands.</summary>
    public InputException Explain(Exception fault, XmlReader? xml) => fault is XmlException e
        ? input.Error(
            $"line {_skippedLines + Math.Max(e.LineNumber, 1)}",
            $"the XML is damaged or cut off ({Messages.Quote(e.Message.Split(". ")[0])}); export it again")
        : input.Error($"line {LineOf(xml)}", fault.Message);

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
                _skippedLines += _text.Span[..^rest.Length].Count('\n');
                (_text, _hasStarted) = (rest, !rest.IsEmpty);
            }
        }

        count = Math.Min(count, _text.Length);
        _text.Span[..count].CopyTo(buffer.AsSpan(index));
        _text = _text[count..];
        return count;
    }
}
