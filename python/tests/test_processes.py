"""Threads, signals, pickles and other processes."""

import os
import pickle
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import viscount

AT = (1, 3)

PREAMBLE = """
import multiprocessing, os, signal, sys, threading
import numpy as np
import viscount
scene = viscount.Scene([[1, -1, 1, 1], [2, -1, 2, 1]])
"""


def output_of(program, **environment):
    """Runs a program in a process that has not used the library. The timeout turns a hang into a failure."""
    command = [sys.executable, "-c", PREAMBLE + program]
    finished = subprocess.run(command, capture_output=True, text=True, timeout=120, env=os.environ | environment)
    assert finished.returncode == 0, finished.stderr
    return finished.stdout.strip()


def copied(value):
    return pickle.loads(pickle.dumps(value))


@pytest.mark.parametrize("crs", [4326, 3857])
def test_a_pickled_scene_keeps_its_heights_units_and_labels(district, tmp_path, crs):
    district = district.to_crs(crs)
    district.to_file(path := tmp_path / "district.gpkg")
    points = district.representative_point()
    made, read = viscount.Scene.from_geodataframe(district, "height"), viscount.read(path, heights="height", id="name")
    for scene in (made, read):
        assert copied(scene).sky(points, range=40).equals(scene.sky(points, range=40))
    assert copied(made).exposure(points, by="object").equals(made.exposure(points, by="object"))
    assert copied(read).names == district.index.tolist()


@pytest.mark.filterwarnings("ignore:.*keep.json")
def test_a_pickled_game_map_keeps_its_one_way_walls(samples):
    scene = viscount.read(samples / "keep.json")
    again, solid = (each.map(width=20).values.tolist() for each in (copied(scene), viscount.Scene(scene.walls)))
    assert again == scene.map(width=20).values.tolist() != solid


def test_a_pickled_live_scene_keeps_its_changes(room):
    live = viscount.LiveScene(room)
    live.set_blocking([4], "none")
    live.set_movers([[0.5, 0, 0.5, 6]])
    assert copied(copied(live)).visible(AT).tolist() == live.visible(AT).tolist() != room.visible(AT).tolist()


def test_a_pickled_index_keeps_its_kind(room):
    index = copied(copied(room.build_index("vsp", by="object")))
    assert (index.kind, index.count(AT), index.estimate(AT).ratio) == ("vsp", 2, 2 / 3)


@pytest.mark.parametrize(("method", "is_used_first"), [("spawn", True), ("forkserver", True), ("fork", False)])
def test_a_pool_answers(method, is_used_first):
    program = f"""
if {is_used_first}:
    scene.count((0, 0))
with multiprocessing.get_context({method!r}).Pool(2) as pool:
    print(pool.map(scene.count, [(0, 0), (1.5, 0)]))
"""
    assert output_of(program) == "[1, 2]"


@pytest.mark.parametrize("source", ["scene", "viscount.LiveScene(scene)", "scene.build_index()"])
def test_a_fork_after_use_is_an_error_and_no_hang(source):
    program = f"""
source = {source}
source.count(np.zeros((20_000, 2)))
with multiprocessing.get_context("fork").Pool(1) as pool:
    try:
        pool.map(source.count, [(0, 0)])
    except RuntimeError as error:
        print(error, source.count((0, 0)))
"""
    assert output_of(program).endswith('get_context("spawn") 1')


@pytest.mark.parametrize("question", ["count(points)", "exposure(points)", "map(width=3000)"])
def test_ctrl_c_stops_a_long_call(question):
    # The call would take far longer than the timeout. The timer's thread can only run if the call releases the GIL.
    program = f"""
signal.signal(signal.SIGINT, signal.default_int_handler)
random = np.random.default_rng(1)
starts, points = random.random((50_000, 2)), random.random((1_000_000, 2))
dust = viscount.Scene(np.hstack([starts, starts + 1e-6]))
scene.count(points[:20_000])
worker, = (thread for thread in threading.enumerate() if thread.name == "viscount")
threading.Timer(1, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    dust.{question}
except KeyboardInterrupt:
    worker.join()
    print(dust.count((0.5, 0.5)) > 0)
"""
    assert output_of(program) == "True"


def test_closing_while_threads_query_gives_answers_and_then_errors(room):
    points, started = np.tile(AT, (5000, 1)), threading.Barrier(4)

    def query():
        room.count(points)
        started.wait(60)
        while (room.count(points) == 4).all():
            pass

    with ThreadPoolExecutor(3) as pool:
        queries = [pool.submit(query) for _ in range(3)]
        started.wait(60)
        room.close()
    assert [str(each.exception()) for each in queries] == ["the Scene is closed"] * 3


def test_no_handle_outlives_its_scene():
    program = """
from viscount._native import Field, Handle
points = np.zeros((20_000, 2))
for question in (scene.visible, scene.estimate, scene.cover, viscount.LiveScene(scene).count):
    question(points, by="object")
del question
scene.map(width=5, targets=[0])
assert Handle().number(Field.HANDLES) > 0
scene.close()
scene = viscount.Scene(scene.walls)
scene.count(points)
scene.close()
# The worker may still be dropping its last job.
while Handle().number(Field.HANDLES):
    pass
print("none")
"""
    assert output_of(program) == "none"


def test_arrays_need_only_numpy():
    program = """
scene.count([[0, 0]]), scene.visible((0, 0)), scene.estimate((0, 0)), scene.route([[0, 0], [0, 1]]), scene.map(width=2)
print({"pandas", "shapely", "geopandas", "pyproj", "dask"} & sys.modules.keys())
"""
    assert output_of(program) == "set()"


def test_a_missing_library_says_what_to_do(tmp_path):
    program = """
try:
    scene.count((0, 0))
except OSError as error:
    print(error)
"""
    assert "VISCOUNT_LIBRARY" in output_of(program, VISCOUNT_LIBRARY=str(tmp_path / "absent.so"))
