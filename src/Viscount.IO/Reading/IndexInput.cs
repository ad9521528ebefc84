using Viscount.IO.Text;
using Viscount.Storage;

namespace Viscount.IO.Reading;

/// <summary>Recognises an index file where a scene is expected.</summary>
internal static class IndexInput
{
    public const string Extension = ".vcx";

    /// <summary>Looks at the start of a stream, and replaces the stream by one that starts there again.</summary>
    public static bool Starts(ref Stream stream, ReadOptions? options) =>
        IndexHeader.Starts(RewoundStream.Peek(ref stream, IndexHeader.TellingBytes, new Source(options)));

    /// <summary>Reads a scene, and the index around it if there is one, which the caller disposes of.</summary>
    public static Scene Read(Stream stream, ReadOptions? options, int? threads, out IndexFile? index)
    {
        index = null;
        options?.Features?.Clear();
        var source = new Source(options);
        string name = source.Name;
        if (!Starts(ref stream, options)
            && !(options?.Format is null && name.EndsWith(Extension, StringComparison.OrdinalIgnoreCase)))
        {
            return SceneBuilder.Read(stream, source, options);
        }

        try
        {
            index = IndexFile.Open(stream, name, threads);
            if (options?.IdField is { } id)
            {
                source.Warn(
                    $"an index keeps the names that it was built with, so the field {Messages.Quote(id)} is not used");
            }

            if (options is { Hatches: true })
            {
                source.Warn("an index keeps the lines that it was built with; ask for hatches when building it");
            }

            if (options is { Layer: not null } or { Doors: not Doors.AsSaved })
            {
                source.Warn("an index keeps the layers and doors that it was built with; choose them when building it");
            }

            if (options is { AsksForHeights: true } or { AsksForGround: true })
            {
                const string Problem = "an index keeps the heights that it was built with";
                source.Warn(index.Scene.HasHeights
                    ? $"{Problem}, so the options for heights and the ground are not used"
                    : throw source.Error(
                        null, $"{Problem}, and this has none; give --heights with the scene's own file"));
            }

            if (options?.Clip is not null)
            {
                throw source.Error(null, "an index keeps its whole scene; give --clip with the scene's own file");
            }

            if (options?.Snap > 0)
            {
                source.Warn(
                    "an index keeps the scene that it was built with, so it is not snapped; snap when building it");
            }

            return SceneUnits.Restore(index.Scene, source, options);
        }
        catch (IndexFileException e)
        {
            index?.Dispose();
            throw new InputException(name, null, e.Problem, e);
        }
        catch (InputException)
        {
            index?.Dispose();
            throw;
        }
    }
}
