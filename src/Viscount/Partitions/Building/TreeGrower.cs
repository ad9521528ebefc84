using System.Diagnostics;
using System.Runtime.InteropServices;
using Viscount.Events;
using Viscount.Geometry;
using Viscount.Runtime;

namespace Viscount.Partitions;

/// <summary>
/// Builds a binary space partition (BSP) of the frame along walls and critical rays, in random order, until the bounds
/// on each cell's count are narrow enough.
/// </summary>
/// <remarks>
/// It cuts along walls first, because the count can change by any amount across a wall, and then along rays that end
/// inside a cell. After that every ray in a cell crosses it from side to side. One triangular expansion counts the
/// visible pieces there, and the cell's descendants get their counts by adding the change across each ray.
/// </remarks>
/// <param name="lines">The edges' lines.</param>
/// <param name="counter">Counts the visible pieces in a cell from scratch.</param>
/// <param name="settle">The bracket for a cell whose count is within these bounds, or null if too wide.</param>
/// <param name="cancellation">Stops the growth.</param>
internal sealed class TreeGrower(
    LineTable lines, PieceCounter counter, Func<Bracket, Bracket?> settle, CancellationToken cancellation)
{
    private const int Probes = 96;

    private readonly Chords _chords = new(lines);
    private readonly Stack<Cell> _pending = new();
    private SplitMix _random = new(1);

    /// <summary>
    /// Adds a tree to a writer, calling <paramref name="check"/> with the writer's bytes after each cell. If all
    /// targets lie on one segment, <paramref name="onlySegment"/> names it.
    /// </summary>
    public void Grow(List<Fragment> edges, int? onlySegment, TreeWriter writer, Action<double> check) =>
        Run(edges, onlySegment, writer, double.PositiveInfinity, check);

    /// <summary>
    /// An unbiased estimate of a tree's bytes. It grows only a few random root-to-leaf paths, and weights each cell by
    /// the inverse of the probability that it is visited.
    /// </summary>
    public double EstimateBytes(List<Fragment> edges, int? onlySegment, bool keepsSets) =>
        Run(edges, onlySegment, new(keepsSets), Probes, _ => { });

    private double Run(List<Fragment> edges, int? onlySegment, TreeWriter writer, double probes, Action<double> check)
    {
        double bytes = 0;
        _random = new(1);
        _pending.Clear();
        _pending.Push(new(ConvexCell.Frame(lines), edges, [], 0, 0, [], 0, probes, 1));
        while (_pending.TryPop(out var cell))
        {
            cancellation.ThrowIfCancellationRequested();
            long before = writer.Bytes;
            int? edge = cell.Fragments is null ? null : ChooseWallOrEndingRay(cell.Fragments);
            cell = cell.Fragments is not null && edge is null ? CountPieces(cell, onlySegment) : cell;
            writer.AddGains(cell.Slot, cell.Gained);
            if (edge is null && settle(new(cell.Certain, cell.Certain + cell.Undecided)) is { } bracket)
            {
                writer.AddLeaf(cell.Slot, bracket);
            }
            else
            {
                int line = ConvexCell.AddDivider(lines, cell.Sides)
                    ?? edge
                    ?? cell.Chords[_random.Next(cell.Chords.Length)].Line;
                Split(cell, line, writer.AddNode(cell.Slot, line));
            }

            bytes += cell.Weight * (writer.Bytes - before);
            check(writer.Bytes);
        }

        return bytes;
    }

    /// <summary>
    /// The line of a wall, or else of a ray that ends inside the cell; null if there is neither. The list has its walls
    /// before its rays.
    /// </summary>
    private int? ChooseWallOrEndingRay(List<Fragment> fragments)
    {
        int walls = fragments.FindIndex(fragment => !fragment.IsWall) is >= 0 and int end ? end : fragments.Count;
        if (walls == 0)
        {
            int ending = fragments.FindIndex(fragment => fragment.FromIsInterior || fragment.ToIsInterior);
            return ending >= 0 ? fragments[ending].Line : null;
        }

        // Tries three random walls against a sample of the others, and takes the one that divides them most evenly and
        // splits the fewest. This makes the tree much shallower than one random choice does.
        var (best, bestScore) = (-1, int.MaxValue);
        for (int trial = 0; trial < Math.Min(walls, 3); trial++)
        {
            int line = fragments[_random.Next(walls)].Line, balance = 0, cut = 0;
            for (int i = 0; i < walls; i += 1 + (walls / 16))
            {
                int from = lines.Side(line, fragments[i].From), to = lines.Side(line, fragments[i].To);
                (balance, cut) = (balance + Math.Sign(from + to), cut + (from * to < 0 ? 1 : 0));
            }

            int score = Math.Abs(balance) + (3 * cut);
            if (score < bestScore)
            {
                (best, bestScore) = (line, score);
            }
        }

        return best;
    }

    private Cell CountPieces(Cell cell, int? onlySegment)
    {
        var vantage = new ReferencePoint(lines, counter.Vertices, cell.Sides);
        var pieces = counter.Count(vantage, vantage.Near, onlySegment);
        Chord ToChord(Fragment ray) => _chords.SideOf(cell.Sides, ray.Line) > 0
            ? new(ray.Line, ray.Target, ray.Left, ray.Right, 1, pieces.GetValueOrDefault(ray.Target))
            : new(ray.Line, ray.Target, ray.Right, ray.Left, -1, pieces.GetValueOrDefault(ray.Target));

        Chord[] chords = [.. cell.Fragments!.Select(ToChord).OrderBy(chord => chord.Target)];
        foreach (var chord in chords)
        {
            pieces.Remove(chord.Target);
        }

        cell = Inherit(cell with { Fragments = null, Chords = chords }, cell.Sides, cell.Slot);
        return cell with { Certain = cell.Certain + pieces.Count, Gained = [.. cell.Gained, .. pieces.Keys] };
    }

    private Cell Inherit(in Cell parent, CellSide[] child, int slot) =>
        parent with
        {
            Sides = child,
            Slot = slot,
            Chords = _chords.Within(parent.Chords, child),
            Certain = parent.Certain + _chords.Gained.Count,
            Undecided = _chords.Undecided,
            Gained = [.. _chords.Gained],
        };

    private void Split(in Cell cell, int line, int slot)
    {
        var (leftSides, rightSides) = ConvexCell.Split(lines, cell.Sides, line);
        Debug.Assert(leftSides.Length > 0 && rightSides.Length > 0, "A node's line passes through its cell.");
        var (left, right) = cell.Fragments is null
            ? (Inherit(cell, leftSides, slot), Inherit(cell, rightSides, slot + 1))
            : (cell with { Sides = leftSides, Slot = slot, Fragments = [] },
                cell with { Sides = rightSides, Slot = slot + 1, Fragments = [] });
        foreach (ref readonly var fragment in CollectionsMarshal.AsSpan(cell.Fragments))
        {
            int from = lines.Side(line, fragment.From), to = lines.Side(line, fragment.To);
            if (from * to < 0)
            {
                var crossing = lines.Meet(fragment.Line, line);
                (from > 0 ? left : right).Fragments!.Add(fragment with { To = crossing, ToIsInterior = false });
                (to > 0 ? left : right).Fragments!.Add(fragment with { From = crossing, FromIsInterior = false });
            }
            else if (from + to != 0)
            {
                (from + to > 0 ? left : right).Fragments!.Add(fragment with
                {
                    FromIsInterior = fragment.FromIsInterior && from != 0,
                    ToIsInterior = fragment.ToIsInterior && to != 0,
                });
            }
        }

        double leftSize = left.Size, rightSize = right.Size;
        Push(right, rightSize / (leftSize + rightSize));
        Push(left, leftSize / (leftSize + rightSize));
    }

    private void Push(in Cell cell, double share)
    {
        double probes = cell.Probes * share;
        if (probes >= 1)
        {
            _pending.Push(cell with { Probes = probes });
        }
        else if (_random.NextDouble() < probes)
        {
            _pending.Push(cell with { Probes = 1, Weight = cell.Weight / probes });
        }
    }

    /// <summary>A cell waiting to be cut or bracketed.</summary>
    /// <param name="Sides">Its shape.</param>
    /// <param name="Fragments">The edges inside it, until the pieces have been counted; then null.</param>
    /// <param name="Chords">
    /// Once the pieces have been counted, the rays that can still change what is seen in it.
    /// </param>
    /// <param name="Certain">How many targets are seen from all of it.</param>
    /// <param name="Undecided">How many more may be seen from only some of it.</param>
    /// <param name="Gained">The targets that are seen from all of it, but not from all of its parent.</param>
    /// <param name="Slot">Where its link goes.</param>
    /// <param name="Probes">
    /// When estimating, how many random paths go through it. Infinite when growing the whole tree.
    /// </param>
    /// <param name="Weight">When estimating, how many cells it represents.</param>
    private readonly record struct Cell(
        CellSide[] Sides,
        List<Fragment>? Fragments,
        Chord[] Chords,
        int Certain,
        int Undecided,
        List<int> Gained,
        int Slot,
        double Probes,
        double Weight)
    {
        /// <summary>
        /// A guess at the size of its subtree, which is between linear and quadratic in its number of edges.
        /// </summary>
        public double Size => 1.0 + (Fragments?.Count ?? Chords.Length) is var edges ? edges * Math.Sqrt(edges) : 0;
    }
}
