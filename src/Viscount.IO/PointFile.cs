using Viscount.IO.Text;

namespace Viscount.IO;

/// <summary>Reads points as targets, from any file that observers are read from.</summary>
public static class PointFile
{
    /// <summary>
    /// The points in the rest of a stream, which is left open. A column named height gives their heights.
    /// </summary>
    /// <param name="stream">The file.</param>
    /// <param name="scene">The scene, into whose coordinate system and unit they are converted.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="height">The height of a point that has none, or null for the ground.</param>
    /// <exception cref="InputException">The file does not hold points, or holds too many.</exception>
    public static TargetPoints Read(Stream stream, Scene scene, ReadOptions? options = null, double? height = null)
    {
        options = (options ?? new()) with { Scene = scene };
        using var reader = new ObserverReader(stream, options, null, null, areTargets: true);
        var (places, heights) = (new List<Point>(), new List<double>());
        foreach (var row in reader.Read())
        {
            places.Add(row.At);
            heights.Add(row.View?.Eye ?? height ?? double.NaN);
            if (places.Count > TargetPoints.MaxCount)
            {
                throw new Source(options)
                    .Error(null, $"it has over {TargetPoints.MaxCount:N0} points, the limit; give fewer");
            }
        }

        return new(scene, [.. places], [.. heights]);
    }
}
