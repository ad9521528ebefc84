using Viscount.Geometry;

namespace Viscount.Tests.Scenes;

public class SceneGeneratorTests
{
    // A promise to users, who cite a scene by its seed: these digests must never be brought up to date.
    [Theory]
    [InlineData('A', 1563338450758424302UL)]
    [InlineData('B', 9205042882474439730UL)]
    [InlineData('C', 11432882496945276140UL)]
    [InlineData('Q', 16082010114095984998UL)]
    public void OneSeedGivesTheSameBitsEverywhere(char kind, ulong digest)
    {
        Assert.Equal(digest, Digest(Generate(kind, 2500, 1)));
        Assert.NotEqual(digest, Digest(Generate(kind, 2500, 2)));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(1, 1)]
    [InlineData(3, 1)]
    [InlineData(99, 81)]
    [InlineData(100, 100)]
    public void TheNumberOfSegmentsIsRoundedDownToASquare(int asked, int made) =>
        Assert.All("ABC", kind => Assert.Equal(made, Generate(kind, asked, -5).Segments.Length));

    [Theory]
    [InlineData(-1)]
    [InlineData(Scene.MaxSegments + 1)]
    public void AnImpossibleNumberOfSegmentsIsRefused(int asked) =>
        Assert.All(
            "ABCQ", kind => Assert.Throws<ArgumentOutOfRangeException>("segments", () => Generate(kind, asked, 1)));

    [Theory]
    [InlineData('A', 2500, 2)]
    [InlineData('B', 9, 2000)]
    [InlineData('B', 400, 50)]
    [InlineData('B', 102_400, 1)]
    [InlineData('C', 2500, 2)]
    [InlineData('Q', 5, 50)]
    [InlineData('Q', 64, 50)]
    [NotEmulated("Many large scenes.")]
    public void NoTwoSegmentsCross(char kind, int count, int seeds)
    {
        for (int seed = 0; seed < seeds; seed++)
        {
            var segments = Generate(kind, count, seed).Segments.ToArray()
                .Select(s => s.A.X <= s.B.X ? s : new(s.B, s.A))
                .OrderBy(s => s.A.X)
                .ToArray();
            for (int i = 0; i < segments.Length; i++)
            {
                for (int j = i + 1; j < segments.Length && segments[j].A.X <= segments[i].B.X; j++)
                {
                    if (Straddles(segments[i], segments[j]) && Straddles(segments[j], segments[i]))
                    {
                        Assert.Fail($"With seed {seed}, {segments[i]} crosses {segments[j]}.");
                    }
                }
            }
        }
    }

    [Fact]
    public void EachSegmentOfAHasLengthOneOverGAndItsCentreInTheMiddleOfItsCell() =>
        Assert.All(SceneGenerator.A(400, 1).Segments.ToArray(), (s, i) =>
        {
            Assert.Equal(1.0 / 20, Distance(s.A, s.B), 1e-12);
            Assert.InRange(Middle(s).X - (i % 20), 0.25, 0.75);
            Assert.InRange(Middle(s).Y - (i / 20), 0.25, 0.75);
        });

    [Fact]
    public void EachEndInBReachesAnotherSegmentOrTheBorder()
    {
        var segments = SceneGenerator.B(900, 1).Segments.ToArray();
        Assert.All(segments, s => Assert.All([s.A, s.B], end =>
        {
            double toBorder = Math.Min(Math.Min(end.X, 30 - end.X), Math.Min(end.Y, 30 - end.Y));
            double toOther = segments.Where(t => t != s).Min(t => Distance(end, t));
            Assert.InRange(Math.Min(toBorder, toOther), 0, 1e-9);
        }));
    }

    [Fact]
    public void CIsBShrunkAboutEachMiddle()
    {
        var grown = SceneGenerator.B(900, 4).Segments.ToArray();
        Assert.All(SceneGenerator.C(900, 4).Segments.ToArray(), (s, i) =>
        {
            Assert.Equal(0, Distance(Middle(s), Middle(grown[i])), 1e-12);
            Assert.Equal(Math.Pow(900, -0.15), Distance(s.A, s.B) / Distance(grown[i].A, grown[i].B), 1e-12);
        });
    }

    private static Scene Generate(char kind, int segments, int seed) => kind switch
    {
        'A' => SceneGenerator.A(segments, seed),
        'B' => SceneGenerator.B(segments, seed),
        'Q' => SceneGenerator.Quartic(segments, seed),
        _ => SceneGenerator.C(segments, seed),
    };

    private static ulong Digest(Scene scene) =>
        scene.Segments.ToArray().SelectMany(s => new[] { s.A.X, s.A.Y, s.B.X, s.B.Y })
            .Aggregate(
                0UL,
                (digest, v) => ulong.RotateLeft((digest ^ BitConverter.DoubleToUInt64Bits(v)) * 0x100000001B3, 29));

    private static bool Straddles(Segment s, Segment line) =>
        Predicates.Orient(line.A, line.B, s.A) * Predicates.Orient(line.A, line.B, s.B) < 0;

    private static Point Middle(Segment s) => new((s.A.X + s.B.X) / 2, (s.A.Y + s.B.Y) / 2);

    private static double Distance(Point p, Point q) => double.Hypot(p.X - q.X, p.Y - q.Y);

    private static double Distance(Point p, Segment s)
    {
        double dx = s.B.X - s.A.X, dy = s.B.Y - s.A.Y;
        double t = Math.Clamp((((p.X - s.A.X) * dx) + ((p.Y - s.A.Y) * dy)) / ((dx * dx) + (dy * dy)), 0, 1);
        return Distance(p, new Point(s.A.X + (t * dx), s.A.Y + (t * dy)));
    }
}
