namespace Viscount.Bench;

/// <summary>The three cells that set a figure beside its target: the figure, the target and the verdict.</summary>
internal static class Target
{
    public static object?[] AtLeast(double? figure, double? least) => Cells(figure, "≥", least, figure >= least);

    public static object?[] AtMost(double? figure, double? most) => Cells(figure, "≤", most, figure <= most);

    private static object?[] Cells(double? figure, string relation, double? target, bool met) =>
        target is null
            ? [figure, null, null]
            : [figure, $"{relation} {target}", figure is null ? "not measured" : met ? "met" : "**missed**"];
}
