using System.Runtime.InteropServices;
using Viscount.Queries;
using Viscount.Scenes;

namespace Viscount;

/// <summary>Room for one isovist after another, filled by <see cref="Visibility.IsovistInto"/>.</summary>
/// <remarks>
/// It grows to hold the largest isovist so far, and otherwise allocates nothing. Its spans are valid until it is filled
/// again. It starts empty, and is not thread-safe.
/// </remarks>
public sealed class IsovistBuffer
{
    private readonly List<int> _targets = [];
    private readonly List<int> _scratch = [];
    private readonly List<double> _degrees = [];
    private WallAngles _angles;

    /// <inheritdoc cref="Isovist.Outline"/>
    public ReadOnlySpan<Point> Outline => CollectionsMarshal.AsSpan(Corners);

    /// <inheritdoc cref="Isovist.Targets"/>
    public ReadOnlySpan<int> Targets => CollectionsMarshal.AsSpan(_targets);

    /// <inheritdoc cref="Isovist.Degrees"/>
    public ReadOnlySpan<double> Degrees
    {
        get
        {
            if (_degrees.Count != _targets.Count)
            {
                CollectionsMarshal.SetCount(_degrees, _targets.Count);
                CollectionsMarshal.SetCount(_scratch, _targets.Count);
                _angles.Sum(
                    CollectionsMarshal.AsSpan(Stretches),
                    Targets,
                    CollectionsMarshal.AsSpan(_degrees),
                    CollectionsMarshal.AsSpan(_scratch));
            }

            return CollectionsMarshal.AsSpan(_degrees);
        }
    }

    /// <inheritdoc cref="Isovist.Area"/>
    public double Area { get; internal set; }

    /// <inheritdoc cref="Isovist.Perimeter"/>
    public double Perimeter { get; internal set; }

    /// <inheritdoc cref="Isovist.IsCut"/>
    public bool IsCut { get; internal set; }

    /// <inheritdoc cref="Isovist.Shape"/>
    public IsovistShape Shape => new(Outline, From.Observer, From.Scale, From.Range, Area, Perimeter);

    internal (Point Observer, Scale Scale, double Range) From { get; set; }

    internal List<Point> Corners { get; } = [];

    internal List<WallAngle> Stretches { get; } = [];

    /// <summary>Starts an isovist that shows some targets, with no outline yet.</summary>
    internal void Begin(ReadOnlySpan<int> targets, WallAngles angles)
    {
        Corners.Clear();
        Stretches.Clear();
        _degrees.Clear();
        _targets.Clear();
        _targets.AddRange(targets);
        (_angles, Area, Perimeter, IsCut) = (angles, 0, 0, false);
    }

    internal Isovist ToIsovist(Point observer) => new([.. Corners], [.. _targets], [.. Stretches], _angles)
    {
        Observer = observer,
        Limits = (From.Scale, From.Range),
        Area = Area,
        Perimeter = Perimeter,
        IsCut = IsCut,
    };
}
