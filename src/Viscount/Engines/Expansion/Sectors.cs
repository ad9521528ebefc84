using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Viscount.Mesh;

namespace Viscount.Engines;

/// <summary>
/// The part of a view between two vertices, under half a turn, and the label of the wall that it shows in range.
/// </summary>
internal record struct Sector(int Wall, int Right, int Left);

/// <summary>Puts the windows of a view in order. One to a thread.</summary>
internal sealed class Sectors(Triangulation mesh)
{
    private readonly List<Sector> _sectors = [];

    // For each vertex, the row of the window that starts at it. Entries of earlier views are never read.
    private readonly int[] _rowFrom = new int[mesh.Vertices.Count + WindowTable.VertexBias];

    /// <summary>
    /// The windows counter-clockwise, each of which starts at the vertex where the last ended. Neighbours on one wall
    /// are joined if that is asked for, so that the mesh leaves no trace in the outline.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Sector> InOrder(
        ConeVantage vantage, WindowTable windows, int start, bool isAllRound, bool joins)
    {
        var (rowFrom, sides, total) = (_rowFrom, mesh.Sides, windows.Count);
        ReadOnlySpan<int> links = windows.Column(WindowTable.Link), tags = windows.Column(WindowTable.Tag);
        var lefts = windows.Column(WindowTable.LeftVertex);
        for (int row = 0; row < tags.Length; row++)
        {
            rowFrom[tags[row] >>> WindowTable.ObserverBits] = row;
        }

        CollectionsMarshal.SetCount(_sectors, total);
        var sectors = CollectionsMarshal.AsSpan(_sectors);
        int count = 0;
        for (int i = 0, vertex = start, lastWall = WallLabels.Open; i < total; i++)
        {
            int row = rowFrom[vertex + WindowTable.VertexBias], wall = sides[~links[row]].Label, right = vertex;
            Debug.Assert(windows[row].Right == vertex, "The windows of a view follow one another without a gap.");
            vertex = lefts[row];
            if (wall == lastWall && joins && Continues(vantage, sectors[count - 1], wall, vertex))
            {
                right = sectors[--count].Right;
            }

            (sectors[count++], lastWall) = (new(wall, right, vertex), wall);
        }

        // A full turn may have started in the middle of a wall.
        if (isAllRound && joins && count > 1
            && Continues(vantage, sectors[count - 1], sectors[0].Wall, sectors[0].Left))
        {
            sectors[count - 1].Left = sectors[0].Left;
            return sectors[1..count];
        }

        return sectors[..count];
    }

    /// <summary>
    /// Whether two neighbours show one wall and span under half a turn, as all but the frame always do.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Continues(ConeVantage vantage, in Sector first, int wall, int left) =>
        first.Wall == wall && (first.Wall != mesh.Labels.Frame || vantage.Turn(first.Right, left) > 0);
}
