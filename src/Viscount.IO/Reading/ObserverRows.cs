using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Reading;

/// <summary>Streams observers with their views and their other columns.</summary>
internal sealed class ObserverRows
{
    /// <summary>Where no header lists the columns, they are those of this many features; of one, on a pipe.</summary>
    private const int LookAhead = 10_000;
    private const int MaxColumns = 2_000;
    private const int Dropped = int.MinValue;

    private readonly Source _input;
    private readonly FeatureReader _reader;
    private readonly IEnumerator<Point> _points;
    private readonly ViewValues? _defaults;
    private readonly Dictionary<string, int> _slots = [];
    private readonly Queue<ObserverRow> _ahead = [];
    private InputException? _halfCone;
    private bool _isSettled;
    private bool _hasDropped;

    /// <summary>Reads as far as is needed to know the columns.</summary>
    /// <param name="stream">The file, which is left open.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="defaults">What blank view cells stand for, or null to carry those columns like any other.</param>
    /// <param name="check">Called once the columns are known, before a row is blamed for giving half of a cone.</param>
    public ObserverRows(Stream stream, ReadOptions? options, ViewValues? defaults, Action<ObserverRows> check)
    {
        (_input, _defaults) = (new Source(options), defaults);
        _reader = Readers.Open(stream, Content.Observers, options);
        _reader.KeepsFields = true;
        _points = ObserverPoints.Of(_input, _reader).GetEnumerator();
        try
        {
            FindColumns(stream.CanSeek ? LookAhead : 1, check);
        }
        catch
        {
            _reader.Dispose();
            throw;
        }
    }

    /// <summary>The names of the columns that are neither the place nor the view.</summary>
    public List<string> Columns { get; } = [];

    public bool HasBearing => _slots.ContainsValue(ViewColumns.Bearing);

    public bool HasFov => _slots.ContainsValue(ViewColumns.Fov);

    /// <summary>Whether a column would limit the view.</summary>
    public static bool IsLimit(string name) => ViewColumns.Slot(name) is ViewColumns.Range or ViewColumns.Fov;

    /// <summary>The observers in order, once. The reader is closed after them.</summary>
    public IEnumerable<ObserverRow> Read()
    {
        using var reader = _reader;
        while (_ahead.TryDequeue(out var row))
        {
            yield return row;
        }

        while (_points.MoveNext())
        {
            yield return Current();
        }
    }

    private void FindColumns(int most, Action<ObserverRows> check)
    {
        foreach (string name in _reader.Header ?? [])
        {
            Slot(name);
        }

        while (_reader.Header is null && _ahead.Count < most && _points.MoveNext())
        {
            _ahead.Enqueue(Current());
        }

        _isSettled = true;
        check(this);
        if (_halfCone is not null)
        {
            throw _halfCone;
        }
    }

    private int Slot(string name)
    {
        if (_slots.TryGetValue(name, out int slot))
        {
            return slot;
        }

        if (_slots.Count < 2 * MaxColumns && _defaults is not null && ViewColumns.Slot(name) is { } view)
        {
            ViewColumns.RequireOurUnit(name, view, _input);
            return _slots[name] = view;
        }

        if (!_isSettled && Columns.Count < MaxColumns)
        {
            if (_defaults is not null)
            {
                ViewColumns.WarnOfLookalike(name, _input);
            }

            Columns.Add(name);
            return _slots[name] = Columns.Count - 1;
        }

        if (!_hasDropped)
        {
            _hasDropped = true;
            _input.Warn(_isSettled && Columns.Count < MaxColumns
                ? $"{Messages.Quote(name)} first appears in {_reader.Place}, so it and other late properties are left "
                    + "out; give the first feature every property"
                : $"columns from {Messages.Quote(name)} on are left out, as they pass the limit of 2,000");
        }

        return Dropped;
    }

    private ObserverRow Current() =>
        new(
            _points.Current,
            _reader.Values.Count == 0 && _defaults is not { Fov: < 360, Bearing: null } ? null : Details());

    private ObserverDetails Details()
    {
        if (!_isSettled)
        {
            _reader.Values.ForEach(field => Slot(field.Name));
        }

        var (carried, own) = (new Field[Columns.Count], default(ViewValues));
        foreach (var field in _reader.Values)
        {
            int slot = Slot(field.Name);
            if (slot >= 0)
            {
                carried[slot] = field;
            }
            else if (slot != Dropped && !string.IsNullOrWhiteSpace(field.Text))
            {
                own = ViewColumns.With(own, slot, field.Name, field.Text, _reader, _input);
            }
        }

        var all =
            new ViewValues(own.Range ?? _defaults?.Range, own.Bearing ?? _defaults?.Bearing, own.Fov ?? _defaults?.Fov);
        if (all is { Fov: < 360, Bearing: null } || (own.Bearing is not null && all.Fov is null))
        {
            var (has, lacks) = all.Fov is null ? ("bearing", "fov") : ("fov", "bearing");
            _halfCone ??=
                _input.Error(_reader.Place, $"the observer has a {has} but no {lacks}; fill that in, or add --{lacks}");
            if (_isSettled)
            {
                throw _halfCone;
            }
        }

        return new(all.View, carried);
    }
}
