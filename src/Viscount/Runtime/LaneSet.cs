using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Viscount.Runtime;

/// <summary>Some of the eight lanes of a vector, which can be stored side by side without the others.</summary>
internal readonly unsafe struct LaneSet
{
    // For each set of lanes, their numbers in ascending order: the indices for a shuffle. The last is repeated, so that
    // a kernel which follows the spare lanes too finds their memory in the cache.
    private static readonly Column<Vector256<int>> Table = Tabulate();
    private static readonly Vector256<int>* Orders = Table.First;

    private readonly nuint _bits;
    private readonly Vector256<int> _order;

    /// <summary>The lanes that are negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LaneSet(Vector256<int> signs)
    {
        _bits = signs.ExtractMostSignificantBits();
        _order = Orders[_bits];
    }

    /// <summary>The lanes whose bits are set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public LaneSet(byte bits) => (_bits, _order) = (bits, Orders[bits]);

    public nuint Count => nuint.PopCount(_bits);

    /// <summary>Builds the table. A kernel that is compiled afterwards has its address as a constant.</summary>
    public static void Prepare() => RuntimeHelpers.RunClassConstructor(typeof(LaneSet).TypeHandle);

    /// <summary>
    /// Writes the chosen lanes of a vector, and after them arbitrary values, up to eight ints in all.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(Vector256<int> values, int* to)
    {
        if (Avx2.IsSupported)
        {
            Avx2.PermuteVar8x32(values, _order).Store(to);
            return;
        }

        Vector128.Shuffle(values.GetLower(), Orders[_bits & 15].GetLower()).Store(to);
        Vector128.Shuffle(values.GetUpper(), Orders[_bits >> 4].GetLower()).Store(to + nuint.PopCount(_bits & 15));
    }

    private static Column<Vector256<int>> Tabulate()
    {
        var table = default(Column<Vector256<int>>);
        table.Grow(256);
        for (int set = 0; set < table.Length; set++)
        {
            table.First[set] = Vector256.Create(BitOperations.Log2((uint)set));
            for (int rest = set, count = 0; rest != 0; rest &= rest - 1)
            {
                table.First[set] = table.First[set].WithElement(count++, BitOperations.TrailingZeroCount(rest));
            }
        }

        return table;
    }
}
