using Viscount.IO.Features;
using Viscount.IO.Text;

namespace Viscount.IO.Osm;

/// <summary>
/// Decides what OpenStreetMap's buildings are in a scene: which of them block, and, with heights, which parts stand for
/// their outlines, by the scheme Simple 3D Buildings.
/// </summary>
internal sealed class OsmBuildings
{
    // Parts that cover less than this share of an outline leave a rest, which is the building's own.
    private const double FullCover = 0.9;

    private readonly OsmData _data;
    private readonly ReadOptions _options;
    private readonly Dictionary<OsmElement, List<OsmElement>> _partsOf = [];
    private readonly Dictionary<OsmElement, OsmElement> _ownerOf = [];
    private readonly Dictionary<OsmElement, Openness> _open = [];

    public OsmBuildings(OsmData data, Source source, ReadOptions options)
    {
        (_data, _options) = (data, options);
        var areas = Areas();
        All = areas.FindAll(area => area["building"] is [_, ..]);
        var parts = areas.FindAll(area => area["building"] is not [_, ..] && IsPart(area));
        if (!data.HasTags && data.Ways.Any())
        {
            source.Warn("no way has tags, so all of them are read and not only buildings");
            All.AddRange(data.Ways);
            return;
        }

        Plans = new(() => new(data, [.. All, .. parts]));
        if (options.ReadsHeights)
        {
            AssignParts(parts);
        }

        FindOpen(parts);
        Report(source, options.ReadsHeights ? parts : []);
    }

    private enum Openness
    {
        Underground,
        Canopy,
        Raised,
    }

    /// <summary>The buildings, and after them, with heights, the parts that belong to none.</summary>
    public List<OsmElement> All { get; }

    // Made only if there are parts or raised buildings, since it takes longer than all the rest of the reading.
    private Lazy<OsmPlans>? Plans { get; }

    public Blocking BlockingOf(OsmElement element) =>
        _open.TryGetValue(element, out var kind) && (kind == Openness.Underground || !_options.SolidCanopies)
            ? Blocking.None
            : Blocking.Both;

    /// <summary>What stands for a building's outline, or null if it has no parts.</summary>
    public List<(Shape Shape, FeatureField[] Fields, Blocking Blocking)>? PiecesOf(OsmElement building)
    {
        if (!_partsOf.TryGetValue(building, out var parts))
        {
            return null;
        }

        List<(Shape, FeatureField[], Blocking)> pieces = [];
        foreach (var part in IsPart(building) ? [building, .. parts] : parts)
        {
            // A part with no height of its own has the building's.
            var shape = new Shape();
            _data.AddTo(shape, part, PartKind.Boundary);
            bool isMeasured = (part["height"] ?? part["building:levels"]) is not null;
            pieces.Add((shape, isMeasured ? part.Tags! : [.. building.Tags!, .. part.Tags!], BlockingOf(part)));
        }

        // An outline's height is that of the whole. If a part reaches it, it says nothing about the rest.
        if (!IsPart(building) && Plans!.Value.Rest(building, parts, FullCover) is { } rest)
        {
            bool isKnown = !parts.Exists(part => Top(part) >= 0.95 * Top(building));
            if (isKnown || _options.DefaultHeight is not null)
            {
                pieces.Add((rest, isKnown ? building.Tags! : [], BlockingOf(building)));
            }
        }

        return pieces;
    }

    private static bool IsPart(OsmElement area) => area["building:part"] is not (null or "" or "no");

    private static double? Number(OsmElement area, string key) =>
        Length.TryParse(area[key], out var length) ? length.Value * (length.MetresPerUnit ?? 1) : null;

    /// <summary>Roughly how high an area reaches, in metres, or null.</summary>
    private static double? Top(OsmElement area) => Number(area, "height") ?? (3 * Number(area, "building:levels"));

    private static bool IsUnderground(OsmElement area) => area["location"] == "underground"
        || (Number(area, "building:levels") == 0 && Number(area, "building:levels:underground") > 0
            && !(Number(area, "height") > 0));

    private static bool IsRaised(OsmElement area) =>
        Number(area, "min_height") > 0 || Number(area, "building:min_level") > 0
        || area["building"] == "bridge" || (area["building"] is null && area["building:part"] == "roof");

    private List<OsmElement> Areas()
    {
        // An outer way that is tagged as its relation is, as a building or as a part, is the same thing.
        List<OsmElement> areas = [];
        HashSet<long> repeated = [];
        foreach (var relation in _data.Relations)
        {
            var outer = relation.Members!.Where(member => !member.IsInner).Select(_data.WayOf).ToList();

            // Data from before 2017 may tag the outer ways in place of the relation.
            bool areBuildings = outer.Count > 0 && outer.TrueForAll(way => way["building"] is [_, ..]);
            relation.Tags ??= areBuildings ? outer[0].Tags : null;
            if (relation.Tags is not null)
            {
                areas.Add(relation);
                bool isPart = relation["building"] is null;
                repeated.UnionWith(outer.Where(way => (way["building"] is null) == isPart).Select(way => way.Id));
            }
        }

        areas.AddRange(_data.Ways.Where(way => way.Tags is not null && !repeated.Contains(way.Id)));
        return areas;
    }

    private void AssignParts(List<OsmElement> parts)
    {
        // A cellar or a canopy that spans a block does not own the towers in it.
        foreach (var part in parts)
        {
            var owner = Plans!.Value.Around(part).Where(area => area["building"] is not null)
                .Where(outline => !IsUnderground(outline) || IsUnderground(part))
                .OrderBy(outline => outline["building"] == "roof")
                .FirstOrDefault();
            if (owner is null)
            {
                All.Add(part);
            }
            else
            {
                _ownerOf[part] = owner;
                (_partsOf[owner] = _partsOf.GetValueOrDefault(owner) ?? []).Add(part);
            }
        }
    }

    private void FindOpen(List<OsmElement> parts)
    {
        List<OsmElement> raised = [];
        foreach (var area in All.Union(parts))
        {
            var whole = _ownerOf.GetValueOrDefault(area) ?? area;
            if (IsUnderground(area))
            {
                _open[area] = Openness.Underground;
            }
            else if (whole["building"] is "roof" or "canopy" or "carport")
            {
                _open[area] = Openness.Canopy;
            }
            else if (IsRaised(area))
            {
                _open[area] = Openness.Raised;
                raised.Add(area);
            }
        }

        // What stands on something solid is solid, and may bear something in turn, so the lowest come first. An
        // outline bears nothing once its parts stand for it.
        bool Bears(OsmElement area) => !_open.ContainsKey(area) && (IsPart(area) || !_partsOf.ContainsKey(area));
        static double? Base(OsmElement area) => Number(area, "min_height") ?? (3 * Number(area, "building:min_level"));
        foreach (var area in raised.OrderBy(area => Base(area) ?? double.MaxValue))
        {
            if (Plans!.Value.StandsOn(area, Bears))
            {
                _open.Remove(area);
            }
        }
    }

    private void Report(Source source, List<OsmElement> parts)
    {
        if (All.Count == 0)
        {
            source.Warn("no way or multipolygon has the tag building; convert other features with ogr2ogr");
        }

        if (_partsOf.Count > 0)
        {
            source.Warn($"parts stand for their outlines (parts: {_ownerOf.Count}, outlines: {_partsOf.Count})");
        }

        string[] names = ["underground", "canopies", "raised over nothing"];
        var kinds = All.Union(parts).Where(area => BlockingOf(area) == Blocking.None && !_partsOf.ContainsKey(area))
            .CountBy(area => _open[area]).OrderBy(kind => kind.Key).ToList();
        if (kinds.Count > 0)
        {
            source.Warn(
                "some buildings keep their numbers but do not block "
                + $"({string.Join(", ", kinds.Select(kind => $"{names[(int)kind.Key]}: {kind.Value}"))})"
                + (kinds[^1].Key == Openness.Underground ? "" : "; with --canopies solid, those above ground do"));
        }
    }
}
