namespace Viscount.IO.Tests;

public class LengthTests
{
    private static readonly Scene Unitless = new([new(0, 0, 1, 1)]);

    [Theory]
    [InlineData("86 m", 86)]
    [InlineData("86M", 86)]
    [InlineData(" 86\u00A0metres ", 86)]
    [InlineData("12,5", 12.5)]
    [InlineData("12,5 m", 12.5)]
    [InlineData("1,500.5 m", 1500.5)]
    [InlineData("1'500 m", 1500)]
    [InlineData("1e3mm", 1)]
    [InlineData("35cm", 0.35)]
    [InlineData(".5 km", 500)]
    [InlineData("-2 m", -2)]
    [InlineData("40 ft", 12.192)]
    [InlineData("40 ft.", 12.192)]
    [InlineData("40'", 12.192)]
    [InlineData("6\"", 0.1524)]
    [InlineData("12'6\"", 3.81)]
    [InlineData("12'6", 3.81)]
    [InlineData("12' - 6\"", 3.81)]
    [InlineData("12’ 6”", 3.81)]
    [InlineData("12 ft 6 in", 3.81)]
    [InlineData("3937 ftUS", 1200)]
    [InlineData("2 yd", 1.8288)]
    [InlineData("1 mile", 1609.344)]
    public void ALengthIsReadAsPeopleWriteIt(string text, double metres)
    {
        Assert.True(Length.TryParse(text, out var length));
        Assert.Equal(metres, length.In(Unitless.WithMetresPerUnit(1)));
        Assert.True(Length.TryParse(length.ToString(), out var again));
        Assert.Equal(metres, again.In(Unitless.WithUnits(Units.Degrees)));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("")]
    [InlineData("m")]
    [InlineData("NaN")]
    [InlineData("1e200 m")]
    [InlineData("1,500 m")]
    [InlineData("3 floors")]
    [InlineData("30 m2")]
    [InlineData("10-12 m")]
    [InlineData("1 m 80 cm")]
    public void WhatIsNoLengthOrReadsTwoWaysIsRefused(string? text) => Assert.False(Length.TryParse(text, out _));

    [Fact]
    public void OnlyABareNumberSuitsASceneWithoutAUnit()
    {
        Assert.Equal(30, new Length(30).In(Unitless));
        Assert.Null(new Length(30, 1).In(Unitless));
    }

    [Fact]
    public void ConversionAddsNoRoundingError()
    {
        var feet = Unitless.WithMetresPerUnit(0.3048);
        Assert.Equal(1, new Length(12, 0.0254).In(feet));
        Assert.Equal(Math.PI, new Length(Math.PI, 0.3048).In(feet));
        Assert.Equal(Math.PI, new Length(Math.PI).In(feet));
    }

    [Fact]
    public void ARangesOwnUnitGoesBeforeItsColumns()
    {
        using var table =
            new MemoryStream("x;y;Range [km]\n0;0;1,5\n0;0;2,5 m\n0;0;10'\n0;0;2.5 m\n0;0;1,250 m\n"u8.ToArray());
        using var reader =
            new ObserverReader(table, new() { Scene = Unitless.WithMetresPerUnit(0.001) }, new PartialView());
        Assert.Equal([1_500_000, 2500, 3048, 2500, 1250], reader.Read().Select(row => row.View?.Range));
        Assert.False(reader.HasBareRange);
    }
}
