namespace Viscount.Partitions;

/// <summary>Chooses the depth of each tile's quadtree, so that all the tiles together fit a budget of bytes.</summary>
/// <remarks>
/// <para>
/// One more level of subdivision halves the rays that a query tests in a leaf, and doubles the bytes that the tile's
/// rays take. The time saved for each extra byte thus depends on the depth and not on the number of rays, so it is best
/// to give all tiles the same depth.
/// </para>
/// <para>
/// That common depth is the <b>level</b>. It may be fractional: at level 3.25, a quarter of the tiles have depth 4 and
/// the rest depth 3. A tile is shallower if its leaves already hold few rays and walls. It is left out of the index if
/// its leaves would still hold too many rays.
/// </para>
/// </remarks>
/// <param name="walls">The number of walls that meet each tile.</param>
/// <param name="rays">The number of critical rays that meet each tile.</param>
internal sealed class DepthPlan(int[] walls, int[] rays)
{
    /// <summary>The depth of a tile that is not built. An engine answers its observers.</summary>
    public const int LeftOut = -1;

    // A leaf that FewRays cross is not worth dividing, and one that over MostRays cross is not worth building. Both
    // count every ray, including those that the builder drops because their target is seen from both sides.
    private const int FewRays = 24;
    private const int MostRays = 1200;

    // Splitting cells along one wall takes about as many bytes as storing this many rays.
    private const int RaysPerWall = 30;

    // The bytes of the tiles built so far, and their estimated crossings of cells. The ratio predicts the size of other
    // tiles. The initial values are a guess of 6 bytes a crossing, which real tiles soon outweigh.
    private double _measuredBytes = 6e4;
    private double _measuredCrossings = 1e4;

    /// <summary>Finds by bisection the highest level at which the given tiles are expected to fit the bytes.</summary>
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

    /// <summary>The bytes that the given tiles are expected to take at a level.</summary>
    public double Bytes(ReadOnlySpan<int> tiles, double level)
    {
        double total = 0;
        foreach (int tile in tiles)
        {
            int depth = Depth(tile, level);
            total += depth == LeftOut
                ? 0
                : CellTableBytes(depth) + (Crossings(tile, depth) * _measuredBytes / _measuredCrossings);
        }

        return total;
    }

    /// <summary>A tile's depth at a level, or <see cref="LeftOut"/>.</summary>
    public int Depth(int tile, double level)
    {
        // A hash of the tile's number, from 0 to 1, decides whether the level is rounded up or down.
        double dither = ((uint)tile * 0x9E3779B1) / (uint.MaxValue + 1.0);
        int depth = Math.Min((int)Math.Floor(level + dither), LookupTable.MostDepth);
        while (depth > 0 && rays[tile] >> (depth - 1) <= FewRays && walls[tile] >> (2 * (depth - 1)) <= 1)
        {
            depth--;
        }

        return depth < 0 || rays[tile] >> depth > MostRays ? LeftOut : depth;
    }

    /// <summary>Refines the estimate of bytes per crossing with the real size of a tile that has been built.</summary>
    public void Learn(int tile, BuiltTile built)
    {
        _measuredBytes += built.Bytes - CellTableBytes(built.Depth);
        _measuredCrossings += Crossings(tile, built.Depth);
    }

    /// <summary>The size of a tile's table of cells, which has one word for each.</summary>
    private static double CellTableBytes(int depth) => 4 << (2 * depth);

    /// <summary>
    /// Estimates the pairs of a ray and a cell that it crosses, counting a wall as several rays. A line through a tile
    /// crosses about as many cells as the tile has along one side.
    /// </summary>
    private double Crossings(int tile, int depth) =>
        (rays[tile] + ((double)RaysPerWall * walls[tile])) * (1 << depth);
}
