using Viscount.Analysis;

namespace Viscount;

/// <summary>One number for each observer, such as a count or a sky view factor. Immutable and thread-safe.</summary>
/// <remarks>
/// <see cref="All"/> is the one list of measures. Maps, the tool, the viewer, the C library, Python and Dask all read
/// it, so a measure that is added there reaches each of them.
/// </remarks>
public sealed class Measure
{
    internal Measure(string name, string description, Traits needs, Evaluator evaluate) =>
        (Name, Description, Traits, Evaluate) = (name, description, needs, evaluate);

    /// <summary>Finds the value for each of a batch of observers.</summary>
    internal delegate double[] Evaluator(
        Visibility visibility,
        ReadOnlySpan<Point> observers,
        ReadOnlySpan<View> views,
        BatchOptions? options,
        CancellationToken cancellation);

    /// <summary>Every measure. New ones are added at the end, since the C library knows them by position.</summary>
    public static IReadOnlyList<Measure> All { get; } =
    [
        CountMeasures.Count,
        CountMeasures.Estimate,
        IsovistMeasures.Area,
        SkyMeasures.SkyViewFactor,
        SkyMeasures.OpenSky,
        IsovistMeasures.Perimeter,
        .. IsovistMeasures.OfShape,
    ];

    /// <summary>Its name in options and columns, such as <c>svf</c>.</summary>
    public string Name { get; }

    /// <summary>What it is in a few words, such as <c>sky view factor</c>.</summary>
    public string Description { get; }

    /// <summary>What it asks of a scene, for the table of conflicts.</summary>
    public Traits Traits { get; }

    /// <summary>Whether it is a number of targets. No other measure depends on which targets are chosen.</summary>
    public bool IsCount { get; internal init; }

    /// <summary>Whether it is a share, from 0 to 1.</summary>
    public bool IsShare { get; internal init; }

    /// <summary>The power of length in its unit: 1 for a length, 2 for an area, and otherwise 0.</summary>
    internal int Dimension { get; init; }

    internal Evaluator Evaluate { get; }

    /// <summary>The measure with a name, in any case.</summary>
    /// <exception cref="ArgumentException">There is none; the message lists the names.</exception>
    public static Measure Named(string name) =>
        All.FirstOrDefault(measure => measure.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
        ?? throw new ArgumentException(
            $"The measure must be one of {string.Join(", ", All)}, not '{name}'.", nameof(name));

    /// <summary>Its unit in a scene, such as <c>m²</c>; empty where it has none, or that has no short name.</summary>
    public string UnitIn(Scene scene)
    {
        ArgumentNullException.ThrowIfNull(scene);
        return Dimension == 0 || scene.UnitName == "" ? "" : scene.UnitName + (Dimension == 2 ? "²" : "");
    }

    /// <summary>The <see cref="Name"/>.</summary>
    public override string ToString() => Name;
}
