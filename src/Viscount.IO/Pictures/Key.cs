using System.Globalization;

namespace Viscount.IO.Pictures;

/// <summary>The band under a picture: a headline, samples of what is drawn, and a scale of counts.</summary>
internal sealed class Key
{
    private static readonly TextStyle Plain = new(15);

    public string? Headline { get; set; }

    /// <summary>Each is shown as a bar of its colour, so many pixels high.</summary>
    public List<(string Name, int Colour, double Height)> Samples { get; } = [];

    public (string Caption, ColourScale Colours)? Scale { get; set; }

    public static string Whole(long value) => value.ToString("N0", CultureInfo.InvariantCulture);

    public void Draw(ICanvas canvas, Page page)
    {
        canvas.Layer("key");
        if (Headline is not null)
        {
            canvas.Text(Headline, new(Page.Margin, page.KeyTop + 16), Plain with { IsBold = true });
        }

        double x = Page.Margin;
        foreach (var (name, colour, height) in Samples)
        {
            Bar(canvas, new(x, page.KeyTop + 36 - (height / 2)), 24, height, colour);
            canvas.Text(name, new(x + 31, page.KeyTop + 41), Plain);
            x += 48 + Plain.RoomFor(name);
        }

        if (Scale is var (caption, colours))
        {
            DrawScale(canvas, page, caption, colours);
        }
    }

    private static void DrawScale(ICanvas canvas, Page page, string caption, ColourScale scale)
    {
        const int Steps = 64, Step = 4;
        double left = page.Width - Page.Margin - (Steps * Step) - 8;
        canvas.Text(caption, new(left - 10, page.KeyTop + 41), Plain with { Anchor = 1 });
        for (int i = 0; i < Steps; i++)
        {
            double share = scale.Most > scale.Least ? i / (Steps - 1.0) : scale.Share(scale.Most);
            Bar(canvas, new(left + (i * Step), page.KeyTop + 29), Step + 0.5, 14, scale.ColourAt(share));
        }

        foreach (long tick in scale.Ticks(scale.Most < 100_000 ? 0.16 : 0.3))
        {
            double x = left + (Math.Clamp(scale.Share(tick), 0, 1) * Steps * Step);
            canvas.Text(Whole(tick), new(x, page.KeyTop + 58), new(13, Anchor: 0.5));
        }
    }

    private static void Bar(ICanvas canvas, Point corner, double width, double height, int colour)
    {
        var (x, y) = corner;
        canvas.Polygon([[corner, new(x + width, y), new(x + width, y + height), new(x, y + height)]], new(colour));
    }
}
