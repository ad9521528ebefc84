using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Reading;

/// <summary>Turns features into observers.</summary>
internal static class ObserverPoints
{
    /// <summary>The points of all features. While a point is current, so is its feature in the reader.</summary>
    public static IEnumerable<Point> Of(Source input, FeatureReader reader)
    {
        var skipped = new Tally();
        while (reader.Next())
        {
            if (reader.Shape.Points.Count == 0)
            {
                skipped.Add(reader);
            }

            foreach (var point in reader.Shape.Points)
            {
                yield return point;
            }
        }

        if (skipped.Count > 0)
        {
            if (skipped.Count == reader.Count)
            {
                throw input.Error(null, "none of its features is a point; give the observers as points");
            }

            input.Warn($"skipped {skipped.Describe("with no points")}");
        }
    }
}
