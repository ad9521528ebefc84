using System.Text.Json;

namespace Viscount.Storage;

/// <summary>
/// A kind of index. A new one is a subclass that adds and reads its sections, and an item in <see cref="Known"/>.
/// </summary>
internal abstract class IndexKind(string name)
{
    /// <summary>The name in a file's header and after <c>--kind</c>.</summary>
    public string Name => name;

    public static IndexKind[] Known => [SampleKind.Instance, .. PartitionKind.All];

    public static IndexKind? Named(Tag tag) => Array.Find(Known, kind => Tag.Of(kind.Name) == tag);

    /// <summary>Checks the kind's own sections, and writes the properties that summarise them.</summary>
    public abstract void Describe(IndexFile file, Utf8JsonWriter json);
}
