using System.Diagnostics;
using System.Runtime.InteropServices;
using Viscount.Events;
using Viscount.Mesh;
using Viscount.Runtime;
using Viscount.Scenes;

namespace Viscount.Partitions;

/// <summary>
/// One tile's part of a <see cref="LookupTable"/>, with the numbers of its leaves and of the rays in them.
/// </summary>
internal sealed record BuiltTile(int Depth, uint[] Words, byte[] Lists, int Leaves, long Rays)
{
    public long Bytes => (4L * Words.Length) + Lists.Length;
}

/// <summary>Builds the tiles of a lookup index. One to a thread.</summary>
/// <remarks>
/// A tile is quartered down to its cells, and cells are cut along their walls. In each largest region without walls,
/// one exact view counts every target's pieces. From there on, each quarter inherits those counts and the rays that
/// cross it.
/// </remarks>
internal sealed class TileBuilder(TileGrid grid, PointLocator locator, TargetSet targets)
{
    // Dividing a node with so few rays would save less than finding the smaller one costs.
    private const int FewRays = 15;

    // A node with more walls than this is quartered before it is cut along them, and one with the most is not cut at
    // all.
    private const int FewWalls = 2;
    private const int MostWalls = 48;

    private readonly NodeRegion _region = new();
    private readonly PieceCounter _counter = new(locator, targets.OfSegment);
    private readonly List<uint> _words = [];
    private readonly List<byte> _lists = [];

    // These two are stacks: each node on the current path has a range of them.
    private readonly List<int> _numbers = [];
    private readonly List<Chord> _chords = [];
    private readonly List<int> _gained = [];
    private readonly List<int> _singles = [];
    private readonly List<int> _grouped = [];
    private readonly List<RayGroup> _groups = [];
    private Stroke[] _strokes = [];
    private (int Column, int Row, int Depth) _tile;
    private int _leaves;
    private long _rays;

    /// <summary>Builds a tile from the strokes near it: its walls, then its rays in order of target.</summary>
    public BuiltTile Build(int tile, int depth, Stroke[] strokes)
    {
        (_strokes, _tile, _leaves, _rays) = (strokes, (tile % grid.Columns, tile / grid.Columns, depth), 0, 0);
        _lists.Clear();
        CollectionsMarshal.SetCount(_words, 1 << (2 * depth));
        _numbers.Clear();
        _numbers.AddRange(Enumerable.Range(0, strokes.Length));
        AmongWalls(new(0, 0, depth), ..strokes.Length);
        return new(depth, [.. _words], [.. _lists], _leaves, _rays);
    }

    /// <summary>Builds a square that may hold walls, from the strokes of its parent.</summary>
    private void AmongWalls(Square square, Range parent)
    {
        Enter(square);
        var (inside, walls) = Keep(parent);
        int rays = inside.End.Value - inside.Start.Value - walls;
        if (walls > 0 && square.Span > 0 && (walls > FewWalls || rays > 2 * FewRays))
        {
            for (int quarter = 0; quarter < 4; quarter++)
            {
                AmongWalls(square.Quarter(quarter), inside);
            }
        }
        else if (walls > 0)
        {
            PointCellsAtNextNode(square);
            CutAlongWalls(inside, walls);
        }
        else if (TryView(inside, out var chords))
        {
            Quarter(square, chords, seen: 0, above: null);
            CollectionsMarshal.SetCount(_chords, 0);
        }
        else
        {
            PointCellsAtNextNode(square);
            _words.Add(LookupTable.NoAnswer);
        }

        CollectionsMarshal.SetCount(_numbers, inside.Start.Value);
    }

    /// <summary>
    /// Writes the node for the current region: a cut along its longest wall, or a leaf if it has none.
    /// </summary>
    private void CutAlongWalls(Range inside, int walls)
    {
        if (walls == 0 && TryView(inside, out var chords))
        {
            WriteLeaf(chords, seen: 0, above: null);
            CollectionsMarshal.SetCount(_chords, 0);
            return;
        }

        int head = _words.Count;
        _words.Add(LookupTable.NoAnswer);
        if (walls is 0 or > MostWalls)
        {
            return;
        }

        var (wall, longest) = (default(Stroke), 0.0);
        foreach (int number in CollectionsMarshal.AsSpan(_numbers)[inside][..walls])
        {
            double length = _region.LengthInside(_strokes[number], NodeRegion.ForWalls);
            (wall, longest) = length > longest ? (_strokes[number], length) : (wall, longest);
        }

        _words.Add(Pack(Chord.Along(wall, 1)));
        foreach (int side in (ReadOnlySpan<int>)[-1, 1])
        {
            // The node on the right follows at once. The head ends up as the distance to the one on the left.
            _words[head] = LookupTable.CutFlag + (uint)(_words.Count - head - 1);
            _region.Cut(wall, side);
            var (part, wallsInPart) = Keep(inside);
            Debug.Assert(wallsInPart < walls, "A cut leaves its own wall out of both parts.");
            CutAlongWalls(part, wallsInPart);
            CollectionsMarshal.SetCount(_numbers, part.Start.Value);
            _region.UndoCut();
        }
    }

    /// <summary>
    /// Pushes those of some strokes that meet the current region. The walls among them still come first.
    /// </summary>
    private (Range Inside, int Walls) Keep(Range strokes)
    {
        int start = _numbers.Count, walls = 0;
        for (int i = strokes.Start.Value; i < strokes.End.Value; i++)
        {
            ref readonly var stroke = ref _strokes[_numbers[i]];
            if (_region.LengthInside(stroke, stroke.Target < 0 ? NodeRegion.ForWalls : NodeRegion.ForRays) > 0)
            {
                _numbers.Add(_numbers[i]);
                walls += stroke.Target < 0 ? 1 : 0;
            }
        }

        return (start.._numbers.Count, walls);
    }

    /// <summary>
    /// Looks from a point of the current region, which has no walls, to learn the pieces that its rays add to. Pushes
    /// the chords of the targets that they can hide, and lists the targets seen from all of it. False if no point will
    /// do.
    /// </summary>
    private bool TryView(Range rays, out Range chords)
    {
        chords = default;
        var numbers = CollectionsMarshal.AsSpan(_numbers)[rays];
        if (ClearPoint(numbers) is not { } observer)
        {
            return false;
        }

        var (p, pieces) = (grid.ToGrid(observer), _counter.Count(observer));
        for (int first = 0, end; first < numbers.Length; first = end)
        {
            int target = _strokes[numbers[first]].Target, start = _chords.Count;
            int onAllRays = pieces.GetValueOrDefault(target);
            for (end = first; end < numbers.Length && _strokes[numbers[end]] is var ray && ray.Target == target; end++)
            {
                onAllRays -= ray.Side(p.X, p.Y) > 0 ? ray.Left : ray.Right;
                for (int i = 0; i < ray.Left + ray.Right; i++)
                {
                    _chords.Add(Chord.Along(ray, i < ray.Left ? 1 : -1));
                }
            }

            if (onAllRays > 0)
            {
                CollectionsMarshal.SetCount(_chords, start);
            }
            else
            {
                pieces.Remove(target);
                CollectionsMarshal.AsSpan(_chords)[start].Needed = 1 - onAllRays;
            }
        }

        _gained.Clear();
        _gained.AddRange(pieces.Keys);
        _gained.Sort();
        chords = .._chords.Count;
        return true;
    }

    /// <summary>
    /// A point of the scene that is in the current region and surely on none of some rays, if one is found.
    /// </summary>
    private Point? ClearPoint(ReadOnlySpan<int> rays)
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
            bool isClear = observer.IsInRange && _region.Holds(p);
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
    /// Builds a square without walls, given its chords and, in the list of gains, what it adds to those seen.
    /// </summary>
    private void Quarter(Square square, Range chords, int seen, int? above)
    {
        if (square.Span == 0 || chords.End.Value - chords.Start.Value <= FewRays)
        {
            PointCellsAtNextNode(square);
            WriteLeaf(chords, seen, above);
            return;
        }

        seen += _gained.Count;
        above = _gained.Count == 0 ? above : TargetLists.AddRecord(_lists, above, CollectionsMarshal.AsSpan(_gained));
        for (int quarter = 0; quarter < 4; quarter++)
        {
            Enter(square.Quarter(quarter));
            Quarter(square.Quarter(quarter), Inherit(chords), seen, above);
            CollectionsMarshal.SetCount(_chords, chords.End.Value);
        }
    }

    /// <summary>
    /// Pushes those of its parent's chords that cross the current square. One that passes it by adds its piece to all
    /// of it or to none. Lists the targets that are then seen from all of it.
    /// </summary>
    private Range Inherit(Range parent)
    {
        var (x, y, half) = _region.Square;
        int start = _chords.Count, count = start;
        CollectionsMarshal.SetCount(_chords, start + parent.End.Value - parent.Start.Value);
        var chords = CollectionsMarshal.AsSpan(_chords);
        _gained.Clear();
        for (int i = parent.Start.Value; i < parent.End.Value;)
        {
            int target = chords[i].Target, needed = chords[i].Needed, first = count;
            for (; i < parent.End.Value && chords[i].Target == target; i++)
            {
                // A chord's A and B add up to 1 in size, so this is the most that its value differs from the centre's.
                double value = (chords[i].A * x) + (chords[i].B * y) + chords[i].C, reach = half + TileGrid.Margin;
                chords[count] = chords[i];
                count += (int)(BitConverter.DoubleToUInt64Bits(Math.Abs(value) - reach) >> 63);
                needed -= (int)(~BitConverter.DoubleToUInt64Bits(value - reach) >> 63);
            }

            if (needed <= 0)
            {
                _gained.Add(target);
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

    private void WriteLeaf(Range range, int seen, int? above)
    {
        var chords = CollectionsMarshal.AsSpan(_chords)[range];
        int head = _words.Count;
        if (chords.Length > LookupTable.MostRays || !TryGroup(chords))
        {
            _words.Add(LookupTable.NoAnswer);
            return;
        }

        int groupWords = (_groups.Count + 1) / 2;
        CollectionsMarshal.SetCount(_words, head + LookupTable.LeafHead + chords.Length + groupWords);
        var leaf = CollectionsMarshal.AsSpan(_words)[head..];
        leaf[^1] = 0;
        leaf[0] = (uint)(seen + _gained.Count);
        leaf[1] = (uint)(chords.Length | (_singles.Count << LookupTable.RayBits)
            | (_groups.Count << (2 * LookupTable.RayBits)));
        leaf[2] = (uint)TargetLists.AddRecord(_lists, above, CollectionsMarshal.AsSpan(_gained));
        TargetLists.AddAscending(_lists, CollectionsMarshal.AsSpan(_singles));
        TargetLists.AddAscending(_lists, CollectionsMarshal.AsSpan(_grouped));
        var lines = leaf[LookupTable.LeafHead..];
        for (int i = 0, single = 0, grouped = _singles.Count; i < chords.Length; i++)
        {
            bool isSingle = single < _singles.Count && _singles[single] == chords[i].Target;
            lines[isSingle ? single++ : grouped++] = Pack(chords[i]);
        }

        CollectionsMarshal.AsSpan(_groups).CopyTo(MemoryMarshal.Cast<uint, RayGroup>(lines[chords.Length..]));
        (_leaves, _rays) = (_leaves + 1, _rays + chords.Length);
    }

    /// <summary>
    /// Lists the targets with one chord, and the groups of the others. False if a group is too large to store.
    /// </summary>
    private bool TryGroup(ReadOnlySpan<Chord> chords)
    {
        _singles.Clear();
        _grouped.Clear();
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

            (end - first == 1 ? _singles : _grouped).Add(chords[first].Target);
            if (end - first > 1)
            {
                _groups.Add(new((byte)(end - first), (byte)chords[first].Needed));
            }
        }

        return true;
    }

    private uint Pack(in Chord chord)
    {
        var (x, y, half) = _region.Square;
        return PackedLine.Pack(
            chord.A, chord.B, ((chord.A * x) + (chord.B * y) + chord.C) * (PackedLine.HalfSide / half));
    }

    private void Enter(Square square)
    {
        double cell = 1.0 / (1 << _tile.Depth), half = cell * (1 << square.Span) / 2;
        _region.SetSquare(_tile.Column + (square.Column * cell) + half, _tile.Row + (square.Row * cell) + half, half);
    }

    private void PointCellsAtNextNode(Square square)
    {
        uint entry = checked((uint)_words.Count * (1 << LookupTable.SpanBits)) | (uint)square.Span;
        for (int row = square.Row; row < square.Row + (1 << square.Span); row++)
        {
            CollectionsMarshal.AsSpan(_words).Slice((row << _tile.Depth) + square.Column, 1 << square.Span).Fill(entry);
        }
    }

    /// <summary>A square of 2^Span cells a side, from the cell at its lower left corner.</summary>
    private readonly record struct Square(int Column, int Row, int Span)
    {
        public Square Quarter(int number) =>
            new(Column + ((number & 1) << (Span - 1)), Row + ((number >> 1) << (Span - 1)), Span - 1);
    }

    /// <summary>
    /// A ray that crosses a node, and adds one piece of its target where Ax + By + C > 0. A target's first chord says
    /// how many of them it takes for the target to be seen.
    /// </summary>
    private record struct Chord(double A, double B, double C, int Target, int Needed)
    {
        public static Chord Along(in Stroke stroke, int side) =>
            new(-side * stroke.Dy, side * stroke.Dx, side * stroke.Side(0, 0), stroke.Target, 0);
    }
}
