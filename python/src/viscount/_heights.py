"""A frame's heights, which the library reads just as it reads a file's."""

import re
from typing import Any

import numpy as np

from viscount import _arrays, _native
from viscount._native import Array, Field, Handle, call


def of_rows(frame: Any, heights: Any, levels: Any, options: dict[str, object], scene: Any) -> Array:
    """A height for each row, in the unit of a scene, or NaN where there is none.

    `heights` and `levels` are each None, a column's name, a number, or a value for each row. The options are
    default_height and level_height.
    """
    cells = [_arrays.named(name, given, frame) for name, given in (("heights", heights), ("levels", levels))]
    names = {
        "heights": heights if isinstance(heights, str) else "height",
        "levels": None if levels is None else "levels",
    }
    for name, values in zip(names, cells, strict=True):
        _arrays.require_shape(name, values, len(frame), frame.index)

    # Plain numbers need no reading. The library is then not started, so the process can still fork.
    has_unit = re.search(r"(?i)[_ (\[](ft|ftus|feet|foot|yd|in|mm|cm|dm)\W*$", str(names["heights"])) or (
        scene.metres_per_unit not in (None, 1) and re.search(r"(?i)[_ (\[](m|met(re|er)s?)\W*$", str(names["heights"]))
    )
    if levels is None and not has_unit and all(value is None for value in options.values()):
        numbers = np.asarray(cells[0])
        if numbers.dtype.kind in "fiu" and ((numbers >= 0) & ((numbers < 1e38) | np.isinf(numbers))).all():
            return np.full(len(frame), _arrays.floats("heights", cells[0]))

    return read(
        np.column_stack([np.full(len(frame), _texts(values), object) for values in cells]), names | options, scene
    )


def read(cells: Array, options: dict[str, object], scene: Any) -> Array:
    """The heights for rows of two texts, a height and a number of levels, with the library's warnings."""
    text, result = "".join(f"{cell}\0" for cell in cells.flat).encode(), Handle()
    call("heights_read", scene._scene(), text, len(text), *_native.options(options), result.out)
    result.issue_warnings()
    return result.get(Field.HEIGHTS, np.float64)


def _texts(values: Any) -> Any:
    """Cells as a file would hold them, with nothing for a missing one."""
    import pandas

    cells = np.array(values.tolist() if hasattr(values, "tolist") else values, object)
    return np.where(pandas.isna(cells), "", cells.astype(str))
