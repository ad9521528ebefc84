using Viscount.IO;

namespace Viscount.Cli.Tests;

/// <summary>The viewer in a real browser.</summary>
public sealed class BrowserTests(Chromium chromium) : IClassFixture<Chromium>
{
    /// <summary>Three blocks in a row, the first with a courtyard, and a fourth across the street.</summary>
    private static readonly Scene Town = Scene.WithObjects(
        [
            .. Box(0, 0, 30, 30), .. Box(10, 10, 20, 20), .. Box(40, 0, 60, 30), .. Box(70, 0, 100, 30),
            .. Box(40, 70, 60, 100),
        ],
        Enumerable.Range(0, 20).Select(s => Math.Max(0, (s / 4) - 1)),
        ["court", "middle", "east", "north"]).WithMetresPerUnit(1);

    /// <summary>The same, with the east block 40 m high and the others 5 m.</summary>
    private static readonly Scene TallTown =
        Town.WithHeights(Enumerable.Range(0, 20).Select(s => Town.ObjectOf(s) == 2 ? 40.0 : 5));

    private static readonly Point InCourt = new(5, 5), InMiddle = new(50, 15), InEast = new(85, 15);

    [Fact]
    public async Task TheViewerFollowsADragShowsNamesAsTextAndOpensADroppedFile()
    {
        await using var viewer = await ViewerPage.Open(chromium, ViewerApiTests.Room, ViewerApiTests.Markup);
        var (page, visibility) = (viewer.Page, new Visibility(ViewerApiTests.Room));
        foreach (var goal in new Point[] { new(5, 2), new(5, 6.5), new(5, 9.5) })
        {
            await viewer.Hover(await viewer.Observer());
            await page.Mouse.DownAsync();
            await page.Mouse.MoveAsync(viewer.Pixel(goal).X, viewer.Pixel(goal).Y, new() { Steps = 5 });
            await page.Mouse.UpAsync();
            await viewer.StandsAt(goal);
            Assert.Equal($"{visibility.Count(await viewer.Observer())}", await viewer.Text("count"));
        }

        await viewer.Hover(new(5, 6));
        await viewer.Shows("tooltip", ViewerApiTests.Markup);
        Assert.Equal(ViewerApiTests.Markup, await viewer.Text("scene-name"));
        Assert.Empty(await page.QuerySelectorAllAsync("img[src=x]"));

        await page.ClickAsync("[name=heat]");
        await viewer.Paints("heat", new(5, 0.8), "a === 255");

        await viewer.Drop("two.csv", "0,0,1,1\n0,1,0,2");
        await viewer.Shows("of", "of 2 segments");

        // In a game map y grows downwards: the wall at y = 0 is drawn at the top, and a click there has a small y.
        await viewer.Drop(
            "a.dd2vtt", """{"line_of_sight":[[{"x":10,"y":0},{"x":0,"y":0},{"x":0,"y":10},{"x":1,"y":10}]]}""");
        await viewer.Shows("of", "of 3 segments");
        await viewer.Paints("walls", new(5, 10), "a > 0");
        await page.Mouse.ClickAsync(760, 112);
        await viewer.StandsAt(new(5, 1));
    }

    [Fact]
    public async Task BuildingsAreFilledAndByObjectThoseSeenAreMarkedWhole()
    {
        await using var viewer = await ViewerPage.Open(chromium, Town);
        await viewer.Paints("walls", InCourt, "a === 255");
        await viewer.Paints("walls", new(15, 15), "a === 0");
        await viewer.Type("where", "15, 15");
        await viewer.StandsAt(new(15, 15));
        await viewer.Paints("sight", InCourt, "a === 0");
        await viewer.Press("[name=by]", "ArrowRight");
        await viewer.Paints("sight", InCourt, "a > 0");
        await viewer.Paints("sight", InMiddle, "a === 0");
    }

    [Fact]
    public async Task APlaceAndARangeCanBeTypedAndTheEstimateIsExplained()
    {
        await using var viewer = await ViewerPage.Open(chromium, Town);
        await viewer.Press("#about-estimate summary", "Enter");
        Assert.True(await viewer.Page.EvaluateExpressionAsync<bool>(
            "document.querySelector('#about-estimate p').checkVisibility()"));
        await viewer.Type("where", "50 45.5");
        await viewer.StandsAt(new(50, 45.5));
        await viewer.Type("range-text", "16.5");
        await viewer.Shows("count", "1");
        await viewer.Shows("estimate", "full views only");
        await viewer.Type("where", "50,5 45,5");
        await viewer.Shows("notice", "Type a place as two numbers, x, y, with decimal points.");
        Assert.Equal(new(50, 45.5), await viewer.Observer());
    }

    [Fact]
    public async Task TheScaleBarAndTheHoverLabelFollowAZoom()
    {
        await using var viewer = await ViewerPage.Open(chromium, Town);
        await viewer.Shows("scale", "10 m");
        Assert.Equal(
            72, await viewer.Page.EvaluateExpressionAsync<int>("document.getElementById('scale').offsetWidth"));

        // The pointer is five pixels from the wall, and the zoom takes it out of reach.
        await viewer.Hover(new(50, 30.7));
        await viewer.Shows("tooltip", "middle");
        await viewer.Page.Mouse.WheelAsync(0, -700);
        await viewer.Page.WaitForSelectorAsync("#tooltip[hidden]");
        await viewer.Shows("scale", "2 m");

        await viewer.Type("where", "50, 68");
        await viewer.Press("#stage", "Enter");
        await viewer.Shows("tooltip", "north");
    }

    [Fact]
    public async Task TheHeatMapLeavesOutInteriorsAndSharpensOnAZoom()
    {
        await using var viewer = await ViewerPage.Open(chromium, Town);
        await viewer.Press("[name=heat]", "Space");
        await viewer.Paints("heat", new(15, 15), "a === 255");
        await viewer.Paints("heat", InMiddle, "a === 0");

        // After a zoom by 11 about a wall, its edge is again drawn to within a few pixels.
        await viewer.Hover(new(50, 30));
        await viewer.Page.Mouse.WheelAsync(0, -1200);
        await viewer.Page.WaitForFunctionAsync(
            "y => { const heat = document.getElementById('heat').getContext('2d'); "
                + "const has = (left, top) => heat.getImageData(left, top, 1, 1).data[3] > 0; "
                + "return has(760, y - 3) && !has(760, y + 3) && !has(860, y + 40); }",
            (int)viewer.Pixel(new(50, 30)).Y);
        await viewer.Page.SelectAsync("[name=mask]", "none");
        await viewer.Paints("heat", InMiddle, "a === 255");
    }

    [Fact]
    public async Task APillarStaysSolidOverTheHeatMapOfAPlanUnlessThatCoversEverywhere()
    {
        await using var viewer = await ViewerPage.Open(chromium, new([.. Box(0, 0, 99, 99), .. Box(20, 20, 25, 25)]));
        await viewer.Press("[name=heat]", "Space");
        await viewer.Paints("heat", new(80, 80), "a === 255");
        await viewer.Paints("walls", new(22, 22), "a === 255");
        await viewer.Page.SelectAsync("[name=mask]", "none");
        await viewer.Paints("walls", new(22, 22), "a > 0 && a < 255");
    }

    [Fact]
    public async Task HeightsShadeBuildingsAndTheSkylineAndWhatIsSeenFollowTheEye()
    {
        await using var viewer = await ViewerPage.Open(chromium, TallTown);
        Assert.NotEqual(await viewer.Paints("walls", InMiddle, "a > 0"), await viewer.Paints("walls", InEast, "a > 0"));
        await viewer.Type("where", "15, 15");
        await viewer.Shows("svf", $"{new Visibility(TallTown).Sky(new(15, 15)).SkyViewFactor:G3}");
        await viewer.Press("[name=by]", "ArrowRight");

        // From the courtyard only the east block shows above its walls.
        await viewer.Shows("count", "2");
        await viewer.Type("eye", "6");
        await viewer.Shows("count", "4");
        await viewer.Paints("sight", InMiddle, "a > 0");

        // Only the east block rises above this eye: by 31.7° at a bearing of 90°.
        await viewer.Page.WaitForFunctionAsync(
            "() => (sky => sky.isPointInFill(new DOMPoint(90, 59)) && !sky.isPointInFill(new DOMPoint(90, 57)) "
                + "&& !sky.isPointInFill(new DOMPoint(270, 89)))(document.getElementById('skyline'))");

        await viewer.Press("[name=heat]", "Space");
        await viewer.Page.WaitForSelectorAsync("#legend:not([hidden])");
        await viewer.Press("[name=measure]", "ArrowDown");
        await viewer.Shows("middle", "0.5");
        await viewer.Paints("heat", new(5, 95), "r > 200");
    }

    [Fact]
    public async Task DroppedObserversColourBuildingsByExposure()
    {
        await using var viewer = await ViewerPage.Open(chromium, Town);
        await viewer.Drop($"{ViewerApiTests.Markup}.csv", "x,y,range\n15,15,\n16,16,\n50,32,3\n");
        await viewer.Page.WaitForSelectorAsync("#choose[open]");
        await viewer.Page.Keyboard.PressAsync("Enter");
        await viewer.Shows("survey-text", "3 observers · 2 objects seen");
        await viewer.Shows("survey-name", $"{ViewerApiTests.Markup}.csv");
        await viewer.Paints("walls", InCourt, $"r === {ScenePicture.ColourAt(1) >> 16}");
        await viewer.Hover(new(60, 15));
        await viewer.Shows("tooltip", "middle · seen by 1 observer");

        int plain = await viewer.Paints("walls", InEast, "a > 0");
        await viewer.Press("#survey-close", "Enter");
        await viewer.Paints("walls", InCourt, $"r === {plain}");
    }

    [Theory]
    [InlineData(false, "100 m · exact · 4 objects seen")]
    [InlineData(true, "100 m · in steps of 0.2 m · 4 objects seen")]
    public async Task ADroppedLineCanBeARouteWhosePlotIsScrubbed(bool hasHeights, string summary)
    {
        await using var viewer = await ViewerPage.Open(chromium, hasHeights ? TallTown : Town);
        await viewer.Drop("walk.wkt", "LINESTRING (0 50, 100 50)");
        await viewer.Page.WaitForSelectorAsync("#choose[open]");
        await viewer.Page.ClickAsync("#choose [value=route]");
        await viewer.Shows("survey-text", summary);
        await viewer.Shows("counts-most", "4 objects");
        await viewer.StandsAt(new(0, 50));
        await viewer.Press("#scrub", "End", "ArrowLeft");
        await viewer.StandsAt(new(99.8, 50));
        await viewer.Page.ClickAsync("#scrub");
        await viewer.Shows("scrubbed", "at 50 m");

        await viewer.Drop("walk.wkt", "LINESTRING (0 50, 100 50)");
        await viewer.Page.WaitForSelectorAsync("#choose[open]");
        await viewer.Page.ClickAsync("#choose [value=scene]");
        await viewer.Shows("scene-name", "walk.wkt");
        await viewer.Page.WaitForSelectorAsync("#survey[hidden]");
    }

    [Fact]
    public async Task ARouteIsDrawnByPointerOrByKeys()
    {
        await using var viewer = await ViewerPage.Open(chromium, Town);
        await viewer.Page.ClickAsync("#draw");
        await viewer.Click(new(10, 50));
        await viewer.Click(new(90, 50));
        await viewer.Paints("walls", new(70, 50), "a > 0");
        await viewer.Page.ClickAsync("#sketch-done");
        await viewer.Shows("survey-text", "80 m · exact · 4 objects seen");

        await viewer.Press("#draw", "Enter");
        foreach (string place in (string[])["12, 15", "18, 15", "90, 90"])
        {
            await viewer.Type("where", place);
            await viewer.Press("#stage", "Space");
        }

        await viewer.Press("#stage", "Backspace", "Enter");
        await viewer.Shows("survey-text", "6 m · exact · 1 object seen");
    }

    [Fact]
    public async Task DoorsOpenByAClickOrAKeyAndEveryAnswerFollows()
    {
        string path = Path.Combine(AppContext.BaseDirectory, "Samples", "crypt.dd2vtt");
        string Count(Doors doors) =>
            $"{new Visibility(SceneFile.Read(path, new() { Doors = doors })).Count(new(2, 1.5))}";
        await using var viewer = await ViewerPage.Open(chromium, SceneFile.Read(path));
        await viewer.Drop("crypt.dd2vtt", File.ReadAllText(path));
        await viewer.Shows("doors-open", "1 of 2 open");
        await viewer.Type("where", "2, 1.5");
        await viewer.Drop("guard.csv", "x,y\n2,1.5\n");
        await viewer.Shows("survey-text", $"1 observer · {Count(Doors.AsSaved)} segments seen");

        await viewer.Click(new(5, 1.5));
        await viewer.Shows("doors-open", "2 of 2 open");
        await viewer.Shows("count", Count(Doors.Open));
        await viewer.Shows("survey-text", $"1 observer · {Count(Doors.Open)} segments seen");

        await viewer.Press("#doors summary", "Enter", "Tab", "Space", "Tab", "Space");
        await viewer.Shows("doors-open", "0 of 2 open");
        await viewer.Shows("count", Count(Doors.Closed));
        await viewer.Shows("of", "of 13 segments");
        Assert.Equal(new(2, 1.5), await viewer.Observer());
    }

    [Fact]
    public async Task OneWayWallsRuleOutTheEstimateAndMakeARouteGoBySteps()
    {
        var blocking = Enumerable.Range(0, 20).Select(s => s == 0 ? Blocking.Left : Blocking.Both);
        await using var viewer = await ViewerPage.Open(chromium, Town.WithBlocking(blocking));
        await viewer.Shows("estimate", "not with one-way walls");
        await viewer.Drop("walk.csv", "x,y\n0,50\n100,50\n");
        await viewer.Page.WaitForSelectorAsync("#choose[open]");
        await viewer.Page.ClickAsync("#choose [value=route]");
        await viewer.Shows("survey-text", "100 m · in steps of 0.2 m · 4 objects seen");
        Assert.Equal("", await viewer.Text("notice"));
    }

    [Fact]
    public async Task AOneWayWallHasATickTowardsThoseItBlocksAndAnOpenOneTheColourOfDoors()
    {
        Blocking[] blocking = [Blocking.Left, Blocking.Right, Blocking.None, Blocking.Both];
        var scene = new Scene([new(0, 0, 100, 0), new(0, 50, 100, 50), new(0, 75, 100, 75), new(0, 100, 100, 100)]);
        await using var viewer = await ViewerPage.Open(chromium, scene.WithBlocking(blocking));
        await viewer.Paints("walls", new(50, 0.7), "b > r + 100");
        await viewer.Paints("walls", new(50, -0.7), "a === 0");
        await viewer.Paints("walls", new(50, 49.3), "b > r + 100");
        await viewer.Paints("walls", new(50, 50.7), "a === 0");
        await viewer.Paints("walls", new(0.1, 75), "b > r + 100");
        await viewer.Paints("walls", new(0.1, 100), "a > 0 && b < r + 100");
    }

    [Fact]
    public async Task ADroppedSceneHasTheHeightsThatTheCallNamedOrElseNone()
    {
        await using var viewer = await ViewerPage.Open(chromium, TallTown, reading: new() { HeightField = "h" });
        await viewer.Drop("flat.csv", "x1,y1,x2,y2\n200,0,201,1\n200,1,200,2\n");
        await viewer.Shows("of", "of 2 segments");
        Assert.StartsWith("Shown without heights. flat.csv", await viewer.Text("notice"), StringComparison.Ordinal);
        await viewer.Page.WaitForSelectorAsync("#svf[hidden]");

        await viewer.Drop("tall.csv", "x1,y1,x2,y2,h\n0,0,1,1,5\n0,1,0,2,6\n3,3,4,3,7\n");
        await viewer.Shows("of", "of 3 segments");
        await viewer.Page.WaitForSelectorAsync("#svf:not([hidden])");
    }

    [Fact]
    public async Task ADroppedMapKeepsItsHeightsWhenADoorThatWasSavedOpenIsClosed()
    {
        await using var viewer = await ViewerPage.Open(chromium, Town, reading: new() { DefaultHeight = new(1) });
        string map = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Samples", "crypt.dd2vtt"));
        await viewer.Drop("crypt.dd2vtt", map);
        await viewer.Shows("doors-open", "1 of 2 open");
        await viewer.Press("#doors summary", "Enter", "Tab", "Tab", "Space");
        await viewer.Shows("of", "of 13 segments");
        Assert.True(await viewer.Page.EvaluateExpressionAsync<bool>(
            "fetch('api/scene').then(reply => reply.json()).then(scene => scene.eye !== null)"));
    }

    private static Segment[] Box(double x0, double y0, double x1, double y1) =>
        [new(x0, y0, x1, y0), new(x1, y0, x1, y1), new(x1, y1, x0, y1), new(x0, y1, x0, y0)];
}
