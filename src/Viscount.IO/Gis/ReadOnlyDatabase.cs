using System.Globalization;
using Microsoft.Data.Sqlite;
using SQLitePCL;
using Viscount.IO.Text;

namespace Viscount.IO.Gis;

/// <summary>
/// The SQLite file of a GeoPackage. A SQL view in it could run for ever, so the steps that SQLite takes and the bytes
/// that it returns count against one limit.
/// </summary>
internal sealed class ReadOnlyDatabase(Source source) : IDisposable
{
    private const int StepsPerCall = 1000;
    private const int MaxLayers = 100_000;
    private const string Endless =
        "a view in it takes more work than the limit for a file of its size; export the layer as a table";

    private readonly SqliteConnection _database = new();
    private long _allowance;

    public void Connect(FileStream file)
    {
        // Unless a journal of pending changes lies beside it, the file is opened as immutable, so that SQLite creates
        // no lock files in its folder. The journal lies beside the file itself, not beside a link to it.
        string name = AtomicFile.Resolve(file.Name);
        var log = new FileInfo($"{name}-wal");
        string path = string.Join('/', name.Split(Path.DirectorySeparatorChar).Select(Uri.EscapeDataString));
        string address = log.Exists || File.Exists($"{name}-journal")
            ? name
            : $"file://{(path.StartsWith('/') ? "" : "/")}{path}?immutable=1";
        _database.ConnectionString = new SqliteConnectionStringBuilder
        {
            DataSource = address,
            Mode = SqliteOpenMode.ReadOnly,
            Pooling = false,
            DefaultTimeout = 2,
        }.ToString();
        _database.Open();
        _allowance = Unpacking.Limit(file.Length + (log.Exists ? log.Length : 0));
        raw.sqlite3_limit(_database.Handle, raw.SQLITE_LIMIT_LENGTH, TextInput.MaxRecord);
        raw.sqlite3_progress_handler(
            _database.Handle, StepsPerCall, _ => (_allowance -= 4 * StepsPerCall) < 0 ? 1 : 0, null);
        GeometryFunctions.Register(_database.Handle!, bytes => _allowance -= bytes);
        Query("PRAGMA trusted_schema = OFF");
        Query("PRAGMA cell_size_check = ON");
    }

    /// <summary>The rows of a query, one at a time.</summary>
    public SqliteDataReader Rows(string sql) => new SqliteCommand(sql, _database).ExecuteReader();

    /// <summary>All the rows of a short query, which may name <c>$value</c>.</summary>
    public List<string[]> Query(string sql, string value = "")
    {
        using var command = new SqliteCommand(sql, _database);
        command.Parameters.AddWithValue("$value", value);
        using var reader = command.ExecuteReader();
        List<string[]> rows = [];
        while (reader.Read())
        {
            rows.Add(
                rows.Count < MaxLayers
                    ? [.. Enumerable.Range(0, reader.FieldCount).Select(column => Text(reader, column))]
                    : throw source.Error(
                        null, "it has more than the limit of 100,000 layers; export the one that you need"));
        }

        return rows;
    }

    public string Text(SqliteDataReader reader, int column)
    {
        object value = reader.GetValue(column);
        string text = value is byte[] bytes
            ? Convert.ToHexString(bytes)
            : Convert.ToString(value, CultureInfo.InvariantCulture) ?? "";
        Charge(text.Length);
        return text;
    }

    public void Charge(int bytes)
    {
        if ((_allowance -= bytes) < 0)
        {
            throw source.Error(null, Endless);
        }
    }

    public InputException Explain(SqliteException fault) => new(source.Name, null, fault.SqliteErrorCode switch
    {
        raw.SQLITE_INTERRUPT => Endless,
        raw.SQLITE_TOOBIG => "one geometry or value is longer than the limit of 128 MB; split it",
        raw.SQLITE_BUSY or raw.SQLITE_LOCKED => "another program is writing to it; save and close it there",
        raw.SQLITE_ERROR when Cause(fault).StartsWith("no such function", StringComparison.Ordinal)
            || Cause(fault).StartsWith("no such module", StringComparison.Ordinal)
            || Cause(fault).StartsWith("unsafe use", StringComparison.Ordinal) =>
            $"the layer needs SQL that only a GIS has ({Messages.Quote(Cause(fault))}); export it as a table, for "
                + "example with ogr2ogr",
        _ => $"the GeoPackage is damaged or incomplete ({Messages.Quote(Cause(fault))}); copy or export it again",
    }, fault);

    public void Dispose() => _database.Dispose();

    /// <summary>SQLite's message without the error number before it and the quotes round it.</summary>
    private static string Cause(SqliteException fault) =>
        fault.Message[(fault.Message.IndexOf(':', StringComparison.Ordinal) + 1)..].Trim(' ', '\'', '.');
}
