using System.Numerics;
using System.Runtime.Intrinsics;
using Viscount.Geometry;
using Viscount.Runtime;

namespace Viscount.Tests.Geometry;

public sealed class PredicateTests
{
    [Theory]
    [InlineData("filter", 0, 0, 1, 0, 0, 1, 1)]
    [InlineData("products", 0, 0, 3, 3, 5, 5, 0)]
    [InlineData("products", 0.1, 7, 0.3, 7, 1e9, 7, 0)]
    [InlineData("products", 0, 0, 134217729, 134217728, 134217728, 134217727, -1)]
    [InlineData("products", 0, 0, 1e-200, 0, 0, 1e-200, 1)]
    [InlineData("full", 8.673617379884035e-19, 0, 1, 1, 2, 2, -1)]
    [InlineData("full", 0, 0, 1e-200, 2e-200, 3e-200, 1e-200, -1)]
    [InlineData("full", 5e-324, 0, 1e150, 1e150, -1e150, -1e150, 1)]
    [InlineData("full", 0.1, 0.1, 1e20, 1e20, 0.7, 0.7, 0)]
    public void EachTierOfOrientationSettlesItsCases(
        string tier, double ax, double ay, double bx, double by, double cx, double cy, int sign)
    {
        Point a = new(ax, ay), b = new(bx, by), c = new(cx, cy);
        string reached = Predicates.IsClear((bx - ax) * (cy - ay), (by - ay) * (cx - ax)) ? "filter"
            : Predicates.CrossOfExactDifferences(a, b, a, c) is not null ? "products" : "full";
        Assert.Equal((tier, sign, sign), (reached, Predicates.Orient(a, b, c), Exactly(a, b, c)));
    }

    [Fact]
    public void NearlyCollinearPointsOfAnySizeTurnAsInIntegers()
    {
        var random = new SplitMix(1);
        for (int i = 0; i < 20_000; i++)
        {
            int scale = random.Next(1560) - 1074, spread = i % 3 == 0 ? 200 : 2;
            double Next() => Math.ScaleB(random.NextDouble() - 0.5, scale - random.Next(spread));
            Point a = new(Next(), Next()), b = new(Next(), Next());
            double t = random.Next(9) / 4.0;
            var c = new Point(a.X + (t * (b.X - a.X)), a.Y + (t * (b.Y - a.Y)));
            Assert.Equal(Exactly(a, b, c), Predicates.Orient(a, b, c));
        }
    }

    [Theory]
    [InlineData(0, 1, 1, true)]
    [InlineData(3, 3, 0, false)]
    [InlineData(3, 3.0000000000000004, 1, false)]
    [InlineData(1, 1, 0, false)]
    public void EachTierForCrossingsSettlesItsCases(double x, double y, int sign, bool filtered)
    {
        // The segments cross at (1/3, 1/3).
        Segment[] segments = [new(0, 0, 1, 1), new(0, 1, 1, -1)];
        Site origin = new(default(Point)), crossing = Site.Crossing(segments, 0, 1), other = new(new Point(x, y));
        Assert.False(crossing.IsExact);
        Assert.Equal(
            (sign, filtered),
            (Predicates.Orient(segments, origin, crossing, other),
                Predicates.OrientRounded(origin, crossing, other) != 0));
    }

    [Fact]
    public void ACrossingThatDoublesHoldIsAPlainPoint() =>
        Assert.Equal(
            new Site(new Point(0.1, 0.7)), Site.Crossing([new(0.1, -3.3, 0.1, 9.1), new(-1e9, 0.7, 0.3, 0.7)], 0, 1));

    [Fact]
    public void ExactQuotientsRoundAsDivisionDoes()
    {
        var random = new SplitMix(2);
        for (int i = 0; i < 5000; i++)
        {
            using var scope = Dyadic.Open();
            double top = Math.ScaleB(random.NextDouble() - 0.5, random.Next(800) - 400);
            double bottom = Math.ScaleB(random.NextDouble() + 0.1, random.Next(800) - 400);
            var common = Dyadic.Of(1e100) - Dyadic.Of(random.NextDouble());
            Assert.Equal(top / bottom, Dyadic.Divide(Dyadic.Of(top) * common, common * Dyadic.Of(bottom), out _));
        }
    }

    [Theory]
    [InlineData(1e-300)]
    [InlineData(1)]
    [InlineData(1e149)]
    public void TheCircleTestWorksAtAnyScaleAndLeavesTiesAlone(double unit)
    {
        bool Contains(double y) => Circle.SurelyContains(new(unit, 0), new(0, unit), new(-unit, 0), new(0, y * unit));
        Assert.Equal((true, false, false), (Contains(-0.999), Contains(-1), Contains(-1.001)));
    }

    [Fact]
    public void AnglesOrderDirectionsUnlessTheyTieAndAgreeWithTheirVectorTwin()
    {
        var random = new SplitMix(3);
        for (int i = 0; i < 20_000; i++)
        {
            Point u = new(random.Next(7) - 3, random.NextDouble() - 0.5);
            Point v = new(
                (u.X + Math.ScaleB(random.NextDouble() - 0.5, -random.Next(36))) * (i % 2 == 0 ? 3 : -3),
                u.Y * (i % 2 == 0 ? 3 : -3));
            int difference = Angle.Of(v.X, v.Y) - Angle.Of(u.X, u.Y);
            Assert.True(Angle.IsTie(difference) || Math.Sign(difference) == Exactly(default, u, v));
            Assert.Equal(Angle.Of(v.X, v.Y), (int)Angle.Of(Vector512.Create(v.X), Vector512.Create(v.Y))[5]);
            var eight = Angle.Of(
                Vector256.Create(u.X), Vector256.Create(u.Y), Vector256.Create(v.X), Vector256.Create(v.Y));
            Assert.Equal(Angle.Of(v.X, v.Y), eight[6]);
        }
    }

    [Fact]
    public void AtTheSafeDistanceTheWorstRoundingOfACrossingMovesItsAngleByUnderNineTenthsOfAUnit()
    {
        var random = new SplitMix(4);
        for (int i = 0; i < 5000; i++)
        {
            // An observer on an axis, looking across it, is the worst case.
            double x = Math.ScaleB(1 + random.NextDouble(), random.Next(800) - 400);
            var observer = new Point(x, i % 2 == 0 ? 0 : x * random.NextDouble());
            double distance = Angle.SafeDistance(observer), dx = distance * random.NextDouble(), dy = distance - dx;
            double errorX = Approx.OfQuotient(observer.X + dx).Error, errorY = Approx.OfQuotient(observer.Y + dy).Error;
            double moved = (dy + errorY) / (Math.Abs(dx - errorX) + dy + errorY);
            Assert.InRange(Math.ScaleB(moved - (dy / distance), 30), 0, 0.9);
        }
    }

    [Fact]
    public void HilbertOrderStepsBetweenNeighbours()
    {
        Point[] grid = [.. Enumerable.Range(0, 1024).Select(i => new Point(i % 32, i / 32))];
        Point[] path = [.. HilbertOrder.Sort(grid).Select(item => grid[(int)item])];
        Assert.All(
            path.Zip(path.Skip(1)),
            step => Assert.Equal(1, Math.Abs(step.First.X - step.Second.X) + Math.Abs(step.First.Y - step.Second.Y)));
    }

    private static int Exactly(Point a, Point b, Point c)
    {
        static BigInteger Whole(double v) =>
            v == 0 ? 0 : new BigInteger(Math.ScaleB(v, 52 - Math.ILogB(v))) << (Math.ILogB(v) + 1074);
        return (((Whole(b.X) - Whole(a.X)) * (Whole(c.Y) - Whole(a.Y)))
            - ((Whole(b.Y) - Whole(a.Y)) * (Whole(c.X) - Whole(a.X)))).Sign;
    }
}
