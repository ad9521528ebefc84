using Viscount.Events;
using Viscount.Mesh;
using Viscount.Planning;

namespace Viscount.Partitions;

/// <summary>Builds the regions from which single segments are seen, each segment in several pieces.</summary>
/// <remarks>
/// A piece's tree needs only the critical rays whose lines meet that piece. With ℓ pieces that share m rays equally,
/// each tree has O(m²/ℓ²) cells, so all have O(m²/ℓ), and a query asks up to ℓ of them.
/// </remarks>
internal sealed class RegionBuilder(Structures structures, int[] segments, int pieces, CancellationToken cancellation)
{
    // Each piece repeats the walls in view, so pieces save memory only on a tree that is this large for its edges.
    private const double BytesPerEdgeWorthDividing = 400;

    private readonly Segment[] _scene = structures.Segments;
    private bool _piecesWouldHelp;

    public Regions Build()
    {
        var locator = structures.Locator(cancellation);
        var budget = new TreeBudget("The targets' regions", structures.MemoryLimit, 2 * locator.Bytes, Remedy);

        // The parts that get a tree: the segments themselves, or their pieces in a mesh of their own.
        int[][] parts = Array.ConvertAll(segments, s => _scene[s].IsPoint ? [] : new[] { s });
        var survey = Survey(locator, parts, budget);
        if (pieces > 1 && parts.Any(own => own.Length > 0))
        {
            List<Segment> all = [.. _scene];
            var divisions = parts.SelectMany(own => own)
                .Distinct()
                .ToDictionary(s => s, s => Divide(s, survey.Rays[s], locator.Mesh.Vertices, all));
            locator = new PointLocator(Triangulation.Build(
                [.. all], [.. divisions.Values.OrderBy(d => d.FirstPiece)], structures.MemoryLimit, cancellation));
            parts = Array.ConvertAll(
                parts,
                own => own.SelectMany(s => Enumerable.Range(divisions[s].FirstPiece, divisions[s].Pieces)).ToArray());
            survey = Survey(locator, parts, budget);
        }

        var (writer, firstTree) = (new TreeWriter(keepsSets: false), new int[segments.Length + 1]);
        for (int i = 0; i < segments.Length; firstTree[++i] = writer.Trees)
        {
            foreach (var (done, part) in parts[i].Index())
            {
                GrowTree(survey, part, segments[i], parts[i].Length - done, writer, budget);
            }

            // Half of what the segments so far foretell, since they differ a good deal.
            budget.CheckTree(i < 8 ? 0 : 0.5 * writer.Bytes * segments.Length / (i + 1));
        }

        return new(writer.Finish(survey.Edges.Lines), firstTree, pieces);
    }

    private string Remedy(double excess) =>
        $"try {(_piecesWouldHelp ? $"{Math.Ceiling(2 * pieces * excess)} pieces or more, " : pieces > 1 ? "fewer pieces, " : "")}fewer targets, or the layout occluders";

    private void GrowTree(
        Surroundings survey, int part, int segment, int partsLeft, TreeWriter writer, TreeBudget budget)
    {
        // The counter is to see this part alone.
        survey.OnlyTarget[part] = part;
        var fragments = survey.Edges.Fragments(survey.Walls[part], survey.Rays[part]);
        var grower = new TreeGrower(
            survey.Edges.Lines, survey.Counter, bounds => bounds.Low == bounds.High ? bounds : null, cancellation);
        if (budget.NeedsSurvey(fragments.Count))
        {
            double bytes = grower.Survey(fragments, segment, keepsSets: false);
            _piecesWouldHelp = bytes > BytesPerEdgeWorthDividing * fragments.Count;
            budget.CheckTree(writer.Bytes + (partsLeft * bytes));
        }

        grower.Grow(fragments, segment, writer, budget.CheckTree);
        survey.OnlyTarget[part] = -1;
    }

    private Surroundings Survey(PointLocator locator, int[][] parts, TreeBudget budget)
    {
        int[] all = [.. parts.SelectMany(own => own).Distinct()];
        int[] none = [.. locator.Mesh.Vertices.Segments.Select(_ => -1)], targetOf = [.. none];
        Array.ForEach(all, part => targetOf[part] = part);
        var edges = new CriticalEdges(locator, targetOf, cancellation);

        // The rays of the first few foretell whether it is worth finding what all the others see.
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
        return new(edges, walls, rays.ToLookup(ray => ray.Target), new PieceCounter(locator, edges.Lines, none), none);
    }

    /// <summary>
    /// Appends the cutters that give a segment's pieces equal shares of its rays' lines. Where to cut bears on size
    /// alone.
    /// </summary>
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
        bool level = Math.Abs(dx) >= Math.Abs(dy);
        var (last, end, first) = level ? (a.X, b.X, all.Count) : (a.Y, b.Y, all.Count);
        all.Add(default);
        for (long piece = 1, count = Math.Min(pieces, meetings.Length - 1); piece < count; piece++)
        {
            long i = piece * (meetings.Length - 1) / count;
            double t = (meetings[i] + meetings[i + 1]) / 2, cut = level ? a.X + (t * dx) : a.Y + (t * dy);
            if (Math.Min(last, end) < cut && cut < Math.Max(last, end))
            {
                all.Add(level ? new(cut, 0, cut, 1) : new(0, cut, 1, cut));
                last = cut;
            }
        }

        return new(s, first, all.Count - first);
    }

    /// <summary>
    /// For each part, the walls that it sees and its rays; and a counter of whichever parts are set in OnlyTarget.
    /// </summary>
    private sealed record Surroundings(
        CriticalEdges Edges,
        Dictionary<int, HashSet<int>> Walls,
        ILookup<int, Ray> Rays,
        PieceCounter Counter,
        int[] OnlyTarget);
}
