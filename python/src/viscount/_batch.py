"""A caller's observers in the library's form, and answers in the caller's."""

import math
from ctypes import c_double
from typing import Any

import numpy as np

from viscount import _arrays, _geo
from viscount._native import Array, Observers, address, warn

# The fields of viscount_view, with the values that set no limit.
_NO_LIMITS = {"range": math.inf, "bearing": 0.0, "fov": 360.0, "eye": math.nan}
VIEW_OPTIONS = _NO_LIMITS.keys()


def warn_of_half_cone(options: Any) -> None:
    fov = options.get("fov")
    if fov is not None and options.get("bearing") is None and not (np.isscalar(fov) and fov == 360):
        warn("fov= has no bearing=, so every cone faces north; give bearing=0 if that is meant")


def views_of(options: Any, count: int, labels: Any = None, table: Any = None) -> Array:
    """One view for all observers, or one for each. A string names a column of the table."""
    warn_of_half_cone(options)
    given = {
        name: _arrays.column(name, _arrays.named(name, options[name], table), count, labels)
        for name in VIEW_OPTIONS
        if options.get(name) is not None
    }
    views = np.empty((count if any(values.ndim for values in given.values()) else 1, len(_NO_LIMITS)))
    for position, (name, unlimited) in enumerate(_NO_LIMITS.items()):
        views[:, position] = given.get(name, unlimited)
    return views


def plain_view(options: Any) -> Any:
    """A viscount_view, if the options are plain numbers that call for no check or warning here; otherwise None."""
    view = (c_double * 4)(*_NO_LIMITS.values())
    for position, name in enumerate(_NO_LIMITS):
        if (value := options.get(name)) is not None:
            if not isinstance(value, float | int) or math.isnan(value):
                return None
            view[position] = value
    return None if options.get("fov") is not None and options.get("bearing") is None else view


class Batch(Observers):
    """A viscount_observers that keeps its arrays alive, and remembers how the observers came."""

    def __init__(self, observers: Any, crs: Any, options: Any) -> None:
        table = observers
        self.labels = observers.index if hasattr(observers, "iloc") else None
        self.unused = [
            name for name in _NO_LIMITS if options.get(name) is None and _arrays.by_headings(table, name) is not None
        ]
        if _geo.is_frame(observers := _geo.as_series(observers)):
            observers = _geo.points_of("observers", _geo.in_system(observers, crs), self.labels)
        elif _geo.is_geometry(observers):
            observers = _geo.points_of("observers", [observers], None)[0]
        elif _geo.holds_geometries(observers):
            observers = _geo.points_of("observers", observers, self.labels)
        else:
            observers = _geo.places_in(observers, crs)

        points = _arrays.floats("observers", observers)
        self.is_single = points.shape == (2,)
        if self.is_single:
            points, self.labels = points[np.newaxis], None
        self.point_array = _arrays.coordinates("observers", points, 2, self.labels)
        self.view_array = views_of(options, len(self.point_array), self.labels, table)
        super().__init__(
            address(self.point_array), len(self.point_array), address(self.view_array), len(self.view_array)
        )

    def answer(self, values: Array, name: str) -> Any:
        """One value for one observer, a Series for labelled observers, and else the array."""
        if self.is_single:
            return values[0] if values.dtype == object else values.item()
        return values if self.labels is None else series(values, self.labels, name)


def series(values: Array, labels: Any, name: str) -> Any:
    import pandas

    return pandas.Series(values, labels, name=name)
