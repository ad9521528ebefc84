"""Scenes that change with no rebuild."""

import copy
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from viscount import _arrays, _native
from viscount._analyses import Analyses
from viscount._interrupt import long_call
from viscount._native import Array, Field, Handle, Limits, call
from viscount._scene import Blocking, Scene
from viscount._source import By


class LiveScene(Analyses):
    """A flat scene whose walls can be switched, and among which others move. It shares what its scene has built."""

    def __init__(self, scene: Scene) -> None:
        if not isinstance(scene, Scene):
            raise TypeError(f"expected a Scene, not {type(scene).__name__}")
        self._built = scene._shared()
        self.crs, self.units, self._size = scene.crs, scene.units, scene._size
        self._unpickled: tuple[Array, Array] | None = None
        self._start()
        self._root()

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {"_built": copy.copy(self._built), "_unpickled": self._changes()}

    def close(self) -> None:
        super().close()
        self._built.close()

    def set_blocking(self, numbers: ArrayLike, blocking: Blocking, *, by: By = "segment") -> None:
        """Sets whose sight some segments, or objects, block. Left and right are of a segment's direction."""
        kind, value = _native.constant("by", by, _native.BY), _native.constant("blocking", blocking, _native.BLOCKING)
        switched = _arrays.numbers("numbers", numbers)
        call("live_set_blocking", self._root(), kind, switched, len(switched), value)

    def set_movers(self, walls: ArrayLike) -> None:
        """Replaces the movers by (k, 4) floats. Each is a target, numbered after the scene's segments or objects."""
        movers = _arrays.coordinates("movers", walls, 4)
        call("live_set_movers", self._root(), movers, len(movers))

    def _changes(self) -> tuple[Array, Array] | None:
        """Each segment's blocking, and the movers."""
        with self._open() as handles:
            if (live := handles.get("source")) is None:
                return self._unpickled
            return live.get(Field.BLOCKING, np.uint8), live.get(Field.MOVERS, np.float64).reshape(-1, 4)

    def _scene(self) -> Handle:
        return self._built._scene()

    def _make(self) -> Handle:
        live = Handle()
        long_call("live_new", self._built._root(), Limits(), live.out)
        if self._unpickled:
            blocking, movers = self._unpickled
            for value in range(len(_native.BLOCKING)):
                segments = np.flatnonzero(blocking == value).astype(np.int32)
                call("live_set_blocking", live, _native.BY.index("segment"), segments, len(segments), value)
            call("live_set_movers", live, movers, len(movers))
        return live
