"""Times viscount.dask on a generated country in partitioned GeoParquet, with one worker and with two.

Prints the tables of docs/dask.md. The workers are processes on this machine, each with one thread and 1 GB.
"""

import argparse
import math
import os
import resource
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import dask_geopandas
import geopandas
import numpy as np
import pandas
import shapely
from distributed import Client, LocalCluster

import viscount
import viscount.dask

# A district is one file: a square of buildings on a lattice. Districts adjoin, so sight crosses from file to file.
SIDE = 224
SPACINGS = (22, 30, 45, 30, 90, 22)
OUTLINE = np.array([(-7, -6), (7, -6), (7, 0), (1, 0), (1, 6), (-7, 6)])
RANGE = 300

# The assumptions of the estimate.
COUNTRY_BUILDINGS = 50_000_000
COUNTRY_SEGMENTS_EACH = 8
COUNTRY_WORKERS = 64
COUNTRY_EFFICIENCY = 0.6
DOLLARS_A_WORKER_HOUR = 0.05


class Run(NamedTuple):
    counts: pandas.Series
    seconds: float
    cpu_seconds: float
    peak_bytes: int


def write_district(folder: Path, number: int, columns: int, every: int) -> None:
    """Writes L-shaped buildings, each turned and moved at random, and an observer beside one in `every`."""
    random = np.random.default_rng(number)
    edges = SIDE * np.cumsum([0, *np.resize(SPACINGS, number + 1)])
    places = np.array(divmod(number, columns))
    spacings = np.resize(SPACINGS, number + 1)[places]
    centres = edges[places] + np.indices((SIDE, SIDE)).reshape(2, -1).T * spacings + (200_000, 6_200_000)

    turns = np.exp(1j * random.uniform(0, math.tau, (len(centres), 1)))
    corners = (OUTLINE @ (1, 1j)) * turns + ((centres + random.uniform(-1.5, 1.5, centres.shape)) @ (1, 1j))[:, None]
    labels = pandas.Index(number * SIDE**2 + np.arange(SIDE**2), name="id")
    for name, shapes, step in (
        ("buildings", shapely.polygons(np.stack([corners.real, corners.imag], axis=-1)), 1),
        ("observers", shapely.points(centres + spacings / 2), every),
    ):
        (folder / name).mkdir(exist_ok=True)
        frame = geopandas.GeoDataFrame(index=labels[::step], geometry=shapes[::step], crs=2154)
        frame.to_parquet(folder / name / f"part.{number}.parquet")


def usage() -> tuple[float, int]:
    """This process's seconds of CPU so far, and the most bytes that it has had in memory."""
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return time.process_time(), peak * (1 if sys.platform == "darwin" else 1024)


def run(folder: Path, workers: int) -> Run:
    cluster = LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        memory_limit="1GB",
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=folder,
    )
    with cluster, Client(cluster) as client:
        processes, before, start = client.run(os.getpid), client.run(usage), time.perf_counter()
        buildings, observers = (dask_geopandas.read_parquet(folder / name) for name in ("buildings", "observers"))
        counts = viscount.dask.count(buildings, observers, range=RANGE, by="object").compute()
        seconds, after = time.perf_counter() - start, client.run(usage)
        if client.run(os.getpid) != processes:
            sys.exit("A worker was restarted, so the run did not fit its memory.")
    cpu_seconds = sum(after[worker][0] - before[worker][0] for worker in after)
    return Run(counts, seconds, cpu_seconds, max(peak for _, peak in after.values()))


def check_first_district(folder: Path, columns: int, counts: pandas.Series) -> None:
    """Compares the first district's counts with those of one Scene, made of it and its neighbours."""
    paths = (folder / f"buildings/part.{number}.parquet" for number in sorted({0, 1, columns, columns + 1}))
    buildings = pandas.concat(geopandas.read_parquet(path) for path in paths if path.exists())
    observers = geopandas.read_parquet(folder / "observers/part.0.parquet")
    expected = viscount.Scene.from_geodataframe(buildings).count(observers, range=RANGE, by="object")
    if not counts[observers.index].equals(expected):
        sys.exit("The counts differ from those of one Scene.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--columns", type=int, default=6, help="districts along each side of the country (6)")
    parser.add_argument("--every", type=int, default=10, help="buildings for each observer (10)")
    options = parser.parse_args()
    buildings = (options.columns * SIDE) ** 2
    segments = buildings * len(OUTLINE)

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for number in range(options.columns**2):
            write_district(folder, number, options.columns, options.every)
        one, two = run(folder, 1), run(folder, 2)
        _, client_peak = usage()
        if not one.counts.equals(two.counts):
            sys.exit("One worker and two disagree.")
        check_first_district(folder, options.columns, two.counts)

    print(f"{buildings:,} buildings, {segments:,} segments, {len(one.counts):,} observers")
    print(f"An observer sees {one.counts.mean():.0f} buildings. Client and scheduler: {client_peak / 1e6:.0f} MB.\n")
    print("| workers | seconds | workers' CPU seconds | peak of a worker, MB | speed-up |\n|---:|---:|---:|---:|---:|")
    for workers, (_, seconds, cpu_seconds, peak) in enumerate((one, two), 1):
        print(f"| {workers} | {seconds:.0f} | {cpu_seconds:.0f} | {peak / 1e6:.0f} | {one.seconds / seconds:.2f} |")

    scale = COUNTRY_BUILDINGS * COUNTRY_SEGMENTS_EACH / segments
    hours = one.seconds * scale / 3600
    paid = hours / COUNTRY_EFFICIENCY
    print("\n| | from | estimate |\n|---|---|---:|")
    print(f"| one worker | its seconds above, times {scale:.1f} | {hours * 60:.0f} min |")
    print(
        f"| {COUNTRY_WORKERS} workers | that, over {COUNTRY_WORKERS} and over {COUNTRY_EFFICIENCY} "
        f"| {paid * 60 / COUNTRY_WORKERS:.1f} min |"
    )
    print(f"| their cost | that, times {COUNTRY_WORKERS} and the price | ${paid * DOLLARS_A_WORKER_HOUR:.2f} |")


if __name__ == "__main__":
    main()
