import geopandas
import numpy as np
import pytest
import shapely

import viscount

ROOMS = [[0, 0, 8, 0], [8, 0, 8, 4], [8, 4, 0, 4], [0, 4, 0, 0], [4, 0, 4, 3]]


def test_points_are_seen_as_lines_of_sight_say():
    scene, players = viscount.Scene(ROOMS), np.random.default_rng(1).uniform(-1, 9, (200, 2))
    for source in (scene, viscount.LiveScene(scene), scene.build_index("vsp")):
        assert (
            source.visible((1, 1), points=players).tolist()
            == np.flatnonzero(scene.line_of_sight((1, 1), players)).tolist()
        )
    assert scene.count([(1, 1), (7, 1)], points=[(2, 2), (3, 1), (5, 1)]).tolist() == [2, 1]
    with pytest.raises(ValueError, match="cannot go with by="):
        scene.count((1, 1), points=players, by="object")


def test_a_frame_of_points_gives_its_heights_and_its_index():
    scene = viscount.Scene(ROOMS, heights=2)
    masts = geopandas.GeoDataFrame({"height": [1, 9]}, ["low", "high"], geometry=shapely.points([(7, 1), (7, 1)]))
    assert scene.exposure([(1, 1)], points=masts).to_dict() == {"low": 0, "high": 1}
    assert scene.count((1, 1), points=masts, point_height=9) == 2


def test_cameras_are_aimed_to_cover_a_floor(tmp_path):
    scene = viscount.Scene(ROOMS)
    floor = scene.floor(1, fill=(1, 1))
    cover = scene.cover([(0.1, 0.1), (7.9, 0.1)], points=floor, fov=90, bearings=8)
    assert (len(floor), len(cover.seen), sorted(cover.bearings)) == (32, 32, [45, 315])
    scene.render(tmp_path / "floor.svg", [(1, 1)], points=floor)
    assert "cells of the floor" in (tmp_path / "floor.svg").read_text()


def test_a_viewshed_counts_the_observers_who_see_each_cell():
    scene, observers = viscount.Scene(ROOMS), [(1, 1), (7, 1)]
    seen = scene.map("seen", observers=observers, cell=1)
    assert seen.values.ravel().tolist() == scene.exposure(observers, points=scene.floor(1)).tolist()
    assert seen.values[-1].tolist() == [1] * 8


def test_vga_of_a_chain_of_three(tmp_path):
    scene = viscount.Scene(ROOMS)
    found = scene.vga([(1, 1), (4, 3.9), (7, 1)], local=True, depth_from=(1, 1))
    assert found["connectivity"].tolist() == [1, 2, 1]
    assert found["mean_depth"].tolist() == [1.5, 1, 1.5]
    assert found["step_depth"].tolist() == [0, 1, 2]
    assert scene.vga([(1, 1), (7, 1)], links=[(1, 1, 7, 1)])["nodes"].tolist() == [2, 2]
    assert len(scene.vga(cell=1, fill=(1, 1), save=tmp_path / "vga.png")) == 32
    assert (tmp_path / "vga.png").stat().st_size > 0


def test_a_fill_that_leaks_names_the_gap():
    leaky = viscount.Scene([[0, 0, 8, 0], [8, 0, 8, 1.45], [8, 1.55, 8, 4], [8, 4, 0, 4], [0, 4, 0, 0]])
    with pytest.warns(UserWarning, match=r"gap of 0.1 at 8,1.[45]5; add snap=0.11"):
        leaky.floor(1, fill=(1, 1))
