"""What the workers do. Every task is a pure function of its arguments, so Dask may repeat any of them.

Segments, observers and answers travel as tables of numbers. A row's `place` is its partition's number in the high 32
bits and its position there in the low ones, so that sorting by place restores the frame's order.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import pandas
import pyarrow
from distributed import get_worker
from distributed.system import MEMORY_LIMIT
from geopandas import GeoSeries

from viscount import _arrays, _geo
from viscount._batch import VIEW_OPTIONS
from viscount._scene import Scene
from viscount._source import By
from viscount.dask import _tiles
from viscount.dask._tiles import Floats, Ints, Sample, Tiling

Table: TypeAlias = pandas.DataFrame
Columns = Mapping[str, Floats]

# The column that names the partition to which a shuffle takes a row.
TO = "to"

_ENDS = ["x1", "y1", "x2", "y2"]
_BUILDING_BOX = ["west", "south", "east", "north"]
_EYES = ["x", "y", "range"]

# A scene and what its queries build take 400 bytes a segment, and may have a third of a worker's memory. The rest is
# for Python and the tables, and for the fifth that Dask keeps free.
_BYTES_A_SEGMENT = 3 * 400


@dataclass(frozen=True)
class Question:
    kind: str
    """Exposure, or the name of a measure."""
    by: By
    crs: Any
    ground: Mapping[str, Any]


class Summary(NamedTuple):
    """What is kept of a partition. `labels` has its index, and for each row how many answers it gets."""

    sample: Sample
    labels: pandas.Series


class Plan(NamedTuple):
    """For each tile, the box that its observers can reach and the task that answers them."""

    tiling: Tiling
    reaches: Floats
    tasks: Ints


def segment_table(shapes: GeoSeries, columns: Columns, number: int, question: Question) -> Table:
    """A partition's segments. `target` is the place of what is counted when one is seen: itself, or its building."""
    segments, rows = _geo.segments_of("buildings", shapes, shapes.index, warns=False)
    table = Table(segments, columns=_ENDS, copy=False)
    table["place"] = (number << 32) + np.arange(len(rows))
    table["target"] = (number << 32) + rows.astype(np.int64) if question.by == "object" else table["place"]
    if "terrain" in question.ground:
        table["building"] = (number << 32) + rows.astype(np.int64)
        table[_BUILDING_BOX] = shapes.bounds.to_numpy(np.float64)[rows]
    return table.assign(**{name: values[rows] for name, values in columns.items()})


def _boxes(segments: Table) -> Floats:
    """What decides which tiles get each segment. On terrain a building goes whole, as its top depends on all of it."""
    return _tiles.boxes_of(segments[_BUILDING_BOX if "building" in segments else _ENDS].to_numpy())


def summarise_buildings(shapes: GeoSeries, columns: Columns, number: int, question: Question) -> Summary:
    segments, rows = _geo.segments_of("buildings", shapes, shapes.index)

    # A fault is refused wherever it lies, as on one machine, though no observer may be near it.
    Scene(segments, crs=question.crs)
    sample = Sample.of(segments)
    targets = np.bincount(rows, minlength=len(shapes)) if question.by == "segment" else 1
    return Summary(Sample(_tiles.boxes_of(sample.rows), sample.weights), pandas.Series(targets, shapes.index, np.int32))


def observer_table(shapes: GeoSeries, columns: Columns, number: int, question: Question) -> tuple[Table, Summary]:
    points = _geo.points_of("observers", _geo.in_system(shapes, question.crs), shapes.index)
    table = Table(_arrays.coordinates("observers", points, 2, shapes.index), columns=["x", "y"]).assign(**columns)
    table["place"] = (number << 32) + np.arange(len(table))

    # The library would refuse these too, but by their position in a tile.
    _arrays.refuse("range", columns["range"] <= 0, "is not above 0", shapes.index)
    if "fov" in columns:
        _arrays.refuse(
            "fov", (columns["fov"] <= 0) | (columns["fov"] > 360), "is not above 0 and at most 360", shapes.index
        )
    return table, Summary(Sample.of(table[_EYES].to_numpy()), pandas.Series(1, shapes.index, np.int32))


def reach(observers: Table, tiling: Tiling) -> Floats:
    return tiling.reach(observers[_EYES].to_numpy())


def plan(tiling: Tiling, reaches: Sequence[Floats], segments: Sample, observers: Sample, tasks: int) -> Plan:
    boxes = _tiles.union(np.stack(reaches))
    sizes = _tiles.segments_in_reach(segments, boxes)
    _require_room(round(sizes.max()), "a tile with its margin")
    crowds = np.bincount(tiling.locate(observers.rows), observers.weights, tiling.count).astype(np.float64)
    return Plan(tiling, boxes, _tiles.deal(sizes, crowds, tasks))


def route_segments(shapes: GeoSeries, columns: Columns, number: int, question: Question, plan: Plan) -> Table:
    """A partition's segments, once for each task that has a tile in reach of them."""
    table = segment_table(shapes, columns, number, question)
    sent = [np.empty(0, np.int64)]
    for tile, rows in _tiles.overlaps(_boxes(table), plan.reaches):
        sent.append((plan.tasks[tile] << 32) + rows)
    pairs = np.sort(np.concatenate(sent))
    tasks, rows = _unpack(pairs[np.diff(pairs, prepend=-1) > 0])
    return table.take(rows).reset_index(drop=True).assign(**{TO: tasks})


def route_observers(observers: Table, plan: Plan) -> Table:
    tiles = plan.tiling.locate(observers[_EYES].to_numpy())
    return observers.assign(tile=tiles, **{TO: plan.tasks[tiles]})


def answer_tiles(observers: Table, segments: Table, question: Question) -> Table:
    """Answers one task's observers, with one tile's scene in memory at a time."""
    # Arrow keeps what reading and shuffling have freed, where a scene cannot use it.
    pyarrow.default_memory_pool().release_unused()
    tiles = [crowd for _, crowd in observers.groupby("tile")]
    if not tiles:
        return no_answers(question)
    degrees, _ = _geo.units_of(question.crs)
    reaches = np.array([_tiles.union(_tiles.reaches_of(crowd[_EYES].to_numpy(), degrees)) for crowd in tiles])
    near = dict(_tiles.overlaps(_boxes(segments), reaches))
    answers = []
    for tile, crowd in enumerate(tiles):
        rows = near.pop(tile, np.empty(0, np.int64))
        part = Part([segments.take(rows)], question, "a tile with its margin", reaches[tile])
        with part.scene:
            answers.append(part.answer(crowd))
    return pandas.concat(answers, ignore_index=True)


class Part:
    """The scene of some of the segments, in their original order, with the place of each of its targets."""

    def __init__(self, tables: Sequence[Table], question: Question, what: str, reach: Floats | None = None) -> None:
        table = pandas.concat(tables).sort_values("place")
        self._targets, objects = np.unique(table["target"].to_numpy(), return_inverse=True)
        ground = dict(question.ground)
        if "building" in table:
            objects = np.unique(table["building"].to_numpy(), return_inverse=True)[1]
        if isinstance(ground.get("terrain"), str) and reach is not None and np.isfinite(reach).all():
            ground["terrain_bounds"] = reach
        self.scene = Scene(table[_ENDS].to_numpy(), objects, table.get("heights"), crs=question.crs, **ground)
        self.scene._is_quiet = True
        self._question, self._what = question, what

    def answer(self, observers: Table) -> Table:
        _require_room(len(self.scene.walls), self._what)
        points, question = observers[["x", "y"]].to_numpy(), self._question

        # Dask runs a task on each of a worker's threads.
        options: Any = {name: observers[name].to_numpy() for name in VIEW_OPTIONS if name in observers}
        options = {"bearing": 0, **options, "by": question.by, "threads": 1}
        if question.kind == "exposure":
            counts = self.scene.exposure(points, **options)
            return _answers(self._targets[counts > 0], counts[counts > 0])
        if question.kind != "count":
            return _answers(observers["place"].to_numpy(), self.scene.measure(question.kind, points, **options))
        return _answers(observers["place"].to_numpy(), self.scene.count(points, **options))


def require_room_for_all(segments: Sample) -> None:
    _require_room(segments.total, "the whole scene")


def whole_segment_table(shapes: GeoSeries, columns: Columns, number: int, question: Question, _checked: None) -> Table:
    """As segment_table, but run only after require_room_for_all."""
    return segment_table(shapes, columns, number, question)


def _require_room(segments: int, what: str) -> None:
    try:
        memory = get_worker().memory_manager.memory_limit or MEMORY_LIMIT
    except ValueError:
        memory = MEMORY_LIMIT
    if (needed := segments * _BYTES_A_SEGMENT) > memory:
        raise MemoryError(
            f"{what} has about {segments:,} segments, for which a worker needs {needed / 1e6:,.0f}"
            f" MB, and one has {memory / 1e6:,.0f} MB; give every observer a range, a shorter range or a smaller"
            " tile_segments, or give the workers more memory"
        )


def _unpack(places: Ints) -> tuple[Ints, Ints]:
    return places >> 32, places & 0xFFFFFFFF


def _answers(places: Ints, values: Any) -> Table:
    partitions, positions = _unpack(places)
    return Table({TO: partitions, "position": positions, "value": values})


def no_answers(question: Question) -> Table:
    return _answers(
        np.empty(0, np.int64), np.empty(0, np.int64 if question.kind in ("count", "exposure") else np.float64)
    )


def assemble(labels: pandas.Series, answers: Table, question: Question) -> pandas.Series:
    """One partition of the result. An observer has one answer, and a target one from each tile that sees it."""
    index = labels.index if (labels == 1).all() else labels.index.repeat(labels.to_numpy())
    values = np.zeros(len(index), answers["value"].dtype)
    np.add.at(values, answers["position"].to_numpy(), answers["value"].to_numpy())
    return pandas.Series(values, index, name=question.kind)
