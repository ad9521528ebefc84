"""The questions that scenes, live scenes and indexes all answer."""

import copy
import math
import threading
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from ctypes import byref, c_bool, c_double, c_int32
from typing import Any, Literal, Self, TypeAlias, TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike

from viscount import _arrays, _geo, _native
from viscount._answers import Floor, Hit
from viscount._batch import VIEW_OPTIONS, Batch, plain_view
from viscount._interrupt import long_call
from viscount._native import Array, Field, Handle, Limits, call, require_unforked

By: TypeAlias = Literal["segment", "object"]
Units: TypeAlias = Literal["planar", "degrees"]

Points: TypeAlias = Any
"""One observer, as (x, y) or a Shapely point; or many, as (m, 2) floats, points, a GeoSeries or a GeoDataFrame."""

PerObserver: TypeAlias = Any
"""One value for one observer, a Series for observers with an index, and else an array."""

# With no more observers times segments than this, a call is over too soon to need interrupting.
_BRIEF = 10_000

# Nor do this many observers, once all is built for them.
_FEW = 16

# How many choices of targets are kept for a source.
_KEPT_CHOICES = 4


class Options(TypedDict, total=False):
    """The keywords of every query. Lengths are in the scene's unit, or in metres for a scene in degrees.

    The range, bearing, fov and eye are each a number, one for each observer, or the name of the observers' column.
    """

    by: By
    """What is counted; segments by default."""
    targets: ArrayLike | None
    """The numbers of the segments or objects that count; all by default. Every segment blocks either way."""
    points: Points
    """Points to take as the targets instead, in any form that observers have, or a floor()."""
    point_height: ArrayLike | None
    """Their height, measured as an eye's is: a number, one for each, or a column's name. By default the ground."""
    range: ArrayLike | None
    bearing: ArrayLike | None
    """The middle of the cone, in degrees clockwise from north."""
    fov: ArrayLike | None
    """The width of the cone, in degrees."""
    eye: ArrayLike | None
    """The eye's height; 1.6 m by default."""
    rule: Literal["stretch", "point"] | None
    """Whether a stretch of a segment must be seen, as by default, or any point."""
    engine: Literal["auto", "expansion", "sweep", "painter", "brute"] | None
    """The algorithm; all give the same answers."""
    threads: int | None
    """One on each core by default."""


class Source(ABC):
    """Any thread may query a source, or close it, at any time."""

    crs: Any
    units: Units
    _size: int
    _has_had_view = False
    _is_quiet = False
    """Whether this is a tile of a larger scene, which the usual warnings would misjudge."""
    _near = (0.0, 0.0, -1.0, -1.0)
    """The scene's bounds, widened by their own size. An observer within them needs no check."""

    def _start(self) -> None:
        """Calls nothing in the library: a failure while unpickling would make a multiprocessing pool hang."""
        self._lock = threading.RLock()
        self._handles: dict[object, Handle] | None = {}
        self._choices: list[tuple[object, Handle]] = []

    def __getstate__(self) -> dict[str, Any]:
        self._require_open()
        return vars(self) | {"_lock": None, "_handles": None, "_choices": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._start()

    @contextmanager
    def _open(self) -> Iterator[dict[object, Handle]]:
        """The handles made so far, for this thread alone."""
        require_unforked()
        with self._lock:
            yield self._require_open()

    def _require_open(self) -> dict[object, Handle]:
        if (handles := self._handles) is None:
            raise ValueError(f"the {type(self).__name__} is closed")
        return handles

    @abstractmethod
    def _make(self) -> Handle:
        """The library's source, from which every choice of targets is made."""

    def _root(self) -> Handle:
        if (source := self._require_open().get("source")) is not None:
            return source
        with self._open() as handles:
            if "source" not in handles:
                handles["source"] = self._make()
                west, south, east, north = handles["source"].get(Field.BOUNDS, np.float64).tolist()
                side = max(east - west, north - south)
                most = 90 if self.units == "degrees" else _arrays.MAX_COORDINATE
                self._near = (west - side, max(south - side, -most), east + side, min(north + side, most))
            return handles["source"]

    def _asking(self, options: Options) -> Handle:
        """What answers for the options. All choices share what is built, and the last few are kept."""
        if options.get("points") is not None:
            return self._asking_about_points(options)
        if options.get("point_height") is not None:
            raise ValueError("point_height is for points as targets; give points= too")
        by = options.get("by", "segment")
        targets: Any = options.get("targets")
        if targets is not None and not isinstance(targets, list | tuple | range | set | frozenset):
            array = np.asarray(targets)
            targets = (array.dtype, array.shape, array.tobytes())
        key = (by, options.get("rule"), options.get("engine"), targets)
        self._require_open()
        for kept, handle in self._choices:
            if kept == key:
                return handle

        listed = None if targets is None else _arrays.numbers("targets", options["targets"])
        handle, kind = Handle(), _native.constant("by", by, _native.BY)
        others = _native.options({"rule": key[1], "engine": key[2]})
        call(
            "visibility_new",
            self._root(),
            kind,
            listed,
            0 if listed is None else len(listed),
            *others,
            None,
            handle.out,
        )
        self._choices = [((*key[:3], copy.copy(targets)), handle), *self._choices[: _KEPT_CHOICES - 1]]
        return handle

    def _asking_about_points(self, options: Options) -> Handle:
        points = options["points"]
        height: Any = options.get("point_height")
        if "by" in options or options.get("targets") is not None:
            raise ValueError("points= cannot go with by= or targets=, since each says what the targets are")
        walls, handle = self._asking({"rule": options.get("rule"), "engine": options.get("engine")}), Handle()
        if isinstance(points, Floor) and np.ndim(height) == 0:
            call("visibility_floor", walls, points._grid, math.nan if height is None else float(height), handle.out)
            return handle
        if height is None and (column := _arrays.by_headings(points, "height")) is not None:
            height = column.iloc[:, 0].fillna(0)
        batch = self._batch(points, {})
        heights = np.empty(0)
        if height is not None:
            given = _arrays.named("point_height", height, points)
            heights = np.atleast_1d(_arrays.column("point_height", given, batch.count, batch.labels))
        call("visibility_points", walls, batch.point_array, batch.count, heights, len(heights), handle.out)
        return handle

    def close(self) -> None:
        """Frees the library's memory, once the queries that are running have finished as usual."""
        self._handles, self._choices = None, []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def prepare(self) -> None:
        """Builds now what queries would build later, so that none of them has to wait."""
        long_call("prepare", self._root(), Limits())

    def count(self, observers: Points, **options: Unpack[Options]) -> PerObserver:
        """How many targets each observer sees."""
        if plain := self._plain_call(observers, options):
            call("count", *plain, byref(count := c_int32()))
            return count.value
        batch, source, limits = self._begin(observers, options)
        counts = np.empty(batch.count, np.int32)
        self._run("count_all", source, batch.count, batch, limits, counts)
        return batch.answer(counts.astype(np.int64), "count")

    def visible(self, observers: Points, **options: Unpack[Options]) -> PerObserver:
        """For each observer, the numbers of the targets seen, as a sorted array."""
        if plain := self._plain_call(observers, options):
            # The buffer is not filled beforehand, so its size costs nothing.
            seen = np.empty(plain[0].number(Field.TARGET_COUNT), np.int32)
            call("visible", *plain, seen, len(seen), byref(count := c_int32()))
            return seen[: count.value].copy()
        batch, source, limits = self._begin(observers, options)
        result = Handle()
        self._run("visible_all", source, batch.count, batch, limits, result.out)
        return batch.answer(result.lists(Field.OFFSETS, Field.SEEN, np.int32), "visible")

    def angles(self, observers: Points, **options: Unpack[Options]) -> PerObserver:
        """For each observer, the degrees that each of visible()'s targets takes up. For flat scenes."""
        batch, result = self._isovists(observers, options)
        return batch.answer(result.lists(Field.OFFSETS, Field.ANGLES, np.float64), "angles")

    def isovist(self, observers: Points, **options: Unpack[Options]) -> PerObserver:
        """The region that each observer sees, as a Shapely polygon in the scene's system. For flat scenes."""
        batch, result = self._isovists(observers, options)
        polygons = result.shapes()
        if not _geo.is_frame(observers):
            return batch.answer(polygons, "isovist")

        import geopandas

        return geopandas.GeoSeries(polygons, batch.labels, crs=self.crs or observers.crs, name="isovist")

    def line_of_sight(
        self, a: Points, b: Points, *, eye: ArrayLike | None = None, height: ArrayLike | None = None
    ) -> PerObserver:
        """Whether nothing lies between each point of `a` and its point of `b`. Either may be one point for all.

        In a scene with heights, `eye` is the height of `a` and `height` that of `b`; both are 1.6 m by default.
        """
        if eye is None and height is None and (plain := self._plain_call(a, {})) and (end := self._plain_point(b)):
            call("lines_of_sight", plain[0], (c_double * 4)(*plain[1:3], *end), 1, None, byref(is_clear := c_bool()))
            return is_clear.value
        ends = self._batch(a, {"eye": eye}), self._batch(b, {"eye": height})
        lines, batch = _paired(ends[0], ends[1])
        heights = np.column_stack([np.broadcast_to(end.view_array[:, -1], len(lines)) for end in ends])
        clear = np.empty(len(lines), np.bool_)
        self._run("lines_of_sight", self._asking({}), len(lines), lines, len(lines), heights, clear)
        return batch.answer(clear, "line_of_sight")

    def first_hit(self, origins: Points, directions: ArrayLike) -> Hit:
        """Where each ray first touches a segment. The origins or the directions may be one for all. For flat scenes."""
        rays, batch = _paired(self._batch(origins, {}), Batch(directions, None, {}))
        hits = np.empty(len(rays), _native.HIT)
        self._run("rays", self._asking({}), len(rays), rays, len(rays), hits)
        return Hit(hits["at"][0], hits["segment"].item()) if batch.is_single else Hit(hits["at"], hits["segment"])

    def _plain_point(self, point: Any) -> tuple[float, float] | None:
        """The coordinates of one point that is near the scene, and so needs no check; otherwise None."""
        if isinstance(point, np.ndarray) and point.shape == (2,):
            point = point.tolist()
        elif _geo.is_geometry(point) and point.geom_type == "Point":
            point = point.bounds[:2]
        if not isinstance(point, tuple | list) or len(point) != 2:
            return None
        (x, y), (west, south, east, north) = point, self._near
        is_near = (
            isinstance(x, float | int) and isinstance(y, float | int) and west <= x <= east and south <= y <= north
        )
        return (x, y) if is_near else None

    def _plain_call(self, observer: Any, options: Options) -> tuple[Handle, float, float, Any] | None:
        """The source, x, y and view of a call in a loop, which needs none of the work of a batch; otherwise None."""
        if (point := self._plain_point(observer)) is None or not options.keys() <= _PLAIN_OPTIONS:
            return None
        view = None
        if not VIEW_OPTIONS.isdisjoint(options):
            # The first call with a view goes the long way, where it may be warned of.
            is_first, self._has_had_view = not self._has_had_view, True
            if is_first or (view := plain_view(options)) is None:
                return None
        return (source, *point, view) if self._is_prepared(source := self._asking(options)) else None

    def _isovists(self, observers: Points, options: Options) -> tuple[Batch, Handle]:
        batch, source, limits = self._begin(observers, options, "area")
        result = Handle()
        self._run("isovist_all", source, batch.count, batch, limits, result.out)
        return batch, result

    def _begin(self, observers: Points, options: Options, measure: str = "count") -> tuple[Batch, Handle, Limits]:
        """Also gives the warnings that the tool would for a measure of these observers."""
        limits, batch, source = limits_of(options), self._batch(observers, options), self._asking(options)
        for name in batch.unused:
            if name != "eye" or len(source.get(Field.HEIGHTS, np.float64)):
                _native.warn(
                    f"the observers' column {name} is not used; to apply it, pass its name, as in {name}={name!r}"
                )
        self._caution(source, measure, batch)
        return batch, source, limits

    def _caution(self, source: Handle, measure: str, batch: Batch) -> int:
        """Warns, and returns the library's number for the measure."""
        number, warnings = c_int32(), Handle()
        if measure != "count":
            call("measure_find", source, _native.string(measure), byref(number))
        if not self._is_quiet:
            call("cautions", source, number, batch, warnings.out)
            warnings.issue_warnings()
        return number.value

    def _batch(self, observers: Points, options: Any) -> Batch:
        batch = Batch(observers, self.crs, options)
        if self.units == "degrees" and abs(batch.point_array[:, 1]).max(initial=0) > 90:
            problem = "has a latitude past ±90; put longitude first, or give a GeoSeries with the right crs"
            _arrays.refuse("observers", abs(batch.point_array[:, 1]) > 90, problem, batch.labels)
        return batch

    def _run(self, function: str, source: Handle, observers: int, *arguments: object) -> None:
        is_brief = observers * max(self._size, 1) <= _BRIEF or (observers <= _FEW and self._is_prepared(source))
        (call if is_brief else long_call)(function, source, *arguments)

    @staticmethod
    def _is_prepared(source: Handle) -> bool:
        source.is_prepared = source.is_prepared or bool(source.number(Field.PREPARED))
        return source.is_prepared


_PLAIN_OPTIONS = Options.__optional_keys__ - {"threads"}


def _paired(first: Batch, second: Batch) -> tuple[Array, Batch]:
    """Rows of two points, and the batch whose form the answer takes."""
    if first.count != second.count and not (first.is_single or second.is_single):
        raise ValueError(f"there are {first.count} points and {second.count} to go with them; give as many, or one")
    rows = np.hstack(np.broadcast_arrays(first.point_array, second.point_array))
    return np.ascontiguousarray(rows), second if first.is_single else first


def limits_of(options: Options) -> Limits:
    if unknown := options.keys() - Options.__optional_keys__:
        raise TypeError(f"unknown option {min(unknown)!r}; the options are {', '.join(Options.__annotations__)}")
    return Limits(_arrays.integer("threads", options.get("threads")))
