using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Json;
using Viscount.IO;
using Viscount.IO.Tests;
using Viscount.Tests.Support;

namespace Viscount.Cli.Tests;

public class CheckCommandTests
{
    private const string OneOfEach = "0,0,8,0\n2,-1,2,1\n7,0,9,0\n2,1,2,-1\n5,5,5,5\n4,0.125,4,3\n6,-0.25,6,3\n";

    [Fact]
    public void EachKindIsListedWithItsPlaceAndSize() => Assert.Equal(
        (0, """
            kind,x,y,segment,other_segment,object,other_object,size
            gap,4,0.125,5,0,5,0,0.125
            crossing,2,0,0,1,0,1,0
            overlap,7.5,0,0,2,0,2,1
            crossing,2,0,0,3,0,3,0
            crossing,6,0,0,6,0,6,0
            stub,6,-0.25,6,0,6,0,0.25
            duplicate,2,0,1,3,1,3,2
            zero-length,5,5,4,4,4,4,0

            """.ReplaceLineEndings("\n"),
            "viscount: standard input: 3 crossings, 1 overlap, 1 duplicate, 1 zero-length, 1 gap, 1 stub (tolerance "
                + "0.25).\n"),
        Check(OneOfEach, "--tolerance", "0.25"));

    [Fact]
    public void GeoJsonHasAPointForEachFinding()
    {
        using var folder = new Folder();
        Assert.Contains(
            "(tolerance 0.01)", Check(OneOfEach, "-o", folder.PathOf("f.geojson")).Error, StringComparison.Ordinal);
        Assert.Equal(
            6,
            JsonElement.Parse(File.ReadAllText(folder.PathOf("f.geojson"))).GetProperty("features").GetArrayLength());
    }

    [Theory]
    [InlineData("0,0,1,0\n1.01,0,2,0", 1)]
    [InlineData("0,0,1,0\n0.995,0.01,1,2", 1)]
    [InlineData("0,0,1,0\n1,0,1.01,0\n1.01,0,1.02,0\n1.02,0,1.03,0\n1.03,0,2,0", 0)]
    public void AGapIsListedOnceAndFineDetailIsNone(string scene, int gaps) =>
        Assert.Equal(gaps, Rows(Check(scene, "--tolerance", "0.1").Output).Count(row => row[0] == "gap"));

    [Fact]
    public void DistancesInDegreesAreMetres()
    {
        // At 60 degrees north, this gap of a millionth of a degree of longitude is 5.58 cm wide.
        const string Scene = "10,60,10.001,60\n10.001001,60,10.002,60";
        Assert.Equal(
            0.0558,
            double.Parse(
                Assert.Single(Rows(Check(Scene, "--units", "degrees").Output))[7], CultureInfo.InvariantCulture),
            4);
        Assert.Contains(
            "moved nothing", Check(Scene, "--units", "degrees", "--snap", "0.05").Error, StringComparison.Ordinal);
        Assert.Empty(Rows(Check(Scene, "--units", "degrees", "--snap", "0.06").Output));
    }

    [Fact]
    public void ADistanceThatReachesEverythingIsRefusedBeforeAnyRow()
    {
        var run = Check(Tool.Run("", "generate", "a").Output, "--tolerance", "1e9");
        Assert.Equal((1, ""), (run.Exit, run.Output));
        Assert.Contains("use a smaller distance", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void ANegativeToleranceIsAWrongCall() => Assert.Equal(2, Check(OneOfEach, "--tolerance", "-1").Exit);

    [Fact]
    public void ExactKindsAgreeWithEveryPairInIntegers()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            var scene = Grid(seed, 0);
            var expected = from s in Enumerable.Range(0, scene.Length)
                           from t in Enumerable.Range(s, scene.Length - s)
                           let kind = s == t
                               ? (scene[s].A == scene[s].B ? "zero-length" : null)
                               : Relation(scene[s], scene[t])
                           where kind is not null
                           select $"{kind} {s} {t}";
            Assert.Equal(
                expected,
                Rows(Check(Csv(scene), "--tolerance", "0").Output).Select(row => $"{row[0]} {row[3]} {row[4]}"));
        }
    }

    [Theory]
    [InlineData("monaco.geojson", " 20 crossings")]
    [InlineData("barnsbury.csv", " 2196 crossings")]
    [InlineData("nantes.geojson", " 1849 duplicates")]
    public void RealScenesHaveTheirKnownCounts(string file, string count) =>
        Assert.Contains(count, Tool.Run("", "check", Shared.File($"scenes/{file}")).Error, StringComparison.Ordinal);

    [Fact]
    public void ALeakySlantedRoomStopsLeaking()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            // Each wall stops short of the next, at its end or along it. A box around the room shows any leak.
            var random = new Random(seed);
            var (sin, cos) = Math.SinCos(random.NextDouble() * 7);
            double offset = seed % 3 * 1e6, tail = seed % 2;
            Point At(double x, double y, int turns) =>
                turns > 0 ? At(-y, x, turns - 1) : new(offset + (x * cos) - (y * sin), offset + (x * sin) + (y * cos));
            Segment[] room =
            [
                .. Enumerable.Range(0, 4)
                    .Select(i => new Segment(At(-2 - tail, -2, i), At(1.999 - (random.NextDouble() * 0.005), -2, i))),
                .. Enumerable.Range(0, 4).Select(i => new Segment(At(-9, -9, i), At(9, -9, i))),
            ];
            bool Leaks(Scene scene) =>
                new Visibility(scene, new() { Engine = Engine.Brute }).Visible(At(1.9995 * tail, 0.2, 0))
                    .Any(s => s >= 4);
            Assert.True(Leaks(new(room)));
            Assert.False(Leaks(Snap(room, 0.01, out string message)), $"Seed {seed}");
            Assert.Contains("moved 4 points", message, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void AStubIsTrimmedExactlyToAWallAlongAnAxis() =>
        Assert.Equal(new Segment(1, 0, 1, 3), Snap([new(0, 0, 8, 0), new(1, -0.004, 1, 3)], 0.01, out _).Segments[1]);

    [Fact]
    public void SnappingStaysInReachCollapsesNothingAndOwnsUpToOpenGaps()
    {
        for (int seed = 0; seed < 400; seed++)
        {
            var (before, reach) = (Grid(seed, 0.004), seed % 4 == 0 ? 0.004 : seed % 4 == 1 ? 0.15 : 0.02);
            Segment[] after = [.. Snap(before, reach, out string message).Segments];
            Assert.Equal(after, Snap(before, reach, out _).Segments.ToArray());
            foreach (var (was, now) in before.Zip(after))
            {
                Assert.InRange(
                    Math.Max(
                        double.Hypot(was.A.X - now.A.X, was.A.Y - now.A.Y),
                        double.Hypot(was.B.X - now.B.X, was.B.Y - now.B.Y)),
                    0,
                    reach);
                Assert.Equal(was.A == was.B, now.A == now.B);
            }

            bool open = Rows(Check(Csv(after), "--tolerance", reach.ToString(CultureInfo.InvariantCulture)).Output)
                .Any(row => row[0] == "gap");
            Assert.True(open == message.Contains("open", StringComparison.Ordinal), $"Seed {seed}: {message}");
        }
    }

    private static (int Exit, string Output, string Error) Check(string csv, params string[] args) =>
        Tool.Run(csv, ["check", "-", "--from", "csv", .. args]);

    private static IEnumerable<string[]> Rows(string csv) => csv.Split('\n')[1..^1].Select(row => row.Split(','));

    private static string Csv(Segment[] scene) =>
        string.Concat(scene.Select(s => FormattableString.Invariant($"{s.A.X},{s.A.Y},{s.B.X},{s.B.Y}\n")));

    private static Scene Snap(Segment[] scene, double reach, out string message)
    {
        var messages = new List<string>();
        var healed = SceneFile.Read(
            new MemoryStream(Encoding.UTF8.GetBytes(Csv(scene))),
            new() { Format = FileFormat.Csv, Snap = reach, Warning = messages.Add });
        message = Assert.Single(messages);
        return healed;
    }

    private static Segment[] Grid(int seed, double jitter)
    {
        var random = new Random(seed);
        double Next() =>
            (random.Next(5) * (seed % 2 == 0 ? 1 : 0.1)) + (seed % 3 * 3e6)
                + (random.Next(2) * random.NextDouble() * jitter);
        return [.. Enumerable.Range(0, 1 + random.Next(25)).Select(_ => new Segment(Next(), Next(), Next(), Next()))];
    }

    /// <summary>Solves for the meeting point in integers, sharing nothing with the predicates.</summary>
    private static string? Relation(Segment s, Segment t)
    {
        static BigInteger Whole(double v) => new(Math.ScaleB(v, 70));
        static (BigInteger X, BigInteger Y) Vector(Point a, Point b) =>
            (Whole(b.X) - Whole(a.X), Whole(b.Y) - Whole(a.Y));
        var (u, v, w, z) = (Vector(s.A, s.B), Vector(t.A, t.B), Vector(s.A, t.A), Vector(s.A, t.B));
        BigInteger whole = (u.X * v.Y) - (u.Y * v.X), alongS = (w.X * v.Y) - (w.Y * v.X);
        BigInteger alongT = (w.X * u.Y) - (w.Y * u.X);
        if (!whole.IsZero)
        {
            return alongS * (whole - alongS) > 0 && alongT * (whole - alongT) > 0 ? "crossing" : null;
        }

        BigInteger length = (u.X * u.X) + (u.Y * u.Y), p = (w.X * u.X) + (w.Y * u.Y), q = (z.X * u.X) + (z.Y * u.Y);
        BigInteger low = BigInteger.Min(p, q), high = BigInteger.Max(p, q);
        return !alongT.IsZero || BigInteger.Max(low, 0) >= BigInteger.Min(high, length) ? null
            : low.IsZero && high == length ? "duplicate"
            : "overlap";
    }
}
