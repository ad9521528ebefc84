"""Answers of several parts."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from viscount._native import Array, Handle


class Estimate(NamedTuple):
    """The share of the targets that is seen, and an interval for it: numbers for one observer, arrays for many."""

    ratio: Any
    low: Any
    high: Any


class Hit(NamedTuple):
    """Where a ray first touches a segment, and which: NaN and -1 for a miss. Arrays for many rays."""

    at: Array
    segment: Any


@dataclass(frozen=True, eq=False)
class Route:
    """What is seen along a line. `start` and `end` are distances from its first point."""

    length: float
    legs: Array
    """Records (start, end, count): the longest parts along which the same targets are seen."""
    sightings: Array
    """Records (start, end, target, first_leg, last_leg): the longest parts from which one target is seen."""
    paths: list[Array]
    """Each leg's vertices."""
    crs: Any

    def to_geodataframe(self) -> Any:
        """The legs as lines."""
        import geopandas
        import shapely

        return geopandas.GeoDataFrame(self.legs, geometry=list(map(shapely.LineString, self.paths)), crs=self.crs)


@dataclass(frozen=True, eq=False)
class Cover:
    """Few candidates that together see many targets."""

    chosen: Array
    """Positions among the candidates, the most useful first."""
    gains: Array
    """For each chosen, how many targets it sees that none before it does."""
    seen: Array
    missed: Array
    """The targets that only candidates who were not chosen see."""
    unseen: Array
    """The targets that no candidate sees."""
    lower_bound: int
    """No fewer candidates see the share that was asked for."""
    bearings: Array | None = None
    """For each chosen, where its cone looks."""


@dataclass(frozen=True, eq=False)
class Map:
    """A measure at the centres of a grid's cells."""

    values: Array
    """Rows from the north, and NaN where masked."""
    xs: Array
    ys: Array
    extent: tuple[float, float, float, float]
    """Left, right, bottom and top, as Matplotlib's imshow takes them."""
    crs: Any


@dataclass(frozen=True, eq=False)
class Floor:
    """The centres of a grid's cells. It serves as `points=`, which a picture then draws as cells, and as observers."""

    centres: Array
    """(k, 2) floats, row by row from the north."""
    _grid: Handle

    def __len__(self) -> int:
        return len(self.centres)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return self.centres.astype(dtype or self.centres.dtype)
