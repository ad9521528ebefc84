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
    [InlineData("api/map?x0=0&y0=0&x1=1&y1=1&columns=9000", 400, "at most 40")]
    [InlineData("api/map?x0=1&y0=0&x1=0&y1=1&columns=9", 400, "no grid")]
    [InlineData("api/map?x0=0&y0=0&x1=1&y1=1&columns=9&mask=roof", 400, "mask must be")]
    [InlineData("api/map?x0=0&y0=0&x1=1&y1=1&columns=9&measure=svf", 400, "add --heights FIELD")]
    [InlineData("api/skyline?x=1&y=1", 400, "add --heights FIELD")]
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

    [Theory]
    [InlineData("a.csv", "x,y\n1,1\n", "observers")]
    [InlineData("a.csv", "1,1\n2,2\n", "observers route")]
    [InlineData("a.csv", "x,y,range,bearing,fov\n1,1,5,0,90\n2,2,5,0,90\n", "observers route")]
    [InlineData("a.csv", "x,y\n1,1\n2,oops\n", "observers")]
    [InlineData("a.csv", "0,0,1,1\n0,0,1\n", "scene")]
    [InlineData("a.csv", "", "scene")]
    [InlineData("a.wkt", "LINESTRING (1 1, 2 2, 3 1)", "route scene")]
    [InlineData("a.wkt", "LINESTRING (100 100, 200 200)", "scene")]
    [InlineData("a.wkt", "POLYGON ((1 1, 2 2, 3 1, 1 1))\nPOLYGON ((4 1, 5 2, 6 1, 4 1))", "scene")]
    [InlineData("a.geojson", """{"type":"MultiPoint","coordinates":[[1,1],[2,2]]}""", "observers route")]
    [InlineData("a.gpx", """<gpx><rte><rtept lat="1" lon="1"/><rtept lat="2" lon="2"/></rte></gpx>""", "route")]
    public async Task AFileIsKnownByWhatItHolds(string name, string text, string kinds) => Assert.Equal(
        kinds, string.Join(' ', (await Post($"api/kinds?name={name}", text)).GetProperty("kinds").EnumerateArray()));

    [Fact]
    public async Task RoutesAreLaidEndToEndWithTheLibrarysLegs()
    {
        var answer = await Post("api/route?name=a.wkt", "MULTILINESTRING ((1 2, 9 2), (1 9, 9 9))");
        var routes = new Visibility(Room).RouteAll(
            [[new(1, 2), new(9, 2)], [new(1, 9), new(9, 9)]], null, Cancellation);
        Assert.Equal(
            routes.SelectMany((route, i) => route.Legs.Select(leg => ((8 * i) + leg.From, leg.Count))),
            answer.GetProperty("legs").EnumerateArray().Select(leg => (leg[0].GetDouble(), leg[1].GetInt32())));

        // The pillar's south side is seen from all of the first route and none of the second.
        Assert.Equal(
            (16, 8), (answer.GetProperty("length").GetDouble(), answer.GetProperty("exposure")[4].GetDouble()));
        Assert.Contains(
            "two different points", $"{await Post("api/route?name=a.csv", "1,1\n1,1\n")}", StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("a.dxf", "0\nSECTION\n2\nENTITIES\n0\nLINE\n8\nOUTDOOR\n10\n-1\n20\n2\n11\n1\n21\n2\n"
        + "0\nLINE\n8\nA-DOOR\n10\n-1\n20\n1\n11\n1\n21\n1\n0\nENDSEC\n0\nEOF\n")]
    [InlineData("a.uvtt", """
        {"line_of_sight":[[{"x":-1,"y":2},{"x":1,"y":2}]],"portals":[{"bounds":[{"x":-1,"y":1},{"x":1,"y":1}]}]}
        """)]
    [InlineData("a.json", """{"walls":[{"c":[-1,2,1,2],"sight":20},{"c":[-1,1,1,1],"sight":20,"door":1,"ds":0}]}""")]
    public async Task ADoorHidesAWallOnlyWhileItIsClosed(string name, string text)
    {
        async Task<string> Seen() => (await Get("api/look?x=0&y=0")).GetProperty("segments").GetRawText();
        Assert.Equal(1, (await Post($"api/scene?name={name}", text)).GetProperty("doors").GetArrayLength());
        Assert.Equal("[1]", await Seen());
        await Post("api/door?door=1&state=open");
        Assert.Equal("[0]", await Seen());
        await Post("api/door?door=1&state=closed");
        Assert.Equal("[1]", await Seen());
        Assert.Contains("door must be", $"{await Post("api/door?door=2")}", StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("x,y\n11,1\n", 0)]
    [InlineData("x,y\n500,1\n", 1)]
    public async Task ObserversFarFromTheSceneGetAWarning(string text, int warnings) => Assert.Equal(
        warnings, (await Post("api/observers?name=a.csv", text)).GetProperty("warnings").GetArrayLength());

    private async Task<JsonElement> Post(string path, string body = "")
    {
        using var response = await _client.PostAsync(path, new StringContent(body), Cancellation);
        return JsonElement.Parse(await response.Content.ReadAsStringAsync(Cancellation));
    }

    private async Task<JsonElement> Get(string path) =>
        JsonElement.Parse(await _client.GetStringAsync(path, Cancellation));
}
