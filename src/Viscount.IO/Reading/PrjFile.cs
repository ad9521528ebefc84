using Viscount.IO.Coordinates;
using Viscount.IO.Text;

namespace Viscount.IO.Reading;

/// <summary>Reads the coordinate system from a .prj file beside a file of any format.</summary>
internal static class PrjFile
{
    /// <summary>The system beside the file that a stream reads, or null if there is none.</summary>
    public static Crs? Beside(Stream stream, Source source)
    {
        if (stream is not FileStream { Name: var path } || !File.Exists(path))
        {
            return null;
        }

        // A Shapefile's .prj says nothing of its namesakes, which are often conversions to another system.
        string unpacked = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;
        string? Sibling(params string[] extensions) =>
            extensions.Select(extension => Path.ChangeExtension(unpacked, extension)).FirstOrDefault(File.Exists);
        if (Sibling(".prj", ".PRJ") is not { } prj || Sibling(".shp", ".SHP") is not null)
        {
            return null;
        }

        try
        {
            using var reader = new StreamReader(InputFile.Open(prj));
            if (reader.BaseStream is { CanSeek: true, Length: <= Crs.MaxBytes }
                && Crs.Parse(reader.ReadToEnd()) is { IsUnderstood: true } system)
            {
                return system;
            }
        }
        catch (IOException e)
        {
            throw source.Failed(e);
        }

        source.Warn($"{Messages.Quote(Path.GetFileName(prj))} holds no coordinate system as WKT, so it is not used");
        return null;
    }
}
