using OxyPlot;

namespace Viscount.Bench.Paper;

/// <summary>
/// How far estimates from the paper's 10 log₂² n targets fall from the exact ratio, beside what is predicted for
/// sampling without replacement.
/// </summary>
internal static class SpreadExperiment
{
    private const int Observers = 25;

    public static void Run(Study study)
    {
        var rows = study.Rows(
            "spread", "scene", "segments", "samples", "estimates", "ratio", "bias", "sigma", "predicted_sigma",
            "worst_error", "share_in_interval");
        var plot = new LogPlot("Spread of the estimate from 10 log₂² n targets", "share of all segments");
        var table = new Table(
            "Spread of the estimate",
            $"{study.Plan.Draws} samples, each asked at {Observers} observers. σ is the root mean square of estimate − "
                + "ratio; the prediction is hypergeometric.",
            "scene", "n", "k", "mean ratio", "σ", "predicted", "worst error", "in the 95% interval");
        foreach (var family in (Family[])[Family.A, Family.C])
        {
            // A sample of all segments has no spread.
            List<Spread> measured = [];
            foreach (int n in Plan.SizesUpTo(study.Plan.LargestSpread).Where(n => SampleOptions.PaperSamples(n) < n))
            {
                var s = Measure(family.Workload(n, Observers), study.Plan.Draws);
                rows.Add(
                    family.Name, n, s.K, study.Plan.Draws * Observers, s.Ratio, s.Bias, s.Sigma, s.Predicted, s.Worst,
                    s.Held);
                table.Add(family.Name, n, s.K, s.Ratio, s.Sigma, s.Predicted, s.Worst, $"{100 * s.Held:F1}%");
                measured.Add(s);
            }

            int pen = Array.IndexOf(Family.Benchmarks, family);
            plot.Add($"{family.Name}, worst error", new(measured.Select(s => (s.N, s.Worst))), pen, LineStyle.Dot);
            plot.Add($"{family.Name}, σ", new(measured.Select(s => (s.N, s.Sigma))), pen);
            plot.Add($"{family.Name}, σ predicted", new(measured.Select(s => (s.N, s.Predicted))), pen, LineStyle.Dash);
        }

        study.Save("spread", plot);
        table.Print();
    }

    private static Spread Measure(Workload workload, int draws)
    {
        int n = workload.Scene.Segments.Length, k = SampleOptions.PaperSamples(n);
        double[] ratios =
            Array.ConvertAll(new Visibility(workload.Scene).CountAll(workload.Observers), count => (double)count / n);

        // The layout is named because the default would count exactly wherever that is quicker, as on all of C.
        Estimate[] Estimates(int seed) =>
            Estimator.Build(workload.Scene, new() { Samples = k, Seed = seed, Layout = Layout.Walk })
                .EstimateAll(workload.Observers);
        (Estimate Estimate, double Ratio)[] trials =
            [.. Enumerable.Range(1, draws).SelectMany(seed => Estimates(seed).Zip(ratios))];
        double[] errors = [.. trials.Select(trial => trial.Estimate.Ratio - trial.Ratio)];
        return new(
            n,
            k,
            ratios.Average(),
            Bias: errors.Average(),
            Sigma: Math.Sqrt(errors.Average(error => error * error)),
            Predicted: Math.Sqrt(ratios.Average(p => p * (1 - p)) / k * (n - k) / (n - 1)),
            Worst: errors.Max(Math.Abs),
            Held: trials.Average(
                trial => trial.Estimate.Low <= trial.Ratio && trial.Ratio <= trial.Estimate.High ? 1.0 : 0));
    }

    private sealed record Spread(
        int N, int K, double Ratio, double Bias, double Sigma, double Predicted, double Worst, double Held);
}
