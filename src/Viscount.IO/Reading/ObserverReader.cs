using Viscount.IO.Features;
using Viscount.IO.Reading;
using Viscount.IO.Text;

namespace Viscount.IO;

/// <summary>Streams observers with their views and their other columns.</summary>
/// <remarks>
/// Views come from the columns range, bearing and fov. A range with a unit, in its cell or its heading, is converted
/// for <see cref="ReadOptions.Scene"/> as by <see cref="Length.In"/>. Where that scene has heights, a column
/// eye is read likewise, even without defaults. Memory does not grow with the rows.
/// </remarks>
public sealed class ObserverReader : IDisposable
{
    /// <summary>How many features are read to find the columns of a file with no header. On a pipe it is one.</summary>
    private const int LookAhead = 10_000;
    private const int MaxColumns = 2_000;
    private const int Dropped = int.MinValue;

    private readonly Source _input;
    private readonly FeatureReader _reader;
    private readonly IEnumerator<Point> _points;
    private readonly PartialView? _defaults;
    private readonly ViewColumns _views;
    private readonly Dictionary<string, int> _slots = [];
    private readonly Queue<ObserverRow> _ahead = [];
    private readonly List<string> _columns = [];
    private readonly bool _hasHeights, _areTargets;
    private InputException? _incompleteCone;
    private bool _knowsColumns;
    private bool _hasDropped;

    /// <summary>Reads as far as is needed to know the columns.</summary>
    /// <param name="stream">The file, which is left open.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="defaults">What blank view cells stand for, or null to carry those columns like any other.</param>
    /// <param name="check">Called once the columns are known, before any error for a bearing or a fov alone.</param>
    /// <exception cref="InputException">The file does not hold observers.</exception>
    public ObserverReader(
        Stream stream, ReadOptions? options = null, PartialView? defaults = null, Action<ObserverReader>? check = null)
        : this(stream, options, defaults, check, areTargets: false)
    {
    }

    /// <summary>Targets have a column height, which is read as an observer's eye is.</summary>
    internal ObserverReader(
        Stream stream, ReadOptions? options, PartialView? defaults, Action<ObserverReader>? check, bool areTargets)
    {
        ArgumentNullException.ThrowIfNull(stream);
        _areTargets = areTargets;
        (_input, _defaults, _hasHeights) = (new Source(options), defaults, options?.Scene is { HasHeights: true });
        _reader = StepReader.OpenObservers(stream, options);
        _reader.KeepsFields = true;
        _views = new(_input, _reader, options?.Scene);
        _points = ObserverPoints.Of(_input, _reader, options?.Scene).GetEnumerator();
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
    public IReadOnlyList<string> Columns => _columns;

    /// <summary>The number of observers, where that is known before they are read, as it is with a step.</summary>
    public long? Count => (_reader as StepReader)?.Total;

    /// <summary>Whether a column gives bearings, or a step takes them from the lines.</summary>
    public bool HasBearing => _reader is StepReader || _slots.ContainsValue(ViewColumns.Bearing);

    /// <summary>Whether a column gives fields of view.</summary>
    public bool HasFov => _slots.ContainsValue(ViewColumns.Fov);

    /// <summary>Whether a row so far has given a range in the scene's own unit, and not a converted one.</summary>
    public bool HasBareRange => _views.HasBareRange;

    /// <summary>Where views are not read, the first column that would have limited them; otherwise null.</summary>
    public string? IgnoredViewColumn =>
        _columns.Find(name => ViewColumns.Slot(name) is ViewColumns.Range or ViewColumns.Fov);

    /// <summary>Closes the reader, and leaves the stream open.</summary>
    public void Dispose() => _reader.Dispose();

    /// <summary>The observers in order, once. The reader is closed after them.</summary>
    /// <exception cref="InputException">Thrown while enumerating, on reaching the fault.</exception>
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

    private void FindColumns(int most, Action<ObserverReader>? check)
    {
        foreach (string name in _reader.Header ?? [])
        {
            Slot(name);
        }

        while (_reader.Header is null && _ahead.Count < most && _points.MoveNext())
        {
            _ahead.Enqueue(Current());
        }

        _knowsColumns = true;
        if (_defaults is not null)
        {
            _views.WarnOfLookalikes(_columns, _slots.Values);
        }

        check?.Invoke(this);
        if (_incompleteCone is not null)
        {
            throw _incompleteCone;
        }
    }

    private int Slot(string name)
    {
        if (_slots.TryGetValue(name, out int slot))
        {
            return slot;
        }

        if (_slots.Count < 2 * MaxColumns && ViewColumns.Slot(name, _areTargets) is { } view
            && (view == ViewColumns.Eye ? _hasHeights : _defaults is not null))
        {
            _views.ReadUnit(name, view);
            return _slots[name] = view;
        }

        if (!_knowsColumns && _columns.Count < MaxColumns)
        {
            _columns.Add(name);
            return _slots[name] = _columns.Count - 1;
        }

        if (!_hasDropped)
        {
            _hasDropped = true;
            _input.Warn(_knowsColumns && _columns.Count < MaxColumns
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
        if (!_knowsColumns)
        {
            _reader.Values.ForEach(field => Slot(field.Name));
        }

        var (carried, own) = (new FeatureField[_columns.Count], default(PartialView));
        foreach (var field in _reader.Values)
        {
            int slot = Slot(field.Name);
            if (slot >= 0)
            {
                carried[slot] = field;
            }
            else if (slot != Dropped && !string.IsNullOrWhiteSpace(field.Text))
            {
                own = _views.With(own, slot, field.Name, field.Text);
            }
        }

        var all = new PartialView
        {
            Range = own.Range ?? _defaults?.Range,
            Bearing = own.Bearing ?? _defaults?.Bearing
                ?? ((own.Fov ?? _defaults?.Fov) is null ? null : (_reader as StepReader)?.Bearing),
            Fov = own.Fov ?? _defaults?.Fov,
            Eye = own.Eye ?? _defaults?.Eye,
        };
        bool isAimedLater = _defaults is { MayLackBearing: true } && !HasBearing;
        if ((all is { Fov: < 360, Bearing: null } && !isAimedLater) || (own.Bearing is not null && all.Fov is null))
        {
            var (has, lacks) = all.Fov is null ? ("bearing", "fov") : ("fov", "bearing");
            _incompleteCone ??=
                _input.Error(_reader.Place, $"the observer has a {has} but no {lacks}; fill that in, or add --{lacks}");
            if (_knowsColumns)
            {
                throw _incompleteCone;
            }
        }

        return new(all.ToView(), carried);
    }
}
