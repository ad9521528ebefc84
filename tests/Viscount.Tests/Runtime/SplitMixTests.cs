using Viscount.Runtime;

namespace Viscount.Tests.Runtime;

public class SplitMixTests
{
    [Fact]
    public void SeedZeroGivesTheSequenceOfSplitMix64()
    {
        var random = new SplitMix(0);
        ulong[] expected = [0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4, 0x06C45D188009454F];
        Assert.All(expected, draw => Assert.Equal(draw, random.NextULong()));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void IntegersAreUniformBelowTheBound(int bound)
    {
        var random = new SplitMix(1);
        int[] counts = new int[bound];
        for (int i = 0; i < 10_000 * bound; i++)
        {
            counts[random.Next(bound)]++;
        }

        Assert.All(counts, count => Assert.InRange(count, 9_600, 10_400));
    }

    [Fact]
    public void ABoundOfZeroIsRefused() => Assert.Throws<ArgumentOutOfRangeException>(() => new SplitMix(1).Next(0));
}
