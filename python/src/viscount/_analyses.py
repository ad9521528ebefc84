"""The questions that only an unchanging scene, or an index of one, answers."""

from abc import abstractmethod
from typing import Any, Literal, TypeAlias, Unpack

import numpy as np
from numpy.typing import ArrayLike

from viscount import _arrays, _geo, _native
from viscount._answers import Cover, Map, Route
from viscount._batch import VIEW_OPTIONS, series, views_of
from viscount._interrupt import long_call
from viscount._native import Field, FilePath, Handle
from viscount._source import Options, PerObserver, Points, Source, limits_of

Measure: TypeAlias = Literal["count", "estimate", "area", "svf", "open_sky"]
Mask: TypeAlias = Literal["inside", "outside"]

_SKIES = ("svf", "open_sky")


class Analyses(Source):
    labels: Any = None
    """The index of the frame that the scene was made from: each object's label."""

    _is_flat: bool

    @abstractmethod
    def _scene(self) -> Handle:
        """The library's scene."""

    def sky(
        self, observers: Points, *, measure: Literal["svf", "open_sky"] = "svf", **options: Unpack[Options]
    ) -> PerObserver:
        """Each observer's sky view factor, or the share of its hemisphere that is sky. For scenes with heights."""
        position = _native.constant("measure", measure, _SKIES)
        self._require_heights()
        batch, source, limits = self._begin(observers, options)
        skies = np.empty((batch.count, 2))
        self._run("sky_all", source, batch, limits, skies)
        return batch.answer(skies[:, position].copy(), measure)

    def exposure(self, observers: Points, **options: Unpack[Options]) -> Any:
        """For each target in ascending order, how many observers see it.

        For the objects of a frame this is a Series with the frame's index, and else an array.
        """
        batch, source, limits = self._begin(observers, options)
        counts = np.empty(source.number(Field.TARGET_COUNT), np.int64)
        self._run("exposure", source, batch, limits, counts, len(counts))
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
        **options: Unpack[Options],
    ) -> Cover:
        """Chooses few candidates, and at most `most`, that together see a share of what all of them see."""
        batch, source, limits = self._begin(candidates, options)
        most, seed = _arrays.integer("most", most), _arrays.integer("seed", seed, least=0)
        result = Handle()
        long_call("cover", source, batch, float(share), most, seed, limits, result.out)
        return Cover(
            chosen=result.get(Field.CHOSEN, np.int32),
            gains=result.get(Field.GAINS, np.int32),
            seen=result.get(Field.SEEN, np.int32),
            missed=result.get(Field.MISSED, np.int32),
            unseen=result.get(Field.UNSEEN, np.int32),
            lower_bound=int(result.get(Field.PROOF, np.int64)[1]),
        )

    def map(
        self,
        measure: Measure = "count",
        *,
        width: int | None = None,
        cell: float | None = None,
        bounds: ArrayLike | None = None,
        mask: Mask | None = None,
        **options: Unpack[Options],
    ) -> Map:
        """A measure on a grid. The measure "estimate" needs a sample index.

        Args:
            width: The number of columns; or else
            cell: the side of a cell.
            bounds: min x, min y, max x, max y; the scene's by default.
            mask: Leaves out the cells that are inside, or outside, the scene's closed rings.
        """
        grid = self._grid(width, cell, bounds, mask)
        rows, columns = grid.get(Field.SHAPE, np.int64).tolist()
        values = np.empty((rows, columns))
        self._draw("map", grid, measure, options, values, values.size)
        left, top, across, down = grid.get(Field.PLACEMENT, np.float64).tolist()
        extent = (left, left + across * columns, top - down * rows, top)
        return Map(values, grid.get(Field.XS, np.float64), grid.get(Field.YS, np.float64), extent, self.crs)

    def save_map(
        self,
        path: FilePath,
        measure: Measure = "count",
        *,
        width: int | None = None,
        cell: float | None = None,
        bounds: ArrayLike | None = None,
        mask: Mask | None = None,
        **options: Unpack[Options],
    ) -> None:
        """Writes what map() gives as a .tif, .png or .csv file, without holding it all."""
        self._draw("map_save", self._grid(width, cell, bounds, mask), measure, options, _native.string(path))

    def _require_heights(self) -> None:
        if self._is_flat:
            raise ValueError("the sky needs a scene with heights; make or read it with heights=")

    def _grid(self, width: int | None, cell: float | None, bounds: ArrayLike | None, mask: Mask | None) -> Handle:
        if cell is not None and not cell > 0:
            raise ValueError(f"cell must be above 0, not {cell}")
        box = None if bounds is None else _arrays.coordinates("bounds", [bounds], 4)
        columns, keep = _arrays.integer("width", width), _native.constant("mask", mask, _native.MASKS)
        grid = Handle()
        long_call("grid_new", self._scene(), box, columns, float(cell or 0), keep, grid.out)
        return grid

    def _draw(self, function: str, grid: Handle, measure: Measure, options: Options, *output: object) -> None:
        limits, number = limits_of(options), _native.constant("measure", measure, _native.MEASURES)
        if measure in _SKIES:
            self._require_heights()
        long_call(function, self._asking(options), grid, number, views_of(options, 1), limits, *output)
