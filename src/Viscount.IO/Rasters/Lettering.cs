namespace Viscount.IO.Rasters;

/// <summary>
/// The digits and the few letters of a legend as strokes of a geometric sans serif, so that a figure is the same on
/// every machine, with or without fonts. Glyphs stand on y = 0, and digits are 10 high.
/// </summary>
internal static class Lettering
{
    private const double Height = 10, Gap = 2.3;

    public static double Width(string text, double size) =>
        (text.Sum(letter => Glyph(letter).Width + Gap) - Gap) * size / Height;

    /// <summary>The strokes of a text whose digits are of a size, from the left end of its baseline.</summary>
    public static IEnumerable<Segment> Strokes(string text, Point start, double size)
    {
        double unit = size / Height, left = start.X;
        foreach (var (width, paths) in text.Select(Glyph))
        {
            foreach (var path in paths)
            {
                for (int i = 1; i < path.Length; i++)
                {
                    yield return new(
                        left + (path[i - 1].X * unit),
                        start.Y + (path[i - 1].Y * unit),
                        left + (path[i].X * unit),
                        start.Y + (path[i].Y * unit));
                }
            }

            left += (width + Gap) * unit;
        }
    }

    private static (double Width, Point[][] Paths) Glyph(char letter) => letter switch
    {
        '0' => (6, [[.. Arc(3, 6.2, 3, 3.8, 0, 180), .. Arc(3, 3.8, 3, 3.8, 180, 360), new(6, 6.2)]]),
        '1' => (4.5, [Line(0.5, 8, 3.2, 10, 3.2, 0)]),
        '2' => (6, [[.. Arc(3, 7.3, 2.8, 2.7, 165, -38), .. Line(0, 0, 6, 0)]]),
        '3' => (6, [Arc(2.9, 7.65, 2.6, 2.35, 155, -95), Arc(2.9, 2.65, 3, 2.65, 95, -160)]),
        '4' => (6.4, [Line(4.8, 0, 4.8, 10, 0, 2.7, 6.4, 2.7)]),
        '5' => (6, [[.. Line(5.4, 10, 1.1, 10), .. Arc(2.8, 3.2, 3.1, 3.2, 135, -150)]]),
        '6' => (6, [Arc(3, 3.1, 3, 3.1, 0, 360), [.. Arc(3.5, 5, 3.5, 5, 58, 180), new(0, 3.1)]]),
        '7' => (6, [Line(0, 10, 6, 10, 1.8, 0)]),
        '8' => (6, [Arc(3, 7.7, 2.55, 2.3, 0, 360), Arc(3, 2.7, 3, 2.7, 0, 360)]),
        '9' => (6, [Arc(3, 6.9, 3, 3.1, 0, 360), [.. Arc(2.5, 5, 3.5, 5, 238, 360), new(6, 6.9)]]),
        ',' => (0.8, [Line(0.7, 0.6, 0, -1.6)]),
        '.' => (0.4, [Arc(0.2, 0.3, 0.2, 0.2, 0, 360)]),
        '-' => (3.5, [Line(0, 4, 3.5, 4)]),
        '²' => (3.2, [[.. Arc(1.6, 9.2, 1.5, 1.4, 165, -38), .. Line(0, 5.4, 3.2, 5.4)]]),
        '≤' => (5.5, [Line(5.5, 8.5, 0, 5.7, 5.5, 2.9), Line(0, 0.5, 5.5, 0.5)]),
        ' ' => (2, []),
        'a' => (6, [Bowl(0, 360), Line(6, 7, 6, 0)]),
        'b' => (6, [Bowl(0, 360), Line(0, 10.3, 0, 0)]),
        'c' => (5.2, [Bowl(45, 315)]),
        'd' => (6, [Bowl(0, 360), Line(6, 10.3, 6, 0)]),
        'e' => (6, [[new(0, 3.5), .. Bowl(0, 320)]]),
        'f' => (3.6, [[new(1.2, 0), .. Arc(2.9, 8.6, 1.7, 1.7, 180, 70)], Line(-0.2, 7, 3.5, 7)]),
        'g' => (6, [Bowl(0, 360), [new(6, 7), .. Arc(3, -0.3, 3, 2.7, 0, -150)]]),
        'i' => (0.4, [Line(0.2, 7, 0.2, 0), Arc(0.2, 9.7, 0.2, 0.2, 0, 360)]),
        'j' => (0.8, [[new(0.6, 7), .. Arc(-1, -1.4, 1.6, 1.6, 0, -90)], Arc(0.6, 9.7, 0.2, 0.2, 0, 360)]),
        'k' => (5, [Line(0, 10.3, 0, 0), Line(4.6, 7, 0, 2.8), Line(1.5, 4.1, 5, 0)]),
        'l' => (0.4, [Line(0.2, 10.3, 0.2, 0)]),
        'm' => (9, [Line(0, 7, 0, 0), Arch(0, 4.5), Arch(4.5, 4.5)]),
        'n' => (5.4, [Line(0, 7, 0, 0), Arch(0, 5.4)]),
        'o' => (6, [Bowl(0, 360)]),
        'p' => (6, [Bowl(0, 360), Line(0, 7, 0, -3)]),
        'r' => (3.4, [Line(0, 7, 0, 0), Arc(2.6, 4.4, 2.6, 2.6, 180, 72)]),
        's' => (4.8, [[.. Arc(2.4, 5.3, 2.2, 1.7, 25, 250), .. Arc(2.4, 1.8, 2.4, 1.8, 70, -160)]]),
        't' => (3.6, [[new(1.2, 9.2), .. Arc(2.9, 1.7, 1.7, 1.7, 180, 290)], Line(-0.2, 7, 3.5, 7)]),
        'v' => (5.6, [Line(0, 7, 2.8, 0, 5.6, 7)]),
        'w' => (8.8, [Line(0, 7, 2.2, 0, 4.4, 7, 6.6, 0, 8.8, 7)]),
        'y' => (5.6, [Line(0, 7, 2.8, 0), Line(5.6, 7, 1.6, -3)]),
        _ => throw new ArgumentOutOfRangeException(nameof(letter), letter, "The lettering has no such glyph."),
    };

    private static Point[] Bowl(double from, double to) => Arc(3, 3.5, 3, 3.5, from, to);

    private static Point[] Arch(double left, double width) =>
        [.. Arc(left + (width / 2), 4.4, width / 2, 2.6, 180, 0), new(left + width, 0)];

    private static Point[] Line(params double[] coordinates) =>
        [.. coordinates.Chunk(2).Select(pair => new Point(pair[0], pair[1]))];

    /// <summary>Part of an ellipse, between two angles in degrees.</summary>
    private static Point[] Arc(double x, double y, double across, double up, double from, double to) =>
        [
            .. Enumerable.Range(0, 25)
                .Select(i => double.Lerp(from, to, i / 24.0) / 180)
                .Select(turn => new Point(x + (across * double.CosPi(turn)), y + (up * double.SinPi(turn)))),
        ];
}
