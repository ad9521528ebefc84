using System.Runtime.CompilerServices;
using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>The edges of the terrain that may hide any of one top from any eye of a tile. One to a thread.</summary>
internal sealed class NearbyEdges
{
    /// <summary>With more edges than this, it is quicker for each eye to search for the few that it needs.</summary>
    public const int Most = 96;

    private readonly WallList _edges = new(hasSlopes: true);
    private readonly Silhouettes[] _seen = new Silhouettes[Most / WallList.Width];

    /// <summary>How a group of the edges looks from the tile's middle.</summary>
    public ref readonly Silhouettes this[int group] => ref _seen[group];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Top TopOf(int edge) => _edges.TopOf(edge >> 3, edge & 7);

    /// <summary>Returns their number, or −1 if there are too many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Find(Terrain terrain, in Tile tile, in EyeFrame frame, in Top top)
    {
        _edges.Clear();
        var collector = new Collector(_edges);
        if (double.IsFinite(top.AtA) && Shaft.To(tile, top, 0, 1).Search(terrain, ref collector))
        {
            return -1;
        }

        for (int group = 0; group < _edges.WallGroups; group++)
        {
            _seen[group].OfWalls(_edges.Groups[group], frame);
            _seen[group].Slant(_edges.Slopes![group], frame);
        }

        return _edges.Count;
    }

    private readonly struct Collector(WallList edges) : IEdgeVisitor
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Visit(in Top edge)
        {
            edges.Add(edge, -1);
            return edges.Count > Most;
        }
    }
}
