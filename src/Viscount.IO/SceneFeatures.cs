using Viscount.IO.Features;

namespace Viscount.IO;

/// <summary>
/// What a scene leaves out of its file: each object's attributes, and which of its lines bound areas.
/// </summary>
/// <remarks>
/// Give it as <see cref="ReadOptions.Features"/> to have it filled, and then to <see cref="ExposureFile"/>. It holds
/// the last scene that was read with it; an index file leaves it empty. Memory is linear. Not thread-safe.
/// </remarks>
public sealed class SceneFeatures
{
    private readonly Dictionary<string, string> _names = [];

    /// <summary>For each object, its geometry as it was read, before any snapping, and its attributes.</summary>
    internal List<(Shape Shape, FeatureField[] Fields)> Objects { get; } = [];

    /// <summary>The attributes in the order of their first use, each with the type that the file declares.</summary>
    internal OrderedDictionary<string, string?> Columns { get; } = [];

    internal void Clear()
    {
        _names.Clear();
        Objects.Clear();
        Columns.Clear();
    }

    /// <summary>Adds a reader's current feature to an object, which is the next one or an earlier one.</summary>
    internal void Add(int number, FeatureReader reader)
    {
        var fields = new FeatureField[reader.Values.Count];
        for (int i = 0; i < fields.Length; i++)
        {
            var (field, type) = (reader.Values[i], reader.Types?[i]);
            if (_names.TryAdd(field.Name, field.Name))
            {
                Columns.Add(field.Name, type);
            }

            field = field with { Name = _names[field.Name] };
            fields[i] = reader.IsNull(i) ? field with { Text = null } : FieldTypes.Apply(field, type);
        }

        if (number == Objects.Count)
        {
            Objects.Add((new(), fields));
        }

        // An object made of several rows has the values on which they agree.
        var (shape, earlier) = Objects[number];
        for (int i = 0; i < Math.Min(fields.Length, earlier.Length); i++)
        {
            earlier[i] = earlier[i] == fields[i] ? earlier[i] : earlier[i] with { Text = null };
        }

        shape.Add(reader.Pieces.Count > 0 ? reader.Footprint : reader.Shape);
    }
}
