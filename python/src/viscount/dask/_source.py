"""The partitions of a frame, in memory or in Dask, with the values that go with their rows."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from typing import Any
from uuid import uuid4

import dask.dataframe as dd
import dask_geopandas
import geopandas
import numpy as np
from dask.delayed import Delayed, delayed
from dask.local import get_sync
from dask.optimization import cull
from dask.task_spec import Alias, Task

from viscount import _arrays, _heights
from viscount._scene import Scene
from viscount.dask._tiles import Floats

# The most rows in a partition that is cut from a frame in memory.
_PARTITION_ROWS = 50_000


class _Recipe:
    """The tasks that make a partition from nothing, as reading a file does.

    Run inside the task that uses the partition, they keep its geometries from ever being a result that Dask holds.
    This is no dataclass or tuple, since Dask would look inside one and take the tasks for its own.
    """

    def __init__(self, graph: Mapping[Any, Any], key: Any) -> None:
        self.graph, self.key = graph, key


class Source:
    """Buildings or observers. Each of `values` is None, a number, a column's name, or a number for each row."""

    def __init__(self, frame: Any, what: str, values: Mapping[str, Any], least_partitions: int = 1) -> None:
        if isinstance(frame, geopandas.GeoSeries | dask_geopandas.GeoSeries):
            frame = frame.to_frame("geometry")
        if not isinstance(frame, geopandas.GeoDataFrame | dask_geopandas.GeoDataFrame):
            raise TypeError(
                f"the {what} must be a GeoDataFrame or a GeoSeries, of GeoPandas or of dask-geopandas, "
                f"not {type(frame).__name__}"
            )

        in_dask = isinstance(frame, dask_geopandas.GeoDataFrame)
        values = {name: value for name, value in values.items() if value is not None}
        for name, value in values.items():
            if isinstance(value, str) and value not in frame.columns:
                raise KeyError(f"there is no column {value!r} for the {name}; the columns are {list(frame.columns)}")
            if isinstance(value, dd.Series):
                if not in_dask:
                    raise TypeError(f"{name} is a Dask Series, but the {what} are in memory")
                values[name] = f"_viscount_{name}"
                frame = frame.assign(**{values[name]: value})

        self.crs, self.names = frame.crs, list(values)
        empty = frame._meta if in_dask else frame.iloc[:0]
        self.no_labels, self._geometry = empty.index, empty.geometry.name
        self._parts: Sequence[Any]
        if in_dask:
            parts = frame.to_delayed()
            self._parts = _recipes(parts) or parts
            self.divisions = frame.divisions if len(parts) == frame.npartitions else None
            lengths = [delayed(_length)(part) for part in self._parts]
        else:
            count = max(min(least_partitions, len(frame)), -(-len(frame) // _PARTITION_ROWS), 1)
            needed = {self._geometry, *(value for value in values.values() if isinstance(value, str))}
            frame = frame.loc[:, frame.columns.isin(needed)]
            self._parts = [frame.iloc[a:b] for a, b in pairwise(len(frame) * i // count for i in range(count + 1))]
            self.divisions = None
            lengths = [len(part) for part in self._parts]

        self._values = values
        for name, value in values.items():
            if isinstance(value, str):
                continue
            if np.ndim(value) == 0:
                values[name] = float(_arrays.column(name, value, 0))
            elif not in_dask:
                values[name] = _split(_arrays.column(name, value, len(frame), frame.index), lengths, name, what)
            elif hasattr(value, "iloc"):
                raise TypeError(f"{name} is a pandas Series, but the {what} are in Dask; name a column of theirs")
            else:
                values[name] = list(delayed(_split, nout=len(self))(_arrays.floats(name, value), lengths, name, what))

    def __len__(self) -> int:
        return len(self._parts)

    def apply(self, function: Callable[..., Any], *args: Any) -> list[Any]:
        """For each partition, a task that calls `function(geometries, arrays of the values, number, *args)`."""
        group = f"{function.__name__}-{uuid4().hex}"
        tasks = []
        for number, part in enumerate(self._parts):
            values = {name: v[number] if isinstance(v, list) else v for name, v in self._values.items()}
            key = (group, number)
            tasks.append(delayed(_apply)(function, part, self._geometry, values, number, *args, dask_key_name=key))
        return tasks


def _recipes(parts: Sequence[Delayed]) -> list[_Recipe] | None:
    """A recipe for each partition, or None if any holds data, or shares or combines the results of tasks."""
    graph = dict(parts[0].dask)
    recipes = [_Recipe(cull(graph, [part.key])[0], part.key) for part in parts]
    uses = Counter(key for recipe in recipes for key in recipe.graph)
    for key, count in uses.items():
        task = graph[key]
        if count > 1 or not isinstance(task, Task | Alias) or len(task.dependencies) > 1:
            return None
        if not task.dependencies <= uses.keys():
            return None
    return recipes


def _frame(part: Any) -> geopandas.GeoDataFrame:
    return get_sync(part.graph, part.key) if isinstance(part, _Recipe) else part


def _length(part: Any) -> int:
    return len(_frame(part))


def _split(array: Floats, lengths: Sequence[int], name: str, what: str) -> list[Floats]:
    if array.shape != (sum(lengths),):
        raise ValueError(f"{name} has the shape {array.shape}, but there are {sum(lengths)} {what}")
    return np.split(array, np.cumsum(lengths)[:-1])


def _apply(
    function: Callable[..., Any], part: Any, geometry: Any, values: Mapping[str, Any], number: int, *args: Any
) -> Any:
    frame = _frame(part)
    columns = {}
    for name, value in values.items():
        if name == "heights" and isinstance(value, str):
            tops = _heights.of_rows(frame, value, None, {}, Scene([], crs=geopandas.GeoSeries(frame[geometry]).crs))
            frame = frame.assign(**{value: tops})
        column = _arrays.column(name, frame[value] if isinstance(value, str) else value, len(frame), frame.index)
        columns[name] = np.broadcast_to(column, len(frame))

    # The geometry is taken by name, since Dask's shuffle on one machine leaves a plain DataFrame.
    return function(geopandas.GeoSeries(frame[geometry]), columns, number, *args)
