using System.Globalization;
using System.Runtime.CompilerServices;
using Microsoft.Data.Sqlite;
using Viscount.IO.Coordinates;
using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Gis;

/// <summary>Reads one layer of a GeoPackage in the order of its key, and writes nothing to the file.</summary>
internal sealed class GeoPackageReader : GisReader
{
    private readonly Content _content;
    private readonly ReadOnlyDatabase _database;
    private SqliteDataReader? _rows;

    public GeoPackageReader(Source source, Content content, string? id)
        : base(source) => (_content, IdField, _database) = (content, id, new(source));

    /// <summary>
    /// A factory that is never inlined, so that SQLite is loaded only when a GeoPackage is actually read.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static GisReader Create(Source source, Content content, string? id) =>
        new GeoPackageReader(source, content, id);

    /// <summary>A name in the quotes of SQL.</summary>
    public static string Identifier(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    public override bool IsNull(int field) => _rows!.IsDBNull(_rows.FieldCount - Header!.Length + field);

    public override void Dispose()
    {
        _rows?.Dispose();
        _database.Dispose();
        base.Dispose();
    }

    protected override void Start(Stream stream, string? layer)
    {
        if (!RewoundStream.Peek(ref stream, 16, Source).AsSpan().SequenceEqual("SQLite format 3\0"u8))
        {
            throw Source.Error(null, "this does not start as a GeoPackage does; check its format, or export it again");
        }

        _database.Connect(Files.AsFile(stream));
        var (table, geometry, system) = ChooseLayer(layer);
        ReadCoordinateSystem(system);

        var columns = _database.Query("SELECT name, pk, type FROM pragma_table_info($value)", table);
        var names = columns.ConvertAll(column => column[0]);
        string selected = Identifier(names[Names.Find(names, geometry, "column of geometries", Source)]);
        string order = columns.Find(column => column[1] == "1") is { } key ? $" ORDER BY {Identifier(key[0])}" : "";
        names.RemoveAll(name => name.Equals(geometry, StringComparison.OrdinalIgnoreCase));
        selected += IdField is null ? "" : $", {Identifier(names[Names.Find(names, IdField, "field", Source)])}";
        if (KeepsFields || _content != Content.Scene)
        {
            Header = [.. names];
            Types = [.. names.Select(name => columns.Find(column => column[0] == name)![2])];
            selected += string.Concat(names.Select(name => $", {Identifier(name)}"));
        }

        _rows = _database.Rows($"SELECT {selected} FROM {Identifier(table)}{order}");
    }

    protected override bool ReadRecord()
    {
        if (!_rows!.Read())
        {
            return false;
        }

        Name = IdField is null ? null : _database.Text(_rows, 1);
        for (int i = 0; KeepsFields && i < Header!.Length; i++)
        {
            Values.Add(new(Header[i], _database.Text(_rows, _rows.FieldCount - Header.Length + i)));
        }

        if (!_rows.IsDBNull(0))
        {
            byte[] blob = _rows.GetValue(0) as byte[] ?? throw ByteCursor.Damaged();
            _database.Charge(blob.Length);
            GeoPackageGeometry.Read(blob, Shape);
        }

        return true;
    }

    protected override InputException? Explain(Exception e) =>
        e is SqliteException fault ? _database.Explain(fault) : base.Explain(e);

    private (string Table, string Geometry, string System) ChooseLayer(string? wanted)
    {
        const string FindCatalogue =
            "SELECT name FROM sqlite_master WHERE name = 'gpkg_geometry_columns' COLLATE NOCASE";
        const string ListLayers =
            "SELECT table_name, column_name, srs_id, geometry_type_name FROM gpkg_geometry_columns ORDER BY table_name";
        var layers = _database.Query(FindCatalogue).Count == 0 ? [] : _database.Query(ListLayers);
        if (layers.Count == 0)
        {
            throw Source.Error(
                null, "the database has no GeoPackage layer of features; export the lines, polygons or points as one");
        }

        if (_content == Content.Observers && wanted is null && layers.Count > 1)
        {
            var points = layers.FindAll(layer => layer[3].EndsWith("POINT", StringComparison.OrdinalIgnoreCase));
            points = points.Count > 0 ? points : layers.FindAll(StartsWithPoint);
            layers = points.Count > 0 ? points : layers;
        }

        if (_content == Content.Routes && wanted is null
            && layers.FindAll(layer => layer[3].EndsWith("LINESTRING", StringComparison.OrdinalIgnoreCase))
                is [_, ..] lines)
        {
            layers = lines;
        }

        string[] chosen = layers[Names.Layer(layers.ConvertAll(layer => layer[0]), wanted, Source)];
        return (chosen[0], chosen[1], chosen[2]);
    }

    /// <summary>Whether a layer that may hold any type of geometry has points alone as its first.</summary>
    private bool StartsWithPoint(string[] layer)
    {
        if (!layer[3].StartsWith("GEOM", StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        var (shape, geometry) = (new Shape(), Identifier(layer[1]));
        try
        {
            string first = $"SELECT hex({geometry}) FROM {Identifier(layer[0])} WHERE {geometry} IS NOT NULL LIMIT 1";
            _database.Query(first).ForEach(row => GeoPackageGeometry.Read(Convert.FromHexString(row[0]), shape));
        }
        catch (Exception e) when (e is FormatException or SqliteException)
        {
            // A layer's fault is reported only if it is chosen.
            return false;
        }

        return shape.Points.Count > 0 && shape.Segments.Count == 0;
    }

    private void ReadCoordinateSystem(string id)
    {
        // The WKT 2 extension puts the definition in a column of its own, and the standard column may then say
        // "undefined".
        bool extended = _database.Query(
            "SELECT name FROM pragma_table_info('gpkg_spatial_ref_sys') WHERE name = 'definition_12_063'").Count > 0;
        string definition = extended
            ? "CASE WHEN instr(definition, '[') THEN definition ELSE definition_12_063 END"
            : "definition";

        // The standard's 0 and -1 are undefined systems, and writers use either for data that has none.
        string findSystem = $"SELECT organization, organization_coordsys_id, {definition} "
            + "FROM gpkg_spatial_ref_sys WHERE srs_id = $value";
        if (id is "0" or "-1" || _database.Query(findSystem, id) is not [var system, ..])
        {
            return;
        }

        bool defined = system[2].Contains('[', StringComparison.Ordinal)
            && system[2].Length <= Crs.MaxBytes
            && !system[2].Contains("[\"Undefined SRS\"", StringComparison.Ordinal);
        CoordinateSystem = defined ? Crs.Parse(system[2]) : null;
        if (system[0].ToUpperInvariant() is "EPSG" or "ESRI"
            && int.TryParse(system[1], CultureInfo.InvariantCulture, out int code) && Crs.FromCode(code) is { } coded)
        {
            // The definition serves for a code that is newer than our table, and names a system that is not EPSG's.
            CoordinateSystem = CoordinateSystem is not { } definedSystem ? coded
                : (coded.Unit is null ? definedSystem with { Code = code } : coded) with
                {
                    Name = coded.Name.StartsWith("EPSG", StringComparison.Ordinal) ? coded.Name : definedSystem.Name,
                };
        }
    }
}
