using System.Collections.Concurrent;
using System.Globalization;
using PuppeteerSharp;
using Viscount.Cli.Viewer;

namespace Viscount.Cli.Tests;

/// <summary>
/// The viewer's page on a server of its own. Closing it fails on a script error or a foreign request.
/// </summary>
internal sealed class ViewerPage(IPage page, ViewerServer server, Scene scene) : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _faults = [];

    public IPage Page => page;

    public static async Task<ViewerPage> Open(
        Chromium chromium, Scene scene, string name = "scene", IO.ReadOptions? reading = null)
    {
        var page = await chromium.NewPage();
        var api = new ViewerApi(new(name, scene, [], null), new(), null) { Reading = reading ?? new() };
        var server = await ViewerServer.Start(api, 0);
        var (viewer, address) = (new ViewerPage(page, server, scene), server.Address.AbsoluteUri);
        page.PageError += (_, e) => viewer._faults.Enqueue(e.Message);
        page.Request += (_, e) =>
        {
            if (!e.Request.Url.StartsWith(address, StringComparison.Ordinal))
            {
                viewer._faults.Enqueue(e.Request.Url);
            }
        };
        await page.SetViewportAsync(new() { Width = 1200, Height = 800 });
        await page.GoToAsync(address);
        await page.WaitForSelectorAsync("#count[data-x]");
        return viewer;
    }

    /// <summary>A scene is fitted to nine tenths of what the panel leaves free, in the middle of that.</summary>
    public (decimal X, decimal Y) Pixel(Point p)
    {
        var box = scene.Bounds;
        double zoom = 0.9 * Math.Min(880 / box.Width, 800 / box.Height);
        return (
            (decimal)(760 + ((p.X - ((box.MinX + box.MaxX) / 2)) * zoom)),
            (decimal)(400 - ((p.Y - ((box.MinY + box.MaxY) / 2)) * zoom * (scene.YGrowsDown ? -1 : 1))));
    }

    public Task Click(Point p) => page.Mouse.ClickAsync(Pixel(p).X, Pixel(p).Y);

    public Task Hover(Point p) => page.Mouse.MoveAsync(Pixel(p).X, Pixel(p).Y);

    public Task Drop(string name, string text) => page.EvaluateFunctionAsync(
        "(name, text) => { const data = new DataTransfer(); data.items.add(new File([text], name)); "
            + "dispatchEvent(new DragEvent('drop', { dataTransfer: data })); }",
        name,
        text);

    /// <summary>Focuses an element, and presses keys.</summary>
    public async Task Press(string selector, params string[] keys)
    {
        await page.FocusAsync(selector);
        foreach (string key in keys)
        {
            await page.Keyboard.PressAsync(key);
        }
    }

    /// <summary>Types over a field's text, and presses Enter.</summary>
    public async Task Type(string id, string text)
    {
        await page.EvaluateFunctionAsync("id => document.getElementById(id).select()", id);
        await page.TypeAsync($"#{id}", $"{text}\n");
    }

    public Task<string> Text(string id) =>
        page.EvaluateFunctionAsync<string>("id => document.getElementById(id).textContent", id);

    /// <summary>Waits until an element is on show with a text.</summary>
    public async Task Shows(string id, string text)
    {
        try
        {
            await page.WaitForFunctionAsync(
                "(id, text) => (e => e.checkVisibility() && e.textContent === text)(document.getElementById(id))",
                id,
                text);
        }
        catch (WaitTaskTimeoutException)
        {
            Assert.Fail($"#{id} has \"{await Text(id)}\", not \"{text}\". The notice is \"{await Text("notice")}\".");
        }
    }

    /// <summary>
    /// Waits until a layer's colour at a point meets a condition on r, g, b and a, and gives its red.
    /// </summary>
    public async Task<int> Paints(string layer, Point p, string condition)
    {
        string colour = $"document.getElementById('{layer}').getContext('2d')"
            + $".getImageData({(int)Pixel(p).X}, {(int)Pixel(p).Y}, 1, 1).data";
        await page.WaitForFunctionAsync($"() => {{ const [r, g, b, a] = {colour}; return {condition}; }}");
        return await page.EvaluateExpressionAsync<int>($"{colour}[0]");
    }

    public Task StandsAt(Point p) =>
        page.WaitForFunctionAsync("(x, y) => Math.hypot(count.dataset.x - x, count.dataset.y - y) < 0.02", p.X, p.Y);

    public async Task<Point> Observer()
    {
        string[] at = await page.EvaluateExpressionAsync<string[]>("[count.dataset.x, count.dataset.y]");
        return new(
            double.Parse(at[0], CultureInfo.InvariantCulture), double.Parse(at[1], CultureInfo.InvariantCulture));
    }

    public async ValueTask DisposeAsync()
    {
        await page.DisposeAsync();
        await server.DisposeAsync();
        Assert.Empty(_faults);
    }
}
