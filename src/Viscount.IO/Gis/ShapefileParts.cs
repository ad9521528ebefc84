using System.IO.Compression;
using System.IO.Hashing;
using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Gis;

/// <summary>Finds the files of a Shapefile, in a folder or a zip archive, by an extension in any case.</summary>
internal static class ShapefileParts
{
    private const string DamagedZip =
        "the compressed file is damaged, cut off or locked by a password; unpack it, or pack it again";

    /// <summary>
    /// Returns a function that opens the file with a given extension as a seekable stream, or returns null if there is
    /// none.
    /// </summary>
    public static Func<string, Stream?> Find(Stream stream, OpenFiles files, Source source, string? layer)
    {
        bool zipped = RewoundStream.Peek(ref stream, 2, source) is [(byte)'P', (byte)'K'];
        var file = files.AsFile(stream);
        if (!zipped && layer is not null
            && !layer.Equals(Path.GetFileNameWithoutExtension(source.Name), StringComparison.OrdinalIgnoreCase))
        {
            source.Warn($"a Shapefile is one layer, so all of it is read and not only {Messages.Quote(layer)}");
        }

        return zipped
            ? InArchive(file, files, source, layer)
            : extension => extension == ".shp" ? file
                : file != stream ? null
                : Beside(file.Name, extension, files) ?? Beside(AtomicFile.Resolve(file.Name), extension, files);
    }

    private static Stream? Beside(string path, string extension, OpenFiles files)
    {
        string wanted = Path.ChangeExtension(path, extension);
        string? found = File.Exists(wanted) ? wanted
            : Directory.EnumerateFiles(Path.GetDirectoryName(path)!, "*", new EnumerationOptions())
                .Where(other => other.Equals(wanted, StringComparison.OrdinalIgnoreCase))
                .Min(StringComparer.Ordinal);
        return found is null ? null : files.Open(found);
    }

    private static Func<string, Stream?> InArchive(FileStream file, OpenFiles files, Source source, string? layer)
    {
        var entries = Guard(source, () => new ZipArchive(file, ZipArchiveMode.Read, leaveOpen: true).Entries);

        // macOS adds a file "._name" of its own for each file that it packs.
        var paths = entries.Select(entry => entry.FullName)
            .Where(path => path.EndsWith(".shp", StringComparison.OrdinalIgnoreCase)
                && !FileName(path).StartsWith("._", StringComparison.Ordinal))
            .Select(path => path[..^4]).ToList();
        if (paths.Count == 0)
        {
            throw source.Error(
                null, "this is a compressed file or a workbook with no Shapefile in it; unpack it, or save it as CSV");
        }

        var layerNames = paths.DistinctBy(FileName).Count() == paths.Count ? paths.ConvertAll(FileName) : paths;
        string stem = paths[Names.Layer(layerNames, layer, source)];
        long allowed = Unpacking.Limit(file.Length);
        return extension =>
        {
            var entry = entries.FirstOrDefault(entry => entry.FullName == stem + extension)
                ?? entries.FirstOrDefault(
                    entry => entry.FullName.Equals(stem + extension, StringComparison.OrdinalIgnoreCase));
            return entry is null ? null
                : entry.Length < 0 || (allowed -= entry.Length) < 0 ? throw source.Error(null, Unpacking.Problem)
                : Guard(source, () => Extract(entry, files.Temporary()));
        };
    }

    public static string FileName(string path) => path[(path.AsSpan().LastIndexOfAny('/', '\\') + 1)..];

    /// <summary>ZipArchive checks neither the length nor the checksum.</summary>
    public static FileStream Extract(ZipArchiveEntry entry, FileStream copy)
    {
        using var packed = entry.Open();
        var checksum = new Crc32();
        byte[] block = new byte[1 << 16];
        for (int read; copy.Position <= entry.Length && (read = packed.Read(block)) > 0;)
        {
            checksum.Append(block.AsSpan(0, read));
            copy.Write(block, 0, read);
        }

        copy.Position = copy.Position == entry.Length && checksum.GetCurrentHashAsUInt32() == entry.Crc32
            ? 0
            : throw new InvalidDataException();
        return copy;
    }

    public static T Guard<T>(Source source, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception e) when (e is InvalidDataException or NotSupportedException or ArgumentException
            or EndOfStreamException)
        {
            throw new InputException(source.Name, null, DamagedZip, e);
        }
    }
}
