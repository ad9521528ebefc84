namespace Viscount.Mesh;

/// <summary>Refuses a mesh that will not fit, as early as that can be foreseen.</summary>
internal sealed class MeshBudget
{
    // Bytes at the peak, when the builder's arrays and the finished ones both exist. A crossing costs more than an end
    // because the arrays grow by half their length at a time to make room for it.
    private const int BytesPerEnd = 160;
    private const int BytesPerSegment = 32;
    private const int BytesPerCrossing = 256;
    private const int BytesPerOverlap = 24;

    // Half-edges are numbered by ints: six to a vertex, with room to grow.
    private const long Addressable = 200_000_000L * BytesPerEnd;

    // Fewer bytes of crossings than this are too small a sample to project from.
    private const int FairSample = 1 << 20;

    private readonly VertexTable _vertices;
    private readonly WallLabels _labels;
    private readonly long _limit;
    private readonly long _fixed;
    private long _beforeRounds;
    private long _lastRound;

    public MeshBudget(VertexTable vertices, WallLabels labels, long limit)
    {
        (_vertices, _labels, _limit) = (vertices, labels, Math.Min(limit, Addressable));
        _fixed = ((long)BytesPerEnd * vertices.Count) + ((long)BytesPerSegment * vertices.Segments.Length);
        if (_fixed > _limit)
        {
            throw new MemoryLimitException(
                $"The triangulation of {vertices.Segments.Length} segments",
                _fixed,
                _limit,
                "raise the limit, or count with the sweep engine");
        }
    }

    private long Grown =>
        ((long)BytesPerCrossing * (_vertices.Count - _vertices.FirstCrossing))
            + ((long)BytesPerOverlap * _labels.LinkCount);

    public void Check()
    {
        if (_fixed + Grown > _limit)
        {
            throw Refusal(_fixed + Grown);
        }
    }

    /// <summary>Notes the memory used before the first round, which is left out of the rate of growth.</summary>
    public void BeginRounds()
    {
        Check();
        _beforeRounds = Grown;
    }

    /// <summary>
    /// Extrapolates the memory used so far, and refuses the mesh if that leads past the limit. Each round inserts a
    /// random sample four times the last, so crossings grow by a steady factor of at most 16. A margin of 1.3 for each
    /// remaining round allows for sampling noise.
    /// </summary>
    public void EndRound(int roundsLeft)
    {
        Check();
        long grown = Grown - _beforeRounds;
        if (grown > FairSample && _lastRound > 0)
        {
            double growth = Math.Min(16, (double)grown / _lastRound);
            double projected = _fixed + _beforeRounds + (grown * Math.Pow(growth, roundsLeft));
            if (projected > _limit * Math.Pow(1.3, roundsLeft))
            {
                throw Refusal(projected);
            }
        }

        _lastRound = grown;
    }

    private MemoryLimitException Refusal(double needed) =>
        new(
            "The segments cross or overlap so often that their triangulation",
            needed,
            _limit,
            "raise the limit, or count with the sweep engine");
}
