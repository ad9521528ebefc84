using Viscount.Geometry;

namespace Viscount.Partitions;

/// <summary>
/// A critical ray that runs right across a cell, for one target, and how the cell's reference point stands to them.
/// </summary>
/// <param name="Line">The ray's line.</param>
/// <param name="Target">The target.</param>
/// <param name="Near">The pieces that show on the reference point's side of the ray but not on it.</param>
/// <param name="Far">The same for the other side.</param>
/// <param name="Side">The reference point's side of the line.</param>
/// <param name="Pieces">The target's pieces from the reference point.</param>
internal readonly record struct Chord(int Line, int Target, int Near, int Far, int Side, int Pieces);

/// <summary>
/// Carries piece counts from a cell without walls into a part of it, and finds the targets that this settles.
/// </summary>
internal sealed class Chords(LineTable lines)
{
    private Chord[] _kept = new Chord[64];

    /// <summary>The targets that the last call found to be seen from all of the part.</summary>
    public List<int> Gained { get; } = [];

    /// <summary>The number of targets that the last call left open.</summary>
    public int Open { get; private set; }

    /// <summary>The side of a line that a cell's reference point is on.</summary>
    public int SideOf(CellSide[] cell, int line) => lines.Side(line, cell[0].Start) is not 0 and int first ? first
        : lines.Side(line, cell[1].Start) is not 0 and int second ? second
        : lines.Side(line, cell[2].Start);

    /// <summary>
    /// The chords, grouped by target, that cross a part of their cell and can still change what is seen there.
    /// </summary>
    public Chord[] Within(ReadOnlySpan<Chord> chords, CellSide[] part)
    {
        Gained.Clear();
        _kept = _kept.Length < chords.Length ? new Chord[chords.Length] : _kept;
        int count = Open = 0;
        for (int i = 0; i < chords.Length;)
        {
            int target = chords[i].Target, pieces = chords[i].Pieces, first = count, atRisk = 0;
            for (; i < chords.Length && chords[i].Target == target; i++)
            {
                var chord = chords[i];
                int side = 0, sides = 0;
                for (int corner = 0; corner < part.Length && sides != 0b101; corner++)
                {
                    int here = lines.Side(chord.Line, part[corner].Start);
                    (side, sides) = (side == 0 ? here : side, sides | ((1 << (here + 1)) & 0b101));
                }

                if (side != chord.Side)
                {
                    pieces += chord.Far - chord.Near;
                    chord = chord with { Near = chord.Far, Far = chord.Near, Side = side };
                }

                if (sides == 0b101)
                {
                    (_kept[count++], atRisk) = (chord, atRisk + chord.Near);
                }
            }

            // A straight path from the reference point meets each chord at most once, so it cannot lose more.
            if (pieces > atRisk)
            {
                Gained.Add(target);
                count = first;
            }

            Open += count > first ? 1 : 0;
            for (int k = first; k < count; k++)
            {
                _kept[k] = _kept[k] with { Pieces = pieces };
            }
        }

        return _kept[..count];
    }
}
