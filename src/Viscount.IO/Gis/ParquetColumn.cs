using System.Globalization;
using Parquet;
using Parquet.Data;
using Parquet.Schema;
using Viscount.IO.Features;

namespace Viscount.IO.Gis;

/// <summary>One column of a row group of a Parquet file, read entry by entry.</summary>
/// <remarks>An entry is a value, or a null at some level. Only values take up room among the values.</remarks>
internal sealed class ParquetColumn(ParquetRowGroupReader group, DataField column) : IDisposable
{
    private readonly RawColumnData _data = group.ReadRawColumnDataBaseAsync(column).AsTask().GetAwaiter().GetResult();
    private readonly long _entries = group.GetMetadata(column)?.MetaData?.NumValues ?? 0;
    private int _entry = -1;
    private int _value = -1;

    /// <summary>Whether the current entry is a value.</summary>
    public bool HasValue =>
        column.MaxDefinitionLevel == 0 || _data.DefinitionLevels[_entry] == column.MaxDefinitionLevel;

    /// <summary>The depth of the list that the next entry adds to; 0 if it starts a row, or there is none.</summary>
    public int NextDepth =>
        column.MaxRepetitionLevel == 0 || _entry + 1 >= _entries ? 0 : _data.RepetitionLevels[_entry + 1];

    /// <summary>The type that a field has in a GeoPackage, or null if it is not read as an attribute.</summary>
    public static string? TypeOf(DataField field) => field.MaxRepetitionLevel > 0 ? null
        : Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Boolean => FieldTypes.Boolean,
            >= TypeCode.SByte and <= TypeCode.UInt64 => FieldTypes.Int64,
            TypeCode.Single or TypeCode.Double or TypeCode.Decimal => FieldTypes.Real,
            TypeCode.DateTime => FieldTypes.Text,
            _ when field.ClrType == typeof(ReadOnlyMemory<char>) || field.ClrType == typeof(Guid) => FieldTypes.Text,
            _ => null,
        };

    public void Next()
    {
        _entry++;
        _value += HasValue ? 1 : 0;
    }

    public T Value<T>()
        where T : struct => ((RawColumnData<T>)_data).Values[_value];

    public string? Text() => !HasValue ? null : _data switch
    {
        RawColumnData<ReadOnlyMemory<char>> text => text.Values[_value].ToString(),
        RawColumnData<bool> => Value<bool>() ? "true" : "false",
        RawColumnData<DateTime> => Format<DateTime>(Value<DateTime>().TimeOfDay == default ? "yyyy-MM-dd" : "s"),
        RawColumnData<double> => double.IsNaN(Value<double>()) ? null : Format<double>(),
        RawColumnData<float> => float.IsNaN(Value<float>()) ? null : Format<float>(),
        RawColumnData<decimal> => Format<decimal>(),
        RawColumnData<long> => Format<long>(),
        RawColumnData<int> => Format<int>(),
        RawColumnData<short> => Format<short>(),
        RawColumnData<sbyte> => Format<sbyte>(),
        RawColumnData<ulong> => Format<ulong>(),
        RawColumnData<uint> => Format<uint>(),
        RawColumnData<ushort> => Format<ushort>(),
        RawColumnData<byte> => Format<byte>(),
        _ => Format<Guid>(),
    };

    public void Dispose() => _data.Dispose();

    private string Format<T>(string? format = null)
        where T : struct, IFormattable => Value<T>().ToString(format, CultureInfo.InvariantCulture);
}
