using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Unicode;
using Viscount.IO.Text;

namespace Viscount.IO.Gis;

/// <summary>
/// Decodes the text of a dBASE table, in the code page that its .cpg file names, or else its language driver.
/// </summary>
internal sealed class DbfText
{
    private const int Utf8Page = 65001;

    private readonly Source _source;

    // Null means UTF-8, falling back on Windows-1252 for invalid text.
    private readonly Encoding? _encoding;
    private readonly bool _saysUtf8;

    public DbfText(string? codePage, byte driver, Source source)
    {
        _source = source;
        if (codePage?.Trim() is not { Length: > 0 } name)
        {
            _encoding = CodePagesEncodingProvider.Instance.GetEncoding(PageOfDriver(driver));
            return;
        }

        int page = PageOfName(name);
        _saysUtf8 = page == Utf8Page;
        _encoding = page == Encoding.Latin1.CodePage ? Encoding.Latin1
            : CodePagesEncodingProvider.Instance.GetEncoding(name)
                ?? (page is > 0 and < 65536 ? CodePagesEncodingProvider.Instance.GetEncoding(page) : null);
        if (_encoding is null && !_saysUtf8 && !name.EndsWith("ASCII", StringComparison.OrdinalIgnoreCase))
        {
            source.Warn(
                $"the code page {Messages.Quote(name)} of the .cpg file is unknown, so names are read as UTF-8");
        }
    }

    /// <summary>A name or a value, without what pads it to its width.</summary>
    public string Decode(ReadOnlySpan<byte> text)
    {
        text = text[..(text.IndexOf((byte)0) is >= 0 and int end ? end : text.Length)].Trim((byte)' ');
        return _encoding?.GetString(text) ?? _source.Decode(_saysUtf8 ? WholeCharacters(text) : text);
    }

    /// <summary>
    /// Drops an incomplete UTF-8 character from the end, since writers truncate text to the field's width in bytes. If
    /// all the text before it is ASCII, the bytes are kept: they may be Windows-1252 letters.
    /// </summary>
    private static ReadOnlySpan<byte> WholeCharacters(ReadOnlySpan<byte> text) =>
        Rune.DecodeLastFromUtf8(text, out _, out int cut) == OperationStatus.NeedMoreData && Utf8.IsValid(text[..^cut])
            && !Ascii.IsValid(text[..^cut])
            ? text[..^cut]
            : text;

    /// <summary>Esri writes ISO 8859-2 as "88592" and Windows-1251 as "ANSI 1251".</summary>
    private static int PageOfName(string name)
    {
        string digits = name.Equals("latin1", StringComparison.OrdinalIgnoreCase)
            ? "88591"
            : string.Concat(name.Where(char.IsAsciiDigit));
        bool isIso = digits.StartsWith("8859", StringComparison.Ordinal);
        return name.StartsWith("UTF", StringComparison.OrdinalIgnoreCase) ? Utf8Page
            : int.TryParse(isIso ? digits[4..] : digits, CultureInfo.InvariantCulture, out int number)
                ? number + (isIso ? 28590 : 0)
            : 0;
    }

    /// <summary>
    /// The language driver 0x57 means "the code page of the machine that wrote this", so it is treated as unknown.
    /// </summary>
    private static int PageOfDriver(byte driver) => driver switch
    {
        0x01 or 0x09 or 0x0B or 0x0D or 0x0F or 0x11 or 0x15 or 0x18 or 0x19 or 0x1B => 437,
        0x6A or 0x86 => 737,
        0x02 or 0x0A or 0x0E or 0x10 or 0x12 or 0x14 or 0x16 or 0x1A or 0x1D or 0x25 or 0x37 => 850,
        0x1F or 0x22 or 0x23 or 0x40 or 0x64 or 0x87 => 852,
        0x6B or 0x88 => 857,
        0x24 => 860,
        0x67 => 861,
        0x1C or 0x6C => 863,
        0x08 or 0x17 or 0x66 => 865,
        0x26 or 0x65 => 866,
        0x50 or 0x7C => 874,
        0x13 or 0x7B => 932,
        0x4D or 0x7A => 936,
        0x4E or 0x79 => 949,
        0x4F or 0x78 => 950,
        0xC8 => 1250,
        0xC9 => 1251,
        0x03 or 0x58 or 0x59 => 1252,
        0xCB => 1253,
        0xCA => 1254,
        0x7D => 1255,
        0x7E => 1256,
        0xCC => 1257,
        0x04 => 10000,
        0x96 => 10007,
        0x97 => 10029,
        _ => Utf8Page,
    };
}
