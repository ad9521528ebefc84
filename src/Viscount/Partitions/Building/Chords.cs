using System.Diagnostics;
using Viscount.Geometry;

namespace Viscount.Partitions;

/// <summary>
/// A critical ray that crosses a cell from side to side, for one target. Its counts are relative to the cell's
/// reference point, which <see cref="ReferencePoint"/> defines.
/// </summary>
/// <param name="Line">The ray's line.</param>
/// <param name="Target">The target.</param>
/// <param name="Near">How many more pieces are seen from the reference point's side of the ray than from on it.</param>
/// <param name="Far">The same for the other side.</param>
/// <param name="Side">The reference point's side of the line.</param>
/// <param name="Pieces">The number of the target's pieces seen from the reference point.</param>
internal readonly record struct Chord(int Line, int Target, int Near, int Far, int Side, int Pieces);

/// <summary>
/// Updates piece counts from a cell without walls to one of its children, and finds the targets that are seen from
/// everywhere in the child.
/// </summary>
internal sealed class Chords(LineTable lines)
{
    private Chord[] _kept = new Chord[64];

    /// <summary>The targets that the last call found to be seen from everywhere in the child.</summary>
    public List<int> Gained { get; } = [];

    /// <summary>The number of targets that, after the last call, may be seen from only some of the child.</summary>
    public int Undecided { get; private set; }

    /// <summary>The side of a line that a cell's reference point is on.</summary>
    public int SideOf(CellSide[] cell, int line) =>
        lines.Side(line, cell[0].Start) is not 0 and int first ? first
        : lines.Side(line, cell[1].Start) is not 0 and int second ? second
        : lines.Side(line, cell[2].Start);

    /// <summary>
    /// Of a cell's chords, which are grouped by target, those that cross a child cell and can still change what is seen
    /// there.
    /// </summary>
    public Chord[] Within(ReadOnlySpan<Chord> chords, CellSide[] child)
    {
        Gained.Clear();
        _kept = _kept.Length < chords.Length ? new Chord[chords.Length] : _kept;
        int count = Undecided = 0;
        for (int i = 0; i < chords.Length;)
        {
            int target = chords[i].Target, pieces = chords[i].Pieces, first = count, atRisk = 0;
            for (; i < chords.Length && chords[i].Target == target; i++)
            {
                var chord = chords[i];

                // The reference point is on the same side as the first corner that is off the line.
                int side = 0;
                bool crosses = false;
                for (int corner = 0; corner < child.Length && !crosses; corner++)
                {
                    int here = lines.Side(chord.Line, child[corner].Start);
                    side = side == 0 ? here : side;
                    crosses = here * side < 0;
                }

                Debug.Assert(side != 0, "A cell has area, so some corner is off any line.");
                if (side != chord.Side)
                {
                    pieces += chord.Far - chord.Near;
                    chord = chord with { Near = chord.Far, Far = chord.Near, Side = side };
                }

                if (crosses)
                {
                    (_kept[count++], atRisk) = (chord, atRisk + chord.Near);
                }
            }

            Debug.Assert(pieces >= 0, "The rays removed more pieces than the target had.");

            // A straight path from the reference point crosses each chord at most once, so it loses at most atRisk
            // pieces. A target that has more is seen from everywhere in the child.
            if (pieces > atRisk)
            {
                Gained.Add(target);
                count = first;
            }

            Undecided += count > first ? 1 : 0;
            for (int k = first; k < count; k++)
            {
                _kept[k] = _kept[k] with { Pieces = pieces };
            }
        }

        return _kept[..count];
    }
}
