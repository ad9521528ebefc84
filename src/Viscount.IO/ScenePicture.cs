using Viscount.IO.Pictures;

namespace Viscount.IO;

/// <summary>A picture of a scene's walls, with what some observers see and the cells of a partition.</summary>
/// <param name="visibility">The scene, and the targets that the isovists list.</param>
public sealed class ScenePicture(Visibility visibility)
{
    private readonly Visibility _visibility = visibility ?? throw new ArgumentNullException(nameof(visibility));

    /// <summary>The observers, each with its isovist. The targets that any of them sees are marked.</summary>
    public IReadOnlyList<(Point At, Isovist Isovist)> Observers { get; init; } = [];

    /// <summary>
    /// Further observers, each with only the targets that it sees, as in a scene with heights, which has no isovists.
    /// </summary>
    public IReadOnlyList<(Point At, IReadOnlyList<int> Targets)> Sightings { get; init; } = [];

    /// <summary>A partition of the scene, whose cells are coloured by their counts; or null.</summary>
    public Partition? Partition { get; init; }

    /// <summary>The colour that pictures and maps use at a share from 0 to 1 of their scale, as 0xRRGGBB.</summary>
    public static int ColourAt(double share) => ColourScale.Colour(share);

    /// <summary>Writes the picture as SVG to a stream, which is left open.</summary>
    public void WriteSvg(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        new SvgPicture(_visibility.Scene, _visibility.By, _visibility.TargetCount)
        {
            Views = [.. Observers.Select(view => (view.At, view.Isovist.Targets)), .. Sightings],
            Outlines = [.. Observers.Select(view => view.Isovist.Outline)],
            Cells = Partition is null ? null : bounds => Partition.Cells(bounds),
        }.Write(stream);
    }
}
