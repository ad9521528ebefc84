using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>Lets observers who stand close together in a batch share work. One to a thread.</summary>
/// <remarks>
/// For views they form an <see cref="EyePacket"/>. For skylines they share a <see cref="Shortlist"/>. This
/// changes the time taken, and no answer.
/// </remarks>
internal sealed class Neighbourhood(Scene scene, HeightTree tree, Culler culler, EyePacket packet)
{
    // A tile's longest side, as a share of the usual side; and the fewest observers who repay a search for them all.
    private const double Side = 0.33;
    private const int Fewest = 6;

    // This bounds the work of looking ahead.
    private const int MostForShortlist = 1024;

    private readonly Shortlist _list = new(culler.HasSlopes);
    private readonly Tile[] _eyes = new Tile[EyePacket.Size];

    // The usual side is a building's, or that of a small block of the terrain's cells.
    private readonly double _side =
        Side * Math.Min(tree.UsualSize / 2, 16 * scene.Relief.Terrain?.CellSize ?? double.MaxValue);

    // The last tile for which a packet or a list did not pay.
    private Tile _givenUp;

    /// <summary>The shortest list that holds an eye's skyline: the shortlist, or else the tree.</summary>
    public WallList WallsFor(in Tile eye) => _list.Tile.Holds(eye) ? _list : tree;

    /// <summary>
    /// Shares work among the first of some observers and those who follow, if enough of them stand near it.
    /// </summary>
    public void Expect(ReadOnlySpan<Point> observers, in Upcoming views, bool isForSkyline)
    {
        // This rules out most observers of a sparse batch.
        if (observers.Length < Fewest || Math.Abs(observers[0].X - observers[Fewest - 1].X) > _side
            || Math.Abs(observers[0].Y - observers[Fewest - 1].Y) > _side)
        {
            return;
        }

        var tile = EyeOf(observers[0], views[0]);
        if ((isForSkyline ? _list.Tile.Holds(tile) : packet.NumberOf(tile) >= 0) || _givenUp.Holds(tile))
        {
            return;
        }

        int count = Gather(
            observers[..Math.Min(observers.Length, isForSkyline ? MostForShortlist : EyePacket.Size)], views, ref tile);
        if (count < Fewest)
        {
            return;
        }

        packet.Clear();
        if (!isForSkyline && culler.FindVisibleFromAny(tile) is { } frame)
        {
            packet.Judge(_eyes.AsSpan(0, count), tile, frame);
        }
        else if (!(isForSkyline && culler.FindShortlist(tile, _list)))
        {
            _givenUp = tile;
        }
    }

    /// <summary>
    /// Counts the first observers who fit a tile, with one range and no cone, and keeps a packet's eyes.
    /// </summary>
    private int Gather(ReadOnlySpan<Point> observers, in Upcoming views, ref Tile tile)
    {
        double height = _side * Scale.At(scene.Units, observers[0]).Y;
        int count = 0;
        for (; count < observers.Length; count++)
        {
            var eye = _eyes[count % EyePacket.Size] = EyeOf(observers[count], views[count]);
            var wider = tile.Including(eye);
            if (eye.Range != tile.Range || views[count].Fov < 360 || Math.Max(wider.Box.Width, wider.Box.Height) > _side
                || wider.High - wider.Low > height)
            {
                break;
            }

            tile = wider;
        }

        return count;
    }

    private Tile EyeOf(Point observer, in View view) =>
        new(observer, scene.Relief.ElevationOf(observer, view.Eye), view.Range ?? double.PositiveInfinity);
}
