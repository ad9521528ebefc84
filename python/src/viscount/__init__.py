"""Exact visibility in 2D scenes of walls: what is seen from a point, and how much.

The geometry is done by Viscount's C library, which is inside the package. docs/python.md is the manual.
"""

from viscount._answers import Cover, Estimate, Floor, Hit, Map, Route
from viscount._ground import Ground
from viscount._live import LiveScene
from viscount._scene import Index, Scene, generate, open_index, read
from viscount._source import Options

__all__ = [
    "Cover",
    "Estimate",
    "Floor",
    "Ground",
    "Hit",
    "Index",
    "LiveScene",
    "Map",
    "Options",
    "Route",
    "Scene",
    "generate",
    "open_index",
    "read",
]
