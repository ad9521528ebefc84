namespace Viscount.IO.Coordinates;

/// <summary>A projection's ellipsoid, origin, scale and standard parallels, in metres and degrees.</summary>
/// <remarks>A sphere has an inverse flattening of 0. One standard parallel is given as two equal ones.</remarks>
internal sealed record ProjectionParameters(
    double Radius,
    double InverseFlattening,
    double Latitude,
    double Longitude,
    double Scale,
    double FalseEasting,
    double FalseNorthing,
    double FirstParallel,
    double SecondParallel)
{
    public double Flattening => InverseFlattening == 0 ? 0 : 1 / InverseFlattening;
}
