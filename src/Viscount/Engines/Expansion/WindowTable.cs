using System.Runtime.CompilerServices;
using Viscount.Mesh;
using Viscount.Runtime;

namespace Viscount.Engines;

/// <summary>
/// A list of the windows of several observers, with a column for each field so that vectors can fill it.
/// </summary>
/// <remarks>
/// A row's tag holds both its right vertex and its observer's number, which saves the kernel a column. The columns lie
/// one after the other, <see cref="Stride"/> apart, so that one pointer reaches them all.
/// </remarks>
internal sealed unsafe class WindowTable
{
    /// <summary>The columns' positions. Only a wavefront fills the angles.</summary>
    public const int Link = 0, Tag = 1, LeftVertex = 2, RightAngle = 3, LeftAngle = 4;

    /// <summary>The low bits of a tag, which are the observer's number.</summary>
    public const int ObserverBits = 4, ObserverMask = (1 << ObserverBits) - 1;

    /// <summary>Added to the vertex in a tag, since the edges of a cone are vertices with negative numbers.</summary>
    public const int VertexBias = -ConeVantage.LeftEdge;

    private const int Columns = 5;

    // Room past the last row, for the unused lanes of a vector.
    private const int Overhang = 16;

    private Column<int> _cells;

    public WindowTable() => Grow(128);

    public int Count { get; set; }

    /// <summary>The first row's link. Valid until the table grows.</summary>
    public int* First => _cells.First;

    public nint Stride { get; private set; }

    public Window this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(First[row], (Cell(row, Tag) >>> ObserverBits) - VertexBias, Cell(row, LeftVertex));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Column(int column) => new(First + (column * Stride), Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref int Cell(int row, int column) => ref First[row + (column * Stride)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int ObserverOf(int row) => Cell(row, Tag) & ObserverMask;

    /// <summary>Adds a window, and returns its row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(Window window, int observer)
    {
        Reserve(1);
        First[Count] = window.Link;
        Cell(Count, Tag) = ((window.Right + VertexBias) << ObserverBits) | observer;
        Cell(Count, LeftVertex) = window.Left;
        return Count++;
    }

    /// <summary>Takes in the rows that a kernel has written, up to this one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void EndAt(int* row) => Count = (int)((nuint)((byte*)row - (byte*)First) / sizeof(int));

    /// <summary>Removes a row by moving the last one into its place.</summary>
    public void RemoveAt(int row)
    {
        Count--;
        for (int column = 0; column < Columns; column++)
        {
            Cell(row, column) = Cell(Count, column);
        }
    }

    /// <summary>Makes room for some more rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(int more)
    {
        if (Stride < Count + more + Overhang)
        {
            Grow(2 * (Count + more));
        }
    }

    private void Grow(int rows)
    {
        // An odd number of cache lines, so that the columns do not compete for the same lines of the cache.
        int stride = ((rows + Overhang + 31) & ~31) + 16;
        _cells.Grow(checked(Columns * stride));
        for (int column = Columns - 1; column > 0; column--)
        {
            new Span<int>(First + (column * Stride), Count).CopyTo(new(First + (column * stride), Count));
        }

        // A kernel reads the links past the last row, so they must be valid.
        new Span<int>(First + Count, stride - Count).Clear();
        Stride = stride;
    }

    /// <summary>A table of windows that have reached walls, as a tally reads it.</summary>
    public readonly struct WallHits(WindowTable table) : IWallHits
    {
        private readonly int* _links = table.First;
        private readonly int* _tags = table.First + (Tag * table.Stride);

        int IWallHits.Link(nint row) => _links[row];

        public uint Observers(nint row) => 1u << (_tags[row] & ObserverMask);
    }
}
