using System.Globalization;
using System.Text;
using Viscount.IO.Text;

namespace Viscount.IO.Tests;

public class DecimalsTests
{
    [Fact]
    public void NumbersAreWrittenAsTheRuntimeWritesThem()
    {
        byte[] text = new byte[Decimals.Room];
        foreach (double value in Values())
        {
            Assert.Equal(
                value.ToString(CultureInfo.InvariantCulture),
                Encoding.ASCII.GetString(text, 0, Decimals.Format(value, text)));
        }
    }

    [Theory]
    [InlineData("R")]
    [InlineData("F0")]
    [InlineData("F3")]
    [InlineData("G16")]
    [InlineData("G17")]
    [InlineData("G19")]
    [InlineData("G20")]
    public void NumbersAreReadAsTheNearestDouble(string format)
    {
        var random = new Random(2);
        foreach (double value in Values().Where(double.IsFinite))
        {
            // Another last digit puts the text anywhere between two doubles.
            string text = value.ToString(format, CultureInfo.InvariantCulture);
            AssertRead(text);
            AssertRead($"{text[..^1]}{random.Next(10)}");
        }
    }

    [Theory]
    [InlineData("9007199254740993")]
    [InlineData("4503599627370497.5")]
    [InlineData("9999999999999999999")]
    [InlineData(".9999999999999999999")]
    [InlineData("-0")]
    [InlineData("5.")]
    [InlineData("+.5")]
    public void TiesAndOddFormsAreReadAsTheNearestDouble(string text) => AssertRead(text);

    [Theory]
    [InlineData("")]
    [InlineData("-")]
    [InlineData(".")]
    [InlineData("--1")]
    [InlineData("1.2.3")]
    [InlineData("1:")]
    public void OtherTextIsNoNumber(string text) =>
        Assert.False(Decimals.TryParse(Encoding.ASCII.GetBytes(text), out _));

    private static void AssertRead(string text)
    {
        Assert.True(Decimals.TryParse(Encoding.ASCII.GetBytes(text), out double value), text);
        Assert.Equal(
            BitConverter.DoubleToInt64Bits(double.Parse(text, CultureInfo.InvariantCulture)),
            BitConverter.DoubleToInt64Bits(value));
    }

    /// <summary>Long, short and dyadic numbers of every size, and the neighbours of powers of two and ten.</summary>
    private static IEnumerable<double> Values()
    {
        var random = new Random(1);
        for (int i = 0; i < 25_000; i++)
        {
            yield return Math.ScaleB(random.NextDouble() - 0.5, random.Next(-16, 60));
            yield return random.NextInt64(1L << random.Next(54)) / Math.Pow(10, random.Next(18));
            yield return Math.ScaleB(random.NextInt64(1L << random.Next(54)), -random.Next(40));
            yield return BitConverter.Int64BitsToDouble(
                BitConverter.DoubleToInt64Bits(Math.Pow(i % 2 == 0 ? 2 : 10, random.Next(-20, 64)))
                    + random.Next(-3, 4));
        }

        foreach (double special in new[] { -0.0, double.Epsilon, double.MinValue, double.NaN, double.PositiveInfinity })
        {
            yield return special;
        }
    }
}
