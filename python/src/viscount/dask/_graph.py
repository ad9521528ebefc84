"""Joins the tasks into a graph. It reads nothing: one task cuts the tiles, and deals them to a set of others."""

from collections.abc import Mapping, Sequence
from typing import Any

import dask.dataframe as dd
import geopandas
import numpy as np
import pandas
from dask.delayed import Delayed, delayed
from dask.system import CPU_COUNT
from distributed import default_client

from viscount import _geo
from viscount.dask import _tasks, _tiles
from viscount.dask._source import Source
from viscount.dask._tasks import TO, Part, Question, Table
from viscount.dask._tiles import Sample


def task_count() -> int:
    """Enough tasks that the threads, of the cluster if there is one, finish at about the same time."""
    try:
        threads = sum(default_client().nthreads().values())
    except ValueError:
        threads = 0
    return 2 * int(threads or CPU_COUNT)


def ask(question: Question, buildings: Source, observers: Source, tile_segments: int | None, tasks: int) -> dd.Series:
    """The lazy answer. Without `tile_segments`, every observer is answered from the whole scene."""
    summaries = buildings.apply(_tasks.summarise_buildings, question)
    read = observers.apply(_tasks.observer_table, question)
    tables, observer_summaries = [part[0] for part in read], [part[1] for part in read]
    segment_sample = _joined(summaries)

    if tile_segments is None:
        checked = delayed(_tasks.require_room_for_all)(segment_sample)
        segment_tables = buildings.apply(_tasks.whole_segment_table, question, checked)
        whole = delayed(Part)(segment_tables, question, "the whole scene")
        answers = _frame([delayed(Part.answer)(whole, table) for table in tables], _tasks.no_answers(question))
    else:
        observer_sample, (degrees, _) = _joined(observer_summaries), _geo.units_of(question.crs)
        tasks = max(tasks, len(buildings), len(observers))
        tiling = delayed(_tiles.cut_tiles)(segment_sample, observer_sample, degrees, tile_segments, tasks)
        reaches = [delayed(_tasks.reach)(table, tiling) for table in tables]
        plan = delayed(_tasks.plan)(tiling, reaches, segment_sample, observer_sample, tasks)

        no_observers = _tasks.observer_table(*_nothing(observers), question)[0].assign(tile=0, **{TO: 0})
        no_segments = _tasks.segment_table(*_nothing(buildings), question).assign(**{TO: 0})
        answers = dd.map_partitions(
            _tasks.answer_tiles,
            _shuffle(_frame([delayed(_tasks.route_observers)(table, plan) for table in tables], no_observers), tasks),
            _shuffle(_frame(buildings.apply(_tasks.route_segments, question, plan), no_segments), tasks),
            question,
            meta=_tasks.no_answers(question),
            align_dataframes=False,
            clear_divisions=True,
        )

    owner, summaries = (buildings, summaries) if question.kind == "exposure" else (observers, observer_summaries)
    no_labels = pandas.Series(1, owner.no_labels, np.int32)
    result: dd.Series = dd.map_partitions(
        _tasks.assemble,
        _frame([summary.labels for summary in summaries], no_labels, owner.divisions),
        _shuffle(answers, len(owner)),
        question,
        meta=_tasks.assemble(no_labels, _tasks.no_answers(question), question),
        align_dataframes=False,
        enforce_metadata=False,
    )
    return result


def _joined(summaries: Sequence[Delayed]) -> Any:
    return delayed(Sample.join)([summary.sample for summary in summaries])


def _nothing(source: Source) -> tuple[Any, Mapping[str, _tiles.Floats], int]:
    """A partition without rows, from which a task's function makes the empty table that Dask wants beforehand."""
    return geopandas.GeoSeries([]), dict.fromkeys(source.names, np.empty(0)), 0


def _frame(parts: Sequence[Delayed], empty: Table | pandas.Series, divisions: Any = None) -> Any:
    return dd.from_delayed(parts, empty, divisions, verify_meta=False)


def _shuffle(frame: Any, partitions: int) -> Any:
    """Takes each row to the partition that it names. On a cluster Dask buffers the rows on disk."""
    return frame.set_index(TO, divisions=list(range(partitions + 1)))
