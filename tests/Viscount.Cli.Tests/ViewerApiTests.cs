using System.Net;
using System.Text.Json;
using System.Xml.Linq;
using Viscount.Cli.Viewer;

namespace Viscount.Cli.Tests;

public sealed class ViewerApiTests : IAsyncLifetime
{
    /// <summary>A room with a pillar whose name is markup.</summary>
    internal static readonly Scene Room = Scene.WithObjects(
        [
            new(0, 0, 10, 0),
            new(10, 0, 10, 10),
            new(10, 10, 0, 10),
            new(0, 10, 0, 0),
            new(4, 6, 6, 6),
            new(6, 6, 5, 8),
            new(5, 8, 4, 6),
        ],
        [0, 0, 0, 0, 1, 1, 1],
        ["room", Markup]);

    internal const string Markup = "<img src=x onerror=\"document.title='run'\">&amp;";

    private ViewerServer _server = null!;
    private HttpClient _client = null!;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public async ValueTask InitializeAsync()
    {
        _server = await ViewerServer.Start(new(new("room", Room, [], null), new(), null), 0);
        _client = new(new HttpClientHandler { UseProxy = false }) { BaseAddress = _server.Address };
    }

    public ValueTask DisposeAsync()
    {
        _client.Dispose();
        return _server.DisposeAsync();
    }

    [Fact]
    public async Task TheRoutesAnswerAsTheLibraryDoes()
    {
        Assert.Equal("127.0.0.1", _server.Address.Host);
        Assert.Equal(5, (await Get("api/look?x=5&y=2")).GetProperty("count").GetInt32());
        Assert.Equal(
            1, (await Get("api/look?x=5&y=2&by=object&range=5&bearing=0&fov=10")).GetProperty("count").GetInt32());
        Assert.Equal(5 / 7.0, (await Get("api/estimate?x=5&y=2")).GetProperty("low").GetDouble());
        Assert.Equal(
            "[3,5]", (await Get("api/heat?x0=4&y0=0&x1=6&y1=9&columns=1&rows=2")).GetProperty("counts").GetRawText());
        Assert.Equal(Markup, (await Get("api/object?x=5&y=5.9&within=0.5")).GetProperty("name").GetString());
        Assert.Equal(
            88,
            (await Get("api/view.geojson?x=5&y=2")).GetProperty("features")[0].GetProperty("properties")
                .GetProperty("area")
                .GetDouble(),
            1e-9);
        var picture = XDocument.Parse(await _client.GetStringAsync("api/view.svg?x=5&y=2", Cancellation));
        Assert.Contains(picture.Descendants(), element => element.Name.LocalName == "title" && element.Value == Markup);
    }

    [Theory]
    [InlineData("api/look?x=1", 400, "y is missing")]
    [InlineData("api/look?x=NaN&y=1", 400, "x must be")]
    [InlineData("api/look?x=1&y=1&fov=400", 400, "fov must be")]
    [InlineData("api/look?x=1&y=1&by=wall", 400, "by must be")]
    [InlineData("api/heat?x0=0&y0=0&x1=1&y1=1&columns=9000&rows=9000", 400, "rows must be")]
    [InlineData("api/nothing", 404, "no such route")]
    [InlineData("Viscount.Cli.dll", 404, "no such page")]
    [InlineData("..%2FViscount.Cli.dll", 404, "no such page")]
    public async Task ABadRequestGetsAReason(string path, int status, string reason)
    {
        using var response = await _client.GetAsync(path, Cancellation);
        Assert.Equal(status, (int)response.StatusCode);
        Assert.Contains(reason, await response.Content.ReadAsStringAsync(Cancellation), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Host", "example.test")]
    [InlineData("Host", "localhost.example.test:8080")]
    [InlineData("Origin", "http://localhost:1")]
    [InlineData("Origin", "http://example.test")]
    [InlineData("Origin", "null")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    public async Task ForeignRequestsAreRefused(string header, string value)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "api/scene") { Headers = { { header, value } } };
        using var response = await _client.SendAsync(request, Cancellation);
        Assert.Equal(HttpStatusCode.Forbidden, response.StatusCode);
    }

    [Theory]
    [InlineData("localhost:8080")]
    [InlineData("127.0.0.1:1")]
    [InlineData("[::1]:8080")]
    [InlineData("localhost")]
    public async Task AForwardedPortIsServed(string host)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "api/scene")
        {
            Headers = { { "Host", host }, { "Origin", $"http://{host}" } },
        };
        using var response = await _client.SendAsync(request, Cancellation);
        Assert.Equal(HttpStatusCode.OK, response.StatusCode);
    }

    [Fact]
    public async Task AnUploadReplacesTheSceneOnlyIfItIsGoodAndSmallEnough()
    {
        using var bad =
            await _client.PostAsync("api/scene?name=bad.csv", new StringContent("0,0,1,1\n0,0,1\n"), Cancellation);
        Assert.Equal(HttpStatusCode.BadRequest, bad.StatusCode);
        Assert.Contains("line 2", await bad.Content.ReadAsStringAsync(Cancellation), StringComparison.Ordinal);

        using var request = new HttpRequestMessage(HttpMethod.Post, "api/scene?name=big.csv")
        {
            Headers = { ExpectContinue = true },
            Content = new ByteArrayContent(GC.AllocateUninitializedArray<byte>((int)ViewerServer.MostUploadBytes + 1)),
        };
        using var big = await _client.SendAsync(request, Cancellation);
        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, big.StatusCode);
        Assert.Equal(7, (await Get("api/scene")).GetProperty("segments").GetInt32());

        using var good =
            await _client.PostAsync("api/scene?name=good.csv", new StringContent("0,0,1,1\n"), Cancellation);
        Assert.Equal(1, (await Get("api/scene")).GetProperty("segments").GetInt32());
    }

    private async Task<JsonElement> Get(string path) =>
        JsonElement.Parse(await _client.GetStringAsync(path, Cancellation));
}
