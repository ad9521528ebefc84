import math
import re

import numpy as np
import pytest
import shapely

import viscount
from viscount import _native

WEST, EAST = (1, 3), (7.5, 3)


def test_a_screen_hides_what_is_behind_it(room):
    assert room.visible(WEST).tolist() == [0, 2, 3, 4]
    assert room.visible(WEST, by="object").tolist() == [0, 1]
    assert room.count(WEST) == 4
    assert type(room.count(WEST)) is int


def test_a_batch_answers_as_single_observers_do(room):
    points = np.random.default_rng(1).uniform(-1, 9, (2000, 2))
    lists = room.visible(points)
    assert room.count(points).tolist() == [len(seen) for seen in lists]
    assert [seen.tolist() for seen in lists[:50]] == [room.visible(point).tolist() for point in points[:50]]
    assert room.exposure(points).tolist() == np.bincount(np.concatenate(lists), minlength=9).tolist()


def test_each_observer_may_have_its_own_view(room):
    lists = room.visible([WEST] * 3, range=[1.5, math.inf, math.inf], bearing=[0, 90, 0], fov=[360, 10, 10])
    assert [seen.tolist() for seen in lists] == [[3], [4], [2]]


def test_only_targets_count_and_all_walls_block(room):
    assert room.visible(WEST, targets=[8, 3]).tolist() == [3]
    assert room.count(WEST, targets=[]) == 0
    assert room.exposure([WEST], targets=[8, 3]).tolist() == [1, 0]


def test_arrays_of_any_layout_and_type_read_alike(room):
    points = np.array([[1, 0, 3], [5, 0, 3]])[:, ::2]
    expected = room.count(points.tolist()).tolist()
    for layout in (points, np.asfortranarray(points, np.float32), points.astype(">f8")):
        assert room.count(layout).tolist() == expected


def test_a_scene_keeps_a_copy_of_its_walls():
    walls = np.array([[1.0, -1, 1, 1]])
    scene = viscount.Scene(walls)
    walls[:] = 100
    assert scene.count((0, 0), range=2) == 1


def test_no_observers_and_no_walls_are_answered(room):
    assert room.count([]).shape == room.visible([]).shape == room.isovist([]).shape == (0,)
    assert room.count(np.empty((0, 2)), range=[]).shape == (0,)
    assert room.exposure([]).tolist() == [0] * 9
    assert viscount.Scene([]).count((0, 0)) == viscount.Scene([], [], []).count((0, 0), by="object") == 0


def test_an_isovist_is_the_room_less_the_shadow(room):
    shadow = shapely.Polygon([(4, 1), (5.5, 0), (8, 0), (8, 6), (5.5, 6), (4, 5)])
    assert room.isovist(WEST).symmetric_difference(shapely.box(0, 0, 8, 6) - shadow).area < 1e-9
    assert [polygon.area for polygon in room.isovist([WEST, (6.5, 3)])] == pytest.approx([48 - shadow.area, 2])


def test_isovists_on_walls_are_valid_and_have_the_mapped_area(room):
    areas = room.map("area", cell=1, bounds=(-1.5, -1.5, 9.5, 7.5), range=3)
    isovists = room.isovist(np.dstack(np.meshgrid(areas.xs, areas.ys)).reshape(-1, 2), range=3)
    assert shapely.is_valid(isovists).all()
    assert shapely.area(isovists) == pytest.approx(areas.values.ravel(), rel=0.01)


def test_the_sky_of_a_canyon_has_its_closed_form():
    canyon = viscount.Scene([[-5, -1e7, -5, 1e7], [5, -1e7, 5, 1e7]], heights=12)
    assert canyon.sky((0, 0), eye=2) == pytest.approx(math.cos(math.atan(2)))
    assert canyon.sky((0, 0), eye=2, measure="open_sky") == pytest.approx(1 - 2 * math.atan(2) / math.pi, abs=1e-5)


def test_a_route_has_the_counts_of_its_points(room):
    route = room.route(shapely.LineString([(1, 0.5), (7.5, 0.5), (7.5, 5)]))
    legs = route.to_geodataframe()
    assert route.length == pytest.approx(11) == legs.length.sum()
    assert len(legs) > 3
    assert legs["count"].tolist() == room.count(legs.interpolate(0.5, normalized=True)).tolist()
    sightings = route.sightings
    assert (sightings["end"] - sightings["start"]).sum() == pytest.approx((legs.length * legs["count"]).sum())


def test_a_cover_sees_all_that_its_candidates_see(room):
    candidates = np.array([WEST, (1.1, 3), EAST, (5, 3)])
    cover = room.cover(candidates)
    assert cover.seen.tolist() == np.flatnonzero(room.exposure(candidates[cover.chosen])).tolist()
    assert cover.unseen.tolist() == np.flatnonzero(room.exposure(candidates) == 0).tolist()
    assert (cover.gains.sum(), cover.missed.size) == (len(cover.seen), 0)
    assert 1 < cover.lower_bound <= len(cover.chosen) < 4
    assert len(room.cover(candidates, most=1).chosen) == 1


def test_a_map_holds_the_counts_at_its_centres(room, tmp_path):
    grid = room.map(cell=0.5, bounds=(0, 0, 8, 4), by="object", range=3)
    centres = np.dstack(np.meshgrid(grid.xs, grid.ys)).reshape(-1, 2)
    assert (grid.values.shape, grid.extent) == ((8, 16), (0, 8, 0, 4))
    assert grid.values.ravel().tolist() == room.count(centres, by="object", range=3).tolist()
    room.save_map(tmp_path / "map.png", "area", width=16)
    assert (tmp_path / "map.png").read_bytes().startswith(b"\x89PNG")


def test_a_mask_leaves_out_the_side_that_it_names():
    box = viscount.Scene([[0, 0, 1, 0], [1, 0, 1, 1], [1, 1, 0, 1], [0, 1, 0, 0]], objects=[0] * 4)
    assert np.isnan(box.map(width=2, bounds=(0, 0, 2, 1), mask="inside").values).tolist() == [[True, False]]
    assert np.isnan(box.map(width=2, bounds=(0, 0, 2, 1), mask="outside").values).tolist() == [[False, True]]


def test_an_estimate_brackets_the_ratio(town, stops):
    scene = viscount.Scene.from_geodataframe(town)
    ratios = scene.count(stops) / len(scene.walls)
    index = scene.build_index(samples=100, confidence=0.9999, layout="walk")
    estimates = index.estimate(stops)
    assert ratios.between(estimates.low, estimates.high).all()
    assert (estimates.low < estimates.high).all()
    assert index.estimate(stops.iloc[0]) == tuple(estimates.iloc[0])
    assert (abs(scene.estimate(stops, error=0.05).ratio - ratios) <= 0.05).all()
    assert scene.estimate(stops.iloc[0], by="object", error=0.01).ratio == 0.25


@pytest.mark.parametrize("kind", ["sample", "lookup", "vsp"])
def test_a_saved_index_answers_as_its_scene(room, tmp_path, kind):
    points = np.random.default_rng(2).uniform(0, 6, (100, 2))
    expected = room.count(points, by="object").tolist()
    index = room.build_index(kind, by="object")
    room.close()
    assert index.map(width=4).values.shape == (3, 4)
    index.save(tmp_path / "room.vcx")
    opened = viscount.open_index(tmp_path / "room.vcx")
    assert (opened.kind, opened.by, opened.count(points).tolist()) == (kind, "object", expected)
    with pytest.raises(ValueError, match="answers by object"):
        opened.count(points, by="segment")


def test_a_saved_scene_reads_back(room, tmp_path):
    room.save(tmp_path / "pièce.csv")
    again = viscount.read(tmp_path / "pièce.csv")
    assert (again.walls.tolist(), again.objects.tolist()) == (room.walls.tolist(), room.objects.tolist())


def test_reading_takes_the_tools_options_and_gives_its_warnings(samples):
    with pytest.warns(UserWarning, match="assumed 60 of 60 heights"):
        scene = viscount.read(samples / "town.geojson", id="name", default_height=9)
    assert (scene.units, set(scene.heights), len(scene.names)) == ("degrees", {9}, 60)


def test_a_live_scene_answers_as_one_made_afresh(room):
    live = viscount.LiveScene(room)
    live.set_blocking([4], "none")
    live.set_movers([[0.5, 0, 0.5, 6]])
    walls = np.vstack([room.walls, [0.5, 0, 0.5, 6]])
    kept = np.array([0, 1, 2, 3, 5, 6, 7, 8, 9])
    assert np.setdiff1d(live.visible(WEST), 4).tolist() == kept[viscount.Scene(walls[kept]).visible(WEST)].tolist()
    assert {2, 3} <= set(live.visible(WEST, by="object"))
    assert room.visible(WEST).tolist() == [0, 2, 3, 4]

    room.close()
    live.set_blocking(1, "both", by="object")
    live.set_movers([])
    assert live.visible(WEST).tolist() == [0, 2, 3, 4]
    assert live.visible(WEST, by="object").tolist() == [0, 1]


def test_the_bindings_agree_with_the_header(samples):
    header = re.sub(r"/\*.*?\*/", "", (samples.parent / "include/viscount.h").read_text(), flags=re.DOTALL)
    constants = {name: int(value) for name, value in re.findall(r"VISCOUNT_(\w+) =? ?(\d+)", header)}
    assert constants["ABI"] == _native.ABI
    assert [constants[field.name] for field in _native.Field] == list(_native.Field)
    letters = {"viscount_handle": "h", "int32_t": "i", "int64_t": "l", "double": "d"}
    for function, signature in _native.SIGNATURES.items():
        parameters = re.search(rf"viscount_{function}\((.*?)\)", header, re.DOTALL)[1].split(",")
        assert "".join("p" if "*" in each else letters[each.split()[0]] for each in parameters) == signature
