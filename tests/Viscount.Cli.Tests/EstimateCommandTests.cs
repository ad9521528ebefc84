using System.Globalization;

namespace Viscount.Cli.Tests;

public class EstimateCommandTests
{
    private static readonly string Wood = Tool.Run("", "generate", "a", "--segments", "2500").Output;

    [Theory]
    [InlineData("", "x,y,ratio,low,high\n0,0,0.8,0.8,0.8\n")]
    [InlineData("--by object --layout walk", "x,y,ratio,low,high\n0,0,0.5,0.5,0.5\n")]
    [InlineData("--threshold 0.8 --layout occluders", "x,y,ratio,low,high,cull\n0,0,0.8,0.8,0.8,no\n")]
    [InlineData("--threshold 1 --everywhere", "x,y,ratio,low,high,cull\n0,0,0.8,0.8,0.8,yes\n")]
    public void ARoomIsAnsweredExactly(string flags, string expected) =>
        Assert.Equal(
            (0, expected, ""),
            Tool.InRoom("estimate", ["--at", "0,0", .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]));

    [Fact]
    public void TheFlagsGiveTheLibrarysEstimate()
    {
        void Check(SampleOptions options, params string[] flags)
        {
            var (ratio, low, high) = Estimator.Build(
                SceneGenerator.A(2_500, 1),
                options with { Layout = Layout.Walk },
                null,
                TestContext.Current.CancellationToken)
                .Estimate(new(20, 30));
            Assert.Equal(
                FormattableString.Invariant($"20,30,{ratio},{low},{high}"),
                InWood(["--layout", "occluders", .. flags]));
        }

        Check(new());
        Check(new() { Samples = 1_275, Seed = 9 }, "--samples", "paper", "--seed", "9");
        Check(
            new() { Error = 0.2, Confidence = 0.5, Everywhere = true },
            "--error",
            "0.2",
            "--confidence",
            "0.5",
            "--everywhere");
    }

    [Fact]
    public void CullFollowsTheRowsInterval()
    {
        var verdicts = new HashSet<string>();
        for (double threshold = 0.6; threshold < 1; threshold += 0.03)
        {
            string[] row =
                InWood("--layout", "walk", "--threshold", threshold.ToString(CultureInfo.InvariantCulture)).Split(',');
            double low = double.Parse(row[3], CultureInfo.InvariantCulture);
            double high = double.Parse(row[4], CultureInfo.InvariantCulture);
            Assert.Equal(high < threshold ? "yes" : low >= threshold ? "no" : "unsure", row[5]);
            verdicts.Add(row[5]);
        }

        Assert.Equal(3, verdicts.Count);
    }

    [Theory]
    [InlineData("--error 0", "--error cannot be \"0\"")]
    [InlineData("--confidence 95", "--confidence cannot be \"95\"")]
    [InlineData("--threshold NaN", "--threshold cannot be \"NaN\"")]
    [InlineData("--samples many", ", or paper")]
    [InlineData("--samples 9 --error 0.1", "use one of them")]
    [InlineData("--layout tree", "--layout cannot be \"tree\"")]
    public void AWrongFlagIsNamed(string flags, string expected)
    {
        var (exit, output, error) = Tool.InRoom("estimate", ["--at", "0,0", .. flags.Split(' ')]);
        Assert.Equal((2, ""), (exit, output));
        Assert.Contains(expected, error, StringComparison.Ordinal);
    }

    [Fact]
    public void OccludersThatDoNotFitAreRefusedWithoutOutput()
    {
        var (exit, output, error) =
            Tool.Run(Wood, "estimate", "-", "--from", "csv", "--at", "1,1", "--layout", "occluders", "--memory", "1MB");
        Assert.Equal((1, ""), (exit, output));
        Assert.Contains("--memory", error, StringComparison.Ordinal);
    }

    private static string InWood(params string[] flags) =>
        Tool.Run(Wood, ["estimate", "-", "--from", "csv", "--at", "20,30", .. flags]).Output.Split('\n')[1];
}
