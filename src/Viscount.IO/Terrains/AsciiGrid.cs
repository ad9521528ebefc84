using System.Buffers;
using System.Text;
using Viscount.IO.Text;

namespace Viscount.IO.Terrains;

/// <summary>An Esri ASCII grid: keywords with values, and then the cells, in lines of any length.</summary>
internal sealed class AsciiGrid : Raster
{
    private static readonly SearchValues<byte> Blanks = SearchValues.Create(" \t\r\n\u001A"u8);

    private static readonly string[] Keywords =
        ["ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value"];

    private readonly TextInput _input;

    public AsciiGrid(TextInput input)
    {
        _input = input;
        Dictionary<string, double> header = [];
        while (Keyword(Next()) is { } keyword)
        {
            input.Consume(keyword.Length);
            header[keyword] = TryTake(out double value)
                ? value
                : throw input.Error($"the header's {keyword}", Coordinate.Problem(Next()));
        }

        double Given(string keyword) => header.TryGetValue(keyword, out double value)
            ? value
            : throw input.Error(null, $"the header of the ASCII grid lacks {keyword}; export it again");
        int Count(string keyword) => Given(keyword) is >= 1 and <= int.MaxValue and var count && double.IsInteger(count)
            ? (int)count
            : throw input.Error($"the header's {keyword}", "it is no whole number above 0; export the grid again");
        double Step(string keyword) => Given(header.ContainsKey(keyword) ? keyword : "cellsize");
        double Side(char axis, double step) => header.TryGetValue($"{axis}llcenter", out double centre)
            ? centre - (step / 2)
            : Given($"{axis}llcorner");
        (Columns, Rows) = (Count("ncols"), Count("nrows"));
        var (width, height) = (Step("dx"), Step("dy"));
        Placement = Placement.NorthUp(Side('x', width), Side('y', height) + (Rows * height), width, height);
        NoData = header.TryGetValue("nodata_value", out double none) ? none : null;
    }

    /// <summary>Whether a text, in UTF-8 or UTF-16, starts with one of the two counts and a number.</summary>
    public static bool Starts(byte[] start)
    {
        byte[] letters = Array.FindAll(start, b => b is > 0 and < 0x80);
        return Encoding.ASCII.GetString(letters).ToLowerInvariant()
            .Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
            is ["ncols" or "nrows", [>= '0' and <= '9', ..], ..];
    }

    public override void Read(CellRange range, CellSink sink)
    {
        double[] values = new double[range.EndColumn - range.Column];
        for (int row = 0; row < range.EndRow; row++)
        {
            for (int column = 0; column < Columns; column++)
            {
                var word = Next();
                if (!word.IsEmpty && (row < range.Row || column < range.Column || column >= range.EndColumn))
                {
                    _input.Consume(word.Length);
                }
                else if (word.IsEmpty || !TryTake(out values[column - range.Column]))
                {
                    throw _input.Error(
                        $"row {row + 1}, column {column + 1}",
                        word.IsEmpty
                            ? $"the grid stops short of its {Rows} rows of {Columns}; it is cut off, so copy it again"
                            : Coordinate.Problem(word));
                }
            }

            if (row >= range.Row)
            {
                sink(range.Column, row, values);
            }
        }

        if (range.EndRow == Rows && !Next().IsEmpty)
        {
            throw _input.Error(null, $"the grid has more cells than its {Rows} rows of {Columns}; correct its header");
        }
    }

    private static string? Keyword(ReadOnlySpan<byte> word) =>
        Encoding.ASCII.GetString(word).ToLowerInvariant() is var text && Keywords.Contains(text) ? text : null;

    /// <summary>Consumes a number. Programs write decimal commas where their locale has them.</summary>
    private bool TryTake(out double value)
    {
        var word = Next();
        word.Replace((byte)',', (byte)'.');
        bool isVoid = word is [(byte)'*'] || Ascii.EqualsIgnoreCase(word, "null"u8) || word.SequenceEqual("NA"u8);
        value = double.NaN;
        bool isRead = isVoid || Coordinate.TryParse(word, out value);
        _input.Consume(isRead ? word.Length : 0);
        return isRead;
    }

    /// <summary>The next word, which is not consumed. Empty at the end.</summary>
    private Span<byte> Next()
    {
        while (true)
        {
            int blanks = _input.Unread.IndexOfAnyExcept(Blanks);
            _input.Consume(blanks < 0 ? _input.Unread.Length : blanks);
            int length = _input.Unread.IndexOfAny(Blanks);
            if (length > 0 || !_input.Fill())
            {
                return length > 0 ? _input.Unread[..length] : _input.Unread;
            }
        }
    }
}
