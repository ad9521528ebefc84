using Viscount.IO.Features;
using Viscount.IO.Text;
using Viscount.IO.Wkt;

namespace Viscount.IO.Csv;

/// <summary>Which columns of a table hold what, worked out from its first rows.</summary>
/// <param name="Separator">What stands between cells.</param>
/// <param name="Width">The most cells that a row may fill.</param>
/// <param name="Coordinates">
/// The columns of x and y, or of x1, y1, x2 and y2; empty if the geometry is in the <paramref name="Wkt"/> column.
/// </param>
/// <param name="Wkt">The column of geometries, or -1.</param>
/// <param name="Name">The column of object names, or -1.</param>
/// <param name="Header">The header's text, or null if the table starts with data.</param>
internal sealed record CsvColumns(byte Separator, int Width, int[] Coordinates, int Wkt, int Name, byte[]? Header)
{
    public static string[] CoordinateNames(Content content) =>
        content == Content.Scene ? ["x1", "y1", "x2", "y2"] : ["x", "y"];

    /// <summary>
    /// Reads up to the header, or to the first row of data if there is none. Null for a file with no rows.
    /// </summary>
    public static CsvColumns? Find(TextInput input, CsvRows rows, Content content, string? id, ReadOptions? options)
    {
        // Rows above the table are skipped as a title. But if no header follows, and one of them looks like a faulty
        // header or faulty data, its fault is reported.
        InputException? fault = null, notATable = null;
        var named = content != Content.Scene ? options?.CoordinateColumns : null;
        for (int row = 0; row < CsvRows.MaxTitleRows && rows.Next(CsvRows.None); row++)
        {
            if (TextInput.Trim(rows.Raw).TrimStart(CsvRows.Separators).IsEmpty)
            {
                continue;
            }

            if (FromHeader(input, rows, content, id, options) is { } header)
            {
                return header;
            }

            if (rows.IsComment)
            {
                continue;
            }

            if (named is var (x, y))
            {
                fault ??= input.Error(
                    rows.Place,
                    $"no header has the columns {Messages.Quote(x)} and {Messages.Quote(y)}, and this row is "
                        + $"{Messages.Quote(rows.Raw)}; correct --xy, or add a header");
                continue;
            }

            if (SplitAsData(rows, content) is { } separator)
            {
                return fault is null ? FromData(input, rows, content, id, separator) : throw fault;
            }

            notATable ??= NotATable(input, rows, content);
            fault ??= Diagnose(input, rows, content);
        }

        return (fault ?? notATable) is { } error ? throw error : null;
    }

    private static CsvColumns? FromHeader(
        TextInput input, CsvRows rows, Content content, string? id, ReadOptions? options)
    {
        // NumPy and gnuplot write the header as a comment.
        int from = rows.Raw.StartsWith("# "u8) ? 2 : 0;
        var named = content != Content.Scene ? options?.CoordinateColumns : null;
        foreach (byte separator in CsvRows.Separators)
        {
            rows.Split(separator, from);
            string[] headings = rows.Headings();

            // If split at spaces, a title such as "Walls and their geometry" would be mistaken for a header.
            int[] coordinates = content == Content.Scene ? Headings.OfSegments(headings)
                : named is var (x, y) ? Named(rows, x, y)
                : content == Content.Routes && Headings.OfSegments(headings) is [_, ..] ends ? ends
                : Headings.OfObservers(headings, options);
            int wkt = coordinates.Length > 0 || named is not null || (separator == ' ' && headings.Length > 1)
                ? -1
                : Headings.First(headings, Headings.Geometry);
            if (coordinates.Length == 0 && wkt < 0)
            {
                continue;
            }

            foreach (int column in coordinates)
            {
                int last = named is null
                    ? Array.LastIndexOf(headings, headings[column])
                    : Enumerable.Range(0, rows.Count).Last(other => rows[other].SequenceEqual(rows[column]));
                if (last != column)
                {
                    throw input.Error(rows.Place, $"two columns are called {Messages.Quote(rows[column])}; rename one");
                }
            }

            int name = content != Content.Scene ? -1
                : id is null ? Array.IndexOf(headings, "object")
                : Names.Find([.. Enumerable.Range(0, rows.Count).Select(rows.Text)], id, "column", input, rows.Place);
            byte between = headings.Length == 1 ? CsvRows.None : separator;
            return new(between, rows.Width, coordinates, wkt, name, rows.Raw.ToArray());
        }

        return null;
    }

    /// <summary>
    /// The columns of two headings, by their text or else as they are normalised; empty unless both are there.
    /// </summary>
    private static int[] Named(CsvRows rows, string x, string y)
    {
        List<string> texts = [.. Enumerable.Range(0, rows.Count).Select(rows.Text)];
        int Find(string name) => texts.Contains(name)
            ? texts.IndexOf(name)
            : Array.IndexOf(
                rows.Headings(), string.Concat(name.Split('(', '[')[0].Where(char.IsLetterOrDigit)).ToLowerInvariant());
        return (Find(x), Find(y)) is ( >= 0 and var first, >= 0 and var second) && first != second
            ? [first, second]
            : [];
    }

    /// <summary>The separator under which the row starts with all the coordinates, or is one geometry.</summary>
    private static byte? SplitAsData(CsvRows rows, Content content)
    {
        int needed = CoordinateNames(content).Length;
        foreach (byte separator in CsvRows.Separators)
        {
            rows.Split(separator);
            if (LeadingNumbers(rows) >= needed)
            {
                return separator;
            }
        }

        rows.Split(CsvRows.None);
        return WktParser.Starts(rows[0]) ? CsvRows.None : null;
    }

    private static int LeadingNumbers(CsvRows rows)
    {
        int count = 0;
        while (count < rows.Count && CellNumbers.IsNumber(rows[count]))
        {
            count++;
        }

        return count;
    }

    private static CsvColumns FromData(TextInput input, CsvRows rows, Content content, string? id, byte separator)
    {
        string[] names = CoordinateNames(content);
        if (id is not null)
        {
            throw input.Error(
                rows.Place, $"there is no header, so no column is called {Messages.Quote(id)}; add a header");
        }

        if (separator == CsvRows.None)
        {
            return new(separator, 1, [], 0, -1, null);
        }

        // With one extra number the row is ambiguous: it could be a height after the coordinates or an id before them.
        // In a scene, an extra cell names the object.
        if (content == Content.Scene ? rows.Count > 5 : LeadingNumbers(rows) > 2)
        {
            throw input.Error(
                rows.Place,
                $"with {rows.Count} columns and no header it is unclear which are {string.Join(',', names)}; add a "
                    + "header that names them");
        }

        bool named = content == Content.Scene && rows.Count == 5;
        return new(separator, rows.Count, content == Content.Scene ? [0, 1, 2, 3] : [0, 1], -1, named ? 4 : -1, null);
    }

    /// <summary>
    /// What is wrong with the row if it was meant as data or as a header; null if it reads as a title.
    /// </summary>
    private static InputException? Diagnose(TextInput input, CsvRows rows, Content content)
    {
        string[] names = CoordinateNames(content);
        foreach (byte separator in CsvRows.Separators)
        {
            rows.Split(separator);
            int numbers = LeadingNumbers(rows);
            if (numbers > 0 && (rows.Count > 1 || separator == ' '))
            {
                return input.Error(rows.Place, numbers == rows.Count
                    ? $"the row has only {numbers} of the {names.Length} values {string.Join(',', names)}; complete or "
                        + "remove it"
                    : $"in {names[numbers]}, {Coordinate.Problem(rows[numbers])}");
            }

            if (rows.Count >= names.Length && (separator != ' ' || rows.Count == names.Length))
            {
                return NotATable(input, rows, content);
            }

            if (rows.Count > 1 && separator != ' ' && CellNumbers.IsNumber(rows[1]))
            {
                return NotATable(input, rows, content);
            }
        }

        return null;
    }

    private static InputException NotATable(TextInput input, CsvRows rows, Content content) => input.Error(
        rows.Place,
        $"{Messages.Quote(rows.Raw)} is neither a row of numbers nor a header with "
            + $"{string.Join(',', CoordinateNames(content))} or wkt; "
            + (content == Content.Scene ? "name the columns so" : "name the columns so or with --xy")
            + ", or give the file as GeoJSON or WKT");
}
