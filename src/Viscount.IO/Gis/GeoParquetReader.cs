using System.Runtime.CompilerServices;
using System.Text.Json;
using Parquet;
using Parquet.Schema;
using Viscount.IO.Coordinates;
using Viscount.IO.Features;
using Viscount.IO.Text;
using Viscount.IO.Wkt;

namespace Viscount.IO.Gis;

/// <summary>
/// Reads the primary geometry column of GeoParquet 1.0 to 2.0, with one row group in memory at a time, and of that only
/// the columns that are needed.
/// </summary>
internal sealed class GeoParquetReader : GisReader
{
    private const long MostValues = 50_000_000, MostBytes = 2_000_000_000;

    private readonly Func<string, bool> _isWanted;
    private readonly List<ParquetColumn> _columns = [];
    private ParquetReader? _file;

    // The well-known binary, or else x and y, and after those the attributes that are read.
    private DataField[] _fields = [];
    private string[] _names = [];
    private string _encoding = "wkb";
    private int _idColumn = -1;
    private int _group = -1;
    private long _rowsLeft;

    private GeoParquetReader(Source source, Content content, ReadOptions options)
        : base(source)
    {
        IdField = content == Content.Scene ? options.IdField : null;
        string[] named = [.. new[] { IdField, options.HeightField, options.LevelsField }.OfType<string>()];
        bool readsAll = content != Content.Scene || options.Features is not null;
        _isWanted = name => readsAll || Array.Exists(named, wanted => FieldFinder.Resemble(wanted, name));
    }

    /// <summary>
    /// Parquet.Net is not marked as safe to trim, so trimming takes it out unless the program sets this switch. See
    /// ILLink.Substitutions.xml.
    /// </summary>
    private static bool IsSupported => !AppContext.TryGetSwitch("Viscount.IO.GeoParquet", out bool isOn) || isOn;

    private int GeometryColumns => _encoding == "wkb" ? 1 : 2;

    /// <summary>A factory that is never inlined, so that Parquet.Net is loaded only when it is needed.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static GisReader Create(Source source, Content content, ReadOptions options) =>
        IsSupported ? new GeoParquetReader(source, content, options)
        : throw source.Error(
            null,
            "GeoParquet cannot be read by the C library, nor by another program that is trimmed; use "
                + "geopandas.read_parquet, or convert it with the viscount tool");

    public override bool IsNull(int field) => Values[field].Text is null;

    public override void Dispose()
    {
        _columns.ForEach(column => column.Dispose());
        _columns.Clear();
        base.Dispose();
    }

    protected override void Start(Stream stream, string? layer)
    {
        _file = ParquetReader.CreateAsync(Files.AsFile(stream)).GetAwaiter().GetResult();
        var all = _file.Schema.DataFields;
        string geometry = ReadMetadata(all);
        var own = Array.FindAll(all, field => field.Path.FirstPart == geometry);
        own = _encoding == "wkb" ? own : Array.FindAll(own, field => field.Name is "x" or "y");
        if (own.Length != GeometryColumns
            || own[0].ClrType != (_encoding == "wkb" ? typeof(ReadOnlyMemory<byte>) : typeof(double)))
        {
            throw Source.Error(
                null, $"the column {Messages.Quote(geometry)} does not hold geometries; save it again as GeoParquet");
        }

        // A member of a structure, such as Overture's names.primary, is a field too.
        static string NameOf(DataField field) => string.Join('.', field.Path.ToList());
        var others = all.Where(field => field.Path.FirstPart != geometry && ParquetColumn.TypeOf(field) is not null);
        Header = [.. others.Select(NameOf)];
        _fields = [.. own, .. others.Where(field => _isWanted(NameOf(field)))];
        _names = Array.ConvertAll(_fields, NameOf);
        Types = [.. _fields.Skip(own.Length).Select(field => ParquetColumn.TypeOf(field)!)];
        string? id = IdField is null ? null : Header[Names.Find([.. Header], IdField, "field", Source)];
        _idColumn = Array.IndexOf(_names, id);
    }

    protected override bool ReadRecord()
    {
        while (_rowsLeft == 0)
        {
            if (++_group >= _file!.RowGroupCount)
            {
                return false;
            }

            ReadGroup();
        }

        _rowsLeft--;
        _columns.ForEach(column => column.Next());
        Name = _idColumn < 0 ? null : _columns[_idColumn].Text();
        for (int i = GeometryColumns; KeepsFields && i < _columns.Count; i++)
        {
            Values.Add(new(_names[i], _columns[i].Text()));
        }

        if (_encoding != "wkb")
        {
            ReadGeoArrow(_columns[0], _columns[1]);
        }
        else if (_columns[0].HasValue)
        {
            var bytes = new ByteCursor(_columns[0].Value<ReadOnlyMemory<byte>>().Span);
            WkbParser.Read(ref bytes, Shape);
        }

        return true;
    }

    // Parquet.Net has no exception of its own for a damaged file, and throws whatever the damage leads to.
    protected override InputException? Explain(Exception e) => e is InputException ? null
        : e is FormatException && _columns.Count > 0 ? base.Explain(e)
        : Source.Error(null, "this is not a whole Parquet file that can be read; download or export it again");

    /// <summary>Takes the encoding and the coordinate system, and returns the name of the geometry column.</summary>
    private string ReadMetadata(DataField[] all)
    {
        if (_file!.CustomMetadata.TryGetValue("geo", out string? text))
        {
            var geo = JsonElement.Parse(text);
            string name = $"{geo.Member("primary_column")}";
            var column = geo.Member("columns", name);
            _encoding = $"{column?.Member("encoding")}".ToLowerInvariant();

            // No member stands for longitude and latitude, and a null for an unknown system.
            CoordinateSystem = column?.TryGetProperty("crs", out var system) == true
                ? column.Value.Member("crs") is null ? null : ProjJson.Read(system)
                : Crs.Wgs84;
            return name;
        }

        // Parquet itself has types for geometries. Otherwise a column's name must do.
        var field = Array.Find(
            all, each => each.SchemaElement?.LogicalType is { GEOMETRY: not null } or { GEOGRAPHY: not null });
        if (field?.SchemaElement!.LogicalType is { } type)
        {
            CoordinateSystem = (type.GEOMETRY?.Crs ?? type.GEOGRAPHY?.Crs) switch
            {
                null or "" => Crs.Wgs84,
                ['{', ..] and var json => ProjJson.Read(JsonElement.Parse(json)),
                var name when _file.CustomMetadata.TryGetValue(name.Replace("projjson:", ""), out string? json) =>
                    ProjJson.Read(JsonElement.Parse(json)),
                var name => Crs.Parse(name.Replace("srid:", "")),
            };
        }

        return (field ?? Array.Find(all, each => each.Name.ToLowerInvariant() is "geometry" or "geom"))?.Name
            ?? throw Source.Error(null, "this Parquet file has no geometry column; save it as GeoParquet, or as CSV");
    }

    private void ReadGroup()
    {
        _columns.ForEach(column => column.Dispose());
        _columns.Clear();
        using var group = _file!.OpenRowGroupReader(_group);
        foreach (var field in _fields)
        {
            var chunk = group.GetMetadata(field)?.MetaData;
            if (chunk is { NumValues: > MostValues } or { TotalUncompressedSize: > MostBytes })
            {
                throw Source.Error(
                    null, "a row group passes the limit of 50 million values or 2 GB a column; write smaller groups");
            }
        }

        _rowsLeft = group.RowCount is >= 0 and <= MostValues ? group.RowCount : throw new InvalidDataException();
        _columns.AddRange(_fields.Where(_ => _rowsLeft > 0).Select(field => new ParquetColumn(group, field)));
    }

    /// <summary>GeoArrow nests lists of vertices. The depth at which a vertex is added says what it starts.</summary>
    private void ReadGeoArrow(ParquetColumn xs, ParquetColumn ys)
    {
        bool isArea = _encoding.EndsWith("polygon", StringComparison.Ordinal);
        int innermost = _encoding.EndsWith("point", StringComparison.Ordinal) ? -1 : _fields[0].MaxRepetitionLevel;
        Shape.IsMulti = _encoding.StartsWith("multi", StringComparison.Ordinal);
        Point last = default;
        for (int depth = 0; ; xs.Next(), ys.Next())
        {
            // An empty point is written as NaN.
            if (xs.HasValue && new Point(xs.Value<double>(), ys.Value<double>()) is var point && !double.IsNaN(point.X))
            {
                if (!point.IsInRange)
                {
                    throw new FormatException("a coordinate is not a finite number within the limit of 1e150");
                }

                if (innermost < 0)
                {
                    Shape.Points.Add(point);
                }
                else if (depth == innermost)
                {
                    Shape.Segments.Add(new(last, point));
                }
                else
                {
                    Shape.Begin(!isArea ? PartKind.Line : depth == innermost - 1 ? PartKind.Hole : PartKind.Shell);
                }

                last = point;
            }

            if ((depth = xs.NextDepth) == 0)
            {
                return;
            }
        }
    }
}
