using System.Collections;
using System.Globalization;
using Viscount.IO.Csv;
using Viscount.IO.Text;

namespace Viscount.IO.Reading;

/// <summary>Reads a list of targets and finds each in the scene.</summary>
internal sealed class TargetReader(TextInput input, Scene scene, CountBy by)
{
    private readonly CsvRows _rows = new(input);
    private readonly BitArray _chosen = new(by == CountBy.Objects ? scene.ObjectCount : scene.Segments.Length);
    private readonly string[] _headings = by == CountBy.Objects
        ? ["object", "objects", "target", "targets", "name", "names", "id"]
        : ["segment", "segments", "target", "targets", "number", "id"];

    private readonly ILookup<string, int>? _objects = by == CountBy.Objects && scene.HasObjects
        ? Enumerable.Range(0, scene.ObjectCount).ToLookup(number => scene.ObjectName(number).Trim())
        : null;

    public int[] Read()
    {
        var (separator, column) = ReadStart();
        while (_rows.Next(separator))
        {
            if (!Choose(column) && !IsBlank())
            {
                throw Unknown(column);
            }
        }

        int[] targets = [.. Enumerable.Range(0, _chosen.Length).Where(_chosen.Get)];
        if (targets.Length == 0)
        {
            input.Warn("it lists no targets, so nothing will count as seen");
        }

        return targets;
    }

    /// <summary>
    /// Reads through the header or the first target. An unknown line is a title only if a header follows it.
    /// </summary>
    private (byte Separator, int Column) ReadStart()
    {
        InputException? unknown = null;
        for (int titles = 0; titles < CsvRows.MaxTitleRows && _rows.Next(CsvRows.None);)
        {
            if (Choose(0))
            {
                break;
            }

            foreach (byte separator in CsvRows.Separators[..^1])
            {
                _rows.Split(separator);
                int column = Headings.First(_rows.Headings(), _headings);
                if (column >= 0)
                {
                    return (_rows.Count > 1 ? separator : CsvRows.None, column);
                }
            }

            _rows.Split(CsvRows.None);
            if (!IsBlank())
            {
                unknown ??= Unknown(0);
                titles++;
            }
        }

        return unknown is null ? (CsvRows.None, 0) : throw unknown;
    }

    private bool IsBlank() => _rows.IsComment || _rows.Raw.TrimStart(CsvRows.Separators).IsEmpty;

    /// <summary>
    /// Looks a cell up as written, and then without the marks that spreadsheets and our CSV writer add to text.
    /// </summary>
    private bool Choose(int column)
    {
        string text = _rows.Text(column).Trim();
        string bare = text.TrimEnd(',', ';', '\t', ' ');
        return Choose(text) || Choose(bare) || (bare is ['\'', ..] && Choose(bare[1..].Trim()))
            || (bare is ['"', .., '"'] && Choose(bare[1..^1]))
            || (bare.EndsWith(".0", StringComparison.Ordinal) && Choose(bare[..^2]));
    }

    private bool Choose(string name)
    {
        if (_objects is null)
        {
            return int.TryParse(name, NumberStyles.Float, CultureInfo.InvariantCulture, out int number)
                && (uint)number < _chosen.Length && (_chosen[number] = true);
        }

        // A name that many objects bear may be listed many times, and is marked once.
        foreach (int number in _objects[name].TakeWhile(number => !_chosen[number]))
        {
            _chosen[number] = true;
        }

        return _objects.Contains(name);
    }

    private InputException Unknown(int column)
    {
        string target = Messages.Quote(_rows[column]);
        return input.Error(_rows.Place, _chosen.Length == 0
            ? $"the scene is empty, so it has no target {target}; check the scene"
            : _objects is not null && _rows.Text(column).AsSpan().ContainsAnyInRange('\u0300', '\u036F')
                ? $"the scene has no object {target}, whose accents are saved apart from their letters; copy the name "
                    + "from the output of visible"
            : by == CountBy.Objects
                ? $"the scene has no object {target}; list one name a line, such as "
                    + $"{Messages.Quote(scene.ObjectName(0))}"
            : $"the scene has no segment {target}; list one number from 0 to {_chosen.Length - 1} a line, or count by "
                + "object to list names");
    }
}
