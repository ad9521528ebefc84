using System.Globalization;
using System.Text;

namespace Viscount.IO.Pictures;

/// <summary>
/// ASCII and the Latin letters of Europe as strokes of a geometric sans serif, so that a figure is the same on every
/// machine, with or without fonts. Any other character is a box. Glyphs stand on y = 0, and digits are 10 high.
/// </summary>
internal static class Lettering
{
    private const double Height = 10, Gap = 2.3;

    private static readonly (double Width, Point[][] Paths) Box = (5, [Line(0, 0, 5, 0, 5, 9, 0, 9, 0, 0)]);

    // A table, since Unicode normalization needs data that a machine may not have.
    private static readonly Accent[] Accents =
    [
        new("ÀÈÌÒÙàèìòù", "AEIOUaeiou", [Line(-1, 1.8, 0.6, 0)]),
        new("ÁÉÍÓÚÝáéíóúýĆćĹĺŃńŔŕŚśŹź", "AEIOUYaeiouyCcLlNnRrSsZz", [Line(-0.6, 0, 1, 1.8)]),
        new("ÂÊÎÔÛâêîôûĈĉĜĝĤĥĴĵŜŝŴŵŶŷ", "AEIOUaeiouCcGgHhJjSsWwYy", [Line(-1.7, 0, 0, 1.7, 1.7, 0)]),
        new("ÃÑÕãñõĨĩŨũ", "ANOanoIiUu", [Line(-2, 0.2, -0.8, 1.3, 0.8, 0.3, 2, 1.4)]),
        new("ĀāĒēĪīŌōŪū", "AaEeIiOoUu", [Line(-2, 0.6, 2, 0.6)]),
        new("ĂăĔĕĞğĬĭŎŏŬŭ", "AaEeGgIiOoUu", [Arc(0, 1.6, 1.7, 1.5, 180, 360)]),
        new("ĊċĖėĠġİŻż", "CcEeGgIZz", [Dot(0, 0.8)]),
        new("ÄËÏÖÜäëïöüÿŸ", "AEIOUaeiouyY", [Dot(-1.4, 0.8), Dot(1.4, 0.8)]),
        new("ÅåŮů", "AaUu", [Arc(0, 1, 1.1, 1.1, 0, 360)]),
        new("ŐőŰű", "OoUu", [Line(-1.6, 0, -0.4, 1.8), Line(0.8, 0, 2, 1.8)]),
        new("ČčĎďĚěĽľŇňŘřŠšŤťŽž", "CcDdEeLlNnRrSsTtZz", [Line(-1.7, 1.7, 0, 0, 1.7, 1.7)]),
        new("ȘșȚț", "SsTt", [Line(0.3, -1.2, -0.4, -3)]),
        new("ÇçĢģĶķĻļŅņŖŗŞşŢţ", "CcGgKkLlNnRrSsTt", [Line(0, 0, 0.8, -1.8, -0.8, -2.8)]),
        new("ĄąĘęĮįŲų", "AaEeIiUu", [Line(1.8, 0, 0.8, -1.8, 2.4, -2.6)]),
    ];

    /// <summary>Whether every letter and digit of a text has a glyph, and not all of the text would be boxes.</summary>
    public static bool HasLettersOf(string text) =>
        text.Any(c => !char.IsWhiteSpace(c) && Find(c) is not null)
        && text.EnumerateRunes().All(c => !Rune.IsLetterOrDigit(c) || (c.IsBmp && Find((char)c.Value) is not null));

    public static double Width(string text, double size) =>
        (Glyphs(text).Sum(glyph => glyph.Width + Gap) - Gap) * size / Height;

    /// <summary>The strokes of a text whose digits are of a size, from the left end of its baseline.</summary>
    public static IEnumerable<Segment> Strokes(string text, Point start, double size)
    {
        double unit = size / Height, left = start.X;
        foreach (var (width, paths) in Glyphs(text))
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

    /// <summary>An accent that follows its letter as a character of its own is left out.</summary>
    private static IEnumerable<(double Width, Point[][] Paths)> Glyphs(string text) => text
        .Where(c => !char.IsLowSurrogate(c) && char.GetUnicodeCategory(c) != UnicodeCategory.NonSpacingMark)
        .Select(c => Find(c) ?? Box);

    private static (double Width, Point[][] Paths)? Find(char letter)
    {
        if (Array.Find(Accents, accent => accent.Letters.Contains(letter, StringComparison.Ordinal)) is not { } mark)
        {
            return Plain(letter);
        }

        char bare = mark.Bare[mark.Letters.IndexOf(letter, StringComparison.Ordinal)];
        bool isBelow = mark.Paths[0][^1].Y < 0;
        var (width, paths) = Plain(bare == 'i' && !isBelow ? 'ı' : bare)!.Value;
        double level = isBelow ? 0 : char.IsUpper(bare) || "dhlt".Contains(bare, StringComparison.Ordinal) ? 11.5 : 8.7;
        Point[] Placed(Point[] path) => Array.ConvertAll(path, p => new Point(p.X + (width / 2), p.Y + level));
        return (width, [.. paths, .. mark.Paths.Select(Placed)]);
    }

    private static (double Width, Point[][] Paths)? Plain(char letter) => letter switch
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
        '.' => (0.4, [Dot(0.2, 0.3)]),
        '-' or '–' or '—' => (3.5, [Line(0, 4, 3.5, 4)]),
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
        'h' => (5.4, [Line(0, 10.3, 0, 0), Arch(0, 5.4)]),
        'i' => (0.4, [Line(0.2, 7, 0.2, 0), Dot(0.2, 9.7)]),
        'j' => (0.8, [[new(0.6, 7), .. Arc(-1, -1.4, 1.6, 1.6, 0, -90)], Dot(0.6, 9.7)]),
        'k' => (5, [Line(0, 10.3, 0, 0), Line(4.6, 7, 0, 2.8), Line(1.5, 4.1, 5, 0)]),
        'l' => (0.4, [Line(0.2, 10.3, 0.2, 0)]),
        'm' => (9, [Line(0, 7, 0, 0), Arch(0, 4.5), Arch(4.5, 4.5)]),
        'n' => (5.4, [Line(0, 7, 0, 0), Arch(0, 5.4)]),
        'o' => (6, [Bowl(0, 360)]),
        'p' => (6, [Bowl(0, 360), Line(0, 7, 0, -3)]),
        'q' => (6, [Bowl(0, 360), Line(6, 7, 6, -3)]),
        'r' => (3.4, [Line(0, 7, 0, 0), Arc(2.6, 4.4, 2.6, 2.6, 180, 72)]),
        's' => (4.8, [[.. Arc(2.4, 5.3, 2.2, 1.7, 25, 250), .. Arc(2.4, 1.8, 2.4, 1.8, 70, -160)]]),
        't' => (3.6, [[new(1.2, 9.2), .. Arc(2.9, 1.7, 1.7, 1.7, 180, 290)], Line(-0.2, 7, 3.5, 7)]),
        'u' => (5.4, [[new(0, 7), .. Arc(2.7, 2.6, 2.7, 2.6, 180, 360)], Line(5.4, 7, 5.4, 0)]),
        'v' => (5.6, [Line(0, 7, 2.8, 0, 5.6, 7)]),
        'w' => (8.8, [Line(0, 7, 2.2, 0, 4.4, 7, 6.6, 0, 8.8, 7)]),
        'x' => (5.2, [Line(0, 7, 5.2, 0), Line(0, 0, 5.2, 7)]),
        'y' => (5.6, [Line(0, 7, 2.8, 0), Line(5.6, 7, 1.6, -3)]),
        'z' => (5, [Line(0, 7, 5, 7, 0, 0, 5, 0)]),
        'A' => (8, [Line(0, 0, 4, 10, 8, 0), Line(1.3, 3.2, 6.7, 3.2)]),
        'B' => (6.2, [Line(0, 10, 0, 0), Lobe(10, 5.4, 5.6), Lobe(5.4, 0, 6.2)]),
        'C' => (7.8, [Arc(4.5, 5, 4.5, 5, 42, 318)]),
        'D' => (7.6, [Line(0, 10, 0, 0), Lobe(10, 0, 7.6)]),
        'E' => (5.6, [Line(5.6, 10, 0, 10, 0, 0, 5.6, 0), Line(0, 5.2, 5, 5.2)]),
        'F' => (5.4, [Line(5.4, 10, 0, 10, 0, 0), Line(0, 5.2, 4.8, 5.2)]),
        'G' => (9, [[.. Arc(4.5, 5, 4.5, 5, 42, 355), new(5, 4.6)]]),
        'H' => (7, [Line(0, 10, 0, 0), Line(7, 10, 7, 0), Line(0, 5.2, 7, 5.2)]),
        'I' => (0.4, [Line(0.2, 10, 0.2, 0)]),
        'J' => (4.6, [[new(4.6, 10), .. Arc(2.2, 2.5, 2.4, 2.5, 0, -160)]]),
        'K' => (6.6, [Line(0, 10, 0, 0), Line(6.2, 10, 0, 3.8), Line(2, 5.8, 6.6, 0)]),
        'L' => (5.2, [Line(0, 10, 0, 0, 5.2, 0)]),
        'M' => (9, [Line(0, 0, 0, 10, 4.5, 1.5, 9, 10, 9, 0)]),
        'N' => (7.2, [Line(0, 0, 0, 10, 7.2, 0, 7.2, 10)]),
        'O' => (9, [Arc(4.5, 5, 4.5, 5, 0, 360)]),
        'P' => (6, [Line(0, 10, 0, 0), Lobe(10, 4.2, 6)]),
        'Q' => With('O', Line(5.4, 2.6, 9, -0.8)),
        'R' => With('P', Line(2.8, 4.2, 6.2, 0)),
        'S' => (6.2, [[.. Arc(3.1, 7.6, 2.8, 2.4, 25, 255), .. Arc(3.1, 2.6, 3.1, 2.6, 75, -160)]]),
        'T' => (7, [Line(0, 10, 7, 10), Line(3.5, 10, 3.5, 0)]),
        'U' => (7, [[new(0, 10), .. Arc(3.5, 3.4, 3.5, 3.4, 180, 360), new(7, 10)]]),
        'V' => (7.6, [Line(0, 10, 3.8, 0, 7.6, 10)]),
        'W' => (11.6, [Line(0, 10, 2.8, 0, 5.8, 10, 8.8, 0, 11.6, 10)]),
        'X' => (7, [Line(0, 10, 7, 0), Line(0, 0, 7, 10)]),
        'Y' => (7.2, [Line(0, 10, 3.6, 4.4, 7.2, 10), Line(3.6, 4.4, 3.6, 0)]),
        'Z' => (6.6, [Line(0, 10, 6.6, 10, 0, 0, 6.6, 0)]),
        'ı' => (0.4, [Line(0.2, 7, 0.2, 0)]),
        'ß' => (5.8, [[new(0, 0), .. Arc(2.5, 8, 2.5, 2.3, 180, -90), .. Arc(2.7, 2.85, 3.1, 2.85, 90, -105)]]),
        'ø' => With('o', Line(0, -0.4, 6, 7.4)),
        'Ø' => With('O', Line(0.5, -0.4, 8.5, 10.4)),
        'ł' => With('l', Line(-1.2, 4.2, 1.6, 6.4)),
        'Ł' => With('L', Line(-1.2, 4, 2.6, 6.4)),
        'đ' => With('d', Line(3.6, 8.8, 7.2, 8.8)),
        'Đ' or 'Ð' => With('D', Line(-1.2, 5, 3, 5)),
        'ð' => With('o', [new(6, 3.5), .. Arc(1, 4, 5, 6.3, 0, 80)], Line(2, 8, 5.6, 10)),
        'þ' => With('p', Line(0, 10.3, 0, 7)),
        'Þ' => (6, [Line(0, 10, 0, 0), Lobe(7.8, 2.4, 6)]),
        'æ' => Joined('a', 'e'),
        'Æ' => Joined('A', 'E'),
        'œ' => Joined('o', 'e'),
        'Œ' => Joined('O', 'E'),
        '!' => (0.4, [Line(0.2, 10, 0.2, 3.2), Dot(0.2, 0.3)]),
        '?' => (5, [[.. Arc(2.5, 7.7, 2.5, 2.3, 165, -60), .. Line(2.4, 4.6, 2.4, 3.2)], Dot(2.4, 0.3)]),
        ':' => With('.', Dot(0.2, 6.4)),
        ';' => With(',', Dot(0.6, 6.4)),
        '\'' or '’' or '‘' or '`' => (0.4, [Line(0.2, 10.3, 0.2, 7.6)]),
        '"' or '“' or '”' => (2.4, [Line(0, 10.3, 0, 7.6), Line(2.4, 10.3, 2.4, 7.6)]),
        '(' => (2.2, [Arc(4.4, 4.2, 4.4, 7.4, 120, 240)]),
        ')' => (2.2, [Arc(-2.2, 4.2, 4.4, 7.4, 60, -60)]),
        '[' or '{' => (2.2, [Line(2.2, 10.6, 0, 10.6, 0, -2, 2.2, -2)]),
        ']' or '}' => (2.2, [Line(0, 10.6, 2.2, 10.6, 2.2, -2, 0, -2)]),
        '/' => (4, [Line(0, -1, 4, 10.3)]),
        '\\' => (4, [Line(0, 10.3, 4, -1)]),
        '|' => (0.4, [Line(0.2, 10.6, 0.2, -2)]),
        '_' => (5.5, [Line(0, -1.5, 5.5, -1.5)]),
        '+' => (6, [Line(0, 4.5, 6, 4.5), Line(3, 1.5, 3, 7.5)]),
        '=' => (6, [Line(0, 3, 6, 3), Line(0, 6, 6, 6)]),
        '<' => (5.5, [Line(5.5, 7.5, 0, 4.5, 5.5, 1.5)]),
        '>' => (5.5, [Line(0, 7.5, 5.5, 4.5, 0, 1.5)]),
        '^' => (5, [Line(0, 6, 2.5, 10, 5, 6)]),
        '~' => (6, [Line(0, 4, 1.7, 5.4, 4.3, 3.8, 6, 5.2)]),
        '*' => (4.4, [Line(2.2, 10.3, 2.2, 5.3), Line(0, 9, 4.4, 6.6), Line(0, 6.6, 4.4, 9)]),
        '#' => (7, [Line(1.2, 0, 2.8, 10), Line(4.2, 0, 5.8, 10), Line(0, 3, 6.6, 3), Line(0.4, 7, 7, 7)]),
        '$' => With('S', Line(3.1, 11.4, 3.1, -1.4)),
        '%' => (8.4, [Line(1.4, 0, 7, 10), Arc(1.6, 8, 1.6, 2, 0, 360), Arc(6.8, 2, 1.6, 2, 0, 360)]),
        '&' =>
            (7.4, [[new(7.4, 0), .. Arc(3.2, 8.1, 1.9, 1.9, 215, -45), .. Arc(3, 2.6, 3, 2.6, 125, 330), new(7, 4.6)]]),
        '@' => (10, [Arc(5, 4, 2, 2.4, 0, 360), [.. Line(7, 6.4, 7.2, 1.8), .. Arc(5, 4, 5, 5.4, -20, 295)]]),
        '°' or 'º' => (3.2, [Arc(1.6, 8.4, 1.6, 1.6, 0, 360)]),
        _ => null,
    };

    private static (double Width, Point[][] Paths) With(char letter, params Point[][] more)
    {
        var (width, paths) = Plain(letter)!.Value;
        return (width, [.. paths, .. more]);
    }

    private static (double Width, Point[][] Paths) Joined(char first, char second)
    {
        var (left, right) = (Plain(first)!.Value, Plain(second)!.Value);
        Point[] Moved(Point[] path) => Array.ConvertAll(path, p => new Point(p.X + left.Width, p.Y));
        return (left.Width + right.Width, [.. left.Paths, .. right.Paths.Select(Moved)]);
    }

    /// <summary>The round part of a capital such as P, from its stem and back.</summary>
    private static Point[] Lobe(double top, double bottom, double width)
    {
        double radius = (top - bottom) / 2;
        return [new(0, top), .. Arc(width - radius, bottom + radius, radius, radius, 90, -90), new(0, bottom)];
    }

    private static Point[] Dot(double x, double y) => Arc(x, y, 0.2, 0.2, 0, 360);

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

    /// <summary>The letters that have a mark, the same letters without it, and its strokes about its foot.</summary>
    private sealed record Accent(string Letters, string Bare, Point[][] Paths);
}
