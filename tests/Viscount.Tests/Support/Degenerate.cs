using System.Globalization;
using Viscount.Runtime;
using Viscount.Scenes;

namespace Viscount.Tests.Support;

/// <summary>
/// A seeded scene on a tiny grid, where ties of every kind are the rule, with observers on and off the grid.
/// </summary>
internal sealed record Degenerate(int Seed, Segment[] Segments, Point[] Observers)
{
    private static readonly Func<double, double>[] Placements =
    [
        v => v,
        v => v,
        v => v * 0.1,
        v => v + 7_000_000,
        v => (v * 0.1) + 3_000_000,
        v => (v - 2) * 1e148,
        v => (v - 2) * 8 * double.Epsilon,
        v => (v - 2) * 1e-160,
    ];

    public Scene Scene => new(Segments);

    /// <summary>
    /// The scenes of the first seeds. VISCOUNT_SOAK multiplies their number: 50 makes a longer search, and 0.1 a
    /// quicker one that still tries every placement.
    /// </summary>
    public static IEnumerable<Degenerate> Cases(int count, int maxSegments = 10)
    {
        int least = AllSeedsAttribute.IsOnThisTest ? count : Math.Min(count, Placements.Length);
        return Enumerable.Range(0, Soaked(count, least)).Select(seed => Make(seed, maxSegments));
    }

    /// <summary>A number of trials times VISCOUNT_SOAK, but not under the least.</summary>
    public static int Soaked(int count, int least)
    {
        double factor = Environment.GetEnvironmentVariable("VISCOUNT_SOAK") is { Length: > 0 } text
            ? double.Parse(text, CultureInfo.InvariantCulture)
            : 1;
        return Math.Max(least, (int)(count * factor));
    }

    public int[] Oracle(Point observer, Rule rule = Rule.Stretch) =>
        new Visibility(Scene, new() { Engine = Engine.Brute, Rule = rule }).Visible(observer);

    public void Check(Point observer, IEnumerable<int> expected, IEnumerable<int> actual)
    {
        if (!expected.SequenceEqual(actual))
        {
            Assert.Fail(
                $"Seed {Seed} at {observer}: expected [{string.Join(' ', expected)}], got [{string.Join(' ', actual)}] "
                    + $"in {string.Join(' ', Segments.Select(s => $"{s.A}-{s.B}"))}");
        }
    }

    /// <summary>
    /// Edges along the grid and its diagonals, and ranges that end on a vertex, so that ties are the rule.
    /// </summary>
    public View DrawView(Point p, Units units, ref SplitMix random)
    {
        var end = Segments.Length == 0 ? new(1, 1) : Segments[random.Next(Segments.Length)].B;
        var (x, y) = Scale.At(units, p).Between(p, end);
        double range = random.Next(2) == 0 ? double.Hypot(x, y) : Math.Abs(x);
        return new()
        {
            Range = random.Next(3) > 0 && range > 0 ? range : null,
            Bearing = random.Next(4) > 0 ? 45 * (random.Next(20) - 8) : 360 * random.NextDouble(),
            Fov = random.Next(8) switch
            {
                0 or 1 => null,
                2 => 1e-300,
                3 => 360 * (1 - random.NextDouble()),
                4 => Math.BitDecrement(360),
                _ => 90 * (1 + random.Next(3)),
            },
        };
    }

    /// <summary>
    /// The scene with heights, and an eye for each observer, all from so few levels that many are equal.
    /// </summary>
    public Scene WithHeights(out double[] eyes)
    {
        var random = new SplitMix((ulong)Seed + 1);
        var (place, levels) = (Placements[Seed / Placements.Length % Placements.Length], 1 + random.Next(6));
        double Level() => place(random.Next(levels));
        eyes =
            [.. Observers.Select(_ => random.Next(4) > 0 ? Level() : place((random.NextDouble() * (levels + 2)) - 1))];
        return Scene.WithHeights(Segments.Select(_ => random.Next(9) == 0 ? double.PositiveInfinity : Level()));
    }

    /// <summary>As <see cref="WithHeights"/>, but most tops slope, and many meet at their ends.</summary>
    public Scene WithSlopingTops(out double[] eyes)
    {
        double[] levels = WithHeights(out eyes).Heights.ToArray(), finite = Array.FindAll(levels, double.IsFinite);
        var random = new SplitMix((ulong)Seed + 2);
        Dictionary<Point, double> atCorner = [];
        double At(Point end, double level)
        {
            double drawn = double.IsFinite(level) ? finite[random.Next(finite.Length)] : level;
            return double.IsFinite(level) && random.Next(3) > 0 && !atCorner.TryAdd(end, drawn) ? atCorner[end] : drawn;
        }

        return Scene.WithSlopingTops(
            Segments.Select((s, i) => At(s.A, levels[i])), Segments.Select((s, i) => At(s.B, levels[i])));
    }

    /// <summary>
    /// As <see cref="WithSlopingTops"/>, on terrain whose vertices are on the same grid or a finer one. It has few
    /// elevations, or one, and some voids. It may be sheared, or be a network of triangles.
    /// </summary>
    public Scene OnTerrain(out double[] eyes)
    {
        var random = new SplitMix((ulong)Seed + 3);
        var (place, lift) = (Placements[Seed % Placements.Length], Placements[Seed / 8 % Placements.Length]);
        var (columns, rows, levels, voids) =
            (2 + random.Next(5), 2 + random.Next(5), 1 + random.Next(4), random.Next(3));
        double cell = (place(2) - place(0)) / (2 << random.Next(2));
        double[] elevations = new double[columns * rows];
        for (int i = 0; i < elevations.Length; i++)
        {
            elevations[i] = i > 0 && voids == 0 && random.Next(5) == 0 ? double.NaN : lift(random.Next(levels));
        }

        var cells = new Lattice(new(place(0) - (cell / 2), place(0) - (cell / 2)), cell, cell, 0, rows, columns, rows);
        int kind = Seed % Placements.Length < 5 ? random.Next(4) : 3;
        var warp = kind == 0
            ? Warp.Of(cells, p => new(p.X + ((p.Y - place(0)) / 2), p.Y + (cell * Math.Sin(p.X) / 4)))
            : null;
        Terrain terrain = new GridTerrain(cells, new(elevations), warp);
        if (kind == 1)
        {
            terrain = new TriangleTerrain(
            [
                .. Enumerable.Range(0, 3 * columns).Select(
                    _ => new Vertex3(new(place(random.Next(6)), place(random.Next(6))), lift(random.Next(levels)))),
            ]);
        }

        bool isAbsolute = Seed / 8 % Placements.Length > 2 || random.Next(3) == 0;
        return (random.Next(2) == 0 ? WithSlopingTops(out eyes) : WithHeights(out eyes))
            .WithGround(new() { Terrain = terrain, AbsoluteHeights = isAbsolute, AbsoluteEyes = isAbsolute });
    }

    private static Degenerate Make(int seed, int maxSegments)
    {
        var random = new SplitMix((ulong)seed);
        var place = Placements[seed % Placements.Length];
        int size = 2 + random.Next(6), reach = 1 + random.Next(size);
        Point At(double x, double y) => new(place(x), place(y));
        Segment NextSegment()
        {
            int x = random.Next(size), y = random.Next(size);
            return new(
                At(x, y), At(x + random.Next((2 * reach) + 1) - reach, y + random.Next((2 * reach) + 1) - reach));
        }

        Point NextObserver(int kind) => kind switch
        {
            < 3 => At(random.Next(size + 2) - 1, random.Next(size + 2) - 1),
            < 5 => At(random.Next(2 * size) / 2.0, random.Next(2 * size) / 2.0),
            5 => new(Math.BitIncrement(place(random.Next(size))), place(random.Next(size))),
            6 => At(random.Next(3 * size) / 3.0, random.Next(3 * size) / 3.0),
            7 => new(random.Next(2) == 0 ? 1e150 : -1e15, place(random.Next(size))),
            _ => At((random.NextDouble() * (size + 4)) - 2, (random.NextDouble() * (size + 4)) - 2),
        };

        return new(
            seed,
            [.. Enumerable.Range(0, random.Next(maxSegments + 1)).Select(_ => NextSegment())],
            [.. Enumerable.Range(0, 10).Select(NextObserver)]);
    }
}
