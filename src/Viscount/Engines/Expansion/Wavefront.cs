using System.Runtime.CompilerServices;
using Viscount.Runtime;

namespace Viscount.Engines;

/// <summary>The windows that are the same number of steps from their observers, a column for each field.</summary>
internal sealed unsafe class Wavefront
{
    /// <summary>Every column has room for the widest vector past its last row.</summary>
    public const int Overhang = 16;

    private Column<int> _links;
    private Column<int> _rights;
    private Column<int> _lefts;
    private Column<int> _owners;

    public int* Links => _links.First;

    public int* Rights => _rights.First;

    public int* Lefts => _lefts.First;

    /// <summary>The number of each window's observer.</summary>
    public int* Owners => _owners.First;

    public int Count { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Reserve(int count)
    {
        if (_links.Length < count + Overhang)
        {
            Grow(2 * (count + Overhang));
        }
    }

    private void Grow(int rows)
    {
        _rights.Grow(rows);
        _lefts.Grow(rows);
        _owners.Grow(rows);
        _links.Grow(rows);
    }
}
