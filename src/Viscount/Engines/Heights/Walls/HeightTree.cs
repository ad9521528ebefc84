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

    // Building uses no LINQ on numbers, since compiling that would take longer than a town's whole build.
    public HeightTree(Scene scene)
        : base(hasSlopes: scene.Relief.AtA != scene.Relief.AtB || scene.Relief.Curve != default)
    {
        var (segments, relief) = (scene.Walls, scene.Relief);
        (Bounds, MainBounds, HeightsPerUnit) = (scene.Bounds, scene.MainBounds, Scale.At(scene.Units, default).Y);
        var pieces = Rings.Split(segments, relief).ToArray();
        (_pieceBoxes, _ringSteepness) = (new Bounds[pieces.Length], Slopes is null ? null : new float[pieces.Length]);
        var (walls, sizes) = (0, new double[Math.Min(pieces.Length, 64)]);
        for (int i = 0; i < pieces.Length; i++)
        {
            var box = _pieceBoxes[i] = BoxOf(segments.AsSpan(pieces[i].First, pieces[i].Count));
            _ringSteepness?[i] = Rings.Steepness(relief, pieces[i].First, pieces[i].Count);
            (walls, sizes[(long)i * sizes.Length / pieces.Length]) = (walls + pieces[i].Count, box.Width + box.Height);
        }

        Array.Sort(sizes);
        UsualSize = walls == 0 ? double.PositiveInfinity : sizes[sizes.Length / 2];
        int boxGroups = 0;
        for (int count = GroupsFor(walls); count > 1; boxGroups += count)
        {
            count = GroupsFor(count);
        }

        Reserve(GroupsFor(walls), boxGroups);
        int[] lines = WallLines.Number(segments, Bounds);
        HasStacks = Array.Exists(lines, line => line < 0);
        AddWalls(pieces, relief, lines);
        BoxGroup.AddLevels(Groups, WallGroups);
        for (int first = 0, count; first < Count; first += count)
        {
            int piece = Pieces[first];
            count = pieces[piece].Count;
            bool isEmpty =
                count > 1 && SteepnessOf(piece) == 0 && EmptyRings.IsEmpty(this, first, count, _pieceBoxes[piece]);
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
        ((long)Unsafe.SizeOf<BoxGroup>() * Groups.Length) + (8L * Segments.Length) + (36L * _pieceBoxes.Length)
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

    /// <summary>The distinct elevations of the tops, ascending.</summary>
    private static ReadOnlySpan<double> Levels(Relief relief)
    {
        var (levels, count) = (new double[(relief.AtA == relief.AtB ? 1 : 2) * relief.AtA.Length], 0);
        Array.Copy(relief.AtA, levels, relief.AtA.Length);
        Array.Copy(relief.AtB, 0, levels, levels.Length - relief.AtB.Length, relief.AtB.Length);
        void DropRepeats(int length)
        {
            count = 0;
            for (int i = 0; i < length; i++)
            {
                levels[count] = levels[i];
                count += count == 0 || levels[i] != levels[count - 1] ? 1 : 0;
            }
        }

        // A building's walls mostly follow one another, so most repeats go before the sort.
        DropRepeats(levels.Length);
        Array.Sort(levels, 0, count);
        DropRepeats(count);
        return levels.AsSpan(0, count);
    }

    private void AddWalls(Piece[] pieces, Relief relief, int[] lines)
    {
        ulong[] order = HilbertOrder.Sort(
            Array.ConvertAll(_pieceBoxes, box => new Point(box.MinX + box.MaxX, box.MinY + box.MaxY)));
        order = HasStacks ? [.. order.OrderBy(item => Math.Min(lines[pieces[(int)item].First], 0))] : order;
        var levels = Levels(relief);
        foreach (ulong item in order)
        {
            var (first, count, turn) = pieces[(int)item];
            for (int i = 0; i < count; i++)
            {
                int s = turn < 0 ? first + count - 1 - i : first + i, lane = Count % Width;
                var top = turn < 0 ? relief.TopOf(s).Reversed : relief.TopOf(s);
                ref var group = ref Groups[Count / Width];
                Slopes?[Count / Width].LeastRank[lane] = levels.BinarySearch(top.Low);
                Add(top, s, (int)item, turn != 0);
                group.Stack = lane == 0 || group.Stack == lines[s] ? Math.Min(lines[s], 0) : 0;
                (group.Line[lane], group.Rank[lane]) = (lines[s], levels.BinarySearch(top.High));
            }
        }
    }
}
