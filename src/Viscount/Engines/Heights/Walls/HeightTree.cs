using System.Runtime.CompilerServices;
using Viscount.Geometry;
using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>
/// A hierarchy of boxes over a scene's walls, in which each box knows the greatest height in it. Never changed once
/// built.
/// </summary>
/// <remarks>
/// The groups of walls come first, in the Hilbert order of their rings or of themselves, but with each stack together;
/// then each level of boxes, and last the root.
/// </remarks>
internal sealed class HeightTree : WallList
{
    /// <summary>At the peak of the build. The finished tree takes about half of it, or less.</summary>
    public const int BytesPerSegment = 192;

    private readonly Bounds[] _pieceBoxes;
    private readonly float[]? _ringSteepness;

    public HeightTree(Scene scene)
        : base(hasSlopes: scene.Relief.AtA != scene.Relief.AtB || scene.Relief.Curve != default)
    {
        var (segments, relief) = (scene.Walls, scene.Relief);
        (Bounds, MainBounds, HeightsPerUnit) = (scene.Bounds, scene.MainBounds, Scale.At(scene.Units, default).Y);
        var pieces = Rings.Split(segments, relief).ToArray();
        _pieceBoxes = Array.ConvertAll(pieces, piece => BoxOf(segments.AsSpan(piece.First, piece.Count)));
        _ringSteepness = Slopes is null
            ? null
            : Array.ConvertAll(pieces, piece => Rings.Steepness(relief, piece.First, piece.Count));
        double[] sizes =
            [.. _pieceBoxes.Where((_, i) => i % ((pieces.Length / 64) + 1) == 0).Select(box => box.Width + box.Height)];
        UsualSize = sizes is [] ? double.PositiveInfinity : sizes.Order().ElementAt(sizes.Length / 2);
        var middles = Array.ConvertAll(_pieceBoxes, box => new Point(box.MinX + box.MaxX, box.MinY + box.MaxY));
        double[] levels = [.. relief.AtA.Concat(Slopes is null ? [] : relief.AtB).Distinct().Order()];

        int wallGroups = GroupsFor(pieces.Sum(piece => piece.Count)), total = wallGroups;
        for (int count = wallGroups; count > 1; total += count)
        {
            count = GroupsFor(count);
        }

        Reserve(wallGroups, total - wallGroups);
        int[] lines = WallLines.Number(segments, Bounds);
        HasStacks = lines.AsSpan().ContainsAnyInRange(int.MinValue, -1);
        var order = HilbertOrder.Sort(middles).Select(item => (int)item);
        foreach (int piece in HasStacks ? order.OrderBy(piece => Math.Min(lines[pieces[piece].First], 0)) : order)
        {
            var (first, count, turn) = pieces[piece];
            for (int i = 0; i < count; i++)
            {
                int s = turn < 0 ? first + count - 1 - i : first + i;
                var top = turn < 0 ? relief.TopOf(s).Reversed : relief.TopOf(s);
                var (group, lane) = Math.DivRem(Count, Width);
                Add(top, s, piece, turn != 0);
                Groups[group].Stack = lane == 0 || Groups[group].Stack == lines[s] ? Math.Min(lines[s], 0) : 0;
                Groups[group].Line[lane] = lines[s];
                Groups[group].Rank[lane] = Array.BinarySearch(levels, top.High);
                Slopes?[group].LeastRank[lane] = Array.BinarySearch(levels, top.Low);
            }
        }

        for (int first = 0, end = wallGroups; end < total; (first, end) = (end, end + GroupsFor(end - first)))
        {
            for (int group = first; group < end; group++)
            {
                var (box, height) = Measure(Groups[group]);
                var (number, lane) = Math.DivRem(group - first, Width);
                Groups[end + number].Set(lane, new(box.MinX, box.MinY, box.MaxX, box.MaxY), height);
                Groups[end + number].First = group - lane;
            }
        }

        for (int first = 0, count; first < Count; first += count)
        {
            int piece = Pieces[first];
            count = pieces[piece].Count;
            bool isEmpty = count > 1 && SteepnessOf(piece) == 0
                && EmptyRings.IsEmpty(this, first, count, _pieceBoxes[piece]);
            for (int wall = first; isEmpty && wall < first + count; wall++)
            {
                Groups[wall / Width].InEmptyRing |= 1u << (wall % Width);
            }
        }
    }

    /// <summary>Whether any walls are in a stack; see <see cref="WallLines"/>.</summary>
    public bool HasStacks { get; }

    /// <summary>About how many units of height a unit of the plan is long.</summary>
    public double HeightsPerUnit { get; }

    /// <summary>Holds every wall.</summary>
    public Bounds Bounds { get; }

    /// <summary>Holds all walls but a few strays.</summary>
    public Bounds MainBounds { get; }

    /// <summary>The width plus the height of the box of a typical ring, or of a wall that is in none.</summary>
    public double UsualSize { get; }

    public long Bytes =>
        ((long)Unsafe.SizeOf<Group>() * Groups.Length) + (8L * Segments.Length) + (36L * _pieceBoxes.Length)
        + ((long)Unsafe.SizeOf<Slope>() * (Slopes?.Length ?? 0));

    /// <summary>Whether some observers are all outside the box of a ring.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool AreOutside(int ring, in Bounds observers)
    {
        ref readonly var box = ref _pieceBoxes[ring];
        return (observers.MaxX < box.MinX) | (observers.MinX > box.MaxX)
            | (observers.MaxY < box.MinY) | (observers.MinY > box.MaxY);
    }

    /// <inheritdoc cref="Rings.Steepness"/>
    public float SteepnessOf(int ring) => _ringSteepness?[ring] ?? 0;

    private static Bounds BoxOf(ReadOnlySpan<Segment> segments)
    {
        var box = Bounds.Empty;
        foreach (var segment in segments)
        {
            box = box.Including(segment.A).Including(segment.B);
        }

        return box;
    }

    private static (Bounds Box, double Height) Measure(in Group group)
    {
        var (box, height) = (Bounds.Empty, double.NegativeInfinity);
        for (int lane = 0; lane < group.Count; lane++)
        {
            box = box.Including(group[lane].A).Including(group[lane].B);
            height = Math.Max(height, group.Height[lane]);
        }

        return (box, height);
    }
}
