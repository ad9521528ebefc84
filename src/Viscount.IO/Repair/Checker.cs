using System.Globalization;

namespace Viscount.IO.Repair;

/// <summary>
/// Finds what makes exact answers surprising. Only distances are rounded; whether segments meet is exact.
/// </summary>
internal static class Checker
{
    /// <summary>
    /// The greatest power of ten that is at most a hundredth of the median length; 0 if no segment has a length.
    /// </summary>
    public static double DefaultTolerance(Scene scene)
    {
        double[] lengths =
            [.. scene.SegmentArray.Select(s => Ruler.Length(scene.Units, s)).Where(length => length > 0)];
        Array.Sort(lengths);
        return lengths.Length == 0 ? 0
            : double.Parse(
                FormattableString.Invariant($"1e{(int)Math.Floor(Math.Log10(lengths[lengths.Length / 2])) - 2}"),
                CultureInfo.InvariantCulture);
    }

    /// <summary>
    /// The gaps, and then the rest by segment, streamed. A scene past the limit is refused by the call itself.
    /// </summary>
    public static IEnumerable<SceneFinding> Find(
        Scene scene, double tolerance, string name, Action<int>? progress = null)
    {
        var network = new Network(scene, name);
        return (tolerance > 0 ? Gaps(network, tolerance) : []).Concat(Contacts(network, tolerance, progress));
    }

    /// <summary>
    /// For each vertex the nearest wall that it misses. Two vertices that miss each other give one gap.
    /// </summary>
    public static List<SceneFinding> Gaps(Network network, double tolerance)
    {
        var (gaps, facing) = (new List<SceneFinding>(), new HashSet<(Vertex From, Vertex To)>());
        network.Foresee(tolerance);
        foreach (var v in network.Vertices)
        {
            if (network.Missed(v, network.Near(v, tolerance), tolerance) is not [_, ..] missed)
            {
                continue;
            }

            var ruler = network.From(v.At);
            int wall = missed.MinBy(t => ruler.To(network[t]));
            var end = network.Ends(wall).MinBy(end => ruler.To(end.At))!;
            if (ruler.To(end.At) <= tolerance)
            {
                facing.Add((v, end));
            }

            if (!facing.Contains((end, v)))
            {
                gaps.Add(new(SceneFindingKind.Gap, v.At, v.Segments[0], wall, ruler.To(network[wall])));
            }
        }

        return gaps;
    }

    private static IEnumerable<SceneFinding> Contacts(Network network, double tolerance, Action<int>? progress)
    {
        var (segments, units) = (network.Scene.SegmentArray, network.Scene.Units);
        for (int s = 0; s < segments.Length; s++)
        {
            progress?.Invoke(s);
            if (segments[s].IsPoint)
            {
                yield return new(SceneFindingKind.ZeroLength, segments[s].A, s, s, 0);
                continue;
            }

            foreach (int t in network.After(s))
            {
                if (Contact.Overlap(segments[s], segments[t]) is { } shared)
                {
                    var kind = Contact.Ordered(segments[s]) == Contact.Ordered(segments[t])
                        ? SceneFindingKind.Duplicate
                        : SceneFindingKind.Overlap;
                    yield return new(kind, Ruler.Middle(shared.A, shared.B), s, t, Ruler.Length(units, shared));
                }
                else if (Contact.Cross(segments[s], segments[t]))
                {
                    var at = Contact.Crossing(segments[s], segments[t]);
                    yield return new(SceneFindingKind.Crossing, at, s, t, 0);
                    foreach (var (end, stub, wall) in new[]
                    {
                        (segments[s].A, s, t),
                        (segments[s].B, s, t),
                        (segments[t].A, t, s),
                        (segments[t].B, t, s),
                    })
                    {
                        if (tolerance > 0 && network.From(end).To(at) is var length && length <= tolerance)
                        {
                            yield return new(SceneFindingKind.Stub, end, stub, wall, length);
                        }
                    }
                }
            }
        }
    }
}
