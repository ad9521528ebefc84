using System.Diagnostics;
using System.Runtime.CompilerServices;
using Viscount.Mesh;

namespace Viscount.Events;

/// <summary>A wall's label, and two moments between which it shows through one gap.</summary>
internal readonly record struct Glimpse(int Label, int From, int To);

/// <summary>Triangular expansion for an observer who moves within a triangle, exactly. One to a thread.</summary>
/// <remarks>
/// What follows a link is a beam: the window as time passes, in phases during which it keeps its two vertices. An apex
/// splits each phase as it would a still window, and cuts it in time where it passes one of those vertices, which is
/// where the observer crosses a critical ray. So only the rays of what is in view are ever found. The sight lines of a
/// beam are a convex set, so it lasts for one interval.
/// </remarks>
internal sealed class MovingExpansion(Triangulation mesh, Timeline timeline)
{
    private readonly Stack<(int Link, int First)> _pending = new();
    private readonly Beam _waiting = new();
    private readonly Beam _left = new();
    private Beam _right = new();
    private Beam _beam = new();

    /// <summary>Adds what shows through a window that stays open between two moments.</summary>
    public void Follow(Window window, int from, int to, List<Glimpse> glimpses)
    {
        _waiting.Count = 0;
        _waiting.Add(new(from, to, window.Right, window.Left));
        _pending.Push((window.Link, 0));
        while (_pending.TryPop(out var next))
        {
            _beam.Count = 0;
            _waiting.MoveTo(_beam, next.First);
            int link = next.Link;
            while (link >= 0)
            {
                link = _beam.Count == 1 ? Coast(link) : link;
                link = link >= 0 ? Step(mesh.HalfEdges[link]) : link;
            }

            if (mesh.Sides[~link].Label is int label && label != mesh.Labels.Frame)
            {
                glimpses.Add(new(label, _beam.Phases[0].From, _beam.Phases[_beam.Count - 1].To));
            }
        }
    }

    /// <summary>
    /// A shortcut for short moves: takes a beam of one phase on as a still window, while doubles show that no apex cuts
    /// it in time. Returns the link that it has come to.
    /// </summary>
    private int Coast(int link)
    {
        var halfEdges = mesh.HalfEdges;
        var (from, to, right, left) = _beam.Phases[0];
        var span = timeline.Between(from, to);
        while (link >= 0)
        {
            var ahead = halfEdges[link];
            int pastRight = span.SureTurn(right, ahead.Apex), inside = span.SureTurn(ahead.Apex, left);
            if (pastRight == 0 || (pastRight > 0 && inside == 0))
            {
                break;
            }

            if (pastRight > 0 && inside > 0)
            {
                _pending.Push((ahead.Left, _waiting.Count));
                _waiting.Add(new(from, to, ahead.Apex, left));
                left = ahead.Apex;
            }

            link = pastRight > 0 ? ahead.Right : ahead.Left;
        }

        _beam.Phases[0] = new(from, to, right, left);
        return link;
    }

    /// <summary>Splits the beam at an apex. Returns the link that it goes on by; any other part waits.</summary>
    private int Step(HalfEdge ahead)
    {
        (_right.Count, _left.Count) = (0, 0);
        foreach (var phase in _beam.Phases.AsSpan(0, _beam.Count))
        {
            for (int from = phase.From, to; from != phase.To; from = to)
            {
                to = timeline.Cut(from, phase.To, phase.Right, ahead.Apex, out bool isPastRight);
                if (!isPastRight)
                {
                    _left.Extend(new(from, to, phase.Right, phase.Left));
                    continue;
                }

                for (int start = from, end; start != to; start = end)
                {
                    end = timeline.Cut(start, to, ahead.Apex, phase.Left, out bool isInside);
                    _right.Extend(new(start, end, phase.Right, isInside ? ahead.Apex : phase.Left));
                    if (isInside)
                    {
                        _left.Extend(new(start, end, ahead.Apex, phase.Left));
                    }
                }
            }
        }

        if (_right.Count == 0)
        {
            return ahead.Left;
        }

        if (_left.Count > 0)
        {
            _pending.Push((ahead.Left, _waiting.Count));
            _left.MoveTo(_waiting, 0);
            (_beam, _right) = (_right, _beam);
        }

        return ahead.Right;
    }

    private readonly record struct Phase(int From, int To, int Right, int Left);

    private sealed class Beam
    {
        public Phase[] Phases { get; private set; } = new Phase[16];

        public int Count { get; set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(Phase phase)
        {
            if (Count == Phases.Length)
            {
                Phases = [.. Phases, .. Phases];
            }

            Phases[Count++] = phase;
        }

        /// <summary>Adds the phase that comes next, or lengthens the last if it has the same window.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Extend(Phase phase)
        {
            Debug.Assert(Count == 0 || Phases[Count - 1].To == phase.From, "A beam lasts for one interval.");
            if (Count > 0 && Phases[Count - 1] is var last && last.Right == phase.Right && last.Left == phase.Left)
            {
                Phases[Count - 1] = last with { To = phase.To };
            }
            else
            {
                Add(phase);
            }
        }

        public void MoveTo(Beam other, int first)
        {
            for (int i = first; i < Count; i++)
            {
                other.Add(Phases[i]);
            }

            Count = first;
        }
    }
}
