"""What the library has beyond counts and lists, on the sample room: four walls, a screen at x = 4, and a desk."""

import math

import geopandas
import numpy as np
import pytest
import shapely

import viscount


def test_lines_of_sight_pair_up_or_share_one_end(room):
    assert room.line_of_sight((1, 3), (3, 3)) is True
    assert room.line_of_sight((1, 3), [(3, 3), (5, 3), (4, 3)]).tolist() == [True, False, True]
    assert room.line_of_sight([(1, 3), (5, 0.5)], [(5, 3), (1, 0.5)]).tolist() == [False, True]
    assert room.line_of_sight(np.empty((0, 2)), (1, 3)).shape == (0,)
    with pytest.raises(ValueError, match="2 points and 3"):
        room.line_of_sight([(1, 3)] * 2, [(1, 3)] * 3)


def test_lines_of_sight_take_heights_and_keep_a_frames_index():
    wall = viscount.Scene([[1, -9, 1, 9]], heights=2)
    masts = geopandas.GeoDataFrame({"top": [2.4, 2.5]}, geometry=[shapely.Point(2, 0)] * 2, index=["a", "b"])
    assert wall.line_of_sight((0, 0), masts, eye=1.5, height="top").to_dict() == {"a": False, "b": False}
    assert wall.line_of_sight((0, 0), masts, eye=1.55, height="top").to_dict() == {"a": False, "b": True}


def test_first_hits_name_the_place_and_the_segment(room):
    at, segment = room.first_hit((1, 3), (1, 0))
    assert (at.tolist(), segment) == ([4, 3], 4)
    hits = room.first_hit([(1, 3), (9, 3)], (1, 0))
    assert hits.segment.tolist() == [4, -1]
    assert np.isnan(hits.at[1]).all()
    assert room.first_hit((1, 3), [(0, 1), (-1, 0)]).at.tolist() == [[1, 6], [0, 3]]


def test_a_view_may_name_the_observers_columns(room):
    cameras = geopandas.GeoDataFrame({"reach": [0.5, 99]}, geometry=[shapely.Point(1, 3)] * 2)
    assert room.count(cameras, range="reach").tolist() == [0, 4]
    with pytest.raises(KeyError, match="no column 'radius'"):
        room.count(cameras, range="radius")


def test_a_cone_without_a_bearing_faces_north_and_warns_at_the_callers_line(room):
    room.prepare()
    with pytest.warns(UserWarning, match="faces north") as caught:
        assert room.count((1, 3), fov=10) == room.count((1, 3), fov=10, bearing=0) == 1
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.parametrize("kind", [list, np.array, set])
def test_a_loops_single_counts_equal_a_batch_whatever_the_targets(kind):
    scene = viscount.generate("c", 900, seed=3)
    points = np.random.default_rng(1).uniform(0, 30, (60, 2))
    lists = scene.visible(points, range=9)
    targets = kind(range(0, 900, 2))
    for i, point in enumerate(points):
        # The caller's targets change in place between calls.
        if kind is set:
            targets.add(2 * i + 1)
        else:
            targets[i] += 1
        expected = len(set(lists[i]) & set(targets))
        for form in (point, tuple(point), shapely.Point(point)):
            assert scene.count(form, targets=targets, range=9) == expected
        assert scene.visible(point, range=9).tolist() == lists[i].tolist()
    assert [scene.line_of_sight(point, points[0]) for point in points] == scene.line_of_sight(
        points, points[0]
    ).tolist()


def test_measures_angles_and_isovists_agree(room):
    assert room.measure("area", (1, 3)) == pytest.approx(room.isovist((1, 3)).area)
    assert room.measure("perimeter", (1, 3)) == pytest.approx(room.isovist((1, 3)).length)
    assert room.angles((1, 3))[-1] == pytest.approx(2 * math.degrees(math.atan(2 / 3)))
    with pytest.raises(ValueError, match="one of count, estimate, area"):
        room.measure("volume", (1, 3))


def test_rules_and_engines_are_options():
    edge_on = viscount.Scene([[1, 0, 2, 0]])
    assert [edge_on.count((0, 0), rule=rule, engine="brute") for rule in ("stretch", "point")] == [0, 1]


def test_tables_have_the_tools_columns(room):
    gap = viscount.Scene([[0, 0, 1, 0], [1.01, 0, 2, 0]])
    assert gap.check(0.1)[["kind", "segment", "other_segment"]].tolist() == [("gap", 0, 1)]
    assert gap.graph().tolist() in ([[1, 0, 1.01, 0]], [[1.01, 0, 1, 0]])
    assert room.stations([(0, 0), (5, 0)], 2)["x"].tolist()[:3] == [0, 2, 4]
    skyline = viscount.Scene([[1, -1, 1, 1]], heights=2).skyline((0, 0), eye=1)
    assert skyline[["from", "to"]].tolist() == [(45, 135)]
    cells = room.build_index("vsp").cells()
    inside = shapely.get_coordinates(shapely.point_on_surface(cells["geometry"]))
    large = shapely.area(cells["geometry"]) > 1e-3
    assert room.count(inside[large]).tolist() == cells["low"][large].tolist()


@pytest.mark.parametrize(("show", "words"), [("views", "seen by 2"), ("exposure", "by 2"), ("cover", "covered")])
def test_a_picture_is_drawn(room, tmp_path, show, words):
    room.render(tmp_path / "room.svg", [(1, 3), (7.5, 3)], show)
    assert words in (tmp_path / "room.svg").read_text()


def test_a_live_scene_takes_targets_and_has_maps(room):
    live = viscount.LiveScene(room)
    assert live.count((1, 3), targets=[8]) == 0
    live.set_blocking([4], "none")
    assert live.count((1, 3), targets=[8]) == 1
    assert live.map(width=1, bounds=(0, 2, 2, 4)).values.tolist() == [[5]]
