using System.Globalization;

namespace Viscount.IO.Pictures;

/// <summary>A dot for an observer, with its label.</summary>
/// <param name="At">Its place in the scene.</param>
/// <param name="Number">What stands for a name that the canvas cannot show.</param>
/// <param name="Name">What the user calls it, or null.</param>
/// <param name="Note">What follows the name, such as a count, or null.</param>
internal sealed record Marker(Point At, int Number, string? Name, string? Note)
{
    // Among more markers than this, the dots are small and only names are shown.
    private const int Few = 30;
    private const int LongestName = 40;

    private static readonly TextStyle Style = new(15, IsBold: true, HasHalo: true);

    /// <summary>Draws the dots, and each label for which there is room beside its dot.</summary>
    public static void Draw(ICanvas canvas, Page page, IReadOnlyList<Marker> markers)
    {
        double radius = markers.Count <= Few ? 6 : 3.5;
        var paint = new Paint(Page.Ink, Page.White, radius / 3);
        List<Bounds> taken = [];
        canvas.Layer("observers", paint);
        foreach (var marker in markers)
        {
            var (x, y) = page.ToPixels(marker.At);
            canvas.Circle(new(x, y), radius, paint, marker.Name);
            taken.Add(new(x - radius, y - radius, x + radius, y + radius));
        }

        bool IsFree(Bounds box) => box.MinX >= 0 && box.MaxX <= page.Width && !taken.Exists(other =>
            box.MinX < other.MaxX && other.MinX < box.MaxX && box.MinY < other.MaxY && other.MinY < box.MaxY);
        foreach (var marker in markers.Where(marker => markers.Count <= Few || marker.Name is not null))
        {
            if (marker.Label(canvas) is not { } label)
            {
                continue;
            }

            var at = page.ToPixels(marker.At);
            foreach (var box in Corners(at, radius, Style.RoomFor(label)).Where(IsFree).Take(1))
            {
                bool isLeft = box.MinX < at.X;
                canvas.Text(
                    label, new(isLeft ? box.MaxX : box.MinX, box.MaxY - 4), Style with { Anchor = isLeft ? 1 : 0 });
                taken.Add(box);
            }
        }
    }

    /// <summary>The places for a label, best first: right of the dot before left, and above it before below.</summary>
    private static IEnumerable<Bounds> Corners(Point at, double radius, double width) =>
        from left in (double[])[at.X + radius + 4, at.X - radius - 4 - width]
        from top in (double[])[at.Y - 20, at.Y + 3]
        select new Bounds(left, top, left + width, top + 17);

    private string? Label(ICanvas canvas)
    {
        if (Name is null)
        {
            return Note;
        }

        var line = new StringInfo(string.Join(' ', Name.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)));
        string name = !canvas.CanShow(Name) ? $"#{Key.Whole(Number)}"
            : line.LengthInTextElements > LongestName ? line.SubstringByTextElements(0, LongestName - 3) + "..."
            : line.String;
        return Note is null ? name : $"{name} ({Note})";
    }
}
