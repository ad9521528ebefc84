using static Viscount.Traits;

namespace Viscount;

/// <summary>A row of the one table of what cannot go with what. Whatever no row names goes together.</summary>
/// <remarks>
/// Each question checks the table itself and throws a <see cref="ConflictException"/>. A program can also
/// <see cref="Require"/> beforehand, for example before it reads a large scene.
/// </remarks>
public sealed class Conflict
{
    // Each line stands for every pair of one of its subjects and one of its obstacles.
    private static readonly (Traits Subjects, Traits Obstacles, string Remedy)[] Table =
    [
        (Traits.Isovist, Heights, "it is flat, so use visible for the walls that are seen, or sky for the skyline"),
        (FirstHit, Heights, "it is flat, so test lines of sight instead"),
        (Traits.Route, Heights, "it is flat, so take observers along the path with --step D"),
        (Graph, Heights, "it is flat, so use visible for the walls that are seen"),
        (Traits.Partition, Heights, "it is flat, so use --kind sample, or count with no index"),
        (Live, Heights, "it is flat, so make its scene without them"),
        (PointRule, Heights, "use --rule stretch"),
        (Expansion | Sweep | Painter, Heights, "use --engine auto or brute"),
        (RegionsLayout | EverywhereLayout, Heights, "leave out --layout and --pieces for exact answers"),
        (
            Heights | Traits.Route | Graph | Traits.Vga | Sample | Traits.Partition | PointRule | Sweep | Painter
                | Brute,
            OneWayWalls,
            "add --one-way closed to make them block both ways, or --one-way open"),
        (
            Sky | Traits.Route | Graph | Traits.Vga | Traits.Cover | Picture | Sample | Traits.Partition,
            Live,
            "ask the scene that it was made from"),
        (Live | Traits.Route | Sample | Traits.Partition | Painter, PointRule, "use --rule stretch"),
        (Sweep | Painter | Brute, Live, "use --engine auto or expansion"),
        (Traits.Isovist | Traits.Route | Sample | Traits.Partition, Points, "ask about the walls instead"),
        (PointRule | Sweep | Painter | Brute, Points, "leave it out, since points have one rule and one engine"),
        (Painter, Traits.Range | Cone, "choose another engine"),
        (Sky | Eye, Flat, "add --heights FIELD, --levels FIELD or --default-height H"),
        (Sky, Cone, "it is measured all round, so leave out the bearing and the fov"),
        (EstimatedCount, NoSample, "build an index with --kind sample"),
        (Cells, NoCells, "build a vsp, relaxed or regions index"),
    ];

    private readonly string _remedy;

    private Conflict(Traits subject, Traits obstacle, string remedy) =>
        (Subject, Obstacle, _remedy) = (subject, obstacle, remedy);

    /// <summary>The whole table, in the order in which it is checked.</summary>
    public static IReadOnlyList<Conflict> All => field ??=
    [
        .. from row in Table
           from obstacle in Each(row.Obstacles)
           from subject in Each(row.Subjects)
           select new Conflict(subject, obstacle, row.Remedy),
    ];

    /// <summary>The one trait that is asked for.</summary>
    public Traits Subject { get; }

    /// <summary>The one trait that it cannot go with.</summary>
    public Traits Obstacle { get; }

    /// <summary>The first row that some traits break, or null. Allocates nothing if there is none.</summary>
    public static Conflict? Find(Traits traits)
    {
        // An isovist comes from the triangulation, whatever the engine.
        traits &= (traits & Traits.Isovist) == None ? ~None : ~Painter;
        foreach (var (subjects, obstacles, _) in Table)
        {
            if ((traits & subjects) != None && (traits & obstacles) != None)
            {
                return FirstOf(traits);
            }
        }

        return null;
    }

    /// <summary>Refuses some traits if two of them conflict.</summary>
    /// <exception cref="ConflictException">They do not go together.</exception>
    public static void Require(Traits traits)
    {
        if (Find(traits) is { } conflict)
        {
            throw new ConflictException(conflict);
        }
    }

    /// <summary>The cause and the remedy, as one sentence without its capital and its full stop.</summary>
    /// <param name="style">How options are written.</param>
    /// <param name="subject">What the caller calls the <see cref="Subject"/>, or null for its usual name.</param>
    public string Describe(OptionStyle style, string? subject = null) =>
        OptionNames.In(style, $"{subject ?? NameOf(Subject)} {Refusal(Obstacle)}; {_remedy}");

    /// <summary>As <see cref="Require"/>, for the calls that are documented to throw an argument's exception.</summary>
    internal static void RequireOfArgument(Traits traits, string parameter)
    {
        if (Find(traits) is { } conflict)
        {
            var cause = new ConflictException(conflict);
            throw new ArgumentException(cause.Message, parameter, cause);
        }
    }

    private static Conflict FirstOf(Traits traits) => All.First(row => traits.HasFlag(row.Subject | row.Obstacle));

    private static IEnumerable<Traits> Each(Traits traits) =>
        Enum.GetValues<Traits>().Where(trait => (traits & trait) != None);

    private static string NameOf(Traits trait) => trait switch
    {
        Heights => "a scene with heights",
        Live => "a live scene",
        Points => "points as targets",
        Traits.Isovist => "an isovist",
        FirstHit => "a first hit",
        Sky => "the sky",
        Graph => "the visibility graph",
        Traits.Vga => "visibility graph analysis",
        Traits.Partition => "a partition or a lookup index",
        EstimatedCount => "the estimated count",
        Cells => "a list of cells",
        Eye => "--eye",
        PointRule => "--rule point",
        Expansion or Sweep or Painter or Brute => $"--engine {trait.ToString().ToLowerInvariant()}",
        RegionsLayout => "the layout regions",
        EverywhereLayout => "--everywhere with a layout",
        _ => $"a {trait.ToString().ToLowerInvariant()}",
    };

    private static string Refusal(Traits obstacle) => obstacle switch
    {
        Heights => "cannot take heights",
        Flat => "needs the walls' heights",
        OneWayWalls => "cannot follow one-way walls",
        NoSample => "needs a sample index",
        NoCells => "needs an index that has cells",
        Cone => "takes no cone",
        _ => $"cannot be used with {NameOf(obstacle)}",
    };
}
