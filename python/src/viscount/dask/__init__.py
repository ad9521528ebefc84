"""Counts, exposure and other measures for scenes of any size, on Dask, with exactly the answers of one Scene.

The arguments are those of Scene.from_geodataframe and of the Scene's method of the same name, and:

    buildings, observers: GeoDataFrames or GeoSeries, of GeoPandas or dask-geopandas.
    heights, range, bearing, fov, eye: A number, the name of a column, or a number for each row.
    tile_segments: About the most segments in a tile, before its margin. It changes no answer.
    terrain: A path that every worker can open. Each reads only the part that its tiles need.

Nothing is read until the result is computed, which raises MemoryError if a worker has no room for its scene: a tile
with a margin as wide as the range, or without a range the whole. docs/dask.md is the manual.
"""

import math
from typing import Literal, TypeAlias, Unpack

import dask.dataframe as dd
import dask_geopandas
import geopandas
from numpy.typing import ArrayLike

from viscount import _arrays, _ground, _native
from viscount._batch import warn_of_half_cone
from viscount._ground import Ground
from viscount._source import By
from viscount.dask import _graph
from viscount.dask._source import Source
from viscount.dask._tasks import Question

__all__ = ["count", "exposure", "measure", "sky"]

Frame: TypeAlias = geopandas.GeoDataFrame | geopandas.GeoSeries | dask_geopandas.GeoDataFrame | dask_geopandas.GeoSeries
PerRow: TypeAlias = ArrayLike | dd.Series | None

_TILE_SEGMENTS = 100_000


def count(
    buildings: Frame,
    observers: Frame,
    *,
    by: By = "segment",
    heights: PerRow = None,
    range: PerRow = None,
    bearing: PerRow = None,
    fov: PerRow = None,
    eye: PerRow = None,
    tile_segments: int = _TILE_SEGMENTS,
    **ground: Unpack[Ground],
) -> dd.Series:
    """How many segments or buildings each observer sees, with the observers' index and order."""
    view = {"range": range, "bearing": bearing, "fov": fov, "eye": eye}
    return _ask("count", buildings, observers, heights, view, tile_segments, ground, by=by)


def exposure(
    buildings: Frame,
    observers: Frame,
    *,
    by: By = "segment",
    heights: PerRow = None,
    range: PerRow = None,
    bearing: PerRow = None,
    fov: PerRow = None,
    eye: PerRow = None,
    tile_segments: int = _TILE_SEGMENTS,
    **ground: Unpack[Ground],
) -> dd.Series:
    """How many observers see each building, with the buildings' index and order.

    By segment, a building's label stands once for each of its segments.
    """
    view = {"range": range, "bearing": bearing, "fov": fov, "eye": eye}
    return _ask("exposure", buildings, observers, heights, view, tile_segments, ground, by=by)


def sky(
    buildings: Frame,
    observers: Frame,
    *,
    heights: PerRow,
    measure: Literal["svf", "open_sky"] = "svf",
    range: PerRow = None,
    eye: PerRow = None,
    tile_segments: int = _TILE_SEGMENTS,
    **ground: Unpack[Ground],
) -> dd.Series:
    """Each observer's sky view factor, or share of open sky, with the observers' index and order."""
    if heights is None:
        raise ValueError("the sky needs heights")
    _native.constant("measure", measure, ("svf", "open_sky"))
    return _ask(measure, buildings, observers, heights, {"range": range, "eye": eye}, tile_segments, ground)


def measure(
    name: str,
    buildings: Frame,
    observers: Frame,
    *,
    heights: PerRow = None,
    range: PerRow = None,
    bearing: PerRow = None,
    fov: PerRow = None,
    eye: PerRow = None,
    tile_segments: int = _TILE_SEGMENTS,
    **ground: Unpack[Ground],
) -> dd.Series:
    """Any measure for each observer, as Scene.measure gives it, with the observers' index and order."""
    view = {"range": range, "bearing": bearing, "fov": fov, "eye": eye}
    return _ask(name, buildings, observers, heights, view, tile_segments, ground)


def _ask(
    kind: str,
    buildings: Frame,
    observers: Frame,
    heights: PerRow,
    view: dict[str, PerRow],
    tile_segments: int,
    ground: Ground,
    by: By = "segment",
) -> dd.Series:
    _native.constant("by", by, _native.BY)
    warn_of_half_cone(view)
    _arrays.integer("tile_segments", tile_segments, most=_arrays.MAX_INT64)
    if view["range"] is None:
        view["range"] = math.inf
    is_whole = isinstance(view["range"], float) and view["range"] == math.inf

    tasks = _graph.task_count()
    scene, crowd = Source(buildings, "buildings", {"heights": heights}), Source(observers, "observers", view, tasks)
    question = Question(kind, by, scene.crs, _ground.checked(ground))
    return _graph.ask(question, scene, crowd, None if is_whole else tile_segments, tasks)
