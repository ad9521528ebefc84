using Viscount.Engines;
using Viscount.Events;
using Viscount.Geometry;
using Viscount.Mesh;

namespace Viscount.Partitions;

/// <summary>
/// The portion of a wall or critical ray that lies in one cell of the tree. An end is interior if it is not on that
/// cell's boundary.
/// </summary>
internal readonly record struct Fragment(
    int Line,
    Corner From,
    Corner To,
    bool FromIsInterior,
    bool ToIsInterior,
    int Target = -1,
    int Left = 0,
    int Right = 0)
{
    public bool IsWall => Target < 0;
}

/// <summary>The walls and critical rays across which the view of some targets changes.</summary>
internal sealed class CriticalEdges(PointLocator locator, int[]? targetOf, CancellationToken cancellation)
{
    // Covers a ray, its line, and its fragments: those in the cells on one path of the tree, and those not yet
    // garbage-collected.
    private const int BytesPerRay = 1400;

    // The total size is predicted once this many vertices have been searched, or this many rays found.
    private const int SampleVertices = 400;
    private const int SampleRays = 100_000;

    // Below this many rays their crossings are not estimated: TreeGrower.EstimateBytes predicts the size better, and
    // takes only seconds.
    private const int FewRays = 400_000;

    private readonly Triangulation _mesh = locator.Mesh;
    private readonly Dictionary<int, int> _wallLines = [];
    private readonly Dictionary<(int From, int Through), (int Line, Corner From, Corner To)> _rayLines = [];

    public LineTable Lines { get; } = ConvexCell.NewTable(locator.Mesh.Vertices);

    /// <summary>
    /// For each of some segments, the walls that can be seen from it. The others change no view of it.
    /// </summary>
    public HashSet<int>[] WallsSeenFrom(int[] segments, int wallCount)
    {
        var beams = new WeakVisibility(_mesh);
        return Array.ConvertAll(WeakVisibility.HalfEdgesBeside(_mesh, segments), halfEdges =>
        {
            cancellation.ThrowIfCancellationRequested();
            HashSet<int> labels = [.. halfEdges.Select(halfEdge => _mesh.Sides[~_mesh.Exit(halfEdge)].Label)];
            long steps = long.MaxValue;
            halfEdges.ForEach(halfEdge => beams.Collect(halfEdge, labels, ref steps));
            return labels.SelectMany(_mesh.Labels.SegmentsOf).Where(segment => segment < wallCount).ToHashSet();
        });
    }

    /// <summary>Finds the rays that start at the ends of some walls.</summary>
    /// <param name="walls">Segment numbers.</param>
    /// <param name="check">
    /// Called with the predicted bytes of the rays and their predicted number of crossings. It throws to stop the
    /// search.
    /// </param>
    public List<Ray> FindRays(IEnumerable<int> walls, Action<double, double> check)
    {
        HashSet<int> searched =
        [
            .. walls.SelectMany(s => _mesh.Vertices.Ends[(2 * s)..((2 * s) + 2)])
                .Where(vertex => vertex >= VertexTable.Corners),
        ];
        int[] shuffled = [.. searched.OrderBy(vertex => (uint)vertex * 0x9E3779B1)];
        var (finder, rays, sampled) = (new RayFinder(locator, targetOf), new List<Ray>(), false);
        for (int done = 1; done <= shuffled.Length; done++)
        {
            cancellation.ThrowIfCancellationRequested();
            finder.AddFrom(shuffled[done - 1], searched, rays);
            if (!sampled && (done == SampleVertices || rays.Count > SampleRays))
            {
                double all = (double)rays.Count * shuffled.Length / done;
                double crossings = done < 8 || all < FewRays ? 0 : RayCrossings.Share(_mesh, rays) * all * all / 2;
                check(all * BytesPerRay, crossings);
                sampled = true;
            }

            check((double)rays.Count * BytesPerRay, 0);
        }

        return rays;
    }

    public List<Fragment> Fragments(IEnumerable<int> walls, IEnumerable<Ray> rays)
    {
        var segments = _mesh.Vertices.Segments;
        List<Fragment> fragments = [.. walls.Where(s => !segments[s].IsPoint).Order()
            .Select(s => new Fragment(
                LineOf(s), Lines.Add(new Site(segments[s].A)), Lines.Add(new Site(segments[s].B)), true, true))];
        foreach (var ray in rays)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!_rayLines.TryGetValue((ray.From, ray.Through), out var made))
            {
                int line = Lines.Add(_mesh.Vertices.Points[ray.From], _mesh.Vertices[ray.Through]);
                made = (line, Lines.Add(_mesh.Vertices[ray.From]), EndOf(ray.End, line));
                _rayLines[(ray.From, ray.Through)] = made;
            }

            bool endIsInterior = ray.End.Wall != _mesh.Labels.Frame;
            fragments.Add(new(made.Line, made.From, made.To, true, endIsInterior, ray.Target, ray.Left, ray.Right));
        }

        return fragments;
    }

    private Corner EndOf(Stop end, int line) =>
        end.HalfEdge >= 0
            ? Lines.Add(_mesh.Vertices[_mesh.HalfEdges[end.HalfEdge].Apex])
            : Lines.Meet(line, end.Wall == _mesh.Labels.Frame ? end.Right : LineOf(WallAmong(end.Wall)));

    /// <summary>
    /// The last segment in a wall label. It is always one of the scene's segments, and never a part of a divided
    /// target.
    /// </summary>
    private int WallAmong(int label)
    {
        while (label > _mesh.Labels.Frame)
        {
            label = _mesh.Labels.Split(label).Others;
        }

        return label;
    }

    private int LineOf(int wall) =>
        _wallLines.TryGetValue(wall, out int line)
            ? line
            : _wallLines[wall] = Lines.Add(_mesh.Vertices.Segments[wall].A, new Site(_mesh.Vertices.Segments[wall].B));
}
