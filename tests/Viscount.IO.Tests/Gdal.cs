using System.Diagnostics;

namespace Viscount.IO.Tests;

/// <summary>Runs GDAL's programs, and skips the test where they are not installed.</summary>
internal static class Gdal
{
    /// <summary>What a program writes to standard output and standard error. It must succeed.</summary>
    public static (string Output, string Errors) Run(string program, string[] arguments, string folder = "")
    {
        string file = OperatingSystem.IsWindows() ? $"{program}.exe" : program;
        Assert.SkipUnless(
            Environment.GetEnvironmentVariable("PATH")!.Split(Path.PathSeparator)
                .Any(place => File.Exists(Path.Combine(place, file))),
            $"{program}, from GDAL, is not installed.");
        using var process = Process.Start(new ProcessStartInfo(file, arguments)
        {
            WorkingDirectory = folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        var errors = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd().ReplaceLineEndings("\n");
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, errors.Result);
        return (output, errors.Result);
    }
}
