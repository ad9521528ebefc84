"""viscount.dask on a real scheduler, with two worker processes on loopback."""

import os

import dask_geopandas
import geopandas
import numpy as np
import psutil
import pytest
import shapely
from distributed import Client, LocalCluster, SchedulerPlugin
from test_dask import check, parted, people, town

import viscount.dask


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    options = {
        "host": "127.0.0.1",
        "dashboard_address": None,
        "scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        "local_directory": tmp_path_factory.mktemp("workers"),
    }
    with LocalCluster(n_workers=2, threads_per_worker=1, memory_limit="1GB", **options) as cluster:
        yield cluster


@pytest.fixture
def client(cluster):
    with Client(cluster) as client:
        client.wait_for_workers(2, timeout=120)
        yield client


class Killer(SchedulerPlugin):
    """Kills the worker that is the first to finish a task of some kind, and so loses all that it holds."""

    def __init__(self, kind, processes):
        self.kind, self.processes, self.killed = kind, processes, None

    def transition(self, key, start, finish, *args, worker=None, **kwargs):
        if not self.killed and (start, finish) == ("processing", "memory") and self.kind in str(key):
            self.killed = worker
            psutil.Process(self.processes[worker]).kill()


@pytest.mark.parametrize(("kind", "moment"), [("count", "route_segments"), ("exposure", "answer_tiles")])
def test_the_answer_is_the_same_when_a_worker_is_killed_midway(cluster, client, tmp_path, kind, moment):
    buildings, observers = town(), people()
    parted(buildings, 6).to_parquet(tmp_path)
    killer = Killer(moment, client.run(os.getpid))
    cluster.scheduler.add_plugin(killer, name=moment)

    given = dask_geopandas.read_parquet(tmp_path), parted(observers, 3)
    check(kind, buildings, observers, given=given, range="far", by="object", heights="height")

    assert killer.killed in killer.processes
    assert killer.killed not in client.nthreads()


@pytest.mark.parametrize("reach", [None, 40])
def test_frames_may_be_persisted_or_shuffled(client, reach):
    buildings, observers = town(), people()
    given = parted(buildings.reset_index(), 3).spatial_shuffle(npartitions=4), parted(observers, 3).persist()
    check("count", buildings, observers, given=given, heights="height", range=reach)


def test_a_whole_scene_is_refused_by_the_workers_memory(client, tmp_path):
    coast = shapely.linestrings(np.arange(1_300_001), np.arange(1_300_001) % 2)
    geopandas.GeoDataFrame(geometry=[coast], crs=2154).to_parquet(tmp_path / "coast.parquet")
    with pytest.raises(MemoryError, match=r"the whole scene has about 1,300,000 segments.* one has 1,000 MB"):
        viscount.dask.count(dask_geopandas.read_parquet(tmp_path), people()).compute()
