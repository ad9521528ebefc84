using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Reading;

/// <summary>Turns features into observers.</summary>
internal static class ObserverPoints
{
    /// <summary>
    /// The points of all features, in a scene's coordinate system if one is given. While a point is current, so is its
    /// feature in the reader.
    /// </summary>
    public static IEnumerable<Point> Of(Source input, FeatureReader reader, Scene? scene)
    {
        var skipped = new Tally();
        bool hasLines = false;

        // Stations lie on lines that are in the scene's system already.
        var transform = scene is null || reader is StepReader ? null : new ObserverTransform(input, reader, scene);
        while (reader.Next())
        {
            if (reader.Shape.Points.Count == 0)
            {
                skipped.Add(reader);
                hasLines |= reader.Shape.Segments.Count > 0;
            }

            foreach (var point in reader.Shape.Points)
            {
                yield return transform?.Apply(point) ?? point;
            }
        }

        transform?.CheckSystem();
        if (skipped.Count > 0)
        {
            if (skipped.Count == reader.Count)
            {
                throw input.Error(
                    null,
                    "none of its features is a point; give the observers as points"
                        + (hasLines ? ", or take them along its lines with --step D" : ""));
            }

            string advice = hasLines ? "; --step D takes observers along lines" : "";
            input.Warn($"skipped {skipped.Describe("with no points")}{advice}");
        }
    }
}
