"""The questions that scenes, live scenes and indexes all answer."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import Any, Literal, Self, TypeAlias, TypedDict, Unpack

import numpy as np
from numpy.typing import ArrayLike

from viscount import _arrays, _geo
from viscount._batch import Batch
from viscount._interrupt import long_call
from viscount._native import Field, Handle, Limits, call, require_unforked

By: TypeAlias = Literal["segment", "object"]
Units: TypeAlias = Literal["planar", "degrees"]

Points: TypeAlias = Any
"""One observer, as (x, y) or a Shapely point; or many, as (m, 2) floats, points, a GeoSeries or a GeoDataFrame."""

PerObserver: TypeAlias = Any
"""One value for one observer, a Series for observers with an index, and else an array."""

# With no more observers times segments than this, a call is over too soon to need interrupting.
_BRIEF = 10_000


class Options(TypedDict, total=False):
    """The keywords of every query. Lengths are in the scene's unit, or in metres for a scene in degrees.

    The range, bearing, fov and eye are each a number, or one for each observer.
    """

    by: By
    """What is counted; segments by default."""
    targets: ArrayLike | None
    """The numbers of the segments or objects that count; all by default. Every segment blocks either way."""
    range: ArrayLike | None
    bearing: ArrayLike | None
    """The middle of the cone, in degrees clockwise from north."""
    fov: ArrayLike | None
    """The width of the cone, in degrees."""
    eye: ArrayLike | None
    """The eye's height; 1.6 m by default."""
    threads: int | None
    """One on each core by default."""


class Source(ABC):
    """Any thread may query a source, or close it, at any time."""

    crs: Any
    units: Units
    _size: int

    def _start(self) -> None:
        """Calls nothing in the library: a failure while unpickling would make a multiprocessing pool hang."""
        self._lock = threading.RLock()
        self._handles: dict[object, Handle] | None = {}

    def __getstate__(self) -> dict[str, Any]:
        self._require_open()
        return vars(self) | {"_lock": None, "_handles": None}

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
    def _asking(self, options: Options) -> Handle:
        """What answers for the options' targets."""

    def close(self) -> None:
        """Frees the library's memory, once the queries that are running have finished as usual."""
        self._handles = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def count(self, observers: Points, **options: Unpack[Options]) -> PerObserver:
        """How many targets each observer sees."""
        batch, source, limits = self._begin(observers, options)
        counts = np.empty(batch.count, np.int32)
        self._run("count_all", source, batch, limits, counts)
        return batch.answer(counts.astype(np.int64), "count")

    def visible(self, observers: Points, **options: Unpack[Options]) -> PerObserver:
        """For each observer, the numbers of the targets seen, as a sorted array."""
        batch, source, limits = self._begin(observers, options)
        result = Handle()
        self._run("visible_all", source, batch, limits, result.out)
        seen = result.get(Field.SEEN, np.int32)
        if batch.is_single:
            return seen
        lists = (seen[start:end] for start, end in pairwise(result.get(Field.OFFSETS, np.int64).tolist()))
        return batch.answer(np.fromiter(lists, object, batch.count), "visible")

    def isovist(self, observers: Points, **options: Unpack[Options]) -> PerObserver:
        """The region that each observer sees, as a Shapely polygon in the scene's system. For flat scenes."""
        batch, source, limits = self._begin(observers, options)
        result = Handle()
        self._run("isovist_all", source, batch, limits, result.out)
        corners = result.get(Field.POINTS, np.float64).reshape(-1, 2)
        polygons = _geo.polygons(corners, result.get(Field.POINT_OFFSETS, np.int64))
        if not _geo.is_frame(observers):
            return batch.answer(polygons, "isovist")

        import geopandas

        return geopandas.GeoSeries(polygons, batch.labels, crs=self.crs or observers.crs, name="isovist")

    def _begin(self, observers: Points, options: Options) -> tuple[Batch, Handle, Limits]:
        limits = limits_of(options)
        batch = Batch(observers, self.crs, options)
        if self.units == "degrees" and abs(batch.point_array[:, 1]).max(initial=0) > 90:
            problem = "has a latitude past ±90; put longitude first, or give a GeoSeries with the right crs"
            _arrays.refuse("observers", abs(batch.point_array[:, 1]) > 90, problem, batch.labels)
        return batch, self._asking(options), limits

    def _run(self, function: str, source: Handle, batch: Batch, *arguments: object) -> None:
        (call if self._is_brief(batch) else long_call)(function, source, batch, *arguments)

    def _is_brief(self, batch: Batch) -> bool:
        return bool(batch.count * max(self._size, 1) <= _BRIEF)


def limits_of(options: Options) -> Limits:
    if unknown := options.keys() - Options.__optional_keys__:
        raise TypeError(f"unknown option {min(unknown)!r}; the options are {', '.join(Options.__annotations__)}")
    return Limits(_arrays.integer("threads", options.get("threads")))
