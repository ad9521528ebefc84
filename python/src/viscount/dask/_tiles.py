"""Cuts the plane into tiles, and finds the segments that each tile's observers can reach.

A box is a row of (min x, min y, max x, max y). Samples decide only where the cuts go and which task takes a tile. What
a tile is sent follows from every one of its observers, so a poor sample can cost time or memory but changes no answer.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

# The box that overlaps nothing, and leaves any box as it is in a union.
NO_BOX = (np.inf, np.inf, -np.inf, -np.inf)

_SAMPLE_ROWS = 2048

# Fewer observers than this are not worth a second scene.
_FEWEST_OBSERVERS = 1024

# On WGS 84 a degree of latitude is at least 110,574 m, and one of longitude at least 111,319 m times the cosine of the
# latitude. The library takes an observer at a pole to be just short of it.
_LEAST_METRES_NORTH = 110_574.0
_LEAST_METRES_EAST = 111_319.0
_HIGHEST_LATITUDE = 89.999


@dataclass(frozen=True)
class Sample:
    """Evenly spaced rows of a table, and how many of the table's rows each stands for."""

    rows: Floats
    weights: Floats

    @staticmethod
    def of(table: Floats) -> "Sample":
        kept = min(len(table), _SAMPLE_ROWS)
        rows = table[np.linspace(0, len(table) - 1, kept).astype(np.int64)]
        return Sample(rows, np.full(kept, len(table) / max(kept, 1)))

    @staticmethod
    def join(samples: Sequence["Sample"]) -> "Sample":
        return Sample(np.concatenate([s.rows for s in samples]), np.concatenate([s.weights for s in samples]))

    @property
    def total(self) -> int:
        return round(float(self.weights.sum()))


@dataclass(frozen=True)
class Cut:
    """A node of a k-d tree. Each side is another cut or a tile's number, and the line belongs to the high side."""

    axis: int
    at: float
    low: "Cut | int"
    high: "Cut | int"


@dataclass(frozen=True)
class Tiling:
    """Tiles that cover the plane, numbered along the tree so that neighbours in number are near each other.

    One more tile, the last, takes the observers without a range: left in place, each would bring the whole scene to
    its own tile.
    """

    root: Cut | int
    count: int
    degrees: bool

    def locate(self, observers: Floats) -> Ints:
        """The tile of each observer, given as a row of (x, y, range)."""
        tiles = np.full(len(observers), self.count - 1)
        pending = [(self.root, np.flatnonzero(np.isfinite(observers[:, 2])))]
        while pending:
            node, rows = pending.pop()
            if isinstance(node, int):
                tiles[rows] = node
            elif len(rows):
                low = observers[rows, node.axis] < node.at
                pending += [(node.low, rows[low]), (node.high, rows[~low])]
        return tiles

    def reach(self, observers: Floats) -> Floats:
        """For each tile, a box that holds all that is in range of those of the observers who stand in it."""
        tiles, reaches = self.locate(observers), reaches_of(observers, self.degrees)
        boxes = np.tile(NO_BOX, (self.count, 1))
        for side, outermost in enumerate((np.minimum, np.minimum, np.maximum, np.maximum)):
            outermost.at(boxes[:, side], tiles, reaches[:, side])
        return boxes


def reaches_of(observers: Floats, degrees: bool) -> Floats:
    """For rows of (x, y, range), boxes that hold all that is in range. The sums are rounded outwards."""
    points, margin = observers[:, :2], margins(observers, degrees)
    return np.hstack([np.nextafter(points - margin, -np.inf), np.nextafter(points + margin, np.inf)])


def margins(observers: Floats, degrees: bool) -> Floats:
    """For rows of (x, y, range), a bound on the range in the scene's coordinates along each axis.

    The library measures all of a view at the scale of its observer's latitude, and sight crosses neither a pole nor
    longitude 180. So the region in range is an ellipse in the coordinates, however large it is.
    """
    margin = observers[:, [2, 2]]
    if degrees:
        latitudes = np.minimum(np.abs(observers[:, 1]), _HIGHEST_LATITUDE)
        with np.errstate(over="ignore"):
            margin[:, 0] /= _LEAST_METRES_EAST * np.cos(np.radians(latitudes))
        margin[:, 1] /= _LEAST_METRES_NORTH
    return margin


def boxes_of(segments: Floats) -> Floats:
    return np.hstack([np.minimum(segments[:, :2], segments[:, 2:]), np.maximum(segments[:, :2], segments[:, 2:])])


def union(boxes: Floats) -> Floats:
    """The box around boxes that lie along the first axis."""
    return np.concatenate([boxes[..., :2].min(axis=0), boxes[..., 2:].max(axis=0)], axis=-1)


def overlaps(boxes: Floats, reaches: Floats) -> Iterator[tuple[int, Ints]]:
    """Each tile whose reach touches any of the boxes, in order, with those boxes' positions, ascending."""

    def search(first: int, end: int, rows: Ints) -> Iterator[tuple[int, Ints]]:
        left, bottom, right, top = union(reaches[first:end])
        near = boxes[rows]
        rows = rows[(near[:, 0] <= right) & (near[:, 1] <= top) & (near[:, 2] >= left) & (near[:, 3] >= bottom)]
        del near
        if len(rows) and end - first == 1:
            yield first, rows
        elif len(rows):
            yield from search(first, (first + end) // 2, rows)
            yield from search((first + end) // 2, end, rows)

    return search(0, len(reaches), np.arange(len(boxes)))


def cut_tiles(segments: Sample, observers: Sample, degrees: bool, tile_segments: int, tasks: int) -> Tiling:
    """Halves the plane until each tile has about `tile_segments` at most, and no more than one task's observers.

    A tile that is narrower than the usual range is not cut for its segments, since its margin would outweigh it.
    """
    ranged = np.isfinite(observers.rows[:, 2])
    usual_range = float(np.median(observers.rows[ranged, 2])) if ranged.any() else np.inf
    tile_observers = max(observers.total / tasks, _FEWEST_OBSERVERS)
    count = 0

    # Both arguments are rows of (x, y, weight).
    def cut(walls: Floats, eyes: Floats) -> Cut | int:
        nonlocal count
        for points, most, least_side in ((walls, tile_segments, usual_range), (eyes, tile_observers, 0)):
            if points[:, 2].sum() <= most:
                continue
            unit = margins(np.array([[0, points[:, 1].mean(), 1]]), degrees)[0]
            sides = np.ptp(points[:, :2], axis=0) / unit
            axis = int(sides.argmax())
            if sides[axis] > least_side:
                at = _median(points[:, axis], points[:, 2])
                low_walls, low_eyes = walls[:, axis] < at, eyes[:, axis] < at
                return Cut(axis, at, cut(walls[low_walls], eyes[low_eyes]), cut(walls[~low_walls], eyes[~low_eyes]))
        count += 1
        return count - 1

    middles = (segments.rows[:, :2] + segments.rows[:, 2:]) / 2
    root = cut(
        np.column_stack([middles, segments.weights]),
        np.column_stack([observers.rows[ranged, :2], observers.weights[ranged]]),
    )
    return Tiling(root, count + 1, degrees)


def _median(values: Floats, weights: Floats) -> float:
    """The weighted median of values that are not all equal, moved up if need be so that some value is below it."""
    order = np.argsort(values)
    passed = np.cumsum(weights[order])
    middle = values[order[np.searchsorted(passed, passed[-1] / 2, side="right")]]
    return float(max(middle, values[values > values.min()].min()))


def segments_in_reach(segments: Sample, reaches: Floats) -> Floats:
    """About how many segments each tile is sent."""
    sizes = np.zeros(len(reaches))
    for tile, rows in overlaps(segments.rows, reaches):
        sizes[tile] = segments.weights[rows].sum()
    return sizes


def deal(segments: Floats, observers: Floats, tasks: int) -> Ints:
    """The task of each tile. A task takes a run of tiles, with about its share of the segments and the observers."""
    shares = (segments / max(segments.sum(), 1) + observers / max(observers.sum(), 1)) / 2
    middles: Floats = np.cumsum(shares) - shares / 2
    return np.minimum(middles * tasks, tasks - 1).astype(np.int64)
