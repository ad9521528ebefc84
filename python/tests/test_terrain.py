"""Sloping tops and terrain, from arrays and files, in one process and on Dask."""

import pickle
import warnings

import dask
import geopandas
import numpy as np
import pytest
import shapely

import viscount
import viscount.dask

RIDGE = {"terrain": [[0, 3, 0], [0, 3, 0]], "terrain_bounds": (-0.5, -1, 2.5, 1)}
WALL = [[2, -0.25, 2, 0.25]]


@pytest.fixture
def hills(tmp_path):
    x, y = np.meshgrid(np.arange(60), np.arange(60))
    path = tmp_path / "hills.asc"
    header = "ncols 60\nnrows 60\nxllcorner -100\nyllcorner -100\ncellsize 10"
    np.savetxt(path, np.round(9 * np.sin(x / 3) * np.cos(y / 4), 2), header=header, comments="")
    return path


def test_a_ridge_hides_all_but_the_high_end_of_a_sloping_top():
    assert viscount.Scene(WALL, heights=1).count((0, 0)) == 1
    assert viscount.Scene(WALL, heights=1, **RIDGE).count((0, 0)) == 0
    scene = viscount.Scene(WALL, heights=[[1, 5]], **RIDGE)
    assert scene.count((0, 0)) == pickle.loads(pickle.dumps(scene)).count((0, 0)) == 1
    assert scene.ground_at([(0.5, 0), (1, 0)]).tolist() == [1.5, 3]


def test_a_scene_that_was_read_keeps_its_terrain_in_copies(hills, tmp_path):
    scene = viscount.read(hills)
    sky = scene.sky((40, 50))
    scene.build_index().save(tmp_path / "hills.vcx")
    others = [pickle.loads(pickle.dumps(scene)), viscount.open_index(tmp_path / "hills.vcx").scene]
    assert sky < 1
    assert [other.sky((40, 50)) for other in others] == [sky, sky]


def test_bad_terrain_is_refused(hills):
    with pytest.raises(ValueError, match="terrain_bounds"):
        viscount.Scene(WALL, terrain=[[0, 1], [2, 3]])
    with pytest.raises(ValueError, match="misses the scene"):
        viscount.Scene([[9000, 0, 9001, 0]], heights=3, terrain=hills).count((9000, 5))
    with pytest.raises(TypeError, match="terain"):
        viscount.Scene(WALL, terain=hills)


@pytest.mark.parametrize("by", ["segment", "object"])
def test_dask_gives_the_answers_of_one_scene_on_terrain(hills, by):
    random = np.random.default_rng(1)
    x, y = random.uniform(0, 380, (2, 150))
    buildings = geopandas.GeoDataFrame({"height": random.uniform(2, 9, 150)}, geometry=shapely.box(x, y, x + 25, y + 9))
    observers = geopandas.GeoSeries(shapely.points(random.uniform(0, 400, (120, 2))))
    scene = viscount.Scene.from_geodataframe(buildings, "height", terrain=hills)
    options = {"heights": "height", "terrain": hills, "range": 60, "tile_segments": 100}
    with dask.config.set(scheduler="sync"), warnings.catch_warnings(action="error", category=UserWarning):
        counts = viscount.dask.count(buildings, observers, by=by, **options).compute()
        seen = viscount.dask.exposure(buildings, observers, by=by, **options).compute()
        sky = viscount.dask.sky(buildings, observers, **options).compute()
    assert counts.tolist() == scene.count(observers, by=by, range=60).tolist()
    assert seen.tolist() == scene.exposure(observers, by=by, range=60).tolist()
    np.testing.assert_allclose(sky, scene.sky(observers, range=60), atol=1e-11)
