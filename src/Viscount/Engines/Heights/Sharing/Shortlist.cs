namespace Viscount.Engines;

/// <summary>
/// The walls and the edges of the terrain that may be on the skyline of any eye of a tile. Those
/// that hide most come first.
/// </summary>
internal sealed class Shortlist(bool hasSlopes) : WallList(hasSlopes)
{
    /// <summary>The eyes that it serves. The default, whose range is 0, holds none.</summary>
    public Tile Tile { get; set; }
}
