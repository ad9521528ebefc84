using System.Buffers.Binary;
using System.Globalization;
using System.Text.RegularExpressions;
using Viscount.IO.Coordinates;
using Viscount.IO.Text;

namespace Viscount.IO.Terrains;

/// <summary>
/// An .hgt file: one degree square of big-endian 16-bit metres, with vertices on its borders. Only its name gives its
/// place, which is that of the south-west corner.
/// </summary>
internal sealed partial class SrtmTile : Raster
{
    private readonly Stream _file;

    public SrtmTile(Stream file, string name, Source source)
    {
        var corner = Corner().Match(Path.GetFileName(name));
        double Degrees(int group) => double.Parse(corner.Groups[group + 1].ValueSpan, CultureInfo.InvariantCulture)
            * (corner.Groups[group].Value is "S" or "s" or "W" or "w" ? -1 : 1);
        if (!corner.Success || Degrees(1) is < -90 or >= 90 || Math.Abs(Degrees(3)) > 180)
        {
            throw source.Error(null, "only its name says where an .hgt tile lies; name it like N43E007.hgt");
        }

        // Tiles far from the equator may have half as many columns.
        int side = (int)Math.Sqrt(file.Length / 2);
        (Columns, Rows) = file.Length == 2 * 1801 * 3601 ? (1801, 3601)
            : side > 1 && file.Length == 2L * side * side ? (side, side)
            : throw source.Error(null, $"{file.Length:N0} bytes make no .hgt tile; it is cut off, so copy it again");
        var (width, height) = (1.0 / (Columns - 1), 1.0 / (Rows - 1));
        Placement = Placement.NorthUp(Degrees(3) - (width / 2), Degrees(1) + 1 + (height / 2), width, height);
        (_file, System, NoData, MetresPerUnit) = (file, Crs.Wgs84, short.MinValue, 1);
    }

    public override void Read(CellRange range, CellSink sink)
    {
        double[] values = new double[range.EndColumn - range.Column];
        byte[] bytes = new byte[2 * values.Length];
        for (int row = range.Row; row < range.EndRow; row++)
        {
            _file.Position = 2 * (((long)row * Columns) + range.Column);
            _file.ReadExactly(bytes);
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = BinaryPrimitives.ReadInt16BigEndian(bytes.AsSpan(2 * i));
            }

            sink(range.Column, row, values);
        }
    }

    [GeneratedRegex("([NSns])([0-9]{2})([EWew])([0-9]{3})")]
    private static partial Regex Corner();
}
