using System.Runtime.InteropServices;
using System.Text.Json;
using Viscount.Partitions;

namespace Viscount.Storage;

/// <summary>The sections of a <see cref="LookupPartition"/>.</summary>
internal sealed class LookupKind() : PartitionKind("lookup")
{
    private const string Grid = "grid";
    private const string GridSize = "grid-size";
    private const string Tiles = "tiles";
    private const string Words = "nodes";
    private const string Lists = "lists";

    protected override void AddOwn(IndexWriter writer, Partition partition)
    {
        var table = ((LookupPartition)partition).Table;
        writer.Add<double>(Grid, new[] { table.Grid.Origin.X, table.Grid.Origin.Y, table.Grid.Scale });
        writer.Add<int>(GridSize, new[] { table.Grid.Columns, table.Grid.Rows });
        writer.Add<int>(Tiles, MemoryMarshal.Cast<Tile, int>(table.Tiles).ToArray());
        writer.Add(Words, table.Words);
        writer.Add(Lists, table.Lists);
    }

    protected override Partition ReadOwn(IndexFile file, Question question, (long Edges, long Cells) size)
    {
        var (place, sides, numbers) = (file.Copy<double>(Grid), file.Copy<int>(GridSize), file.Copy<int>(Tiles));
        file.Require(place.Length == 3 && place.All(double.IsFinite), Grid);
        file.Require(sides.Length == 2 && sides.All(side => (uint)side <= TileGrid.MostAlongSide), GridSize);
        var grid = new TileGrid(new(place[0], place[1]), place[2], sides[0], sides[1]);
        var (words, lists) = (file.Map<uint>(Words), file.Map<byte>(Lists));
        var tiles = MemoryMarshal.Cast<int, Tile>(numbers).ToArray();
        bool IsSound(Tile tile) => tile.Depth == DepthPlan.LeftOut
            || ((uint)tile.Depth <= LookupTable.MostDepth && (uint)tile.FirstByte <= lists.Length
                && (uint)tile.FirstWord + (1L << (2 * tile.Depth)) <= words.Length);
        file.Require(numbers.Length == 3 * grid.Count && tiles.All(IsSound), Tiles);
        return new LookupPartition(question, new(grid, tiles, words, lists), size);
    }

    protected override void DescribeOwn(Partition partition, Utf8JsonWriter json) =>
        json.WriteNumber("coverage", Math.Round(((LookupPartition)partition).Coverage, 4));
}
