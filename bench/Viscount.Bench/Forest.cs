namespace Viscount.Bench;

/// <summary>Small round obstacles: trunks of eight sides, 20 to 40 cm thick, one in each square of 5 by 5 m.</summary>
internal static class Forest
{
    private const int Sides = 8;
    private const double Spacing = 5;

    /// <summary>A square forest of at most so many segments, in which each trunk is an object.</summary>
    public static Workload Of(int segments, int observers)
    {
        int side = (int)Math.Sqrt(segments / Sides);
        string Write()
        {
            string path = Paths.Kept($"forest-{segments}.csv");
            if (!File.Exists(path))
            {
                IO.SceneFile.Write(Plant(side), path);
            }

            return path;
        }

        return Workload.InFile($"forest-{segments}", Write, observers, new(0, 0, side * Spacing, side * Spacing));
    }

    private static Scene Plant(int side)
    {
        var (random, segments) = (new Random(1), new List<Segment>());
        for (int tree = 0; tree < side * side; tree++)
        {
            double Within(int cell) => Spacing * (cell + double.Lerp(0.05, 0.95, random.NextDouble()));
            double x = Within(tree % side), y = Within(tree / side);
            double radius = double.Lerp(0.1, 0.2, random.NextDouble()), turn = random.NextDouble();
            Point Corner(int i)
            {
                var (sin, cos) = double.SinCosPi(turn + (2.0 * (i % Sides) / Sides));
                return new(x + (radius * cos), y + (radius * sin));
            }

            segments.AddRange(Enumerable.Range(0, Sides).Select(i => new Segment(Corner(i), Corner(i + 1))));
        }

        return Scene.WithObjects(
            segments,
            Enumerable.Range(0, segments.Count).Select(s => s / Sides),
            Enumerable.Range(0, side * side).Select(tree => $"{tree}"));
    }
}
