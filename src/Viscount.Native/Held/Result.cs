namespace Viscount.Native;

/// <summary>An answer whose size a caller cannot know beforehand. Its fields are copied out when asked for.</summary>
internal sealed class Result(Func<Field, FieldWriter, bool> write) : IHasFields
{
    public static Result Of(int[][] lists) => new((field, writer) => field switch
    {
        Field.Offsets => writer.Offsets(lists.Select(list => list.Length)),
        Field.Seen => writer.Joined<int>(lists),
        _ => false,
    });

    public static Result Of(Isovist[] isovists)
    {
        var shapes = new Lazy<byte[][]>(() => Array.ConvertAll(isovists, isovist => Table.Wkb(isovist.Polygons)));
        return new((field, writer) => field switch
        {
            Field.Measures => writer.Each(isovists.Select(each =>
                new CMeasures(each.Area, each.Perimeter, each.Outline.Count, each.Targets.Count, each.IsCut ? 1 : 0))),
            Field.PointOffsets => writer.Offsets(isovists.Select(isovist => isovist.Outline.Count)),
            Field.Points => writer.Joined(isovists.Select(isovist => isovist.Outline)),
            Field.Offsets => writer.Offsets(isovists.Select(isovist => isovist.Targets.Count)),
            Field.Seen => writer.Joined(isovists.Select(isovist => isovist.Targets)),
            Field.Angles => writer.Joined(isovists.Select(isovist => isovist.Degrees)),
            Field.ShapeOffsets => writer.Offsets(shapes.Value.Select(shape => shape.Length)),
            Field.Shapes => writer.Joined<byte>(shapes.Value),
            _ => false,
        });
    }

    public static Result Of(IList<string> warnings, double[]? heights = null) => new((field, writer) => field switch
    {
        Field.Warnings => writer.Text(warnings),
        Field.Heights when heights is not null => writer.Span<double>(heights),
        _ => false,
    });

    public static Result Of(Route route)
    {
        var paths = Enumerable.Range(0, route.Legs.Count).Select(route.PathOf);
        return new((field, writer) => field switch
        {
            Field.Length => writer.Span(route.Length),
            Field.Legs => writer.Each(route.Legs.Select(leg => new CLeg(leg.From, leg.To, leg.Count))),
            Field.Sightings => writer.Each(
                route.Sightings.Select(s => new CSighting(s.From, s.To, s.Target, s.FirstLeg, s.LastLeg))),
            Field.PointOffsets => writer.Offsets(paths.Select(path => path.Length)),
            Field.Points => writer.Joined(paths),
            _ => false,
        });
    }

    public static Result Of(Cover cover) => new((field, writer) => field switch
    {
        Field.Chosen => writer.Each(cover.Chosen),
        Field.Angles => writer.Each(cover.Views.Select(view => view.Bearing)),
        Field.Gains => writer.Each(cover.Gains),
        Field.Seen => writer.Each(cover.Covered),
        Field.Missed => writer.Each(cover.Missed),
        Field.Unseen => writer.Each(cover.Unseen),
        Field.Proof => writer.Span<long>(cover.Wanted, cover.LowerBound, cover.UpperBound),
        _ => false,
    });

    public bool Write(Field field, FieldWriter writer) => write(field, writer);
}
