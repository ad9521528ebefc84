namespace Viscount.Tests.Support;

// Kept apart so that the benchmark can compile the shapes without xunit.
internal static partial class Shapes
{
    public static TheoryData<string> Names =>
        ["parallel", "sheared", "fan", "star", "circle", "outlier", "lattice", "heap", "nested", "scales"];
}
