"""The C library of include/viscount.h: its layouts, its handles, and its faults as exceptions."""

import ctypes
import os
import re
import sys
import warnings
from collections.abc import Mapping
from ctypes import c_char_p, c_double, c_int32, c_int64, c_uint64, c_void_p
from enum import IntEnum
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import DTypeLike, NDArray

Array: TypeAlias = NDArray[Any]
FilePath: TypeAlias = str | os.PathLike[str]

ABI = 1

# The header's constants, each in the order of its values.
BY = ("segment", "object")
BY_POINT = 2
BLOCKING = ("both", "none", "left", "right")


class Field(IntEnum):
    """What viscount_get can read."""

    HANDLES = 3
    SEGMENTS = 10
    OBJECTS = 11
    NAMES = 13
    HEIGHTS = 14
    BLOCKING = 15
    CRS = 16
    UNITS = 17
    METRES_PER_UNIT = 18
    BOUNDS = 19
    WARNINGS = 20
    MAIN_BOUNDS = 21
    END_HEIGHTS = 22
    GROUND = 23
    BY = 30
    TARGET_COUNT = 31
    TARGETS = 32
    MOVERS = 33
    KIND = 34
    PREPARED = 35
    SHAPE = 40
    PLACEMENT = 41
    XS = 42
    YS = 43
    CENTRES = 44
    OFFSETS = 50
    SEEN = 51
    ANGLES = 52
    POINT_OFFSETS = 53
    POINTS = 54
    LEGS = 56
    SIGHTINGS = 57
    LENGTH = 58
    CHOSEN = 59
    GAINS = 60
    MISSED = 61
    UNSEEN = 62
    PROOF = 63
    COLUMNS = 70
    WHOLE = 71
    VALUES = 72
    SHAPE_OFFSETS = 73
    SHAPES = 74


class Limits(ctypes.Structure):
    _fields_ = (("threads", c_int64), ("memory", c_int64), ("cancel", c_uint64))


class Observers(ctypes.Structure):
    _fields_ = (("points", c_void_p), ("count", c_int64), ("views", c_void_p), ("view_count", c_int64))


class SceneExtras(ctypes.Structure):
    _fields_ = (
        ("objects", c_void_p),
        ("object_count", c_int64),
        ("names", c_char_p),
        ("names_size", c_int64),
        ("heights", c_void_p),
        ("blocking", c_void_p),
        ("crs", c_char_p),
        ("units", c_int64),
        ("metres_per_unit", c_double),
    )


class Relief(ctypes.Structure):
    _fields_ = (
        ("end_heights", c_void_p),
        ("elevations", c_void_p),
        ("columns", c_int64),
        ("rows", c_int64),
        ("bounds", c_double * 4),
    )


LEG = np.dtype([("start", "f8"), ("end", "f8"), ("count", "i8")])
HIT = np.dtype([("at", "f8", 2), ("segment", "i8")])
SIGHTING = np.dtype([("start", "f8"), ("end", "f8"), ("target", "i8"), ("first_leg", "i8"), ("last_leg", "i8")])

# Each function's parameters, a letter for each.
_TYPES = {"h": c_uint64, "p": c_void_p, "i": c_int32, "l": c_int64, "d": c_double}
SIGNATURES = {
    "free": "h",
    "token_new": "p",
    "token_cancel": "h",
    "get": "hiplp",
    "scene_new": "plpp",
    "scene_read": "pplp",
    "scene_with_relief": "hpplp",
    "heights_read": "hplplp",
    "scene_generate": "piip",
    "scene_write": "hp",
    "visibility_new": "hiplplpp",
    "prepare": "hp",
    "live_new": "hpp",
    "live_set_blocking": "hipli",
    "live_set_movers": "hpl",
    "index_build": "hplpp",
    "index_save": "hp",
    "index_open": "ppp",
    "count": "hddpp",
    "visible": "hddpplp",
    "rays": "hplp",
    "lines_of_sight": "hplpp",
    "count_all": "hppp",
    "visible_all": "hppp",
    "isovist_all": "hppp",
    "estimate_all": "hpdpp",
    "cautions": "hipp",
    "measure_find": "hpp",
    "measure_all": "hippp",
    "exposure": "hpppl",
    "route": "hplpp",
    "cover_aimed": "hpidiipp",
    "table": "hpplppp",
    "picture_save": "hpppp",
    "grid_make": "hplpp",
    "visibility_points": "hplplp",
    "visibility_floor": "hhdp",
    "viewshed": "hhpdpplp",
    "map": "hhipppl",
    "map_save": "hhippp",
}

# By status. Any other is a RuntimeError.
_EXCEPTIONS = {1: ValueError, 4: ValueError, 5: ValueError, 6: FileNotFoundError, 7: OSError, 8: MemoryError}

_used_by: int | None = None


def require_unforked() -> None:
    """A forked child has none of the library's threads and may inherit a held lock, so this comes before both."""
    if _used_by not in (None, os.getpid()):
        raise RuntimeError(
            "Viscount cannot run in a process that was forked after using it; "
            'start workers with multiprocessing.get_context("spawn")'
        )


@cache
def _library() -> ctypes.CDLL:
    name = {"win32": "viscount.dll", "darwin": "libviscount.dylib"}.get(sys.platform, "libviscount.so")
    path = os.environ.get("VISCOUNT_LIBRARY") or str(Path(__file__).with_name(name))
    try:
        library = ctypes.CDLL(path)
    except OSError as error:
        raise OSError(
            f"cannot load Viscount's C library ({error}); install the package with pip, "
            "or name a built library in VISCOUNT_LIBRARY"
        ) from None
    if library.viscount_abi() != ABI:
        raise OSError(f"{path} has the interface {library.viscount_abi()}, and this package needs {ABI}")
    library.viscount_error.restype = c_char_p
    for function, letters in SIGNATURES.items():
        getattr(library, f"viscount_{function}").argtypes = [_TYPES[letter] for letter in letters]
    return library


def call(function: str, *arguments: object) -> None:
    """Calls viscount_<function> on this thread, without the GIL. Arrays, which must be contiguous, go by address."""
    global _used_by
    require_unforked()
    library = _library()
    _used_by = os.getpid()
    if status := getattr(library, f"viscount_{function}")(*map(_argument, arguments)):
        raise _EXCEPTIONS.get(status, RuntimeError)(in_python_terms(library.viscount_error().decode()))


def in_python_terms(message: str) -> str:
    """The library's options, such as default-height=H, as keywords. Users' text, which is in quotes, stays."""
    message = re.sub(r'"[^"]*"|\b[a-z]+(-[a-z]+)+=', lambda m: m[0].replace("-", "_") if m[1] else m[0], message)
    message = message.replace("add observers_crs=EPSG:4326", "give a GeoSeries with crs=4326")
    return message.replace(" from=", " format=")


def warn(message: str) -> None:
    """Issues a warning at the caller's line, however deep in the package it arose."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals["__name__"].partition(".")[0] == "viscount":
        level, frame = level + 1, frame.f_back
    warnings.warn(in_python_terms(message), stacklevel=level)


def _argument(value: object) -> object:
    if isinstance(value, np.ndarray):
        return address(value)
    return ctypes.byref(value) if isinstance(value, ctypes.Structure) else value


def address(array: Array | None) -> int | None:
    return None if array is None else array.ctypes.data


class Handle(c_uint64):
    """Freed with its last reference. A running call holds one, so no thread can free what another is using."""

    is_prepared = False
    """Whether a count is known to need nothing more built."""

    def __del__(self) -> None:
        if self.value and not sys.is_finalizing() and _used_by == os.getpid():
            call("free", self)

    @property
    def out(self) -> object:
        """The argument through which a call makes this handle."""
        return ctypes.byref(self)

    def get(self, field: Field, dtype: DTypeLike) -> Array:
        size = c_int64()
        call("get", self, field, None, 0, ctypes.byref(size))
        values = np.empty(size.value // np.dtype(dtype).itemsize, dtype)
        call("get", self, field, values, size, None)
        return values

    def number(self, field: Field) -> int:
        call("get", self, field, ctypes.byref(number := c_int64()), ctypes.sizeof(number), None)
        return number.value

    def text(self, field: Field) -> list[str]:
        return self.get(field, np.uint8).tobytes().decode().split("\0")[:-1]

    def issue_warnings(self) -> None:
        for message in self.text(Field.WARNINGS) if self.value else []:
            warn(message)

    def lists(self, offsets: Field, field: Field, dtype: DTypeLike) -> Array:
        """An array of arrays."""
        values, starts = self.get(field, dtype), self.get(offsets, np.int64).tolist()
        return np.fromiter((values[a:b] for a, b in pairwise(starts)), object, len(starts) - 1)

    def shapes(self) -> Array:
        import shapely

        return np.asarray(shapely.from_wkb([*map(bytes, self.lists(Field.SHAPE_OFFSETS, Field.SHAPES, np.uint8))]))

    def table(self) -> Array:
        """Records, with Shapely geometries in the field `geometry` if the rows have shapes."""
        names, are_whole = self.text(Field.COLUMNS), self.get(Field.WHOLE, np.bool_)
        values = self.get(Field.VALUES, np.float64).reshape(-1, len(names)).T
        columns = [
            column.astype(np.int64) if whole else column for column, whole in zip(values, are_whole, strict=True)
        ]
        if len(self.get(Field.SHAPE_OFFSETS, np.int64)) > 1:
            names, columns = [*names, "geometry"], [*columns, self.shapes()]
        return np.asarray(np.rec.fromarrays(columns, names=names))


def string(text: FilePath) -> bytes:
    encoded = os.fsencode(text)
    if b"\0" in encoded:
        raise ValueError(f"{text!r} holds a NUL character")
    return encoded


def options(values: Mapping[str, object]) -> tuple[object, int]:
    """Keyword arguments as the library's "name=value" strings, and their number."""
    strings = [
        string(f"{name.replace('_', '-')}={_text_of(value)}") for name, value in values.items() if value is not None
    ]
    return (c_char_p * len(strings))(*strings), len(strings)


def _text_of(value: object) -> str:
    if isinstance(value, tuple | list | np.ndarray):
        return ",".join(map(str, np.ravel(value).tolist()))
    return str(value).lower() if isinstance(value, bool) else str(value)


def constant(name: str, value: object, choices: tuple[str | None, ...]) -> int:
    if value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}")
    return choices.index(value)
