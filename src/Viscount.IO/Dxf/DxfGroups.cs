using System.Buffers.Text;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;
using Viscount.IO.Text;

namespace Viscount.IO.Dxf;

/// <summary>Steps through the groups of an ASCII DXF file: a line with a code, then a line with its value.</summary>
internal sealed partial class DxfGroups(TextInput input)
{
    /// <summary>The <see cref="Code"/> once the file has ended.</summary>
    public const int End = int.MinValue;

    private const int Comment = 999;

    private int _length;
    private bool _isUnicode;
    private Encoding? _codePage;

    public int Code { get; private set; }

    /// <summary>The line of the current value.</summary>
    public long Line { get; private set; }

    /// <summary>Whether the current group belongs to the record before it.</summary>
    public bool InRecord => Code is not (0 or End);

    private ReadOnlySpan<byte> Value => TextInput.Trim(input.Unread[.._length]);

    /// <summary>Whether the first line is the code of a section or of a comment.</summary>
    public static bool Starts(ReadOnlySpan<byte> text) =>
        text.IndexOfAny("\r\n"u8) is > 0 and var end
            && TextInput.Trim(text[..end]) is [(byte)'0'] or [(byte)'9', (byte)'9', (byte)'9'];

    public void Next()
    {
        do
        {
            Code = NextCode();
            if (Code != End && !NextLine())
            {
                Code = End;
            }
        }
        while (Code == Comment);
    }

    /// <summary>Whether the group has this code and this word of ASCII, in any case.</summary>
    public bool Is(int code, ReadOnlySpan<byte> word) => Code == code && Ascii.EqualsIgnoreCase(Value, word);

    /// <summary>
    /// The value as a number. DXF never groups digits, so a comma can only be an exporter's decimal mark.
    /// </summary>
    public double Number()
    {
        if (!Coordinate.TryParse(Value, out double value))
        {
            byte[] pointed = Value.ToArray();
            pointed.AsSpan().Replace((byte)',', (byte)'.');
            value = Coordinate.TryParse(pointed, out value) ? value : double.NaN;
        }

        return Coordinate.IsInRange(value) ? value : throw Error(Coordinate.Problem(Value));
    }

    /// <summary>The value as a name, decoded as the header says.</summary>
    public string Text()
    {
        // Text in a single-byte code page is hardly ever valid UTF-8 by chance, but short names in Chinese and Japanese
        // code pages often are.
        bool inCodePage = _codePage is not null && (!Utf8.IsValid(Value) || !(_isUnicode || _codePage.IsSingleByte));
        string text = inCodePage ? _codePage!.GetString(Value) : input.Decode(Value);
        static string Unescape(Match match) =>
            ((char)int.Parse(match.ValueSpan[3..], NumberStyles.HexNumber, CultureInfo.InvariantCulture)).ToString();
        return Escape().Replace(text, Unescape);
    }

    /// <summary>Takes the value as <c>$ACADVER</c>. From AC1021, the format of 2007, text is UTF-8.</summary>
    public void UseVersion() => _isUnicode = Value.SequenceCompareTo("AC1021"u8) >= 0;

    /// <summary>Takes the value as <c>$DWGCODEPAGE</c>, such as ANSI_1251 or DOS850.</summary>
    public void UseCodePage() =>
        _codePage = Utf8Parser.TryParse(
            Value[(Value.LastIndexOfAnyExceptInRange((byte)'0', (byte)'9') + 1)..], out ushort page, out _) && page > 0
            ? CodePagesEncodingProvider.Instance.GetEncoding(page)
            : null;

    public InputException Error(string problem) => input.Error($"line {Line}", problem);

    [GeneratedRegex(@"\\[Uu]\+[0-9A-Fa-f]{4}")]
    private static partial Regex Escape();

    private int NextCode()
    {
        while (NextLine())
        {
            if (Value is not ([] or [0x1A]))
            {
                return Utf8Parser.TryParse(Value, out short code, out int used) && used == Value.Length
                    ? code
                    : throw Error(
                        $"{Messages.Quote(Value)} stands where a DXF group code should; export the drawing again as "
                            + "ASCII DXF");
            }
        }

        return End;
    }

    private bool NextLine()
    {
        input.Consume(_length);
        _length = 0;
        if (Line > 0 && HasMore())
        {
            bool afterReturn = input.Unread[0] == '\r';
            input.Consume(1);
            input.Consume(afterReturn && HasMore() && input.Unread[0] == '\n' ? 1 : 0);
        }

        int length;
        while ((length = input.Unread.IndexOfAny("\r\n"u8)) < 0 && input.Fill())
        {
        }

        _length = length < 0 ? input.Unread.Length : length;
        Line += input.Unread.IsEmpty ? 0 : 1;
        return !input.Unread.IsEmpty;
    }

    private bool HasMore() => !input.Unread.IsEmpty || input.Fill();
}
