using Figure = NetTopologySuite.Geometries.Geometry;

namespace Viscount.IO.Writing;

/// <summary>Features to be written, which are made on demand and may be gone through more than once.</summary>
/// <param name="Name">What a GeoPackage calls the layer.</param>
/// <param name="Scene">The scene whose coordinate system the geometry is in.</param>
/// <param name="Columns">Names that differ in any case, each with its declared type or null.</param>
/// <param name="Count">The number of features.</param>
/// <param name="Fields">A feature's value for each column; the default for one that it lacks.</param>
/// <param name="Geometry">A feature's geometry.</param>
internal sealed record FeatureLayer(
    string Name,
    Scene Scene,
    (string Name, string? Type)[] Columns,
    int Count,
    Func<int, FeatureField[]> Fields,
    Func<int, Figure> Geometry);
