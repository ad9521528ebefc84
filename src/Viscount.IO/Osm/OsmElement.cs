namespace Viscount.IO.Osm;

/// <summary>A way or a relation, as any of OpenStreetMap's encodings gives it.</summary>
internal sealed class OsmElement(long id)
{
    /// <summary>Stands for the position of a node that an extract leaves out.</summary>
    public static readonly Point Missing = new(double.NaN, double.NaN);

    public long Id { get; } = id;

    /// <summary>The ids of a way's nodes.</summary>
    public long[] Nodes { get; init; } = [];

    /// <summary>The positions of a way's nodes, where the file gives them with the way.</summary>
    public Point[] Points { get; init; } = [];

    /// <summary>A relation's ways, each with an id and perhaps with points. Null for a way.</summary>
    public OsmElement[]? Members { get; init; }

    /// <summary>Whether a member bounds a courtyard.</summary>
    public bool IsInner { get; init; }

    /// <summary>The tags of an element of the kind that is being read, and null for any other.</summary>
    public FeatureField[]? Tags { get; set; }

    /// <summary>Its version, or 0 where the file gives none.</summary>
    public long Version { get; set; }

    public string? this[string key] => Tags is null ? null : Array.Find(Tags, tag => tag.Name == key).Text;

    public int Length => Math.Max(Nodes.Length, Points.Length);

    public string Kind => Members is null ? "way" : "relation";

    /// <summary>Whether a member's role is one of an outline. Old data leaves the role blank.</summary>
    public static bool IsOutline(string? role) => role is null or "" or "outer" or "inner";
}
