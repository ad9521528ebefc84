namespace Viscount.Tests.Support;

/// <summary>The folder of real scenes and expected answers that may lie beside the repository.</summary>
internal static class Shared
{
    /// <summary>The repository's root.</summary>
    public static string Root { get; } = FindRoot();

    /// <summary>The path of a shared file. Skips the test where it is absent.</summary>
    public static string File(string relative)
    {
        string path = Path.GetFullPath(Path.Combine(Root, "..", "shared", relative));
        Assert.SkipUnless(
            Path.Exists(path), $"../shared/{relative} is absent: the real scenes are not part of the repository.");
        return path;
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!Path.Exists(Path.Combine(folder.FullName, "Viscount.slnx")))
        {
            folder =
                folder.Parent ?? throw new InvalidOperationException("The tests must run from inside the repository.");
        }

        return folder.FullName;
    }
}
