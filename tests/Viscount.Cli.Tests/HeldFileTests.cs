using Viscount.IO.Tests;

namespace Viscount.Cli.Tests;

/// <summary>Files that another program has open, as a spreadsheet keeps them: others may only read.</summary>
public sealed class HeldFileTests
{
    [Fact]
    public void AHeldSceneIsRead()
    {
        using var folder = new Folder();
        using var held = File.Open(folder.Write("a.csv", Tool.Room), FileMode.Open, FileAccess.Write, FileShare.Read);
        Assert.Equal("x,y,count,ratio\n0,0,4,0.8\n", Tool.Run("", "count", held.Name, "--at", "0,0").Output);
    }

    [Fact]
    public void AHeldOutputIsRefusedAndKept()
    {
        Assert.SkipUnless(OperatingSystem.IsWindows(), "Other systems replace a file that is open.");
        using var folder = new Folder();
        using var held = File.Open(folder.Write("a.csv", "old"), FileMode.Open, FileAccess.Write, FileShare.Read);
        var (exit, _, error) = Tool.InRoom("count", "--at", "0,0", "-o", held.Name);
        Assert.Equal((1, 3), (exit, held.Length));
        Assert.Contains("another program has this file open", error, StringComparison.Ordinal);
        Assert.Equal(["a.csv"], folder.Names);
    }
}
