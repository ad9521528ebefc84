using Viscount.IO.Features;
using Viscount.IO.Reading;
using Viscount.IO.Text;

namespace Viscount.IO;

/// <summary>Reads heights from the cells of a table that is already in memory, just as from a file's fields.</summary>
public static class HeightFields
{
    /// <summary>A height for each row, in a scene's unit; NaN where a row has none and there is no default.</summary>
    /// <param name="rows">The text of each row's height and of its number of levels. Either may be null.</param>
    /// <param name="scene">Any scene in the unit that is wanted.</param>
    /// <param name="options">
    /// The names of the two fields, of which at least one is needed, the other options for heights, and who is warned.
    /// </param>
    /// <exception cref="ArgumentException">The options name neither field.</exception>
    /// <exception cref="InputException">A cell is not a height, or its unit cannot be converted.</exception>
    public static double[] Read(IEnumerable<(string? Height, string? Levels)> rows, Scene scene, ReadOptions options)
    {
        ArgumentNullException.ThrowIfNull(rows);
        ArgumentNullException.ThrowIfNull(scene);
        ArgumentNullException.ThrowIfNull(options);
        using var reader = new Rows(rows.GetEnumerator(), options);
        var heights = SceneHeights.For(new Source(options), reader, options)
            ?? throw new ArgumentException("The options name no field.", nameof(options));
        while (reader.Next())
        {
            heights.Add(1, reader.Values, Blocking.Both);
        }

        return heights.In(scene, allowsMissing: true);
    }

    private sealed class Rows(IEnumerator<(string? Height, string? Levels)> rows, ReadOptions options) : FeatureReader
    {
        public override string Place => $"row {Position}";

        protected override bool ReadFeature()
        {
            bool found = rows.MoveNext();
            Values.Add(new(options.HeightField ?? "", found ? rows.Current.Height : null));
            Values.Add(new(options.LevelsField ?? "", found ? rows.Current.Levels : null));
            return found;
        }
    }
}
