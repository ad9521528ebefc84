"""Between Shapely or GeoPandas and plain arrays. Neither is imported until a caller brings or asks for geometries."""

import math
import sys
from typing import Any

import numpy as np

from viscount import _arrays
from viscount._native import Array, warn

# Shapely's geometry types. Those from MULTIPOINT up are made of parts.
POINT, LINESTRING, LINEARRING, POLYGON, MULTIPOINT = range(5)


def is_frame(value: object) -> bool:
    geopandas = sys.modules.get("geopandas")
    return geopandas is not None and isinstance(value, geopandas.GeoSeries | geopandas.GeoDataFrame)


def as_series(values: Any) -> Any:
    """A GeoSeries for the array inside one, which knows its system too. Anything else is left as it is."""
    geopandas = sys.modules.get("geopandas")
    return geopandas.GeoSeries(values) if geopandas and isinstance(values, geopandas.array.GeometryArray) else values


def places_in(table: Any, crs: Any) -> Any:
    """A plain table's coordinates, by their headings if those are usual ones, and in a scene's system."""
    if (places := _arrays.by_headings(table, "x y", "easting northing", "east north")) is not None:
        return places
    pairs = ("lon lat", "lng lat", "long lat", "longitude latitude", "stop_lon stop_lat")
    if (places := _arrays.by_headings(table, *pairs)) is None or crs is None or name_of(crs) == "EPSG:4326":
        return table if places is None else places

    import pyproj

    degrees = _arrays.floats("observers", places)
    if pyproj.CRS(crs).is_geographic or (abs(degrees) > (360, 90)).any():
        return places
    warn("the observers are transformed from longitude and latitude, taken as EPSG:4326, to the scene's system")
    return np.column_stack(pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform(*degrees.T))


def is_geometry(value: object) -> bool:
    shapely = sys.modules.get("shapely")
    return shapely is not None and isinstance(value, shapely.Geometry)


def holds_geometries(values: Any) -> bool:
    if isinstance(values, list | tuple) or (getattr(values, "ndim", 0) == 1 and values.dtype.kind == "O"):
        return is_geometry(next((value for value in values if value is not None), None))
    return False


def geometries_of(name: str, values: Any, labels: Any) -> Array:
    import shapely

    geometries = np.asarray(values, object)
    _arrays.refuse(name, shapely.is_missing(geometries), "has a missing geometry", labels)
    _arrays.refuse(name, shapely.is_empty(geometries), "has an empty geometry", labels)
    return geometries


def in_system(frame: Any, crs: Any) -> Any:
    """A frame's geometries in a scene's system. Where either has none, they are taken to be in the same."""
    return frame.geometry if crs is None or frame.crs is None else frame.geometry.to_crs(crs)


def points_of(name: str, values: Any, labels: Any) -> Array:
    import shapely

    points = geometries_of(name, values, labels)
    problem = "is not a point; use centroid, representative_point() or explode()"
    _arrays.refuse(name, shapely.get_type_id(points) != POINT, problem, labels)
    return np.asarray(shapely.get_coordinates(points))


def vertices_of(name: str, line: Any, crs: Any) -> Any:
    """The vertices of a Shapely line, or of a frame's only one. Anything else is left as it is."""
    if is_frame(line):
        if len(line) != 1:
            raise ValueError(f"{name} must be one line, not {len(line)} rows")
        line = in_system(line, crs).iloc[0]
    elif not is_geometry(line):
        return line

    import shapely

    parts = shapely.get_parts(geometries_of(name, [line], None))
    if len(parts) != 1 or shapely.get_type_id(parts[0]) not in (LINESTRING, LINEARRING):
        raise ValueError(f"{name} must be one line, not a {line.geom_type}")
    return shapely.get_coordinates(line)


def segments_of(name: str, values: Any, labels: Any, *, warns: bool = True) -> tuple[Array, Array]:
    """The segments of lines and polygons, numbered as in a file of them, and the row of each. Others are skipped."""
    import shapely

    parts = np.asarray(values, object)
    count = len(parts)
    rows = np.arange(count)
    while (shapely.get_type_id(parts) >= MULTIPOINT).any():
        parts, whole = shapely.get_parts(parts, return_index=True)
        rows = rows[whole]

    # A polygon gives way to its rings, in place. One without holes already has just its ring's coordinates.
    has_holes = shapely.get_num_interior_rings(parts) > 0
    rings, polygon = shapely.get_rings(parts[has_holes], return_index=True)
    part = np.concatenate([np.flatnonzero(~has_holes), np.flatnonzero(has_holes)[polygon]])
    order = np.argsort(part, kind="stable")
    lines, rows = np.concatenate([parts[~has_holes], rings])[order], rows[part[order]]

    vertices, line = shapely.get_coordinates(lines, return_index=True)
    starts = np.flatnonzero(line[:-1] == line[1:])
    segments, rows = np.hstack([vertices[starts], vertices[starts + 1]]), rows[line[starts]]
    if warns and len(skipped := np.flatnonzero(np.bincount(rows, minlength=count) == 0)):
        first = labels[skipped].tolist()[0]
        warn(f"{name}: skipped {len(skipped)} of {count} rows with no lines (the first is {first!r})")
    faulty = np.bincount(rows[~np.isfinite(segments).all(axis=1)], minlength=count) > 0
    _arrays.refuse(name, faulty, "has a coordinate that is NaN or infinite", labels)
    return segments, rows


def units_of(crs: Any) -> tuple[bool, float | None]:
    """Whether a pyproj system is in degrees, and the metres in its unit of length."""
    if crs is None or not crs.axis_info:
        return False, None
    axis = crs.axis_info[0]
    if not crs.is_geographic:
        return False, axis.unit_conversion_factor
    if not math.isclose(axis.unit_conversion_factor, math.radians(1)):
        raise ValueError(f"the unit of {crs.name} is the {axis.unit_name}; use to_crs() for degrees or a projection")
    return True, None


def name_of(crs: Any) -> str | None:
    """A system as the library names it: by its EPSG code if it carries one, and else by its definition."""
    if crs is None or isinstance(crs, str):
        return crs
    code = crs.to_json_dict().get("id", {})
    return f"EPSG:{code['code']}" if code.get("authority") == "EPSG" else str(crs.to_wkt())
