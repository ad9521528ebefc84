using System.Globalization;
using Viscount.IO.Pictures;

namespace Viscount.IO.Rasters;

/// <summary>A caption, a bar of colours and its numbers, centred in a band of a figure.</summary>
internal sealed class Legend
{
    private const int Ink = 0x24282F;

    private readonly int[] _bar;
    private readonly int _left, _barTop, _barBottom;
    private readonly Pen _pen;

    /// <param name="scale">The colours, or null where no cell has a value.</param>
    /// <param name="hasLower">Whether some counts are below the scale.</param>
    /// <param name="caption">What is measured.</param>
    /// <param name="width">The figure's, in pixels.</param>
    /// <param name="size">The height of a digit, in pixels.</param>
    public Legend(ColourScale? scale, bool hasLower, string caption, int width, int size)
    {
        int length = Math.Min(width - (8 * size), 44 * size);
        (_left, _barTop, _barBottom) = ((width - length) / 2, 7 * size / 2, 9 * size / 2);
        _bar = scale is { } shown
            ? [
                .. Enumerable.Range(0, length)
                    .Select(i =>
                        ColourScale.Colour(shown.Most > shown.Least ? i / (length - 1.0) : shown.Share(shown.Most))),
            ]
            : [];

        List<Segment> strokes = [];
        void Label(string text, double middle, double baseline) =>
            strokes.AddRange(Lettering.Strokes(
                text, new(middle - (Lettering.Width(text, size) / 2), 0.5 - Math.Round(baseline)), size));
        Label(
            scale is null ? "no cells"
                : scale is { IsLinear: false } log && log.Most > log.Least ? $"{caption}, log scale"
                : caption,
            width / 2.0,
            2.6 * size);
        if (scale is { } colours)
        {
            double Room(double tick) => (Lettering.Width(Number(colours, tick), size) + (2 * size)) / length;
            var ticks = colours.IsLinear
                ? colours.LinearTicks(colours.LinearTicks(0.05).Max(Room))
                : colours.Ticks(Room(colours.Most)).ConvertAll(tick => (double)tick);
            foreach (double tick in ticks)
            {
                double x = _left + Math.Round(Math.Clamp(colours.Share(tick), 0, 1) * (length - 1)) + 0.5;
                strokes.Add(new(x, -_barBottom - 0.5, x, -_barBottom - (0.35 * size)));
                Label((hasLower && tick == colours.Least ? "≤" : "") + Number(colours, tick), x, 6.4 * size);
            }
        }

        _pen = new([.. strokes], size / 9.0, Ink, width);
    }

    public static int Height(int size) => 8 * size;

    public void Draw(int row, Span<int> pixels)
    {
        if (row >= _barTop && row < _barBottom)
        {
            _bar.CopyTo(pixels[_left..]);
        }

        _pen.Draw(row, pixels);
    }

    private static string Number(ColourScale scale, double value) => value.ToString(
        !scale.IsLinear ? "N0" : value == 0 || scale.Most is >= 0.01 and < 1e9 ? "#,0.#######" : "0.######e0",
        CultureInfo.InvariantCulture);
}
