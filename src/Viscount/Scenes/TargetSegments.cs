namespace Viscount.Scenes;

/// <summary>The segments of a list of targets, target by target.</summary>
internal sealed class TargetSegments
{
    public TargetSegments(TargetSet targets, int[] list)
    {
        var segments = new List<int>(list.Length);
        Starts = new int[list.Length + 1];
        for (int i = 0; i < list.Length; i++)
        {
            segments.AddRange(targets.SegmentsOf(in list[i]));
            Starts[i + 1] = segments.Count;
        }

        All = [.. segments];
    }

    public int[] All { get; }

    /// <summary>Target i of the list has the segments from item i up to item i + 1.</summary>
    public int[] Starts { get; }
}
