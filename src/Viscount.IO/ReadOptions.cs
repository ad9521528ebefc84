using Viscount.IO.Coordinates;
using Viscount.Scenes;

namespace Viscount.IO;

/// <summary>How a file is read.</summary>
public sealed record ReadOptions
{
    /// <summary>
    /// The format, or null to tell it from the file's extension and then from its first characters. A start that only
    /// another format can have overrules both this and the extension.
    /// </summary>
    public FileFormat? Format { get; init; }

    /// <summary>The property or column that names a scene's objects, or null to name them by position.</summary>
    public string? IdField { get; init; }

    /// <summary>
    /// The layer to read from a GeoPackage, a zip archive or a drawing, or null for the only one, or all of a
    /// drawing's that are neither frozen nor switched off.
    /// </summary>
    public string? Layer { get; init; }

    /// <summary>What a scene's coordinates measure, or null to tell it from the file.</summary>
    public Units? Units { get; init; }

    /// <summary>
    /// The coordinate system of a file that names none, as "EPSG:n", "ESRI:n", a bare code or WKT; or null.
    /// </summary>
    /// <exception cref="ArgumentException">The text is neither a code nor a definition.</exception>
    public string? CoordinateSystem
    {
        get;
        init => field = value is null || (value.Length <= Crs.MaxBytes && Crs.Parse(value) is { IsUnderstood: true })
            ? value
            : throw new ArgumentException(
                "A coordinate system must be a code such as EPSG:4326, or WKT.", nameof(value));
    }

    /// <summary>
    /// The scene that observers are read for, or null to take their coordinates as they are. Observers in another
    /// coordinate system are transformed into the scene's, or refused with an <see cref="InputException"/>.
    /// </summary>
    public Scene? Scene { get; init; }

    /// <summary>Which doors of a game map block sight.</summary>
    public Doors Doors { get; init; }

    /// <summary>Whether OpenStreetMap's canopies, and its buildings raised over nothing, block sight.</summary>
    public bool SolidCanopies { get; init; }

    /// <summary>
    /// A box in the scene's coordinates, or null. Only the objects that touch it are kept, whole and with their names.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">Its corners are out of range or in the wrong order.</exception>
    public Bounds? Clip
    {
        get;
        init => field = value is not { } box || box is { Width: >= 0 and <= 2e150, Height: >= 0 and <= 2e150 } ? value
            : throw new ArgumentOutOfRangeException(nameof(value), "A box needs its lower left corner first.");
    }

    /// <summary>
    /// How long one unit of a plan is, in place of what its file says; or null. A bare number is in metres.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not from 1e-30 to 1e30 metres.</exception>
    public Length? SceneUnit
    {
        get;
        init => field = value is not { } unit || new LengthUnit(unit.Value * (unit.MetresPerUnit ?? 1)).IsValid ? value
            : throw new ArgumentOutOfRangeException(nameof(value), "A unit must be from 1e-30 to 1e30 metres.");
    }

    /// <summary>Whether one-way walls stay as they are, or block from neither side or from both.</summary>
    public Doors OneWay { get; init; }

    /// <summary>Whether the outlines of a drawing's hatches are read even where it has other lines.</summary>
    public bool Hatches { get; init; }

    /// <summary>Whether the lights of a game map, read as observers, have their ranges as a column "range".</summary>
    public bool LightRanges { get; init; }

    /// <summary>The distance within which a scene's near misses are healed, or null to move nothing.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The distance is negative, past 1e150 or not a number.</exception>
    public double? Snap
    {
        get => SnapLength?.Value;
        init => SnapLength = value is { } distance ? new(distance) : null;
    }

    /// <summary><see cref="Snap"/> with its unit, which is refused for a scene whose own unit is not known.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The distance is negative, past 1e150 or not a number.</exception>
    public Length? SnapLength
    {
        get;
        init => field = value is null or { Value: >= 0 and <= Point.MaxCoordinate } ? value
            : throw new ArgumentOutOfRangeException(nameof(value), value, "Snap must be a distance from 0 to 1e150.");
    }

    /// <summary>
    /// The property or column with each feature's height, or null. A bare number is in the unit that the name ends
    /// in, as "height (ft)" does, or else in the scene's own. A feature that is left without a height is refused.
    /// </summary>
    public string? HeightField { get; init; }

    /// <summary>
    /// The property or column with a number of levels, which serves where the height is blank; or null. For
    /// OpenStreetMap, a <see cref="HeightField"/> of "height" implies "building:levels".
    /// </summary>
    public string? LevelsField { get; init; }

    /// <summary>The height of a level. Null is 3 m, or just 3 where the scene's unit is not known.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The height is not above 0 and at most 1e150.</exception>
    public Length? LevelHeight
    {
        get;
        init => field = value is null or { Value: > 0 and <= Point.MaxCoordinate } ? value
            : throw new ArgumentOutOfRangeException(nameof(value), value, "A level must be above 0 and at most 1e150.");
    }

    /// <summary>The height of a feature with neither a height nor levels, or null to refuse such features.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is neither within ±1e150 nor positive infinity.</exception>
    public Length? DefaultHeight
    {
        get;
        init => field =
            value is null or { Value: (>= -Point.MaxCoordinate and <= Point.MaxCoordinate) or double.PositiveInfinity }
                ? value
                : throw new ArgumentOutOfRangeException(
                    nameof(value), value, "A height must be within ±1e150, or positive infinity.");
    }

    /// <summary>
    /// Whether the Z of lines and polygons, or the columns z1 and z2, give the elevations of tops. CityJSON implies it.
    /// A feature without Z takes its height from the other options.
    /// </summary>
    public bool HeightsFromZ { get; init; }

    /// <summary>
    /// CityJSON's level of detail, such as "2.2", or "2" for the finest of those; null for the finest.
    /// </summary>
    public string? LevelOfDetail { get; init; }

    /// <summary>
    /// The path of the terrain: a GeoTIFF, an Esri ASCII grid or an .hgt tile, which may be packed; or null.
    /// </summary>
    public string? TerrainFile { get; init; }

    /// <summary>
    /// Lets only part of a raster be read. Given the scene without its ground, it returns a box round the places that
    /// will be asked about, and the range round that in which terrain counts. What is under the scene is always read.
    /// If this is null or returns null, all is.
    /// </summary>
    public Func<Scene, (Bounds Places, double Range)?>? TerrainWindow { get; init; }

    /// <summary>
    /// The elevation of level ground. Null is 0, or for CityJSON its own terrain, or else the median of its buildings'
    /// lowest points.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not within ±1e150.</exception>
    public Length? GroundLevel
    {
        get;
        init => field = value is null or { Value: >= -Point.MaxCoordinate and <= Point.MaxCoordinate }
            ? value
            : throw new ArgumentOutOfRangeException(nameof(value), "The ground must be within ±1e150.");
    }

    /// <inheritdoc cref="Ground.AbsoluteHeights"/>
    public bool AbsoluteHeights { get; init; }

    /// <inheritdoc cref="Ground.AbsoluteEyes"/>
    public bool AbsoluteEyes { get; init; }

    /// <inheritdoc cref="Ground.FlatEarth"/>
    public bool FlatEarth { get; init; }

    /// <summary>As <see cref="Ground.Refraction"/>, or null for its default.</summary>
    /// <exception cref="ArgumentOutOfRangeException">It is not from −1 to 1.</exception>
    public double? Refraction
    {
        get;
        init => field = value is null or (>= -1 and <= 1)
            ? value
            : throw new ArgumentOutOfRangeException(nameof(value), "The refraction must be from -1 to 1.");
    }

    /// <summary>
    /// The distance between the observers that are taken along each path of <see cref="RouteFile"/>, as by
    /// <see cref="Station.Along(IEnumerable{Point}, double, Viscount.Units)"/>; or null to read points. Their first
    /// columns are route and distance, and a cone without a bearing looks along the path.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The step is not above 0 and at most 1e150.</exception>
    public Length? Step
    {
        get;
        init => field = value is null or { Value: > 0 and <= Point.MaxCoordinate } ? value
            : throw new ArgumentOutOfRangeException(nameof(value), value, "A step must be above 0 and at most 1e150.");
    }

    /// <summary>The headings of x and y in a table of observers, or null to know them by their usual names.</summary>
    public (string X, string Y)? CoordinateColumns { get; init; }

    /// <summary>Where the attributes and the geometry of a scene's objects are kept as it is read; or null.</summary>
    public SceneFeatures? Features { get; init; }

    /// <summary>What messages call the input, or null for its path.</summary>
    public string? Name { get; init; }

    /// <summary>How errors and warnings write the options that they advise.</summary>
    public OptionStyle OptionStyle { get; init; }

    /// <summary>Given one sentence for each kind of thing that was skipped or assumed.</summary>
    public Action<string>? Warning { get; init; }

    /// <summary>Whether a scene's reader must keep the fields of its features.</summary>
    internal bool ReadsFields => ReadsHeights || Features is not null;

    internal bool ReadsHeights => HeightField is not null || LevelsField is not null;

    internal bool AsksForHeights => ReadsHeights || DefaultHeight is not null || HeightsFromZ;

    internal bool AsksForGround =>
        TerrainFile is not null || GroundLevel is not null || AbsoluteHeights || AbsoluteEyes || FlatEarth
        || Refraction is not null;
}
