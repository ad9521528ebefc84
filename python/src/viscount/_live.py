"""Scenes that change with no rebuild."""

import copy
from typing import Any, Literal, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from viscount import _arrays, _native
from viscount._batch import Batch
from viscount._interrupt import long_call
from viscount._native import Array, Field, Handle, Limits, call
from viscount._scene import Scene
from viscount._source import By, Options, Source

Blocking: TypeAlias = Literal["both", "none", "left", "right"]

# With its mesh built, a live scene answers this many observers too soon to need interrupting.
_FEW = 16


class LiveScene(Source):
    """A flat scene whose walls can be switched, and among which others move. It shares what its scene has built."""

    def __init__(self, scene: Scene) -> None:
        if not isinstance(scene, Scene):
            raise TypeError(f"expected a Scene, not {type(scene).__name__}")
        if scene.heights is not None:
            raise ValueError("a live scene is flat; make its scene without heights")
        self._scene = scene._shared()
        self.crs, self.units, self._size = scene.crs, scene.units, scene._size
        self._unpickled: tuple[Array, Array] | None = None
        self._start()
        self._asking({})

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {"_scene": copy.copy(self._scene), "_unpickled": self._changes()}

    def close(self) -> None:
        super().close()
        self._scene.close()

    def set_blocking(self, numbers: ArrayLike, blocking: Blocking, *, by: By = "segment") -> None:
        """Sets whose sight some segments, or objects, block. Left and right are of a segment's direction."""
        kind, value = _native.constant("by", by, _native.BY), _native.constant("blocking", blocking, _native.BLOCKING)
        switched = _arrays.numbers("numbers", numbers)
        self._change("live_set_blocking", kind, switched, len(switched), value)

    def set_movers(self, walls: ArrayLike) -> None:
        """Replaces the movers by (k, 4) floats. Each is a target, numbered after the scene's segments or objects."""
        movers = _arrays.coordinates("movers", walls, 4)
        self._change("live_set_movers", movers, len(movers))

    def _change(self, function: str, *arguments: Any) -> None:
        with self._open() as handles:
            self._asking({})
            for live in handles.values():
                call(function, live, *arguments)

    def _changes(self) -> tuple[Array, Array] | None:
        """Each segment's blocking, and the movers."""
        with self._open() as handles:
            if (live := next(iter(handles.values()), None)) is None:
                return self._unpickled
            return live.get(Field.BLOCKING, np.uint8), live.get(Field.MOVERS, np.float64).reshape(-1, 4)

    def _asking(self, options: Options) -> Handle:
        """The library's live scenes count either segments or objects, so there may be two, kept alike."""
        if options.get("targets") is not None:
            raise ValueError("a live scene takes no targets; pick among those that visible() gives")
        by = options.get("by", "segment")
        with self._open() as handles:
            if by not in handles:
                live = Handle()
                long_call("live_new", self._scene._asking({"by": by}), Limits(), live.out)
                if changes := self._changes():
                    blocking, movers = changes
                    for value in range(len(_native.BLOCKING)):
                        segments = np.flatnonzero(blocking == value).astype(np.int32)
                        call("live_set_blocking", live, _native.BY.index("segment"), segments, len(segments), value)
                    call("live_set_movers", live, movers, len(movers))
                handles[by] = live
            return handles[by]

    def _is_brief(self, batch: Batch) -> bool:
        return bool(batch.count <= _FEW)
