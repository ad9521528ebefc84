using System.Diagnostics;
using System.Runtime.InteropServices;
using Viscount.Events;
using Viscount.Mesh;
using Viscount.Runtime;
using Viscount.Scenes;

namespace Viscount.Partitions;

/// <summary>
/// One tile's part of a <see cref="LookupTable"/>, with its number of leaves and the total number of rays in them.
/// </summary>
internal sealed record BuiltTile(int Depth, uint[] Words, byte[] Lists, int Leaves, long Rays)
{
    public long Bytes => (4L * Words.Length) + Lists.Length;
}

/// <summary>Builds the tiles of a lookup index. One to a thread.</summary>
/// <remarks>
/// <para>
/// A tile is subdivided as a quadtree. A square that still contains walls when the subdivision stops is split along
/// them, by a binary space partition (BSP), into convex regions that contain none.
/// </para>
/// <para>
/// Within a region without walls, the number of visible pieces of a target changes only across that target's critical
/// rays, and by a known amount. So one exact visibility query, from a sample point, determines the view from the whole
/// region. It is made once for each maximal such region. If that is a square and is divided further, each quadrant
/// derives its targets and rays from its parent's, with no new query.
/// </para>
/// </remarks>
internal sealed class TileBuilder(TileGrid grid, PointLocator locator, TargetSet targets)
{
    // A square with no more rays than this is not divided: testing them all costs a query less than reaching a smaller
    // leaf would.
    private const int FewRays = 15;

    // A square with more than FewWalls is divided into quadrants, if its depth allows, before any BSP is built. A
    // region with more than MostWalls gets no BSP, and its observers are left to an engine.
    private const int FewWalls = 2;
    private const int MostWalls = 48;

    private readonly NodeRegion _region = new();
    private readonly PieceCounter _counter = new(locator, targets.OfSegment);
    private readonly List<uint> _words = [];
    private readonly List<byte> _lists = [];

    // Two stacks, in which each node on the path from the root owns a range: the walls and rays that meet the node, as
    // indices into _strokes, and the node's chords.
    private readonly List<int> _strokeIndices = [];
    private readonly List<Chord> _chords = [];

    // The targets seen from everywhere in the current node, except those that an ancestor has already recorded.
    private readonly List<int> _newlySeen = [];

    // For the leaf being written: the targets with one chord, those with several, and the group of each of the latter.
    private readonly List<int> _singleTargets = [];
    private readonly List<int> _groupedTargets = [];
    private readonly List<RayGroup> _groups = [];
    private Stroke[] _strokes = [];
    private (int Column, int Row, int Depth) _tile;
    private int _leaves;
    private long _rays;

    /// <summary>Builds a tile, given the walls that pass through it followed by its rays in order of target.</summary>
    public BuiltTile Build(int tile, int depth, Stroke[] strokes)
    {
        (_strokes, _tile, _leaves, _rays) = (strokes, (tile % grid.Columns, tile / grid.Columns, depth), 0, 0);
        _lists.Clear();
        CollectionsMarshal.SetCount(_words, 1 << (2 * depth));
        _strokeIndices.Clear();
        _strokeIndices.AddRange(Enumerable.Range(0, strokes.Length));
        BuildWithWalls(new(0, 0, depth), ..strokes.Length);
        return new(depth, [.. _words], [.. _lists], _leaves, _rays);
    }

    /// <summary>
    /// Builds the subtree of a square that may contain walls, given the range of its parent's walls and rays.
    /// </summary>
    private void BuildWithWalls(Square square, Range parent)
    {
        SetRegion(square);
        var (inside, walls) = PushStrokesInRegion(parent);
        int rays = inside.End.Value - inside.Start.Value - walls;
        if (walls > 0 && square.Log2Side > 0 && (walls > FewWalls || rays > 2 * FewRays))
        {
            for (int quadrant = 0; quadrant < 4; quadrant++)
            {
                BuildWithWalls(square.Quadrant(quadrant), inside);
            }
        }
        else if (walls > 0)
        {
            PointCellsAtNextNode(square);
            BuildBsp(inside, walls);
        }
        else if (TryMakeChords(inside, out var chords))
        {
            BuildWithoutWalls(square, chords, seen: 0, parentRecord: null);
            CollectionsMarshal.SetCount(_chords, 0);
        }
        else
        {
            PointCellsAtNextNode(square);
            _words.Add(LookupTable.NoAnswer);
        }

        CollectionsMarshal.SetCount(_strokeIndices, inside.Start.Value);
    }

    /// <summary>
    /// Writes the BSP of the current region: a split along the wall that is longest within it, followed by both
    /// subtrees, or a leaf if the region has no walls.
    /// </summary>
    private void BuildBsp(Range inside, int walls)
    {
        if (walls == 0 && TryMakeChords(inside, out var chords))
        {
            WriteLeaf(chords, seen: 0, parentRecord: null);
            CollectionsMarshal.SetCount(_chords, 0);
            return;
        }

        int header = _words.Count;
        _words.Add(LookupTable.NoAnswer);
        if (walls is 0 or > MostWalls)
        {
            return;
        }

        var (wall, longest) = (default(Stroke), 0.0);
        foreach (int index in CollectionsMarshal.AsSpan(_strokeIndices)[inside][..walls])
        {
            double length = _region.LengthInside(_strokes[index], NodeRegion.WallInset);
            (wall, longest) = length > longest ? (_strokes[index], length) : (wall, longest);
        }

        _words.Add(Pack(Chord.Along(wall, 1)));
        foreach (int side in (ReadOnlySpan<int>)[-1, 1])
        {
            // The right child comes directly after this node. The header is written before each child, so the second
            // pass leaves it holding the offset of the left child.
            _words[header] = LookupTable.CutFlag + (uint)(_words.Count - header - 1);
            _region.Cut(wall, side);
            var (part, wallsInPart) = PushStrokesInRegion(inside);
            Debug.Assert(wallsInPart < walls, "A cut leaves its own wall out of both parts.");
            BuildBsp(part, wallsInPart);
            CollectionsMarshal.SetCount(_strokeIndices, part.Start.Value);
            _region.UndoCut();
        }
    }

    /// <summary>
    /// Pushes those walls and rays of a range that meet the current region, keeping their order, so walls still come
    /// first. Returns the new range and the number of walls in it.
    /// </summary>
    private (Range Inside, int Walls) PushStrokesInRegion(Range strokes)
    {
        int start = _strokeIndices.Count, walls = 0;
        for (int i = strokes.Start.Value; i < strokes.End.Value; i++)
        {
            ref readonly var stroke = ref _strokes[_strokeIndices[i]];
            if (_region.LengthInside(stroke, stroke.Target < 0 ? NodeRegion.WallInset : NodeRegion.RayInset) > 0)
            {
                _strokeIndices.Add(_strokeIndices[i]);
                walls += stroke.Target < 0 ? 1 : 0;
            }
        }

        return (start.._strokeIndices.Count, walls);
    }

    /// <summary>
    /// Makes the one exact query of a region without walls, and turns the region's rays into chords. Lists in
    /// <see cref="_newlySeen"/> the targets seen from everywhere in it. False if no sample point is found.
    /// </summary>
    /// <remarks>
    /// The pieces of a target that an observer sees are a base number, plus what each of the target's rays adds on the
    /// observer's side of it. Subtracting the rays' share at the sample point gives the base. If that is positive, the
    /// target is seen everywhere and needs no chords. Otherwise it is seen wherever its chords add at least 1 − base
    /// pieces.
    /// </remarks>
    private bool TryMakeChords(Range rays, out Range chords)
    {
        chords = default;
        var indices = CollectionsMarshal.AsSpan(_strokeIndices)[rays];
        if (FindSamplePoint(indices) is not { } observer)
        {
            return false;
        }

        var (p, pieces) = (grid.ToGrid(observer), _counter.Count(observer));
        for (int first = 0, end; first < indices.Length; first = end)
        {
            int target = _strokes[indices[first]].Target, start = _chords.Count;
            int basePieces = pieces.GetValueOrDefault(target);
            for (end = first; end < indices.Length && _strokes[indices[end]] is var ray && ray.Target == target; end++)
            {
                basePieces -= ray.Side(p.X, p.Y) > 0 ? ray.Left : ray.Right;
                for (int i = 0; i < ray.Left + ray.Right; i++)
                {
                    _chords.Add(Chord.Along(ray, i < ray.Left ? 1 : -1));
                }
            }

            if (basePieces > 0)
            {
                CollectionsMarshal.SetCount(_chords, start);
            }
            else
            {
                pieces.Remove(target);
                CollectionsMarshal.AsSpan(_chords)[start].Needed = 1 - basePieces;
            }
        }

        _newlySeen.Clear();
        _newlySeen.AddRange(pieces.Keys);
        _newlySeen.Sort();
        chords = .._chords.Count;
        return true;
    }

    /// <summary>
    /// Finds a point, in the scene's coordinates, that is inside the current region and more than a margin from each of
    /// the given rays. It tries a few random convex combinations of the corners, and returns null if none will do.
    /// </summary>
    private Point? FindSamplePoint(ReadOnlySpan<int> rays)
    {
        const int Tries = 4;
        var (corners, random) = (_region.Corners(), new SplitMix(0));
        for (int tries = 0; corners.Count >= 3 && tries < Tries; tries++)
        {
            double x = 0, y = 0, total = 0;
            foreach (var corner in corners)
            {
                double weight = 1 + random.NextDouble();
                (x, y, total) = (x + (weight * corner.X), y + (weight * corner.Y), total + weight);
            }

            var observer = grid.ToScene(x / total, y / total);
            var p = grid.ToGrid(observer);
            bool isClear = observer.IsInRange && _region.Contains(p);
            foreach (int ray in rays)
            {
                isClear &= Math.Abs(_strokes[ray].Side(p.X, p.Y)) > TileGrid.Margin;
            }

            if (isClear)
            {
                return observer;
            }
        }

        return null;
    }

    /// <summary>
    /// Builds the subtree of a square that contains no walls. <see cref="_newlySeen"/> must be set for this square.
    /// </summary>
    /// <param name="square">The square.</param>
    /// <param name="chords">The range of the chords that cross it.</param>
    /// <param name="seen">The number of targets seen from everywhere in its parent.</param>
    /// <param name="parentRecord">The position of the nearest ancestor's record in the lists, if any.</param>
    private void BuildWithoutWalls(Square square, Range chords, int seen, int? parentRecord)
    {
        if (square.Log2Side == 0 || chords.End.Value - chords.Start.Value <= FewRays)
        {
            PointCellsAtNextNode(square);
            WriteLeaf(chords, seen, parentRecord);
            return;
        }

        seen += _newlySeen.Count;
        parentRecord = _newlySeen.Count == 0
            ? parentRecord
            : TargetLists.AddRecord(_lists, parentRecord, CollectionsMarshal.AsSpan(_newlySeen));
        for (int quadrant = 0; quadrant < 4; quadrant++)
        {
            SetRegion(square.Quadrant(quadrant));
            BuildWithoutWalls(square.Quadrant(quadrant), PushChordsInSquare(chords), seen, parentRecord);
            CollectionsMarshal.SetCount(_chords, chords.End.Value);
        }
    }

    /// <summary>
    /// Pushes those of the parent's chords that cross the current square and still matter there, and lists in
    /// <see cref="_newlySeen"/> the targets that become seen from everywhere in it.
    /// </summary>
    /// <remarks>
    /// A chord that misses the square has all of it on one side. If that is its own side, the target needs one chord
    /// fewer. A target that then needs none is seen everywhere, and one that needs more than it has left is seen
    /// nowhere. In both cases its chords are dropped.
    /// </remarks>
    private Range PushChordsInSquare(Range parent)
    {
        var (x, y, half) = _region.Square;
        int start = _chords.Count, count = start;
        CollectionsMarshal.SetCount(_chords, start + parent.End.Value - parent.Start.Value);
        var chords = CollectionsMarshal.AsSpan(_chords);
        _newlySeen.Clear();
        for (int i = parent.Start.Value; i < parent.End.Value;)
        {
            int target = chords[i].Target, needed = chords[i].Needed, first = count;
            for (; i < parent.End.Value && chords[i].Target == target; i++)
            {
                // Since |A| + |B| = 1, Ax + By + C varies over the square by at most half a side from its value at the
                // centre. Sign bits stand in for branches: the chord is kept if |value| < radius, and has the whole
                // square on its own side if value ≥ radius.
                double value = (chords[i].A * x) + (chords[i].B * y) + chords[i].C, radius = half + TileGrid.Margin;
                chords[count] = chords[i];
                count += (int)(BitConverter.DoubleToUInt64Bits(Math.Abs(value) - radius) >> 63);
                needed -= (int)(~BitConverter.DoubleToUInt64Bits(value - radius) >> 63);
            }

            if (needed <= 0)
            {
                _newlySeen.Add(target);
            }

            if (needed <= 0 || needed > count - first)
            {
                count = first;
            }
            else
            {
                chords[first].Needed = needed;
            }
        }

        CollectionsMarshal.SetCount(_chords, count);
        return start..count;
    }

    /// <summary>
    /// Writes a leaf and its record of targets, or a node with no answer if its chords are too many to store.
    /// </summary>
    private void WriteLeaf(Range range, int seen, int? parentRecord)
    {
        var chords = CollectionsMarshal.AsSpan(_chords)[range];
        int header = _words.Count;
        if (chords.Length > LookupTable.MostRays || !TryGroup(chords))
        {
            _words.Add(LookupTable.NoAnswer);
            return;
        }

        int groupWords = (_groups.Count + 1) / 2;
        CollectionsMarshal.SetCount(_words, header + LookupTable.LeafHead + chords.Length + groupWords);
        var leaf = CollectionsMarshal.AsSpan(_words)[header..];
        leaf[^1] = 0;
        leaf[0] = (uint)(seen + _newlySeen.Count);
        leaf[1] = (uint)(chords.Length | (_singleTargets.Count << LookupTable.RayBits)
            | (_groups.Count << (2 * LookupTable.RayBits)));
        leaf[2] = (uint)TargetLists.AddRecord(_lists, parentRecord, CollectionsMarshal.AsSpan(_newlySeen));
        TargetLists.AddDeltas(_lists, CollectionsMarshal.AsSpan(_singleTargets));
        TargetLists.AddDeltas(_lists, CollectionsMarshal.AsSpan(_groupedTargets));
        var lines = leaf[LookupTable.LeafHead..];
        for (int i = 0, single = 0, grouped = _singleTargets.Count; i < chords.Length; i++)
        {
            bool isSingle = single < _singleTargets.Count && _singleTargets[single] == chords[i].Target;
            lines[isSingle ? single++ : grouped++] = Pack(chords[i]);
        }

        CollectionsMarshal.AsSpan(_groups).CopyTo(MemoryMarshal.Cast<uint, RayGroup>(lines[chords.Length..]));
        (_leaves, _rays) = (_leaves + 1, _rays + chords.Length);
    }

    /// <summary>
    /// Sorts a leaf's targets into those with a single chord and those with a group of them. False if a group's size
    /// does not fit a byte.
    /// </summary>
    private bool TryGroup(ReadOnlySpan<Chord> chords)
    {
        _singleTargets.Clear();
        _groupedTargets.Clear();
        _groups.Clear();
        for (int first = 0, end = 1; first < chords.Length; first = end++)
        {
            while (end < chords.Length && chords[end].Target == chords[first].Target)
            {
                end++;
            }

            Debug.Assert(chords[first].Needed <= end - first, "No observer sees fewer than no pieces.");
            if (end - first > byte.MaxValue)
            {
                return false;
            }

            (end - first == 1 ? _singleTargets : _groupedTargets).Add(chords[first].Target);
            if (end - first > 1)
            {
                _groups.Add(new((byte)(end - first), (byte)chords[first].Needed));
            }
        }

        return true;
    }

    /// <summary>Quantizes a chord's line relative to the current square.</summary>
    private uint Pack(in Chord chord)
    {
        var (x, y, half) = _region.Square;
        return PackedLine.Pack(
            chord.A, chord.B, ((chord.A * x) + (chord.B * y) + chord.C) * (PackedLine.HalfSide / half));
    }

    /// <summary>Makes a square of the tile the current region.</summary>
    private void SetRegion(Square square)
    {
        double cell = 1.0 / (1 << _tile.Depth), half = cell * (1 << square.Log2Side) / 2;
        _region.SetSquare(_tile.Column + (square.Column * cell) + half, _tile.Row + (square.Row * cell) + half, half);
    }

    /// <summary>Sets the table entry of every cell in a square to the node that will be written next.</summary>
    private void PointCellsAtNextNode(Square square)
    {
        uint entry = checked((uint)_words.Count * (1 << LookupTable.SpanBits)) | (uint)square.Log2Side;
        for (int row = square.Row; row < square.Row + (1 << square.Log2Side); row++)
        {
            CollectionsMarshal.AsSpan(_words)
                .Slice((row << _tile.Depth) + square.Column, 1 << square.Log2Side)
                .Fill(entry);
        }
    }

    /// <summary>
    /// A square of the quadtree, 2^Log2Side cells a side, given by the cell at its lower left corner.
    /// </summary>
    private readonly record struct Square(int Column, int Row, int Log2Side)
    {
        public Square Quadrant(int index) =>
            new(Column + ((index & 1) << (Log2Side - 1)), Row + ((index >> 1) << (Log2Side - 1)), Log2Side - 1);
    }

    /// <summary>
    /// A critical ray that crosses a node from side to side, as a half-plane. An observer on its own side, where Ax +
    /// By + C > 0, sees one more piece of the target. A ray that adds several pieces becomes several chords.
    /// </summary>
    /// <remarks>
    /// The chords of one target are consecutive. In the first of them, Needed is how many must have the observer on
    /// their own side for the target to be seen.
    /// </remarks>
    private record struct Chord(double A, double B, double C, int Target, int Needed)
    {
        public static Chord Along(in Stroke stroke, int side) =>
            new(-side * stroke.Dy, side * stroke.Dx, side * stroke.Side(0, 0), stroke.Target, 0);
    }
}
