"""Checks a caller's numbers, and lays them out as the library reads them."""

import operator
from typing import Any

import numpy as np

from viscount._native import Array

MAX_COORDINATE = 1e150
MAX_INT32 = 2**31 - 1
MAX_INT64 = 2**63 - 1


def floats(name: str, values: Any) -> Array:
    """A contiguous copy, so that the caller may change the original. Masked and missing values become NaN."""
    try:
        if np.iscomplexobj(values):
            raise TypeError("they are complex")
        if np.ma.isMaskedArray(values):
            values = np.ma.filled(values.astype(np.float64), np.nan)
        elif hasattr(values, "iloc"):
            values = values.to_numpy(np.float64, na_value=np.nan)
        return np.array(values, np.float64, order="C")
    except (TypeError, ValueError) as error:
        raise ValueError(f"{name} must be numbers in a regular shape: {error}") from None


def refuse(name: str, faulty: Array, problem: str, labels: Any = None) -> None:
    """Raises if any row is faulty, naming the first by its label if there are labels."""
    if faulty.any():
        rows = np.flatnonzero(faulty)
        row = rows[0] if labels is None else repr(labels[rows[:1]].tolist()[0])
        others = f" (and {len(rows) - 1} more)" if len(rows) > 1 else ""
        raise ValueError(f"{name}: row {row} {problem}{others}")


def by_headings(table: Any, *choices: str) -> Any:
    """A table's columns in the order of the first choice of headings that it has, in any case; or None."""
    headings = {str(heading).strip().lower(): heading for heading in getattr(table, "columns", [])}
    return next((table[[headings[h] for h in c.split()]] for c in choices if set(c.split()) <= headings.keys()), None)


def coordinates(name: str, values: Any, width: int, labels: Any = None) -> Array:
    """Rows of `width` coordinates."""
    named_ends = by_headings(values, "x1 y1 x2 y2") if width == 4 else None
    rows = floats(name, values if named_ends is None else named_ends)
    if rows.shape == (0,):
        return rows.reshape(0, width)
    if rows.ndim != 2 or rows.shape[1] != width:
        raise ValueError(f"{name} must have the shape (n, {width}), not {rows.shape}")
    if rows.size and not -MAX_COORDINATE <= rows.min() <= rows.max() <= MAX_COORDINATE:
        refuse(name, np.isnan(rows).any(axis=1), "has a coordinate that is NaN", labels)
        refuse(
            name, (abs(rows) > MAX_COORDINATE).any(axis=1), "has a coordinate that is infinite or past 1e150", labels
        )
    return rows


def named(name: str, value: Any, table: Any) -> Any:
    """The column of a table that a string names. Anything else, a number in a string too, is left as it is."""
    columns = list(getattr(table, "columns", [])) if isinstance(value, str) else None
    if columns is None or value in columns:
        return value if columns is None else table[value]
    try:
        return float(value)
    except ValueError:
        raise MissingColumn(f"there is no column {value!r} for the {name}; the columns are {columns}") from None


class MissingColumn(KeyError, ValueError):
    """A name that a table lacks, which is also a bad value for its option."""


def require_shape(name: str, values: Any, count: int, labels: Any = None) -> None:
    """One value for all rows, or one for each. A Series must be in the rows' order, if they have labels."""
    if labels is not None and hasattr(values, "iloc") and not values.index.equals(labels):
        raise ValueError(f"{name} has another index than the frame; reindex it, or give its values as an array")
    if np.shape(values) not in ((), (count,)):
        raise ValueError(f"{name} must be a number or have the shape ({count},), not {np.shape(values)}")


def column(name: str, values: Any, count: int, labels: Any = None) -> Array:
    """One number for all rows, or one for each."""
    numbers = floats(name, values)
    require_shape(name, values, count, labels)
    if numbers.ndim == 0 and np.isnan(numbers):
        raise ValueError(f"{name} is NaN")
    refuse(name, np.isnan(numbers), "is NaN or missing", labels)
    return numbers


def numbers(name: str, values: Any) -> Array:
    """The numbers of segments or objects."""
    array = np.atleast_1d(list(values) if isinstance(values, set | frozenset) else values)
    if array.ndim != 1:
        raise ValueError(f"{name} must have the shape (n,), not {array.shape}")
    if array.size and array.dtype.kind not in "iu":
        raise TypeError(f"{name} must be integers, not {array.dtype}")
    refuse(name, (array < 0) | (array > MAX_INT32), f"is not from 0 to {MAX_INT32}")
    return array.astype(np.int32)


def integer(name: str, value: int | None, least: int = 1, most: int = MAX_INT32) -> int:
    """None becomes 0, the library's default. ctypes would silently wrap a number that is too large."""
    if value is None:
        return 0
    if not least <= operator.index(value) <= most:
        raise ValueError(f"{name} must be from {least} to {most}, not {value}")
    return operator.index(value)
