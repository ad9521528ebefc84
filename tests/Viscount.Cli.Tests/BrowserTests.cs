using System.Globalization;
using PuppeteerSharp;
using Viscount.Cli.Viewer;

namespace Viscount.Cli.Tests;

/// <summary>The viewer in a real headless Chromium: the one named by CHROMIUM, or else one on the path.</summary>
public sealed class BrowserTests
{
    [Fact]
    public async Task TheViewerFollowsADragShowsNamesAsTextAndOpensADroppedFile()
    {
        string? chromium = FindChromium();
        Assert.SkipWhen(
            chromium is null && Environment.GetEnvironmentVariable("VISCOUNT_REQUIRE_BROWSER") is null,
            "No Chromium was found: install it, or name it in CHROMIUM.");
        Assert.NotNull(chromium);
        await using var server =
            await ViewerServer.Start(new(new(ViewerApiTests.Markup, ViewerApiTests.Room, [], null), new(), null), 0);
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
        await using var browser = await Puppeteer.LaunchAsync(new()
        {
            ExecutablePath = chromium,
            Headless = true,
            Args = Environment.IsPrivilegedProcess ? [.. quiet, "--no-sandbox"] : quiet,
        });
        await using var page = await browser.NewPageAsync();
        List<string> errors = [];
        page.PageError += (_, e) => errors.Add(e.Message);
        await page.SetViewportAsync(new() { Width = 1200, Height = 800 });
        await page.GoToAsync(server.Address.AbsoluteUri);
        await page.WaitForSelectorAsync("#count[data-x]");

        // The room is fitted to nine tenths of the height, in the middle of what the panel leaves free.
        static (decimal X, decimal Y) Pixel(Point p) =>
            ((decimal)(760 + ((p.X - 5) * 72)), (decimal)(400 - ((p.Y - 5) * 72)));
        var visibility = new Visibility(ViewerApiTests.Room);
        foreach (var goal in new Point[] { new(5, 2), new(5, 6.5), new(5, 9.5) })
        {
            var (from, to) = (Pixel(await Observer(page)), Pixel(goal));
            await page.Mouse.MoveAsync(from.X, from.Y);
            await page.Mouse.DownAsync();
            await page.Mouse.MoveAsync(to.X, to.Y, new() { Steps = 5 });
            await page.Mouse.UpAsync();
            await page.WaitForFunctionAsync(
                "(x, y) => Math.hypot(count.dataset.x - x, count.dataset.y - y) < 0.02", goal.X, goal.Y);
            Assert.Equal($"{visibility.Count(await Observer(page))}", await Text(page, "count"));
        }

        await page.Mouse.MoveAsync(Pixel(new(5, 6)).X, Pixel(new(5, 6)).Y);
        await page.WaitForSelectorAsync("#tooltip:not([hidden])");
        Assert.Equal(
            (ViewerApiTests.Markup, ViewerApiTests.Markup),
            (await Text(page, "tooltip"), await Text(page, "scene-name")));
        Assert.Empty(await page.QuerySelectorAllAsync("img[src=x]"));

        await page.ClickAsync("[name=heat]");
        await page.WaitForFunctionAsync(
            "() => document.getElementById('heat').getContext('2d').getImageData(760, 700, 1, 1).data[3] === 255");

        await page.EvaluateFunctionAsync(
            "() => { const data = new DataTransfer(); data.items.add(new File(['0,0,1,1\\n0,1,0,2'], 'two.csv')); "
                + "dispatchEvent(new DragEvent('drop', { dataTransfer: data })); }");
        await page.WaitForFunctionAsync("() => document.getElementById('of').textContent === 'of 2 segments'");

        // In a game map y grows downwards: the wall at y = 0 is drawn at the top, and a click there has a small y.
        await page.EvaluateFunctionAsync(
            "map => { const data = new DataTransfer(); data.items.add(new File([map], 'a.dd2vtt')); "
                + "dispatchEvent(new DragEvent('drop', { dataTransfer: data })); }",
            """{"line_of_sight":[[{"x":10,"y":0},{"x":0,"y":0},{"x":0,"y":10},{"x":1,"y":10}]]}""");
        await page.WaitForFunctionAsync("() => document.getElementById('of').textContent === 'of 3 segments'");
        await page.WaitForFunctionAsync(
            "() => document.getElementById('walls').getContext('2d').getImageData(760, 40, 1, 1).data[3] > 0");
        await page.Mouse.ClickAsync(760, 112);
        await page.WaitForFunctionAsync("() => Math.hypot(count.dataset.x - 5, count.dataset.y - 1) < 0.02");
        Assert.Empty(errors);
    }

    private static string? FindChromium() => Environment.GetEnvironmentVariable("CHROMIUM")
        ?? (from folder in (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            from name in "chromium chromium-browser google-chrome chrome.exe".Split(' ')
            select Path.Combine(folder, name)).FirstOrDefault(File.Exists);

    private static Task<string> Text(IPage page, string id) =>
        page.EvaluateFunctionAsync<string>("id => document.getElementById(id).textContent", id);

    private static async Task<Point> Observer(IPage page)
    {
        string[] at = await page.EvaluateExpressionAsync<string[]>("[count.dataset.x, count.dataset.y]");
        return new(
            double.Parse(at[0], CultureInfo.InvariantCulture), double.Parse(at[1], CultureInfo.InvariantCulture));
    }
}
