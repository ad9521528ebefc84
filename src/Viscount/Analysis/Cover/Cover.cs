using Viscount.Analysis;

namespace Viscount;

/// <summary>
/// A few of some candidate observers that together see the targets, with a proof of how good they are.
/// </summary>
/// <remarks>
/// A target is covered if a chosen candidate sees <b>some part</b> of it, however small. Finding the very fewest is
/// NP-hard, so the search takes a bounded number of steps, and <see cref="LowerBound"/> and <see cref="UpperBound"/>
/// say how far from the best the answer can be. It is never worse than greedy choice. Immutable and thread-safe.
/// </remarks>
public sealed class Cover
{
    /// <summary>The most candidates, and the most cells in a grid of them.</summary>
    public const int MaxCandidates = 10_000_000;

    private Cover(
        Visibility visibility,
        ReadOnlySpan<Point> candidates,
        ReadOnlySpan<View> views,
        Sightings seen,
        CoverSolution solution,
        List<int>? owners)
    {
        (Scene, By, LowerBound, UpperBound) = (visibility.Scene, visibility.By, solution.Lower, solution.Upper);
        var (places, ownViews) = (new Point[solution.Sets.Length], new View[solution.Sets.Length]);
        var (gains, isCovered) = (new int[places.Length], new bool[seen.Seeable.Length]);
        for (int i = 0; i < places.Length; i++)
        {
            int candidate = solution.Sets[i];
            (places[i], ownViews[i]) = (candidates[candidate], views[views.Length == 1 ? 0 : candidate]);
            foreach (int element in seen.System.Sets[candidate])
            {
                gains[i] += isCovered[element] ? 0 : 1;
                isCovered[element] = true;
            }
        }

        (Chosen, Places, Views, Gains) =
            (Array.ConvertAll(solution.Sets, set => owners?[set] ?? set), places, ownViews, gains);
        Covered = [.. seen.Seeable.Where((_, element) => isCovered[element])];
        Missed = [.. seen.Seeable.Where((_, element) => !isCovered[element])];
        Unseen = seen.Unseen;
        Wanted = solution.Wanted;
    }

    /// <summary>The scene.</summary>
    public Scene Scene { get; }

    /// <summary>Whether the targets are segments, objects or points.</summary>
    public CountBy By { get; }

    /// <summary>The chosen candidates' positions among all. Each adds at least as much as any after it would.</summary>
    public IReadOnlyList<int> Chosen { get; }

    /// <summary>For each of <see cref="Chosen"/>, where it stands.</summary>
    public IReadOnlyList<Point> Places { get; }

    /// <summary>For each of <see cref="Chosen"/>, its view.</summary>
    public IReadOnlyList<View> Views { get; }

    /// <summary>For each of <see cref="Chosen"/>, how many targets it sees that none before it does. Above 0.</summary>
    public IReadOnlyList<int> Gains { get; }

    /// <summary>The targets that a chosen candidate sees, ascending.</summary>
    public IReadOnlyList<int> Covered { get; }

    /// <summary>The targets that only candidates who were not chosen see, ascending.</summary>
    public IReadOnlyList<int> Missed { get; }

    /// <summary>The targets that no candidate sees, ascending.</summary>
    public IReadOnlyList<int> Unseen { get; }

    /// <summary>The number of targets that <see cref="CoverOptions.Share"/> comes to.</summary>
    public int Wanted { get; }

    /// <summary>It is proven that no fewer of the candidates than this see <see cref="Wanted"/> targets.</summary>
    public int LowerBound { get; }

    /// <summary>It is proven that no <see cref="CoverOptions.Most"/> of the candidates see more than this.</summary>
    public int UpperBound { get; }

    /// <summary>Finds what each candidate sees, on all threads, and then chooses among them, on one.</summary>
    /// <param name="visibility">
    /// The scene, the targets and the rule. The candidates' lists count towards its memory limit, at 24 bytes for
    /// each target that each one sees and 200 for each target that any sees.
    /// </param>
    /// <param name="candidates">The places to choose from. One place may come several times, with other views.</param>
    /// <param name="views">A view for each candidate, or one for all, or none for no limits.</param>
    /// <param name="options">What must be achieved; by default, to see all that can be seen.</param>
    /// <param name="batch">The threads to use. Progress is the number of candidates answered.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">
    /// The views are not one, nor one for each candidate, or a value is out of range.
    /// </exception>
    /// <exception cref="MemoryLimitException">The lists would not fit, which a sample shows early.</exception>
    public static Cover Find(
        Visibility visibility,
        ReadOnlySpan<Point> candidates,
        ReadOnlySpan<View> views = default,
        CoverOptions? options = null,
        BatchOptions? batch = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(visibility);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(candidates.Length, MaxCandidates, nameof(candidates));
        visibility.Require(Traits.Cover);
        options ??= new();
        if (options.Share is not (> 0 and <= 1) || options.Most < 1 || options.Bearings is < 1 or > 360)
        {
            throw new ArgumentOutOfRangeException(
                nameof(options),
                "The share must be above 0 and at most 1, the most candidates at least 1, and the bearings from 1 to "
                    + "360.");
        }

        ReadOnlySpan<View> given = views.IsEmpty ? [default] : views;
        List<int>? owners = null;
        if (options.Bearings > 1)
        {
            visibility.Limits(given, candidates.Length);
            (owners, var places, var aimed) = Aim(candidates, given, options.Bearings);
            candidates = places;
            given = aimed;
        }

        using var seen = Sightings.Collect(visibility, candidates, given, batch, cancellation);
        return new(visibility, candidates, given, seen, CoverSolver.Solve(seen.System, options, cancellation), owners);
    }

    /// <summary>The centres of a grid's cells, as candidates: row by row from the north, each from the west.</summary>
    /// <param name="grid">The cells.</param>
    /// <param name="mask">Which cells are taken, or null for all.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The grid has more than <see cref="MaxCandidates"/> cells.
    /// </exception>
    public static Point[] Candidates(MapGrid grid, MapMask? mask = null)
    {
        ArgumentNullException.ThrowIfNull(grid);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(grid.CellCount, MaxCandidates, nameof(grid));
        var (centres, kept) = (new List<Point>(), new bool[grid.CellCount]);
        Array.Fill(kept, true);
        GridMap.FindCentres(grid, 0, grid.Rows, mask is null ? null : new(mask, grid), kept, centres);
        return [.. centres];
    }

    /// <summary>
    /// Repeats each candidate that has a cone in so many directions. Returns whose each repeat is, too.
    /// </summary>
    private static (List<int> Owners, Point[] Places, View[] Views) Aim(
        ReadOnlySpan<Point> candidates, ReadOnlySpan<View> views, int bearings)
    {
        var (owners, places, aimed) = (new List<int>(), new List<Point>(), new List<View>());
        for (int i = 0; i < candidates.Length; i++)
        {
            var view = views[views.Length == 1 ? 0 : i];
            for (int turn = 0; turn < (view.Fov < 360 ? bearings : 1); turn++)
            {
                owners.Add(i);
                places.Add(candidates[i]);
                aimed.Add(
                    view with
                    {
                        Bearing = turn == 0
                        ? view.Bearing
                        : (view.Bearing + (360.0 * turn / bearings)) % 360
                    });
            }

            ArgumentOutOfRangeException.ThrowIfGreaterThan(owners.Count, MaxCandidates, nameof(candidates));
        }

        return (owners, [.. places], aimed is [] ? [default] : [.. aimed]);
    }
}
