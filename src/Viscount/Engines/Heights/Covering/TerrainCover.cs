using Viscount.Scenes;

namespace Viscount.Engines;

/// <summary>Adds to a <see cref="TopCover"/> the few edges of the terrain that it takes to decide a top.</summary>
/// <remarks>
/// It steps along the parts of the top that are not yet hidden, about a cell at a time. Each step searches a thin
/// <see cref="Shaft"/> until the edges found hide it. A step that they leave open shows that the top is seen.
/// </remarks>
internal struct TerrainCover(TopCover cover, Tile eye) : IEdgeVisitor
{
    private const double ShortestStep = 1.0 / 1024;

    private double _from, _to;

    /// <summary>Whether any edge may hide a top. False is sure.</summary>
    public static bool MayHide(Terrain terrain, in Shaft shaft)
    {
        var any = default(AnyEdge);
        return shaft.Search(terrain, ref any);
    }

    /// <summary>
    /// True if it finds a stretch that is seen. Otherwise the cover then has all the edges that an exact test needs.
    /// </summary>
    /// <param name="terrain">The terrain.</param>
    /// <param name="top">The top that the cover has begun, which is finite.</param>
    /// <param name="isWithinLimits">Whether any stretch will do. If not, every step is taken.</param>
    public bool FindsGap(Terrain terrain, in Top top, bool isWithinLimits)
    {
        var (a, b) = top.Ends;
        double step = Math.Max(terrain.CellSize / (Math.Abs(b.X - a.X) + Math.Abs(b.Y - a.Y)), ShortestStep);
        for (_to = 0; _to < 1 && (_from = cover.SurelyHiddenFrom(_to)) < 1;)
        {
            _to = Math.Min(_from + step, 1);
            if (!Shaft.To(eye, top, _from, _to).Search(terrain, ref this)
                && isWithinLimits && cover.MayBeHiddenFrom(_from) < _to)
            {
                return true;
            }
        }

        return false;
    }

    public readonly bool Visit(in Top edge)
    {
        var oriented = edge;
        return oriented.TryOrient(new(eye.Box.MinX, eye.Box.MinY))
            && cover.Add(oriented) is var (from, to) && from < to && from < _to && to > _from
            && cover.SurelyHiddenFrom(_from) >= _to;
    }

    private readonly struct AnyEdge : IEdgeVisitor
    {
        public bool Visit(in Top edge) => true;
    }
}
