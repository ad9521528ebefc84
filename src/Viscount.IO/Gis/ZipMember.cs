using System.IO.Compression;
using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Gis;

/// <summary>Finds the file to read in a zip archive that holds no Shapefile.</summary>
internal static class ZipMember
{
    /// <summary>
    /// Unpacks the file to a temporary one. Among several the layer chooses by name, and is then used up. Null if the
    /// archive has a Shapefile, or no file in a known format.
    /// </summary>
    public static (FileStream File, FileFormat Format, string? Layer)? Extract(
        FileStream zip, OpenFiles files, Source source, string? layer)
    {
        var entries = ShapefileParts.Guard(
            source, () => new ZipArchive(zip, ZipArchiveMode.Read, leaveOpen: true).Entries);
        var known = entries
            .Select(entry => (Entry: entry, Name: ShapefileParts.FileName(entry.FullName)))
            .Where(file => !file.Name.StartsWith("._", StringComparison.Ordinal)
                && Path.GetExtension(file.Name).ToLowerInvariant() is not (".zip" or ".shz" or ".gz"))
            .Select(file => (file.Entry, file.Name, Format: Formats.OfPath(file.Name)))
            .Where(file => file.Format is not null)
            .ToList();
        if (known.Count == 0
            && entries.Select(entry => UnreadFormats.OfMember(entry.FullName, source.Name)).OfType<string>()
                .FirstOrDefault() is { } problem)
        {
            throw source.Error(null, problem);
        }

        if (known.Count == 0 || known.Exists(file => file.Format == FileFormat.Shapefile))
        {
            zip.Position = 0;
            return null;
        }

        // Tables and JSON beside a GeoPackage describe it.
        var packages = known.FindAll(file => file.Format == FileFormat.GeoPackage);
        known = packages.Count > 0 ? packages : known;
        var names = known.ConvertAll(file => Path.GetFileNameWithoutExtension(file.Name));
        names = names.Distinct().Count() == names.Count ? names : known.ConvertAll(file => file.Entry.FullName);
        var (chosen, _, format) = known[known.Count == 1 ? 0 : Names.Layer(names, layer, source)];
        return (Unpack(chosen, zip, files, source), format!.Value, known.Count == 1 ? layer : null);
    }

    /// <summary>Unpacks a member to a temporary file, within the limit on growth.</summary>
    public static FileStream Unpack(ZipArchiveEntry member, FileStream zip, OpenFiles files, Source source)
    {
        if (member.Length < 0 || member.Length > Unpacking.Limit(zip.Length))
        {
            throw source.Error(null, Unpacking.Problem);
        }

        var copy = ShapefileParts.Guard(source, () => ShapefileParts.Extract(member, files.Temporary()));
        copy.Flush();
        return copy;
    }
}
