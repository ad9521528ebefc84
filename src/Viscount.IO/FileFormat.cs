namespace Viscount.IO;

/// <summary>A format of scenes and observers.</summary>
public enum FileFormat
{
    /// <summary>A table of text with commas, semicolons, tabs, bars or spaces between its columns.</summary>
    Csv,

    /// <summary>GeoJSON: a collection, a feature, a geometry, or a sequence of these.</summary>
    GeoJson,

    /// <summary>Well-known text: one geometry after another.</summary>
    Wkt,

    /// <summary>An Esri Shapefile with its side files, or a zip archive of them. Only read.</summary>
    Shapefile,

    /// <summary>A layer of features in an OGC GeoPackage. Only an exposure is written as one.</summary>
    GeoPackage,

    /// <summary>An ASCII DXF drawing. Only read.</summary>
    Dxf,

    /// <summary>A Universal VTT game map. Only read.</summary>
    Vtt,

    /// <summary>The buildings of OpenStreetMap data, as PBF, XML or Overpass JSON. Only read.</summary>
    Osm,

    /// <summary>The tracks, routes and waypoints of a GPX file. Only read.</summary>
    Gpx,

    /// <summary>The walls of a Foundry VTT scene, as JSON. Only read.</summary>
    Foundry,

    /// <summary>GeoParquet, with geometries as well-known binary or as GeoArrow. Only read.</summary>
    GeoParquet,

    /// <summary>CityJSON or CityJSONSeq: buildings in 3D, with any terrain. Only read.</summary>
    CityJson,
}
