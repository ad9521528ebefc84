using System.Runtime.InteropServices;
using Viscount.Events;

namespace Viscount.Analysis;

/// <summary>Joins the changes along the parts of one route, taken in order, into its legs and sightings.</summary>
internal sealed class LegJoiner(Polyline path)
{
    private readonly List<(int Edge, double Time)> _stops = [];
    private readonly List<Leg> _legs = [];
    private readonly List<Sighting> _sightings = [];
    private readonly Dictionary<int, int> _sightingOf = [];

    // What leaves the view at the end of one part and comes back at the start of the next has not changed.
    private int[] _lastSeen = [];

    public void Add(RouteChanges part)
    {
        var targets = CollectionsMarshal.AsSpan(part.Targets);
        for (int i = 0, start = 0; i < part.Places.Count; start = part.Places[i++].End)
        {
            var (edge, time, end) = part.Places[i];
            if (i == 0)
            {
                var changed = new HashSet<int>(_lastSeen);
                changed.SymmetricExceptWith(targets[..end].ToArray());
                if (changed.Count > 0 || _stops.Count == 0)
                {
                    BeginLeg(edge, time, changed.ToArray());
                }
            }
            else if (i + 1 < part.Places.Count)
            {
                BeginLeg(edge, time, targets[start..end]);
            }
            else
            {
                _lastSeen = [.. targets[start..end]];
            }
        }
    }

    public Route Finish()
    {
        if (_stops.Count > 0)
        {
            BeginLeg(path.Edges - 1, 1, _lastSeen);
            _legs.RemoveAt(_legs.Count - 1);
        }

        return new(path, _stops, _legs, _sightings);
    }

    private void BeginLeg(int edge, double time, Span<int> changed)
    {
        // Rounded times may be out of order by a hair, where the exact ones are not.
        time = _stops is [.., var last] && last.Edge == edge ? Math.Max(time, last.Time) : time;
        double distance = Math.Min(path.DistanceAt(edge, time), path.DistanceAt(edge, 1));
        _stops.Add((edge, time));
        if (_legs.Count > 0)
        {
            _legs[^1] = _legs[^1] with { To = distance };
        }

        changed.Sort();
        foreach (int target in changed)
        {
            if (_sightingOf.Remove(target, out int ended))
            {
                _sightings[ended] = _sightings[ended] with { To = distance, LastLeg = _legs.Count - 1 };
            }
            else
            {
                _sightingOf.Add(target, _sightings.Count);
                _sightings.Add(new(target, distance, distance, _legs.Count, _legs.Count));
            }
        }

        _legs.Add(new(distance, distance, _sightingOf.Count));
    }
}
