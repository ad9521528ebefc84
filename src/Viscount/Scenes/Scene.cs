using System.Globalization;
using System.Runtime.CompilerServices;
using Viscount.Scenes;

namespace Viscount;

/// <summary>A list of segments, numbered from 0, each of which belongs to an object.</summary>
/// <remarks>
/// Segments may cross, touch, overlap, repeat or have zero length. A scene is immutable and thread-safe,
/// and takes 32 bytes a segment, or 36 with objects.
/// </remarks>
public sealed partial class Scene
{
    /// <summary>The most segments that a scene can hold.</summary>
    public const int MaxSegments = 100_000_000;

    private readonly int[]? _objects;
    private readonly string[]? _names;
    private readonly Bounds _bounds;
    private StrongBox<Bounds>? _mainBounds;

    /// <summary>Copies segments into a scene in which each is an object of its own, named by its number.</summary>
    /// <exception cref="ArgumentException">
    /// A coordinate is not finite or is past <see cref="Point.MaxCoordinate"/>, or there are over
    /// <see cref="MaxSegments"/>.
    /// </exception>
    public Scene(IEnumerable<Segment> segments)
        : this(Copy(segments, nameof(segments)), null, null)
    {
    }

    /// <summary>Takes the arrays over without copying. Objects and names are both given, or both null.</summary>
    internal Scene(Segment[] segments, int[]? objects, string[]? names)
    {
        if (segments.Length > MaxSegments)
        {
            throw new ArgumentException(
                $"A scene holds at most {MaxSegments} segments, not {segments.Length}.", nameof(segments));
        }

        if (objects is not null
            && (objects.Length != segments.Length || Array.Exists(objects, number => (uint)number >= names!.Length)))
        {
            throw new ArgumentException(
                "Each segment needs one object number, from 0 to the number of names less one.", nameof(objects));
        }

        (SegmentArray, _objects, _names) = (segments, objects, names);
        _bounds = Measure(segments);
    }

    /// <summary>A copy of all but what is worked out on demand, with its own segments or as many others.</summary>
    private Scene(Scene other, Segment[]? segments = null)
    {
        (SegmentArray, _objects, _names) = (segments ?? other.SegmentArray, other._objects, other._names);
        _bounds = segments is null ? other._bounds : Measure(segments);
        (Units, CoordinateSystem, LengthUnit) = (other.Units, other.CoordinateSystem, other.LengthUnit);
        (HeightArray, EndHeightArray, Ground) = (other.HeightArray, other.EndHeightArray, other.Ground);
        (YGrowsDown, BlockingArray, HasOneWayWalls) = (other.YGrowsDown, other.BlockingArray, other.HasOneWayWalls);
    }

    /// <summary>What the coordinates measure. Planar unless a file or <see cref="WithUnits"/> says otherwise.</summary>
    public Units Units { get; private init; }

    /// <summary>
    /// The coordinate system that the scene's file names, as "EPSG:n" or as WKT; null if it names none.
    /// </summary>
    public string? CoordinateSystem { get; private init; }

    /// <summary>
    /// The metres in the unit that distances are given in: 1 in a scene in degrees, 0.3048 in one in feet, and null
    /// where the unit is not known. On a Mercator this is nominal; see <see cref="MetresPerUnitAt"/>.
    /// </summary>
    public double? MetresPerUnit => Units == Units.Degrees ? 1 : LengthUnit?.Metres;

    /// <summary>
    /// Whether pictures show y growing downwards, as a game map's file means it. No coordinate or answer depends on it.
    /// </summary>
    public bool YGrowsDown { get; internal init; }

    /// <summary>The unit of distances as <c>m</c> or <c>ft</c>; empty for any other, and on a Mercator.</summary>
    public string UnitName => MetresPerUnitAt(new(Bounds.MinX, Bounds.MinY)) switch
    {
        1 => "m",
        >= 0.3048 and < 0.304801 => "ft",
        _ => "",
    };

    /// <summary>The segments, in the order that gives their numbers.</summary>
    public ReadOnlySpan<Segment> Segments => SegmentArray;

    /// <summary>The number of objects.</summary>
    public int ObjectCount => _names?.Length ?? SegmentArray.Length;

    /// <summary>
    /// The smallest rectangle that holds every segment. An empty scene has that of its terrain, or else all zeros.
    /// </summary>
    public Bounds Bounds => SegmentArray.Length > 0 ? _bounds : Ground?.Terrain?.Bounds ?? default;

    /// <summary>
    /// The bounds of the scene's main cluster, which pictures show. They are <see cref="Bounds"/>, unless up to a
    /// quarter of the segments lie so far from the rest that they make the scene over four times as large.
    /// </summary>
    public Bounds MainBounds => (_mainBounds ??= new(MainCluster.Of(SegmentArray, Bounds))).Value;

    /// <summary>How each segment blocks, or nothing if all block both ways. See <see cref="WithBlocking"/>.</summary>
    public ReadOnlySpan<Blocking> Blocking => BlockingArray;

    /// <summary>What about the scene decides which questions it can be asked.</summary>
    public Traits Traits =>
        (HasHeights ? Traits.Heights : Traits.Flat) | (HasOneWayWalls ? Traits.OneWayWalls : Traits.None);

    internal Segment[] SegmentArray { get; }

    internal Blocking[]? BlockingArray { get; private init; }

    internal bool HasOneWayWalls { get; private init; }

    /// <summary>The segments, with those that do not block shrunk to points, so that they keep their numbers.</summary>
    internal Segment[] Walls => field ??= BlockingArray is null ? SegmentArray

        : [.. SegmentArray.Select((s, i) => BlockingArray[i] == Viscount.Blocking.None ? new(s.A, s.A) : s)];

    /// <summary>Every object, as a target.</summary>
    internal TargetSet Objects => field ??= new(this, CountBy.Objects, null);

    /// <summary>The unit of planar coordinates, where it is known.</summary>
    internal LengthUnit? LengthUnit { get; private init; }

    /// <summary>False where each segment is an object of its own, named by its number.</summary>
    internal bool HasObjects => _objects is not null;

    /// <summary>Copies segments into a scene in which they are grouped into objects.</summary>
    /// <param name="segments">The segments.</param>
    /// <param name="objects">
    /// For each segment, the number of its object: an index into <paramref name="names"/>.
    /// </param>
    /// <param name="names">For each object, its name. Names may repeat.</param>
    /// <exception cref="ArgumentException">
    /// A coordinate or an object number is out of range, the numbers are not one for each segment, or a name is null.
    /// </exception>
    public static Scene WithObjects(IEnumerable<Segment> segments, IEnumerable<int> objects, IEnumerable<string> names)
    {
        string[] copied = Copy(names, nameof(names));
        return Array.IndexOf(copied, null) is >= 0 and int number
            ? throw new ArgumentException($"The name of object {number} is null.", nameof(names))
            : new(Copy(segments, nameof(segments)), Copy(objects, nameof(objects)), copied);
    }

    /// <summary>The same scene, sharing its memory, in other units. No coordinate is converted.</summary>
    public Scene WithUnits(Units units) => With(units, CoordinateSystem, LengthUnit);

    /// <summary>The same scene, sharing its memory, under another label. Its coordinates and units stay.</summary>
    public Scene WithCoordinateSystem(string? system) => With(Units, system, LengthUnit);

    /// <summary>The same scene, sharing its memory, as planar in a unit of so many metres.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The length is not from 1e-30 to 1e30.</exception>
    public Scene WithMetresPerUnit(double metres) => new LengthUnit(metres) is { IsValid: true } unit
        ? With(Units.Planar, CoordinateSystem, unit)
        : throw new ArgumentOutOfRangeException(nameof(metres), metres, "A unit must be from 1e-30 to 1e30 metres.");

    /// <summary>
    /// <see cref="MetresPerUnit"/>, but on a Mercator the metres on the ground that a unit covers at a point. Divide a
    /// length in metres by it to get a range. The scale of any other projection is taken as 1.
    /// </summary>
    public double? MetresPerUnitAt(Point point) => Units == Units.Degrees ? 1 : LengthUnit?.At(point);

    /// <summary>
    /// The same scene, sharing its memory, with open doors or one-way walls, or without any for null.
    /// </summary>
    /// <remarks>
    /// Every question follows open doors, and an index file keeps them as segments of zero length. One-way walls are
    /// followed by a flat <see cref="Visibility"/> under the stretch rule and by a <see cref="LiveScene"/>; routes,
    /// estimates, partitions and the graph refuse them with a <see cref="NotSupportedException"/>.
    /// </remarks>
    /// <param name="blocking">One for each segment.</param>
    /// <exception cref="ArgumentException">They are not one for each segment, or one has no name.</exception>
    public Scene WithBlocking(IEnumerable<Blocking>? blocking)
    {
        Blocking[]? copy = blocking is null ? null : [.. blocking.Select(RequireNamed)];
        return copy is null || copy.Length == SegmentArray.Length
            ? new(this)
            {
                BlockingArray = Array.TrueForAll(copy ?? [], b => b == default) ? null : copy,
                HasOneWayWalls = Array.Exists(copy ?? [], b => b > Viscount.Blocking.None),
            }
            : throw new ArgumentException(
                $"There are {copy.Length} values for {SegmentArray.Length} segments.", nameof(blocking));
    }

    /// <summary>The number of the object that a segment belongs to.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such segment.</exception>
    public int ObjectOf(int segment)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(
            (uint)segment, (uint)SegmentArray.Length, nameof(segment));
        return _objects is null ? segment : _objects[segment];
    }

    /// <summary>The name of the object with this number.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such object.</exception>
    public string ObjectName(int number)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual((uint)number, (uint)ObjectCount, nameof(number));
        return _names is null ? number.ToString(CultureInfo.InvariantCulture) : _names[number];
    }

    /// <summary>
    /// The length of one unit of x and of y at a point: 1 in a planar scene, and metres on WGS 84 in one in degrees.
    /// </summary>
    public (double X, double Y) UnitLengthsAt(Point point)
    {
        var scale = Scale.At(Units, point);
        return (scale.X, scale.Y);
    }

    internal static Blocking RequireNamed(Blocking blocking) => blocking <= Viscount.Blocking.Right
        ? blocking
        : throw new ArgumentOutOfRangeException(nameof(blocking), blocking, "Use Both, None, Left or Right.");

    internal Scene With(Units units, string? coordinateSystem, LengthUnit? unit = null) =>
        units is Units.Planar or Units.Degrees
            ? new(this) { Units = units, CoordinateSystem = coordinateSystem, LengthUnit = unit }
            : throw new ArgumentOutOfRangeException(nameof(units));

    /// <summary>The same objects and units with as many other segments, which are taken over without copying.</summary>
    internal Scene WithSegments(Segment[] segments) => new(this, segments);

    private static T[] Copy<T>(IEnumerable<T> items, string parameter) =>
        [.. items ?? throw new ArgumentNullException(parameter)];

    private static Bounds Measure(Segment[] segments)
    {
        var bounds = Bounds.Empty;
        for (int i = 0; i < segments.Length; i++)
        {
            var (a, b) = segments[i];
            if (!a.IsInRange || !b.IsInRange)
            {
                throw new ArgumentException(
                    $"Segment {i} has a coordinate that is not a finite number within ±1e150.", nameof(segments));
            }

            bounds = bounds.Including(a).Including(b);
        }

        return bounds;
    }
}
