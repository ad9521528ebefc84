using System.Numerics;

namespace Viscount.IO.Terrains;

/// <summary>A look at a TIFF's first directory before LibTiff, which allocates whatever a damaged one claims.</summary>
internal static class TiffDirectory
{
    private const int ImageWidth = 256, ImageLength = 257, RowsPerStrip = 278, TileWidth = 322, TileLength = 323;
    private const int Short = 3;

    /// <summary>Whether the file is long enough for each tag's values, and for the offset of each block.</summary>
    public static bool FitsIn(FileStream file)
    {
        bool isBigEndian = Read(file, 0, 1, false) == 'M';
        ulong Number(long at, int bytes) => Read(file, at, bytes, isBigEndian);
        int wide = Number(2, 2) == 43 ? 8 : 4, countBytes = wide == 8 ? 8 : 2;
        ulong length = (ulong)file.Length;
        long start = (long)Math.Min(Number(wide, wide), length);
        Dictionary<ulong, ulong> values = [];
        for (long i = 0, entries = (long)Math.Min(Number(start, countBytes), ushort.MaxValue); i < entries; i++)
        {
            long at = start + countBytes + (i * (4 + (2 * wide)));
            if (Number(at + 4, wide) > length)
            {
                return false;
            }

            values.TryAdd(Number(at, 2), Number(at + 4 + wide, Number(at + 2, 2) == Short ? 2 : 4));
        }

        ulong Blocks(ulong whole, ulong block) =>
            values.GetValueOrDefault(block) is > 0 and var size ? values.GetValueOrDefault(whole) / size : 1;
        return new BigInteger(Math.Max(1, Blocks(ImageWidth, TileWidth)))
            * Math.Max(Blocks(ImageLength, TileLength), Blocks(ImageLength, RowsPerStrip)) <= length;
    }

    /// <summary>An unsigned number. Past the end of the file, bytes count as zeros.</summary>
    private static ulong Read(FileStream file, long at, int count, bool isBigEndian)
    {
        Span<byte> bytes = stackalloc byte[count];
        bytes.Clear();
        RandomAccess.Read(file.SafeFileHandle, bytes, at);
        return (ulong)new BigInteger(bytes, isUnsigned: true, isBigEndian);
    }
}
