using System.Runtime.CompilerServices;
using Viscount.Planning;
using Viscount.Runtime;

namespace Viscount.Partitions;

/// <summary>Builds a lookup index within a size, on all threads. The result does not depend on their number.</summary>
internal sealed class LookupBuilder(Question question, PartitionOptions options, CancellationToken cancellation)
{
    // The room for tiles where no size is given.
    private const long UsualBytesPerSegment = 16_000;
    private const long MostUsualBytes = 500_000_000;

    // The bytes of the lists are numbered by ints.
    private const long MostBytes = 2_000_000_000;

    // Tiles are built in rounds, each of which corrects the plan for the next.
    private const int Rounds = 24;

    // For progress alone: the share of the work that finding the rays takes.
    private const double RayShare = 0.4;

    // With fewer rays than this a build takes seconds, so it is not refused for being of little use.
    private const double ManyRays = 1e7;

    private readonly TileGrid _grid = TileGrid.Over(question.Scene);
    private readonly Structures _structures = question.Structures;
    private readonly BatchOptions _threads = new() { Threads = options.Threads };

    /// <summary>The table, and the numbers of rays and leaves in it.</summary>
    public (LookupTable Table, (long Rays, long Leaves) Size) Build()
    {
        long room = Room();
        int[] order = [.. Enumerable.Range(0, _grid.Count).OrderBy(tile => (uint)tile * 0x85EBCA6B)];
        var built = _grid.Count == 0 ? [] : BuildTiles(FindStrokes(order, room), order, room);
        var tiles = new Tile[_grid.Count];
        uint[] words = LargeArray.Zeroed<uint>(
            built.Sum(tile => tile?.Words.Length ?? 0) + LookupTable.Overhang + LookupTable.LeafHead);
        byte[] lists = LargeArray.Uninitialized<byte>(built.Sum(tile => tile?.Lists.Length ?? 0));
        for (int t = 0, firstWord = 0, firstByte = 0; t < tiles.Length; t++)
        {
            tiles[t] = new(firstWord, firstByte, built[t]?.Depth ?? DepthPlan.LeftOut);
            built[t]?.Words.CopyTo(words, firstWord);
            built[t]?.Lists.CopyTo(lists, firstByte);
            (firstWord, firstByte) =
                (firstWord + (built[t]?.Words.Length ?? 0), firstByte + (built[t]?.Lists.Length ?? 0));
        }

        options.Progress?.Report(1);
        return (new(_grid, tiles, words, lists),
            (built.Sum(tile => tile?.Rays ?? 0), built.Sum(tile => (long)(tile?.Leaves ?? 0))));
    }

    /// <summary>The bytes that the file has for its tiles' words and lists.</summary>
    private long Room()
    {
        // The header, the directory and the padding of sections take under 4 kB, and checksums 2 bytes a megabyte.
        var scene = question.Scene;
        long others = 4096 + (32L * scene.Segments.Length) + (2L * scene.CoordinateSystem?.Length ?? 0)
            + (4L * question.Listed?.Length ?? 0) + (12L * _grid.Count)
            + (Math.Min(options.MaxFileBytes ?? 0, MostBytes) >> 18);
        if (scene.HasObjects)
        {
            others += (4L * scene.Segments.Length)
                + Enumerable.Range(0, scene.ObjectCount).Sum(number => 4 + (2L * scene.ObjectName(number).Length));
        }

        return options.MaxFileBytes switch
        {
            null => Math.Min(UsualBytesPerSegment * (scene.Segments.Length + 64L), MostUsualBytes),
            long size when size >= others => Math.Min(size - others, MostBytes),
            long size => throw new MemoryLimitException("The scene alone", others, size, "allow a larger file", "size"),
        };
    }

    /// <summary>Finds the rays. A first sample of them foretells whether that is worth doing, and will fit.</summary>
    private Strokes FindStrokes(int[] tiles, long room)
    {
        const int SampleBlocks = 32, SampleRays = 200_000;
        var strokes = new Strokes(_grid, _structures.Locator(cancellation), question.Targets.OfSegment);
        while (strokes.BlocksLeft > 0 && strokes.BlocksDone <= SampleBlocks && strokes.RayCount < SampleRays)
        {
            strokes.Find(Math.Min(2, strokes.BlocksLeft), _threads, cancellation);
        }

        double rays = strokes.RayCount / strokes.ShareFound;
        var plan = new DepthPlan(
            strokes.WallsInTile, Array.ConvertAll(strokes.RaysInTile, found => (int)(found / strokes.ShareFound)));
        double level = plan.Level(tiles, room);
        CheckMemory(rays, Math.Min(room, plan.Bytes(tiles, level)));
        if (rays > ManyRays
            && 10 * tiles.Count(tile => strokes.WallsInTile[tile] > 0 && plan.Depth(tile, level) >= 0)
                < strokes.WallsInTile.Count(walls => walls > 0))
        {
            throw new MemoryLimitException(
                "Views are so open that an index of much use",
                plan.Bytes(tiles, LookupTable.MostDepth + 1),
                room,
                "allow a larger file, or use fewer targets, a sample or no index",
                "size");
        }

        for (int step = Math.Max(strokes.BlocksLeft / 50, 16); strokes.BlocksLeft > 0;)
        {
            options.Progress?.Report(RayShare * strokes.ShareFound);
            strokes.Find(Math.Min(step, strokes.BlocksLeft), _threads, cancellation);
            CheckMemory(strokes.RayCount, 0);
        }

        return strokes;
    }

    private BuiltTile?[] BuildTiles(Strokes strokes, int[] order, long room)
    {
        // The level may rise once sizes are known, so tiles that need a little more are kept in the running.
        var plan = new DepthPlan(strokes.WallsInTile, strokes.RaysInTile);
        double firstLevel = plan.Level(order, room);
        strokes.File(tile => plan.Depth(tile, firstLevel + 1) >= 0, Batch.Threads(_threads), cancellation);
        order = Array.FindAll(order, strokes.IsFiled);

        var builders = new Pool<TileBuilder>(() => new(_grid, _structures.Locator(default), question.Targets));
        var built = new BuiltTile?[_grid.Count];
        for (int done = 0, size; done < order.Length; done += size)
        {
            // The rounds grow from a small first one, whose level rests on a guess. Aiming a little low leaves room for
            // the last tiles.
            options.Progress?.Report(RayShare + ((1 - RayShare) * done / order.Length));
            size = Math.Min(Math.Clamp(done, 4, Math.Max(order.Length / Rounds, 4)), order.Length - done);
            double level = plan.Level(order.AsSpan(done), 0.9 * room);
            int[] round = order[done..(done + size)];
            void BuildSome(TileBuilder builder, int start, int count)
            {
                foreach (int tile in round.AsSpan(start, count))
                {
                    cancellation.ThrowIfCancellationRequested();
                    built[tile] = plan.Depth(tile, level) is >= 0 and int depth
                        ? builder.Build(tile, depth, strokes.Take(tile))
                        : null;
                }
            }

            Batch.For(size, builders, BuildSome, _threads, cancellation);
            foreach (int tile in round.Where(tile => built[tile] is not null))
            {
                plan.Learn(tile, built[tile]!);
                (built[tile], room) = built[tile]!.Bytes <= room
                    ? (built[tile], room - built[tile]!.Bytes)
                    : (null, room);
            }
        }

        return built;
    }

    /// <summary>
    /// The tiles are held twice while they are joined, and the lists of their rays take about as much again.
    /// </summary>
    private void CheckMemory(double rays, double tileBytes)
    {
        double needed = _structures.Bytes + (rays * Unsafe.SizeOf<Stroke>()) + (3 * tileBytes);
        if (needed > _structures.Room)
        {
            throw new MemoryLimitException(
                "Building the lookup index", needed, _structures.Room,
                "raise the limit, or try a smaller size, fewer targets or a sample");
        }
    }
}
