using System.Runtime.InteropServices;
using Viscount.Geometry;
using Viscount.Runtime;

namespace Viscount.Partitions;

/// <summary>
/// Cuts the frame along critical edges, in random order, until each cell's count is known well enough.
/// </summary>
/// <remarks>
/// Walls go first, for the view changes across them by any amount. In a cell without walls every ray runs right
/// across; one expansion counts the pieces there, and from then on they are carried over the rays.
/// </remarks>
/// <param name="lines">The edges' lines.</param>
/// <param name="counter">Counts pieces afresh.</param>
/// <param name="settle">The label for a cell whose count is within these bounds, or null if they are too wide.</param>
/// <param name="cancellation">Stops the growth.</param>
internal sealed class TreeGrower(
    LineTable lines, PieceCounter counter, Func<Label, Label?> settle, CancellationToken cancellation)
{
    private const int Probes = 96;

    private readonly Chords _chords = new(lines);
    private readonly Stack<Cell> _pending = new();
    private SplitMix _random = new(1);

    /// <summary>
    /// Adds a tree to a writer. The only targets are on one segment, unless that is −1. The check is told the writer's
    /// bytes.
    /// </summary>
    public void Grow(List<Fragment> edges, int segment, TreeWriter writer, Action<double> check) =>
        Run(edges, segment, writer, double.PositiveInfinity, check);

    /// <summary>
    /// Estimates a tree's bytes without bias, by growing a few random paths of it, each weighted by its odds.
    /// </summary>
    public double Survey(List<Fragment> edges, int segment, bool keepsSets) =>
        Run(edges, segment, new(keepsSets), Probes, _ => { });

    private double Run(List<Fragment> edges, int segment, TreeWriter writer, double probes, Action<double> check)
    {
        double bytes = 0;
        _random = new(1);
        _pending.Clear();
        _pending.Push(new(ConvexCell.Frame(lines), edges, [], 0, 0, [], 0, probes, 1));
        while (_pending.TryPop(out var cell))
        {
            cancellation.ThrowIfCancellationRequested();
            long before = writer.Bytes;
            int line = cell.Fragments is null ? -1 : ChooseLooseEdge(cell.Fragments);
            cell = cell.Fragments is not null && line < 0 ? CountAfresh(cell, segment) : cell;
            writer.AddGains(cell.Slot, cell.Gained);
            if (line < 0 && settle(new(cell.Sure, cell.Sure + cell.Open)) is { } label)
            {
                writer.AddLeaf(cell.Slot, label);
            }
            else
            {
                int divider = ConvexCell.AddDivider(lines, cell.Sides);
                line = divider >= 0 ? divider : line >= 0 ? line : cell.Chords[_random.Next(cell.Chords.Length)].Line;
                Split(cell, line, writer.AddNode(cell.Slot, line));
            }

            bytes += cell.Weight * (writer.Bytes - before);
            check(writer.Bytes);
        }

        return bytes;
    }

    /// <summary>
    /// The line of a wall, or else of a ray that ends inside the cell; −1 if there is neither. Walls lead the list.
    /// </summary>
    private int ChooseLooseEdge(List<Fragment> fragments)
    {
        int walls = fragments.FindIndex(fragment => !fragment.IsWall) is >= 0 and int end ? end : fragments.Count;
        if (walls == 0)
        {
            return fragments.FindIndex(fragment => fragment.FromIsLoose || fragment.ToIsLoose) is >= 0 and int loose
                ? fragments[loose].Line
                : -1;
        }

        // The best of three, judged on a few others, makes the tree a good deal shallower.
        var (best, bestScore) = (-1, int.MaxValue);
        for (int trial = 0; trial < Math.Min(walls, 3); trial++)
        {
            int line = fragments[_random.Next(walls)].Line, balance = 0, cut = 0;
            for (int i = 0; i < walls; i += 1 + (walls / 16))
            {
                int from = lines.Side(line, fragments[i].From), to = lines.Side(line, fragments[i].To);
                (balance, cut) = (balance + Math.Sign(from + to), cut + (from * to < 0 ? 1 : 0));
            }

            (best, bestScore) = Math.Abs(balance) + (3 * cut) < bestScore
                ? (line, Math.Abs(balance) + (3 * cut))
                : (best, bestScore);
        }

        return best;
    }

    private Cell CountAfresh(Cell cell, int segment)
    {
        var pieces = counter.Count(cell.Sides, segment);
        Chord ToChord(Fragment ray) => _chords.SideOf(cell.Sides, ray.Line) > 0
            ? new(ray.Line, ray.Target, ray.Left, ray.Right, 1, pieces.GetValueOrDefault(ray.Target))
            : new(ray.Line, ray.Target, ray.Right, ray.Left, -1, pieces.GetValueOrDefault(ray.Target));

        Chord[] chords = [.. cell.Fragments!.Select(ToChord).OrderBy(chord => chord.Target)];
        foreach (var chord in chords)
        {
            pieces.Remove(chord.Target);
        }

        cell = Inherit(cell with { Fragments = null, Chords = chords }, cell.Sides, cell.Slot);
        return cell with { Sure = cell.Sure + pieces.Count, Gained = [.. cell.Gained, .. pieces.Keys] };
    }

    private Cell Inherit(in Cell parent, CellSide[] part, int slot) =>
        parent with
        {
            Sides = part,
            Slot = slot,
            Chords = _chords.Within(parent.Chords, part),
            Sure = parent.Sure + _chords.Gained.Count,
            Open = _chords.Open,
            Gained = [.. _chords.Gained],
        };

    private void Split(in Cell cell, int line, int slot)
    {
        var (leftPart, rightPart) = ConvexCell.Split(lines, cell.Sides, line);
        var (left, right) = cell.Fragments is null
            ? (Inherit(cell, leftPart, slot), Inherit(cell, rightPart, slot + 1))
            : (cell with { Sides = leftPart, Slot = slot, Fragments = [] },
                cell with { Sides = rightPart, Slot = slot + 1, Fragments = [] });
        foreach (ref readonly var fragment in CollectionsMarshal.AsSpan(cell.Fragments))
        {
            int from = lines.Side(line, fragment.From), to = lines.Side(line, fragment.To);
            if (from * to < 0)
            {
                var crossing = lines.Meet(fragment.Line, line);
                (from > 0 ? left : right).Fragments!.Add(fragment with { To = crossing, ToIsLoose = false });
                (to > 0 ? left : right).Fragments!.Add(fragment with { From = crossing, FromIsLoose = false });
            }
            else if (from + to != 0)
            {
                (from + to > 0 ? left : right).Fragments!.Add(fragment with
                {
                    FromIsLoose = fragment.FromIsLoose && from != 0,
                    ToIsLoose = fragment.ToIsLoose && to != 0,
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

    /// <summary>A cell waiting to be cut or labelled.</summary>
    /// <param name="Sides">Its shape.</param>
    /// <param name="Fragments">The edges inside it, until the pieces have been counted; then null.</param>
    /// <param name="Chords">From then on, the rays that matter.</param>
    /// <param name="Sure">How many targets are seen from all of it.</param>
    /// <param name="Open">How many more may be seen from parts of it.</param>
    /// <param name="Gained">The sure targets that were open in its parent.</param>
    /// <param name="Slot">Where its link goes.</param>
    /// <param name="Probes">How many of a survey's paths go through it; infinite in a real tree.</param>
    /// <param name="Weight">How many cells it stands for in a survey.</param>
    private readonly record struct Cell(
        CellSide[] Sides, List<Fragment>? Fragments, Chord[] Chords, int Sure, int Open, List<int> Gained, int Slot,
        double Probes, double Weight)
    {
        /// <summary>A guess at its subtree, which is between linear and quadratic in its edges.</summary>
        public double Size => 1.0 + (Fragments?.Count ?? Chords.Length) is var edges ? edges * Math.Sqrt(edges) : 0;
    }
}
