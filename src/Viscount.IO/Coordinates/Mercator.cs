using Viscount.Scenes;

namespace Viscount.IO.Coordinates;

/// <summary>Mercator's projection. Web Mercator is this with a sphere's formulas.</summary>
internal sealed class Mercator(ProjectionParameters parameters) : Projection(parameters)
{
    private double TrueParallel => Parallel(FirstParallel);

    /// <summary>A unit of so many nominal metres, with this projection's stretch.</summary>
    public LengthUnit Stretch(double metres) => new(
        metres,
        Parameters.Radius * Parameters.Scale * TrueParallel / metres,
        Parameters.FalseNorthing / metres,
        Eccentricity);

    protected override (double X, double Y) Project(double longitude, double latitude) =>
        (TrueParallel * longitude, TrueParallel * Isometric(latitude));

    protected override (double Longitude, double Latitude) Unproject(double x, double y) =>
        (x / TrueParallel, FromIsometric(y / TrueParallel));
}
