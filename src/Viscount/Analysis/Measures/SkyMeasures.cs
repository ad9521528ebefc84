namespace Viscount.Analysis;

/// <summary>How much sky an eye sees.</summary>
internal static class SkyMeasures
{
    public static Measure SkyViewFactor { get; } = Of("svf", "sky view factor", sky => sky.SkyViewFactor);

    public static Measure OpenSky { get; } = Of("open_sky", "open sky", sky => sky.OpenSky);

    private static Measure Of(string name, string description, Converter<SkyView, double> value) => new(
        name,
        description,
        Traits.Sky,
        (visibility, observers, views, options, cancellation) =>
            Array.ConvertAll(visibility.SkyAll(observers, views, options, cancellation), value))
    {
        IsShare = true,
    };
}
