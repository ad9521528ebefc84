namespace Viscount.Bench.Paper;

/// <summary>
/// The sizes that the paper's bounds speak of: the edges of the visibility graph and of the exact partition.
/// </summary>
internal static class SizesExperiment
{
    private static readonly (Family Family, int[] Sizes)[] Graphs =
    [
        (Family.A, [64, 144, 256, 529, 1_024]),
        (Family.B, [529, 1_024, 2_916, 8_100, 32_400]),
        (Family.C, [529, 1_024, 2_916, 8_100, 32_400]),
    ];

    private static readonly (Family Family, int[] Sizes)[] Partitions =
    [
        (Family.A, [16, 25, 36, 49, 64]),
        (Family.B, [256, 529, 1_024, 2_916, 8_100]),
        (Family.C, [36, 64, 144, 256, 529]),
        (Family.Quartic, [32, 48, 64, 96, 128]),
    ];

    public static void Run(Study study)
    {
        var rows = study.Rows("sizes", "structure", "scene", "segments", "edges");
        var table = new Table(
            "Exponents of sizes",
            $"The partition of the quartic scene is for its segment 0 alone. {Curve.Method}",
            "edges of",
            "scene",
            "n",
            "exponent");
        void Measure(
            string structure, string title, (Family Family, int[] Sizes)[] cases, Func<Family, Scene, long> countEdges)
        {
            var plot = new LogPlot(title, "edges");
            foreach (var (pen, (family, sizes)) in cases.Index())
            {
                List<(int, double)> measured = [];
                foreach (var scene in sizes.Take(study.Plan.Steps).Select(family.Scene))
                {
                    long edges = countEdges(family, scene);
                    rows.Add(structure, family.Name, scene.Segments.Length, edges);
                    measured.Add((scene.Segments.Length, edges));
                }

                var curve = new Curve(measured);
                plot.Add(family.Name, curve, pen);
                table.Add(structure, family.Name, curve.Range, curve.ExponentText);
            }

            study.Save(structure, plot);
        }

        Measure(
            "graph",
            "Size of the visibility graph",
            Graphs,
            (_, scene) => VisibilityGraph.Build(scene).Edges().LongCount());
        Measure(
            "partition",
            "Size of the exact partition",
            Partitions,
            (family, scene) =>
                ExactPartition.Build(scene, new() { Targets = family == Family.Quartic ? [0] : null }).EdgeCount);
        table.Print();
    }
}
