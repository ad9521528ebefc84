using System.CommandLine;
using System.CommandLine.Parsing;

namespace Viscount.Bench.Paper;

/// <summary>The command that repeats the paper's experiments, with the library in this process.</summary>
internal static class PaperCommand
{
    private static readonly Dictionary<string, Action<Study>> Experiments = new()
    {
        ["counts"] = CountsExperiment.Run,
        ["spread"] = SpreadExperiment.Run,
        ["sizes"] = SizesExperiment.Run,
        ["costs"] = CostsExperiment.Run,
    };

    public static Command Create(string machine)
    {
        var experiments = new Argument<string[]>("experiment")
        {
            Description = "The experiments to run; all if none is named.",
        }.AcceptOnlyFromAmong([.. Experiments.Keys]);
        var quick = new Option<bool>("--quick") { Description = "Small scenes only: about a minute instead of ten." };
        var output = new Option<DirectoryInfo>("--output")
        {
            Description = "The folder for the CSV and SVG files, if not artifacts/paper.",
            HelpName = "DIR",
        };
        var seconds = Limit(
            "--seconds", $"The processor time for all builds of one series of costs; {Plan.Full.Seconds} by default.");
        var megabytes = Limit(
            "--megabytes",
            $"The memory limit of each build in costs; {Plan.Full.Megabytes} by default, and {Plan.Quick.Megabytes} "
                + "with --quick.");

        var command = new Command(
            "paper",
            "Repeat the paper's experiments: write CSV files and plots, and print the fitted exponents.")
            {
                experiments,
                quick,
                output,
                seconds,
                megabytes,
            };
        command.Validators.Add(result =>
        {
            if (((CommandResult)result.Parent!).Children.Any(other =>
                other != result && other is OptionResult { Implicit: false } or ArgumentResult { Tokens.Count: > 0 }))
            {
                result.AddError("paper runs alone, without the suites and their options.");
            }
        });
        command.SetAction(call =>
        {
            var plan = call.GetValue(quick) ? Plan.Quick : Plan.Full;
            plan = plan with
            {
                Seconds = call.GetValue(seconds) ?? plan.Seconds,
                Megabytes = call.GetValue(megabytes) ?? plan.Megabytes,
            };
            Console.WriteLine(machine);
            return Run(
                call.GetValue(experiments) is [_, ..] named ? named : [.. Experiments.Keys],
                plan,
                call.GetValue(output)?.FullName ?? Path.Combine(Paths.Root, "artifacts", "paper"));
        });
        return command;
    }

    private static int Run(string[] experiments, Plan plan, string folder)
    {
        try
        {
            var study = new Study(plan, Directory.CreateDirectory(folder).FullName);
            Array.ForEach(experiments, experiment => Experiments[experiment](study));
            Console.WriteLine($"\nThe rows and plots are in {folder}.");
            return 0;
        }
        catch (Exception e) when (e is BenchmarkException or IOException or UnauthorizedAccessException)
        {
            Console.Error.WriteLine(e.Message);
            return 1;
        }
    }

    private static Option<int?> Limit(string name, string description) =>
        new Option<int?>(name) { Description = description, HelpName = "N" }.AtLeastOne();
}
