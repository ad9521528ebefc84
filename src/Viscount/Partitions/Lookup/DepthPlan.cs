namespace Viscount.Partitions;

/// <summary>Chooses how finely to divide each tile, so that all of them together fill a number of bytes.</summary>
/// <remarks>
/// Quartering a cell halves the rays that a query there tests, and doubles their bytes. What that gains for each byte
/// is the same however many rays there are, so all tiles aim at one level: a depth with a fraction, which is the share
/// of them that go one deeper. A tile stops short of it once its leaves are small, and is left out while they are too
/// large.
/// </remarks>
/// <param name="walls">The walls in each tile.</param>
/// <param name="rays">The rays in each tile.</param>
internal sealed class DepthPlan(int[] walls, int[] rays)
{
    public const int LeftOut = -1;

    // Of the rays that cross a leaf, before those are dropped that hide nothing.
    private const int FewRays = 24;
    private const int MostRays = 1200;

    // Cutting along a wall adds about as many bytes as this many rays.
    private const int RaysLikeAWall = 30;

    // The bytes and the estimate of the tiles built so far. They start with a guess, which soon counts for little.
    private double _bytes = 6e4;
    private double _crossings = 1e4;

    /// <summary>The highest level at which some tiles are expected to fit.</summary>
    public double Level(ReadOnlySpan<int> tiles, double bytes)
    {
        double low = -1, high = LookupTable.MostDepth + 1;
        for (int step = 0; step < 14; step++)
        {
            double middle = (low + high) / 2;
            (low, high) = Bytes(tiles, middle) <= bytes ? (middle, high) : (low, middle);
        }

        return low;
    }

    /// <summary>The bytes that some tiles are expected to take at a level.</summary>
    public double Bytes(ReadOnlySpan<int> tiles, double level)
    {
        double total = 0;
        foreach (int tile in tiles)
        {
            int depth = Depth(tile, level);
            total += depth == LeftOut ? 0 : TableBytes(depth) + (Crossings(tile, depth) * _bytes / _crossings);
        }

        return total;
    }

    public int Depth(int tile, double level)
    {
        double dither = ((uint)tile * 0x9E3779B1) / (uint.MaxValue + 1.0);
        int depth = Math.Min((int)Math.Floor(level + dither), LookupTable.MostDepth);
        while (depth > 0 && rays[tile] >> (depth - 1) <= FewRays && walls[tile] >> (2 * (depth - 1)) <= 1)
        {
            depth--;
        }

        return depth < 0 || rays[tile] >> depth > MostRays ? LeftOut : depth;
    }

    /// <summary>Corrects the estimates by a tile that has been built.</summary>
    public void Learn(int tile, BuiltTile built)
    {
        _bytes += built.Bytes - TableBytes(built.Depth);
        _crossings += Crossings(tile, built.Depth);
    }

    private static double TableBytes(int depth) => 4 << (2 * depth);

    /// <summary>A line across a tile crosses about as many cells as the tile has along a side.</summary>
    private double Crossings(int tile, int depth) =>
        (rays[tile] + ((double)RaysLikeAWall * walls[tile])) * (1 << depth);
}
