using System.Runtime.CompilerServices;
using System.Text;
using Viscount.IO.Text;

namespace Viscount.IO.Csv;

/// <summary>
/// Splits text into rows and cells without copying. A row can be split again with another separator, which is how the
/// separator is detected. It never waits for bytes past the end of a row, so it can read from a live pipe.
/// </summary>
/// <remarks>
/// The Sep library (0.18) is not used because it takes the inch mark in <c>6" pipe</c>, or a quote that never closes,
/// as the start of a quoted cell, and silently swallows the next rows.
/// </remarks>
internal sealed class CsvRows(TextInput input)
{
    /// <summary>The separator under which a whole line is one cell.</summary>
    public const byte None = (byte)'\n';

    /// <summary>How many rows are searched for the header.</summary>
    public const int MaxTitleRows = 100;

    private const int MaxCells = 100_000;
    private const byte Quote = (byte)'"';

    private (int Start, int Length, bool Quoted)[] _cells = new (int, int, bool)[16];
    private int _length;
    private int _lines = 1;

    /// <summary>The separators in the order to try them. A space stands for any run of spaces and tabs.</summary>
    public static ReadOnlySpan<byte> Separators => "\t;|, "u8;

    /// <summary>The line on which the row starts, from 1.</summary>
    public long Line { get; private set; }

    public string Place => $"line {Line}";

    /// <summary>The number of cells, up to the last that is not empty.</summary>
    public int Count { get; private set; }

    /// <summary>The number of cells, the empty ones at the end included.</summary>
    public int Width { get; private set; }

    /// <summary>The whole row.</summary>
    public ReadOnlySpan<byte> Raw => input.Unread[.._length];

    /// <summary>Whether the row starts as a comment does. "#N/A" is a value.</summary>
    public bool IsComment => Raw is [(byte)'#', (byte)' ' or (byte)'#', ..] or [(byte)'#'];

    /// <summary>A cell without its padding and its outer quotes; empty past the row's end.</summary>
    public ReadOnlySpan<byte> this[int cell]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => cell < Count ? TextInput.Trim(input.Unread.Slice(_cells[cell].Start, _cells[cell].Length)) : default;
    }

    /// <summary>A cell decoded as text.</summary>
    public string Text(int cell) => cell < Count && _cells[cell].Quoted
        ? input.Decode(this[cell]).Replace("\"\"", "\"", StringComparison.Ordinal)
        : input.Decode(this[cell]);

    /// <summary>
    /// A cell as a column's name: only its letters and digits, in lower case, without a unit in brackets.
    /// </summary>
    public string Heading(int cell)
    {
        var text = this[cell];
        int bracket = text.IndexOfAny("(["u8);
        text = text[..Math.Min(bracket > 0 ? bracket : text.Length, 100)];
        return string.Concat(Encoding.UTF8.GetString(text).Where(char.IsLetterOrDigit)).ToLowerInvariant();
    }

    /// <summary>The <see cref="Heading"/> of every cell.</summary>
    public string[] Headings()
    {
        string[] headings = new string[Count];
        for (int i = 0; i < headings.Length; i++)
        {
            headings[i] = Heading(i);
        }

        return headings;
    }

    /// <summary>Moves to the next row that is not empty. False at the end.</summary>
    public bool Next(byte separator)
    {
        do
        {
            if (!StartRow())
            {
                return false;
            }

            Split(separator);
        }
        while (Count == 0);
        return true;
    }

    /// <summary>Splits the current row anew, from an offset into it.</summary>
    public void Split(byte separator, int from = 0)
    {
        while (!TrySplit(input.Unread, separator, from))
        {
            input.Fill();
        }
    }

    private bool StartRow()
    {
        input.Consume(_length);
        (Line, _length) = (Line + _lines, 0);

        // Nearly every row follows a line break and starts with plain text.
        if (Line > 1
            && input.Unread is [(byte)'\n', > 0x1A and < 0x80, ..] or [(byte)'\r', (byte)'\n', > 0x1A and < 0x80, ..])
        {
            input.Consume(input.Unread[0] == '\n' ? 1 : 2);
            return true;
        }

        if (Line > 1)
        {
            Skip("\r"u8);
            Skip("\n"u8);
        }

        // Concatenated files have byte-order marks in the middle, and DOS ends a file with Ctrl+Z.
        Skip(TextInput.ByteOrderMark);
        Skip("\u001A"u8);
        return !input.Unread.IsEmpty;
    }

    private void Skip(ReadOnlySpan<byte> text)
    {
        while (input.Unread.Length < text.Length && text.StartsWith(input.Unread) && input.Fill())
        {
        }

        input.Consume(input.Unread.StartsWith(text) ? text.Length : 0);
    }

    /// <summary>False if the row's end has not arrived yet.</summary>
    private bool TrySplit(ReadOnlySpan<byte> text, byte separator, int at)
    {
        (Count, Width, _lines) = (0, 0, 1);
        for (; ; at++)
        {
            while (at < text.Length && (text[at] == ' ' || (text[at] == '\t' && separator != '\t')))
            {
                at++;
            }

            int start = at;
            if (at < text.Length && text[at] == Quote && !TrySkipQuoted(text, ref at))
            {
                return input.Ended
                    ? throw input.Error(Place, "a quote opens here and never closes; close or remove it")
                    : false;
            }

            int closed = at;
            int rest = separator == ' '
                ? text[at..].IndexOfAny(TextInput.Blanks)
                : text[at..].IndexOfAny(separator, (byte)'\n', (byte)'\r');
            if (rest < 0 && !input.Ended)
            {
                return false;
            }

            at = rest < 0 ? text.Length : at + rest;
            bool quoted = closed > start && TextInput.Trim(text[closed..at]).IsEmpty;
            Add(text, quoted ? (start + 1, closed - start - 2, true) : (start, at - start, false));
            if (rest < 0 || text[at] is (byte)'\n' or (byte)'\r')
            {
                _length = at;
                return true;
            }
        }
    }

    private bool TrySkipQuoted(ReadOnlySpan<byte> text, ref int at)
    {
        do
        {
            int length = text[(at + 1)..].IndexOf(Quote);
            if (length < 0)
            {
                return false;
            }

            _lines += text.Slice(at + 1, length).Count((byte)'\n');
            at += length + 2;
        }
        while (at < text.Length && text[at] == Quote);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(ReadOnlySpan<byte> text, (int Start, int Length, bool Quoted) cell)
    {
        if (Width == MaxCells)
        {
            throw input.Error(
                Place,
                "the row has more than the limit of 100,000 columns; check that the file is CSV, with one "
                    + "record a line");
        }

        if (Width == _cells.Length)
        {
            Array.Resize(ref _cells, 2 * Width);
        }

        _cells[Width++] = cell;
        Count = TextInput.Trim(text.Slice(cell.Start, cell.Length)).IsEmpty ? Count : Width;
    }
}
