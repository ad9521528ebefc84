using OxyPlot;

namespace Viscount.Bench.Paper;

/// <summary>The least, mean and greatest count on each kind of scene, against its size.</summary>
internal static class CountsExperiment
{
    private const int Observers = 1_000;

    public static void Run(Study study)
    {
        var rows = study.Rows("counts", "scene", "segments", "observers", "least", "mean", "greatest");
        var plot = new LogPlot("Greatest, mean and least count", "segments seen");
        var table = new Table(
            "Exponents of the count",
            $"{Observers:N0} observers, uniform over the grid. {Curve.Method}",
            "scene",
            "n",
            "least",
            "mean",
            "greatest",
            "the paper's mean");
        foreach (var (pen, (family, claim)) in new[] { (Family.A, "1"), (Family.B, "0"), (Family.C, "0.3") }.Index())
        {
            List<(int N, int[] Counts)> measured = [];
            foreach (int n in Plan.SizesUpTo(study.Plan.LargestCount))
            {
                var workload = family.Workload(n, Observers);
                int[] counts = new Visibility(workload.Scene).CountAll(workload.Observers);
                rows.Add(family.Name, n, Observers, counts.Min(), counts.Average(), counts.Max());
                measured.Add((n, counts));
            }

            Curve Of(Func<int[], double> figure) => new(measured.Select(size => (size.N, figure(size.Counts))));
            var (least, mean, greatest) =
                (Of(counts => counts.Min()), Of(counts => counts.Average()), Of(counts => counts.Max()));
            plot.Add($"{family.Name}, greatest", greatest, pen, LineStyle.Dash);
            plot.Add($"{family.Name}, mean", mean, pen);
            plot.Add($"{family.Name}, least", least, pen, LineStyle.Dot);
            table.Add(family.Name, mean.Range, least.ExponentText, mean.ExponentText, greatest.ExponentText, claim);
        }

        study.Save("counts", plot);
        table.Print();
    }
}
