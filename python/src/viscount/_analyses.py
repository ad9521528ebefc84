"""Measures, maps and analyses. The library says which of them a source cannot answer."""

import math
from abc import abstractmethod
from typing import Any, Literal, TypeAlias, TypedDict, Unpack, cast

import numpy as np
from numpy.typing import ArrayLike

from viscount import _arrays, _geo, _native
from viscount._answers import Cover, Floor, Map, Route
from viscount._batch import VIEW_OPTIONS, Batch, series
from viscount._interrupt import long_call
from viscount._native import Array, Field, FilePath, Handle
from viscount._source import Options, PerObserver, Points, Source, limits_of

Mask: TypeAlias = Literal["inside", "outside"]

_DEFAULT_EYE = 1.6
_OF_GRID = ("width", "cell", "bounds", "mask", "fill", "align")
_FINDINGS = np.array(["crossing", "overlap", "duplicate", "zero-length", "gap", "stub"])


class GridOptions(TypedDict, total=False):
    """Where a grid's cells are, besides their size."""

    bounds: ArrayLike | None
    """min x, min y, max x, max y; the scene's by default."""
    mask: Mask | None
    """Leaves out the cells that are inside, or outside, the scene's closed rings."""
    fill: ArrayLike | None
    """Keeps only the cells that can be walked to from this point."""
    align: ArrayLike | None
    """Puts a cell's centre at this point; (0, 0) gives depthmapX's grid."""


class MapOptions(Options, GridOptions, total=False):
    """The keywords of a map, with those of any query."""

    width: int | None
    """The number of columns; or else"""
    cell: float | str | None
    """the side of a cell."""
    observers: Points
    """For the measure "seen", whose values are how many of these see the cell's centre, at any point_height."""


class Analyses(Source):
    labels: Any = None
    """The index of the frame that the scene was made from: each object's label."""

    @abstractmethod
    def _scene(self) -> Handle:
        """The library's scene."""

    def measure(self, name: str, observers: Points, **options: Unpack[Options]) -> PerObserver:
        """Any measure for each observer, by the name that the tool's --measure takes, such as "area"."""
        batch, source, limits = self._begin(observers, options)
        values = np.empty(batch.count)
        self._run("measure_all", source, batch.count, self._caution(source, name, batch), batch, limits, values)
        return batch.answer(values, name)

    def sky(
        self, observers: Points, *, measure: Literal["svf", "open_sky"] = "svf", **options: Unpack[Options]
    ) -> PerObserver:
        """Each observer's sky view factor, or the share of its hemisphere that is sky. For scenes with heights."""
        _native.constant("measure", measure, ("svf", "open_sky"))
        return self.measure(measure, observers, **options)

    def skyline(self, observers: Points, **options: Unpack[Options]) -> Array:
        """Records (observer, segment, from, to, from_elevation, to_elevation): the highest top at each bearing."""
        return self._table("skyline", observers, options)

    def graph(self, *, threads: int | None = None) -> Array:
        """The pairs of endpoints that see each other, as (k, 4) floats."""
        return self._table("graph", [], {"threads": threads}).view(np.float64).reshape(-1, 4)

    def check(self, tolerance: float | str | None = None) -> Array:
        """Records (kind, x, y, segment, other_segment, size): crossings, overlaps, hairline gaps and the like."""
        found = self._table("check", [], {}, tolerance=tolerance)
        named = found.astype([("kind", _FINDINGS.dtype), *found.dtype.descr[1:]])
        named["kind"] = _FINDINGS[found["kind"]]
        return named

    def stations(self, path: Any, step: float | str) -> Array:
        """Records (x, y, distance, bearing): a place at every step along a line, such as 10 or "10m"."""
        return self._table("stations", _geo.vertices_of("path", path, self.crs), {}, step=step)

    def render(
        self,
        path: FilePath,
        observers: Points = (),
        show: Literal["views", "exposure", "cover", "route"] = "views",
        **options: Unpack[Options],
    ) -> None:
        """Draws the scene and what the observers see as a .svg or .png file. For a route they are its line."""
        places = _geo.vertices_of("path", observers, self.crs) if show == "route" else observers
        batch, source, limits = self._begin(places, options)
        long_call("picture_save", source, _native.string(show), batch, limits, _native.string(path))

    def exposure(self, observers: Points, **options: Unpack[Options]) -> Any:
        """For each target in ascending order, how many observers see it.

        For the objects or the points of a frame this is a Series with the frame's index, and else an array.
        """
        batch, source, limits = self._begin(observers, options)
        counts = np.empty(source.number(Field.TARGET_COUNT), np.int64)
        self._run("exposure", source, batch.count, batch, limits, counts, len(counts))
        if source.number(Field.BY) == _native.BY_POINT:
            return (
                counts if not hasattr(points := options["points"], "iloc") else series(counts, points.index, "exposure")
            )
        if self.labels is None or _native.BY[source.number(Field.BY)] == "segment":
            return counts
        is_whole = len(counts) == len(self.labels)
        return series(counts, self.labels if is_whole else self.labels[source.get(Field.TARGETS, np.int32)], "exposure")

    def route(self, path: Any, **options: Unpack[Options]) -> Route:
        """What is seen along (k, 2) vertices, a Shapely line, or a frame of one line. A route takes no view."""
        limits = limits_of(options)
        if any(options.get(name) is not None for name in VIEW_OPTIONS):
            raise ValueError(f"a route takes none of {', '.join(VIEW_OPTIONS)}")
        vertices = _arrays.coordinates("path", _geo.vertices_of("path", path, self.crs), 2)
        result = Handle()
        long_call("route", self._asking(options), vertices, len(vertices), limits, result.out)
        points = result.get(Field.POINTS, np.float64).reshape(-1, 2)
        return Route(
            length=result.get(Field.LENGTH, np.float64).item(),
            legs=result.get(Field.LEGS, _native.LEG),
            sightings=result.get(Field.SIGHTINGS, _native.SIGHTING),
            paths=np.split(points, result.get(Field.POINT_OFFSETS, np.int64))[1:-1],
            crs=self.crs,
        )

    def cover(
        self,
        candidates: Points,
        *,
        share: float = 1.0,
        most: int | None = None,
        seed: int = 1,
        bearings: int | None = None,
        **options: Unpack[Options],
    ) -> Cover:
        """Chooses few candidates, and at most `most`, that together see a share of what all of them see.

        With `bearings`, each one's cone is tried in so many directions.
        """
        if bearings is not None and options.get("bearing") is None:
            options["bearing"] = 0
        batch, source, limits = self._begin(candidates, options)
        most, seed = _arrays.integer("most", most), _arrays.integer("seed", seed, least=0)
        result = Handle()
        turns = _arrays.integer("bearings", bearings) or 1
        long_call("cover_aimed", source, batch, turns, float(share), most, seed, limits, result.out)
        return Cover(
            chosen=result.get(Field.CHOSEN, np.int32),
            gains=result.get(Field.GAINS, np.int32),
            seen=result.get(Field.SEEN, np.int32),
            missed=result.get(Field.MISSED, np.int32),
            unseen=result.get(Field.UNSEEN, np.int32),
            lower_bound=int(result.get(Field.PROOF, np.int64)[1]),
            bearings=result.get(Field.ANGLES, np.float64),
        )

    def floor(self, cell: float | str, **options: Unpack[GridOptions]) -> Floor:
        """The centres of a grid's cells of some side, as targets for `points=`, or as candidates."""
        grid = self._grid({"cell": cell, **options})
        return Floor(grid.get(Field.CENTRES, np.float64).reshape(-1, 2), grid)

    def vga(
        self,
        nodes: Points = None,
        *,
        cell: float | str | None = None,
        range: float | str | None = None,
        eye: ArrayLike | None = None,
        radius: int | None = None,
        local: bool = False,
        depth_from: ArrayLike | None = None,
        links: ArrayLike | None = None,
        save: FilePath | None = None,
        measure: str | None = None,
        threads: int | None = None,
        **options: Unpack[GridOptions],
    ) -> Array:
        """Visibility graph analysis of some places, or of a grid's cells: records with the tool's columns.

        Args:
            links: (k, 4) floats: places that are joined, as by stairs.
            save: A file to write too, as the tool does. A .tif or .png shows one `measure`, by default "integration".
        """
        if (nodes is None) == (cell is None) or (nodes is not None and options):
            raise ValueError("give either the nodes, or cell= with any other options of a grid")
        places = nodes if cell is None else self.floor(cell, **options)
        height = (
            _DEFAULT_EYE / (self._scene().get(Field.METRES_PER_UNIT, np.float64).item() or 1) if eye is None else eye
        )
        joins = None if links is None else _arrays.coordinates("links", links, 4)
        own = {
            "range": range,
            "radius": radius,
            "local": local,
            "depth_from": depth_from,
            "save": save,
            "measure": measure,
        }
        own["links"] = joins if joins is not None and len(joins) else None
        return self._table("vga", [], {"points": places, "point_height": height, "threads": threads}, **own)

    def map(self, measure: str = "count", **options: Unpack[MapOptions]) -> Map:
        """A measure on a grid. "estimate" needs a sample index, and the viewshed "seen" needs observers."""
        grid = self._grid({name: value for name, value in options.items() if name in _OF_GRID})
        rows, columns = grid.get(Field.SHAPE, np.int64).tolist()
        values = np.empty((rows, columns))
        self._draw(grid, measure, options, values, None)
        left, top, across, down = grid.get(Field.PLACEMENT, np.float64).tolist()
        extent = (left, left + across * columns, top - down * rows, top)
        return Map(values, grid.get(Field.XS, np.float64), grid.get(Field.YS, np.float64), extent, self.crs)

    def save_map(self, path: FilePath, measure: str = "count", **options: Unpack[MapOptions]) -> None:
        """Writes what map() gives as a .tif, .png or .csv file, without holding it all."""
        grid = self._grid({name: value for name, value in options.items() if name in _OF_GRID})
        self._draw(grid, measure, options, None, _native.string(path))

    def _table(self, name: str, observers: Points, options: Options, **own: object) -> Array:
        batch, source, limits = self._begin(observers, options)
        result = Handle()
        long_call("table", source, _native.string(name), *_native.options(own), batch, limits, result.out)
        return result.table()

    def _grid(self, options: dict[str, Any]) -> Handle:
        cell, bounds = options.get("cell"), options.get("bounds")
        if cell is not None and not isinstance(cell, str) and not cell > 0:
            raise ValueError(f"cell must be above 0, not {cell}")
        _native.constant("mask", options.get("mask"), (None, "inside", "outside"))
        options["width"] = _arrays.integer("width", options.get("width")) or None
        options["bounds"] = None if bounds is None else _arrays.coordinates("bounds", [bounds], 4)
        for name in ("fill", "align"):
            options[name] = None if options.get(name) is None else self._batch(options[name], {}).point_array
        main, whole = (self._scene().get(field, np.float64).tolist() for field in (Field.MAIN_BOUNDS, Field.BOUNDS))
        if bounds is None and main != whole:
            _native.warn(
                f"a few distant walls make the grid far larger than the main cluster; for that, give bounds={main}"
            )
        grid = Handle()
        long_call("grid_make", self._root(), *_native.options(options), None, grid.out)
        grid.issue_warnings()
        return grid

    def _draw(self, grid: Handle, measure: str, given: MapOptions, values: Array | None, path: bytes | None) -> None:
        options = cast(Options, {name: value for name, value in given.items() if name not in {*_OF_GRID, "observers"}})
        size = 0 if values is None else values.size
        if (measure == "seen") != (given.get("observers") is not None):
            raise ValueError('the measure "seen" needs observers=, and no other takes them')
        if measure == "seen":
            height: Any = options.pop("point_height", None)
            batch, source, limits = self._begin(given["observers"], options)
            long_call(
                "viewshed",
                source,
                grid,
                batch,
                math.nan if height is None else float(height),
                limits,
                values,
                size,
                path,
            )
            return
        limits, source = limits_of(options), self._asking(options)
        anywhere = Batch(source.get(Field.BOUNDS, np.float64)[:2], None, options)
        arguments = (source, grid, self._caution(source, measure, anywhere), anywhere.view_array, limits)
        if path is None:
            long_call("map", *arguments, values, size)
        else:
            long_call("map_save", *arguments, path)
