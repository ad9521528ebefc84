using Viscount.Events;
using Viscount.Mesh;
using Viscount.Planning;

namespace Viscount.Partitions;

/// <summary>
/// Builds the region from which each of some segments is seen, as one tree for each part of the segment.
/// </summary>
/// <remarks>
/// A part's tree needs only the critical rays whose lines meet that part. With ℓ parts that share m rays equally, each
/// tree has O(m²/ℓ²) cells, so all have O(m²/ℓ), and a query searches up to ℓ of them.
/// </remarks>
internal sealed class RegionBuilder(
    Structures structures, int[] segments, int partCount, CancellationToken cancellation)
{
    // Each part's tree repeats the walls in view, so more parts save memory only if a tree has this many bytes for each
    // of its edges.
    private const double BytesPerEdgeWorthDividing = 400;

    private readonly Segment[] _scene = structures.Segments;
    private bool _morePartsWouldHelp;

    public Regions Build()
    {
        var locator = structures.Locator(cancellation);
        var budget = new TreeBudget("The targets' regions", structures.Room, 2 * locator.Bytes, Remedy);

        // Each part gets a tree. At first a segment is its own only part; dividing it needs a second mesh, with a
        // vertex at each cut.
        int[][] parts = Array.ConvertAll(segments, s => _scene[s].IsPoint ? [] : new[] { s });
        var surroundings = FindSurroundings(locator, parts, budget);
        if (partCount > 1 && parts.Any(own => own.Length > 0))
        {
            List<Segment> all = [.. _scene];
            var divisions = parts.SelectMany(own => own)
                .Distinct()
                .ToDictionary(s => s, s => Divide(s, surroundings.Rays[s], locator.Mesh.Vertices, all));
            locator = new PointLocator(Triangulation.Build(
                [.. all], [.. divisions.Values.OrderBy(d => d.FirstPart)], structures.Room, cancellation));
            parts = Array.ConvertAll(
                parts,
                own => own.SelectMany(s => Enumerable.Range(divisions[s].FirstPart, divisions[s].Parts)).ToArray());
            surroundings = FindSurroundings(locator, parts, budget);
        }

        var (writer, firstTree) = (new TreeWriter(keepsSets: false), new int[segments.Length + 1]);
        for (int i = 0; i < segments.Length; firstTree[++i] = writer.Trees)
        {
            foreach (var (done, part) in parts[i].Index())
            {
                GrowTree(surroundings, part, segments[i], parts[i].Length - done, writer, budget);
            }

            // Extrapolates from the segments so far, and halves the result because segments differ widely.
            budget.CheckTree(i < 8 ? 0 : 0.5 * writer.Bytes * segments.Length / (i + 1));
        }

        return new(writer.Finish(surroundings.Edges.Lines), firstTree, partCount);
    }

    private string Remedy(double excess)
    {
        // Messages call parts "pieces", after the option that sets their number.
        string aboutParts = _morePartsWouldHelp ? $"{Math.Ceiling(2 * partCount * excess)} pieces or more, "
            : partCount > 1 ? "fewer pieces, "
            : "";
        return $"try {aboutParts}fewer targets, or the layout occluders";
    }

    private void GrowTree(
        Surroundings surroundings, int part, int segment, int partsLeft, TreeWriter writer, TreeBudget budget)
    {
        // Makes this part the only target that the piece counter counts.
        surroundings.OnlyTarget[part] = part;
        var fragments = surroundings.Edges.Fragments(surroundings.Walls[part], surroundings.Rays[part]);
        static Bracket? IfExact(Bracket bounds) => bounds.Low == bounds.High ? bounds : null;
        var grower = new TreeGrower(surroundings.Edges.Lines, surroundings.Counter, IfExact, cancellation);
        if (budget.MightNotFit(fragments.Count))
        {
            double bytes = grower.EstimateBytes(fragments, segment, keepsSets: false);
            _morePartsWouldHelp = bytes > BytesPerEdgeWorthDividing * fragments.Count;
            budget.CheckTree(writer.Bytes + (partsLeft * bytes));
        }

        grower.Grow(fragments, segment, writer, budget.CheckTree);
        surroundings.OnlyTarget[part] = -1;
    }

    private Surroundings FindSurroundings(PointLocator locator, int[][] parts, TreeBudget budget)
    {
        int[] all = [.. parts.SelectMany(own => own).Distinct()];
        int[] none = [.. locator.Mesh.Vertices.Segments.Select(_ => -1)], targetOf = [.. none];
        Array.ForEach(all, part => targetOf[part] = part);
        var edges = new CriticalEdges(locator, targetOf, cancellation);

        // Extrapolates from the rays of the first few parts, so as to refuse early if those of all parts will not fit.
        const int Few = 3;
        if (all.Length > Few)
        {
            var first = new CriticalEdges(
                locator,
                Array.ConvertAll(targetOf, part => all.AsSpan(0, Few).Contains(part) ? part : -1),
                cancellation);
            first.FindRays(
                first.WallsSeenFrom(all[..Few], _scene.Length).SelectMany(seen => seen),
                (bytes, _) => budget.CheckRays(0.25 * bytes * all.Length / Few, 0));
        }

        var walls = all.Zip(edges.WallsSeenFrom(all, _scene.Length)).ToDictionary();
        var rays = edges.FindRays(walls.Values.SelectMany(seen => seen), (bytes, _) => budget.CheckRays(bytes, 0));
        return new(edges, walls, rays.ToLookup(ray => ray.Target), new PieceCounter(locator, none), none);
    }

    /// <summary>
    /// Divides a segment into parts that are met by equally many of its rays' lines, and appends a horizontal or
    /// vertical segment whose line marks each cut.
    /// </summary>
    /// <remarks>
    /// The positions of the cuts affect only the trees' size, never an answer, so plain floating point is enough. The
    /// 10⁻⁹ is no error bound: it only leaves out the many lines that pass through the segment's own ends.
    /// </remarks>
    private Division Divide(int s, IEnumerable<Ray> rays, VertexTable vertices, List<Segment> all)
    {
        var (a, b) = _scene[s];
        double dx = b.X - a.X, dy = b.Y - a.Y;
        double Along(Ray ray)
        {
            Point p = vertices.Points[ray.From], q = vertices.Points[ray.Through];
            return (((p.X - a.X) * (q.Y - p.Y)) - ((p.Y - a.Y) * (q.X - p.X)))
                / ((dx * (q.Y - p.Y)) - (dy * (q.X - p.X)));
        }

        double[] meetings = [0, .. rays.Select(Along).Where(t => t is > 1e-9 and < 1 - 1e-9).Order(), 1];
        bool horizontal = Math.Abs(dx) >= Math.Abs(dy);
        var (last, end, first) = horizontal ? (a.X, b.X, all.Count) : (a.Y, b.Y, all.Count);
        all.Add(default);
        for (long part = 1, count = Math.Min(partCount, meetings.Length - 1); part < count; part++)
        {
            long i = part * (meetings.Length - 1) / count;
            double t = (meetings[i] + meetings[i + 1]) / 2, cut = horizontal ? a.X + (t * dx) : a.Y + (t * dy);
            if (Math.Min(last, end) < cut && cut < Math.Max(last, end))
            {
                all.Add(horizontal ? new(cut, 0, cut, 1) : new(0, cut, 1, cut));
                last = cut;
            }
        }

        return new(s, first, all.Count - first);
    }

    /// <summary>
    /// For each part, the walls visible from it and its critical rays. The counter counts only the parts that are set
    /// in OnlyTarget.
    /// </summary>
    private sealed record Surroundings(
        CriticalEdges Edges,
        Dictionary<int, HashSet<int>> Walls,
        ILookup<int, Ray> Rays,
        PieceCounter Counter,
        int[] OnlyTarget);
}
