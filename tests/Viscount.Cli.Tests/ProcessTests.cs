using System.Diagnostics;
using Viscount.IO.Tests;

namespace Viscount.Cli.Tests;

/// <summary>What only a real process shows: pipes and signals.</summary>
public sealed class ProcessTests : IDisposable
{
    private readonly Folder _folder = new();
    private readonly CancellationTokenSource _hung = new(TimeSpan.FromMinutes(1));
    private Process? _tool;

    [Fact]
    public async Task APipeIsAnsweredWhileItIsStillOpen()
    {
        var tool = Start();
        await tool.StandardInput.WriteLineAsync("0,0");
        Assert.Equal("x,y,count,ratio", await tool.StandardOutput.ReadLineAsync(_hung.Token));
        Assert.Equal("0,0,4,0.8", await tool.StandardOutput.ReadLineAsync(_hung.Token));
        await tool.StandardInput.WriteLineAsync("3,0");
        Assert.Equal("3,0,2,0.4", await tool.StandardOutput.ReadLineAsync(_hung.Token));
    }

    [Fact]
    public async Task APipeOfGeoJsonIsAnsweredWhileItIsStillOpen()
    {
        var tool = Start();
        await tool.StandardInput.WriteLineAsync("""{"type":"Point","coordinates":[0,0]}""");
        Assert.Equal("x,y,count,ratio", await tool.StandardOutput.ReadLineAsync(_hung.Token));
        Assert.Equal("0,0,4,0.8", await tool.StandardOutput.ReadLineAsync(_hung.Token));
    }

    [Fact]
    public async Task AClosedPipeEndsTheRunQuietly()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows discards what is written to a closed pipe.");
        var tool = Start();
        tool.StandardOutput.Close();
        await tool.StandardInput.WriteLineAsync("0,0");
        await tool.WaitForExitAsync(_hung.Token);
        Assert.Equal((0, ""), (tool.ExitCode, await tool.StandardError.ReadToEndAsync(_hung.Token)));
    }

    // A background job inherits an ignored SIGINT, so this sends SIGTERM, which takes the same path.
    [Fact]
    public async Task ASignalLeavesNoFileBehind()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no kill command.");
        var tool = Start("-o", _folder.PathOf("r.csv"));
        while (_folder.Names.Length < 2)
        {
            await Task.Delay(10, _hung.Token);
        }

        using var kill = Process.Start("sh", ["-c", $"kill {tool.Id}"]);
        await tool.WaitForExitAsync(_hung.Token);
        Assert.Equal(["room.csv"], _folder.Names);
    }

    public void Dispose()
    {
        _tool?.Kill();
        _tool?.WaitForExit();
        _tool?.Dispose();
        _hung.Dispose();
        _folder.Dispose();
    }

    /// <summary>Starts the download that VISCOUNT_TOOL names, or else the tool of this build.</summary>
    private Process Start(params string[] more)
    {
        string[] tool = Environment.GetEnvironmentVariable("VISCOUNT_TOOL") is { } download
            ? [download]
            : ["dotnet", typeof(App).Assembly.Location];
        string room = _folder.Write("room.csv", Tool.Room);
        return _tool = Process.Start(
            new ProcessStartInfo(tool[0], [.. tool[1..], "count", room, "--observers", "-", .. more])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
    }
}
