using PuppeteerSharp;

namespace Viscount.Cli.Tests;

/// <summary>
/// One real headless Chromium for a class of tests: the one named by CHROMIUM, or else one on the path.
/// </summary>
public sealed class Chromium : IAsyncDisposable
{
    private IBrowser? _browser;

    /// <summary>Skips the test if there is no browser, unless one is required.</summary>
    public async Task<IPage> NewPage()
    {
        string? path = Find();
        Assert.SkipWhen(
            path is null && Environment.GetEnvironmentVariable("VISCOUNT_REQUIRE_BROWSER") is null,
            "No Chromium was found: install it, or name it in CHROMIUM.");
        Assert.NotNull(path);
        string[] quiet =
        [
            "--disable-gpu",
            "--disable-quic",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--no-proxy-server",
        ];

        // Chromium will not start its sandbox as root.
        _browser ??= await Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = path,
            Headless = true,
            Args = Environment.IsPrivilegedProcess ? [.. quiet, "--no-sandbox"] : quiet,
        });
        return await _browser.NewPageAsync();
    }

    public ValueTask DisposeAsync() => _browser?.DisposeAsync() ?? default;

    private static string? Find() => Environment.GetEnvironmentVariable("CHROMIUM")
        ?? (from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            from name in "chromium chromium-browser google-chrome chrome.exe".Split(' ')
            select Path.Combine(folder, name)).FirstOrDefault(File.Exists);
}
