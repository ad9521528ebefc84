"""Times single calls in a loop: python loop.py SCENE OBSERVERS.csv. Each figure is the best of five rounds."""

import sys
import time
from collections.abc import Callable

import numpy as np

import viscount


def main(scene_path: str, observers_path: str) -> None:
    scene = viscount.read(scene_path)
    rows = np.loadtxt(observers_path, delimiter=",", skiprows=1, usecols=(0, 1), max_rows=4000)
    points = [(x, y) for x, y in rows.tolist()]
    targets = np.linspace(0, len(scene.walls) - 1, 1000).astype(int).tolist()
    calls: dict[str, Callable[[int], object]] = {
        "count": lambda i: scene.count(points[i]),
        "count, the same targets": lambda i: scene.count(points[i], targets=targets),
        "visible": lambda i: scene.visible(points[i]),
        "line_of_sight": lambda i: scene.line_of_sight(points[i], points[i - 1]),
        "count, other targets": lambda i: scene.count(points[i], targets=[i % len(scene.walls)]),
    }
    for name, call in calls.items():
        rounds = []
        for _ in range(5):
            start = time.perf_counter()
            for i in range(len(points)):
                call(i)
            rounds.append(time.perf_counter() - start)
        print(f"{name}: {min(rounds) / len(points) * 1e6:.0f} µs")


if __name__ == "__main__":
    main(*sys.argv[1:])
