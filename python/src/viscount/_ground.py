"""What a scene's walls and eyes stand on."""

import os
from collections.abc import Mapping
from typing import Any, Literal, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from viscount import _arrays, _native
from viscount._interrupt import long_call
from viscount._native import Array, FilePath, Handle, Relief, address


class Ground(TypedDict, total=False):
    """The keywords for the ground, which mean what the tool's options do."""

    terrain: FilePath | ArrayLike | None
    """A GeoTIFF, an Esri ASCII grid or an .hgt tile; or elevations in rows from the north, with NaN for a void."""
    terrain_bounds: ArrayLike | None
    """Min x, min y, max x, max y: the outer sides of such an array, or what to read of a file beyond the scene."""
    ground: float | str | None
    """The elevation of level ground."""
    absolute: Literal["heights", "eyes", "both"] | None
    """What is given as elevations, and not measured from the ground."""
    flat_earth: bool | None
    refraction: float | None


def checked(ground: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords that are given, in a form that stays as it is and means the same in another process."""
    if unknown := ground.keys() - Ground.__optional_keys__:
        raise TypeError(f"unknown option {min(unknown)!r}")
    given = {name: value for name, value in ground.items() if value is not None and value is not False}
    if "terrain_bounds" in given:
        given["terrain_bounds"] = _arrays.coordinates("terrain_bounds", [given["terrain_bounds"]], 4)[0].tolist()
    if isinstance(terrain := given.get("terrain"), str | os.PathLike):
        given["terrain"] = os.path.abspath(terrain)
    elif terrain is not None:
        given["terrain"] = _arrays.floats("terrain", terrain)
        if given["terrain"].ndim != 2 or "terrain_bounds" not in given:
            raise ValueError("terrain must be a path, or rows of elevations with terrain_bounds=(x0, y0, x1, y1)")
    return given


def lift(scene: Handle, heights: Array | None, ground: Mapping[str, Any]) -> Handle:
    """A scene that has the first column of some heights, with their second column too and on the ground."""
    ends = np.ascontiguousarray(heights[:, 1]) if heights is not None and heights.ndim == 2 else None
    if ends is None and not ground:
        return scene
    relief, options, lifted = Relief(address(ends)), dict(ground), Handle()
    if isinstance(options.get("terrain"), np.ndarray):
        relief.elevations, (relief.rows, relief.columns) = address(ground["terrain"]), options.pop("terrain").shape
        relief.bounds[:] = options.pop("terrain_bounds")
    long_call("scene_with_relief", scene, relief, *_native.options(options), lifted.out)
    return lifted
