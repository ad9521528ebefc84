"""Scenes, which never change, and the indexes that are built for them."""

import copy
import math
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal, Self, TypeAlias, Unpack

import numpy as np
from numpy.typing import ArrayLike

from viscount import _arrays, _geo, _ground, _heights, _native
from viscount._analyses import Analyses
from viscount._answers import Estimate
from viscount._ground import Ground
from viscount._interrupt import long_call
from viscount._native import Array, Field, FilePath, Handle, Limits, SceneExtras, address, call
from viscount._source import By, Options, PerObserver, Points, Units

Blocking: TypeAlias = Literal["both", "none", "left", "right"]
Kind: TypeAlias = Literal["sample", "lookup", "vsp", "regions", "relaxed"]


class Scene(Analyses):
    """Walls, which may be grouped into objects and have heights. What queries need is built by the first of them.

    Args:
        walls: (n, 4) floats: x1, y1, x2, y2.
        objects: (n,) integers from 0: each wall's object. By default each wall is one.
        heights: A number or (n,) floats, in the scene's unit or in metres for degrees; inf is a wall with no top.
            With the shape (n, 2), each top slopes from its first height to its second.
        blocking: For each wall, whose sight it blocks: "both", "none" (an open door), "left" or "right".
        crs: Anything that pyproj takes. It sets the units.
        units: "degrees" for longitude and latitude without a crs.
        metres_per_unit: The unit of a planar scene without a crs, by which the default eye of 1.6 m is converted.
        memory: The most bytes that may be built for the scene; past that a query raises MemoryError.
        ground: The keywords of Ground, such as terrain="dem.tif".
    """

    walls: Array
    objects: Array | None
    heights: Array | None
    metres_per_unit: float | None
    names: list[str] | None = None
    """Each object's name, for a scene that was read from a file."""
    _blocking: Array | None = None
    _height_field: str | None = None
    _ground: dict[str, Any] | bytes | None = None
    """The keywords for the ground. A scene that was read with one has None, and once pickled a file that holds it."""

    def __init__(
        self,
        walls: ArrayLike,
        objects: ArrayLike | None = None,
        heights: ArrayLike | None = None,
        *,
        blocking: Sequence[Blocking] | None = None,
        crs: Any = None,
        units: Units | None = None,
        metres_per_unit: float | None = None,
        memory: int | None = None,
        **ground: Unpack[Ground],
    ) -> None:
        self._ground = _ground.checked(ground)
        self.walls = _arrays.coordinates("walls", walls, 4)
        count = len(self.walls)
        self.objects = None if objects is None else _arrays.numbers("objects", objects)
        if self.objects is not None and len(self.objects) != count:
            raise ValueError(f"objects must have the shape ({count},), not {self.objects.shape}")
        if heights is not None and np.shape(heights) == (count, 2):
            self.heights = np.column_stack(
                [_arrays.column("heights", h, count) for h in _arrays.floats("heights", heights).T]
            )
        else:
            self.heights = None if heights is None else np.full(count, _arrays.column("heights", heights, count))
        if blocking is not None:
            self._blocking = np.array([_native.constant("blocking", b, _native.BLOCKING) for b in blocking], np.uint8)
            if len(self._blocking) != count:
                raise ValueError(f"blocking must have the shape ({count},), not {self._blocking.shape}")

        if crs is not None:
            import pyproj

            crs = pyproj.CRS(crs)
        self.crs = crs
        is_in_degrees, unit = _geo.units_of(crs)
        if units is not None:
            is_in_degrees = bool(_native.constant("units", units, ("planar", "degrees")))
        self.units = "degrees" if is_in_degrees else "planar"
        self.metres_per_unit = 1.0 if is_in_degrees else unit if metres_per_unit is None else metres_per_unit
        if self.metres_per_unit is not None and not 0 < self.metres_per_unit < math.inf:
            raise ValueError(f"metres_per_unit must be above 0, not {metres_per_unit}")
        if is_in_degrees and (abs(self.walls) > (360, 90, 360, 90)).any():
            raise ValueError("the coordinates cannot be degrees, as x passes ±360 or y passes ±90; check the crs")
        self._memory = _arrays.integer("memory", memory, most=_arrays.MAX_INT64)
        self._start()

    @classmethod
    def from_geodataframe(
        cls,
        frame: Any,
        heights: str | ArrayLike | None = None,
        *,
        levels: str | ArrayLike | None = None,
        level_height: float | str | None = None,
        default_height: float | str | None = None,
        **options: Any,
    ) -> Self:
        """The scene of a GeoDataFrame or GeoSeries of lines and polygons, in which row i is object i.

        `heights` and `levels` are each a column's name, a number, or one for each row. They are read as the tool reads
        a file's, with its level_height and default_height. Other options are those of Scene().
        """
        if not _geo.is_frame(frame):
            raise TypeError(f"expected a GeoDataFrame or a GeoSeries, not {type(frame).__name__}")
        walls, rows = _geo.segments_of("buildings", frame.geometry, frame.index)
        options, tops = {"crs": frame.crs, **options}, None
        if any(given is not None for given in (heights, levels, default_height)):
            reading: dict[str, object] = {"level_height": level_height, "default_height": default_height}
            used = np.bincount(rows, minlength=len(frame)) > 0
            units = {name: options.get(name) for name in ("crs", "units", "metres_per_unit")}
            tops = _heights.of_rows(frame, heights, levels, reading, cls(walls[:1], **units))
            _arrays.refuse("heights", np.isnan(tops) & used, "is NaN or missing; give default_height=", frame.index)
        scene = cls(walls, rows, None if tops is None else tops[rows], **options)
        scene._height_field = heights if isinstance(heights, str) else None
        scene.labels = frame.index
        return scene

    @classmethod
    def _held_by(cls, handle: Handle, memory: int) -> Self:
        """The scene of a handle of any kind."""
        scene = cls.__new__(cls)
        scene.walls = handle.get(Field.SEGMENTS, np.float64).reshape(-1, 4)
        scene.objects = handle.get(Field.OBJECTS, np.int32)
        scene.names = handle.text(Field.NAMES)
        heights, ends = handle.get(Field.HEIGHTS, np.float64), handle.get(Field.END_HEIGHTS, np.float64)
        scene.heights = np.column_stack([heights, ends]) if ends.size else heights if heights.size else None
        scene._ground = None if handle.number(Field.GROUND) else {}
        blocking = handle.get(Field.BLOCKING, np.uint8)
        scene._blocking = blocking if blocking.any() else None
        scene.units = "degrees" if handle.number(Field.UNITS) else "planar"
        scene.crs = next(iter(handle.text(Field.CRS)), "EPSG:4326" if scene.units == "degrees" else None)
        scene.metres_per_unit = handle.get(Field.METRES_PER_UNIT, np.float64).item() or None
        scene._memory = memory
        scene._start()
        return scene

    def _start(self) -> None:
        super()._start()
        self._size = len(self.walls)
        self._estimator: tuple[object, Index] | None = None
        for array in (self.walls, self.objects, self.heights):
            if array is not None:
                array.flags.writeable = False

    def __getstate__(self) -> dict[str, Any]:
        state = super().__getstate__() | {"_estimator": None}
        if self._ground is None:
            # An index file holds a whole scene, and one with heights costs nothing to build.
            index = Handle()
            long_call("index_build", self._root(), None, 0, None, index.out)
            state["_ground"] = _bytes_of(index)
        return state

    def __copy__(self) -> Self:
        other = type(self).__new__(type(self))
        other.__setstate__(super().__getstate__())
        if self._ground is None:
            other._require_open()["scene"] = self._scene()
        return other

    def __repr__(self) -> str:
        return f"<viscount.Scene of {self._size} segments{'' if self.heights is None else ' with heights'}>"

    def close(self) -> None:
        super().close()
        self._estimator = None

    def ground_at(self, points: Points) -> PerObserver:
        """The elevation of the ground under each point."""
        batch = self._batch(points, {})
        return batch.answer(self._table("ground", batch.point_array, {})["elevation"], "ground")

    def save(self, path: FilePath) -> None:
        """Writes the scene as .csv, .geojson or .wkt."""
        long_call("scene_write", self._scene(), _native.string(path))

    def build_index(
        self,
        kind: Kind = "sample",
        *,
        by: By = "segment",
        targets: ArrayLike | None = None,
        threads: int | None = None,
        **options: object,
    ) -> "Index":
        """Builds an index. The options are those of the tool's index command, such as error=0.05 or size=10**8."""
        question: Any = {"by": by, "targets": targets, "rule": options.pop("rule", None)}
        limits, visibility, index = Limits(_arrays.integer("threads", threads)), self._asking(question), Handle()
        long_call("index_build", visibility, *_native.options({"kind": kind, **options}), limits, index.out)
        return Index(index, self._shared())

    def estimate(
        self,
        observers: Points,
        *,
        error: float | None = None,
        confidence: float | None = None,
        seed: int | None = None,
        threshold: float | None = None,
        **options: Unpack[Options],
    ) -> PerObserver:
        """As Index.estimate, from a sample index that is built here and kept until another is asked for."""
        by, targets = options.pop("by", "segment"), options.pop("targets", None)
        listed = None if targets is None else _arrays.numbers("targets", targets).tobytes()
        sample: Any = {"error": error, "confidence": confidence, "seed": seed, "rule": options.pop("rule", None)}
        if (kept := self._estimator) is None or kept[0] != (by, listed, sample):
            index = self.build_index(by=by, targets=targets, threads=options.get("threads"), **sample)
            kept = self._estimator = ((by, listed, sample), index)
        return kept[1].estimate(observers, threshold=threshold, **options)

    def _shared(self) -> Self:
        """A copy that shares what is built, and stays open when this one is closed."""
        with self._open() as handles:
            self._root()
            shared = copy.copy(self)
            shared._require_open().update(handles)
        return shared

    def _scene(self) -> Handle:
        with self._open() as handles:
            if "scene" not in handles and isinstance(self._ground, bytes):
                with _file_of(self._ground) as path:
                    long_call("scene_read", _native.string(path), None, 0, (scene := Handle()).out)
                handles["scene"] = scene
            elif "scene" not in handles:
                starts = self.heights if self.heights is None or self.heights.ndim == 1 else self.heights[:, 0].copy()
                names = "".join(f"{name}\0" for name in self.names or ()).encode()
                crs = _geo.name_of(self.crs)
                extras = SceneExtras(
                    objects=address(self.objects),
                    object_count=len(self.names or () if self.labels is None else self.labels),
                    names=names,
                    names_size=len(names),
                    heights=address(starts),
                    blocking=address(self._blocking),
                    crs=crs and crs.encode(),
                    units=self.units == "degrees",
                    metres_per_unit=self.metres_per_unit or 0,
                )
                scene = Handle()
                call("scene_new", self.walls, self._size, extras, scene.out)
                ground = self._ground if isinstance(self._ground, dict) else {}
                handles["scene"] = _ground.lift(scene, self.heights, ground)
                if not self._is_quiet:
                    handles["scene"].issue_warnings()
            return handles["scene"]

    def _make(self) -> Handle:
        if self._height_field is not None and self.metres_per_unit not in (None, 1):
            # Any height will do to bring out the warning that bare ones are in the plan's unit.
            _heights.read(np.array([["1", ""]]), {"heights": self._height_field}, self)
        visibility = Handle()
        call("visibility_new", self._scene(), 0, None, 0, None, 0, Limits(0, self._memory), visibility.out)
        return visibility


class Index(Analyses):
    """Answers all that its scene does, for the targets that it was built for, and faster where its kind helps.

    Made by Scene.build_index and open_index.
    """

    def __init__(self, handle: Handle, scene: Scene) -> None:
        self.kind = handle.text(Field.KIND)[0]
        self.by = _native.BY[handle.number(Field.BY)]
        self.scene, self.crs, self.units, self.labels = scene, scene.crs, scene.units, scene.labels
        self._size = scene._size
        self._start()
        self._opened: Handle | None = handle
        self._root()

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {"_opened": None, "_file": _bytes_of(self._asking({}))}

    def close(self) -> None:
        super().close()
        self.scene.close()

    def save(self, path: FilePath) -> None:
        """Writes a file that holds the scene too, for open_index and the tool."""
        long_call("index_save", self._asking({}), _native.string(path))

    def estimate(self, observers: Points, *, threshold: float | None = None, **options: Unpack[Options]) -> PerObserver:
        """The share of the targets that each observer sees, with an interval: an Estimate, or a DataFrame of its parts.

        With a threshold, a sample is tested only until the interval lies on one side of it.
        """
        batch, source, limits = self._begin(observers, options)
        ratios = np.empty((batch.count, len(Estimate._fields)))
        bar = math.nan if threshold is None else float(threshold)
        self._run("estimate_all", source, batch.count, batch, bar, limits, ratios)
        if batch.labels is None:
            return Estimate(*(ratios[0].tolist() if batch.is_single else ratios.T))

        import pandas

        return pandas.DataFrame(ratios, batch.labels, list(Estimate._fields))

    def cells(self) -> Array:
        """Records (low, high, segment, piece, geometry): the cells of a vsp, relaxed or regions index."""
        return self._table("cells", [], {})

    def _scene(self) -> Handle:
        return self.scene._scene()

    def _asking(self, options: Options) -> Handle:
        if options.get("points") is not None:
            return self.scene._asking(options)
        if options.get("by", self.by) != self.by or options.get("targets") is not None:
            raise ValueError(f"the index answers by {self.by}, for the targets that it was built for; build another")
        if options.get("rule") or options.get("engine"):
            raise ValueError("an index takes no rule and no engine; ask its scene")
        return self._root()

    def _make(self) -> Handle:
        handle, self._opened = self._opened, None
        if handle is None:
            with _file_of(vars(self)["_file"]) as path:
                handle = _open(path, self.scene._memory)
            del vars(self)["_file"]
        return handle


def _bytes_of(index: Handle) -> bytes:
    with _file_of(b"") as path:
        long_call("index_save", index, _native.string(path))
        return path.read_bytes()


@contextmanager
def _file_of(contents: bytes) -> Iterator[Path]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        (path := Path(folder, "index")).write_bytes(contents)
        yield path


def _open(path: FilePath, memory: int) -> Handle:
    index = Handle()
    long_call("index_open", _native.string(path), Limits(0, memory), index.out)
    return index


def open_index(path: FilePath, *, memory: int | None = None) -> Index:
    """Opens an index that Index.save or the tool wrote."""
    most = _arrays.integer("memory", memory, most=_arrays.MAX_INT64)
    index = _open(path, most)
    scene = Scene._held_by(index, most)
    if scene._ground is None:
        scene._ground = Path(path).read_bytes()
    return Index(index, scene)


def read(path: FilePath, *, format: str | None = None, memory: int | None = None, **options: object) -> Scene:
    """Reads a scene in any format of the tool, and issues its warnings as Python's.

    `format` is the tool's --from. The other options are named as its own: layer, id, crs, units, doors, one_way,
    scene_unit, clip, canopies, hatches, snap, heights, levels, level_height, default_height, heights_from_z, lod, and
    those of Ground.
    """
    most = _arrays.integer("memory", memory, most=_arrays.MAX_INT64)
    handle = Handle()
    long_call("scene_read", _native.string(path), *_native.options({"from": format, **options}), handle.out)
    return _taken_over(handle, most)


def generate(kind: Literal["a", "b", "c", "quartic"], segments: int = 10_000, seed: int = 1) -> Scene:
    """One of the random scenes of the paper Planar Visibility Counting."""
    handle, size = Handle(), _arrays.integer("segments", segments, least=0)
    long_call("scene_generate", _native.string(kind), size, _arrays.integer("seed", seed, least=0), handle.out)
    return _taken_over(handle, 0)


def _taken_over(handle: Handle, memory: int) -> Scene:
    handle.issue_warnings()
    scene = Scene._held_by(handle, memory)
    scene._require_open()["scene"] = handle
    return scene
