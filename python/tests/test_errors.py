import math

import geopandas
import numpy as np
import pandas
import pytest
import shapely

import viscount
from viscount import LiveScene, Scene

WALL = [[0, 0, 1, 1]]
AT = (1, 3)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"walls": [[0, 0, 1]]}, r"shape \(n, 4\), not \(1, 3\)"),
        ({"walls": [[0, 0, 1, 1], [0]]}, "regular shape"),
        ({"walls": [*WALL, [0, math.nan, 1, 1]]}, "row 1 has a coordinate that is NaN"),
        ({"walls": np.ma.masked_equal(WALL, 1)}, "row 0 has a coordinate that is NaN"),
        ({"walls": [[0, math.inf, 1, 1]]}, "infinite"),
        ({"walls": WALL, "objects": [0, 1]}, r"objects must have the shape \(1,\)"),
        ({"walls": WALL, "objects": [2**32]}, "objects: row 0 is not from 0"),
        ({"walls": WALL, "heights": [1, 2]}, "heights must be a number or"),
        ({"walls": WALL, "heights": [None]}, "heights: row 0 is NaN"),
        ({"walls": [[0, 0, 1, 100]], "crs": 4326}, "cannot be degrees"),
        ({"walls": WALL, "crs": 4807}, "grad"),
    ],
)
def test_a_bad_scene_names_its_cause(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        Scene(**arguments)


@pytest.mark.parametrize(
    ("ask", "cause"),
    [
        (lambda scene: scene.count([1, 2, 3]), r"shape \(n, 2\)"),
        (lambda scene: scene.count((1, math.nan)), "NaN"),
        (lambda scene: scene.count([AT], range=[1, 2]), r"range must be a number or have the shape \(1,\)"),
        (lambda scene: scene.count(AT, range=-1), "range"),
        (lambda scene: scene.count([AT] * 5000, range=-1), "range"),
        (lambda scene: scene.count(AT, eye=math.nan), "eye is NaN"),
        (lambda scene: scene.count(AT, by="wall"), "by must be one of 'segment', 'object'"),
        (lambda scene: scene.count(AT, targets=[9]), "[Tt]arget"),
        (lambda scene: scene.count(AT, threads=0), "threads must be from 1"),
        (lambda scene: scene.sky(AT), "heights"),
        (lambda scene: scene.route([AT, (2, 2)], range=5), "takes none of"),
        (lambda scene: scene.route(shapely.box(0, 0, 1, 1)), "not a Polygon"),
        (lambda scene: scene.map(width=2**32 + 5), "width must be from 1"),
        (lambda scene: scene.build_index(colour=1), "colour"),
        (lambda scene: LiveScene(scene).set_blocking([9], "none"), "not among"),
        (lambda scene: LiveScene(scene).set_blocking([1], "open"), "blocking must be one of"),
        (lambda scene: LiveScene(Scene(scene.walls, heights=3)), "heights"),
    ],
)
def test_a_bad_question_names_its_cause(room, ask, cause):
    with pytest.raises(ValueError, match=cause):
        ask(room)


def test_wrong_types_and_keywords_are_type_errors(room):
    with pytest.raises(TypeError, match="unknown option 'radius'"):
        room.count(AT, radius=3)
    with pytest.raises(TypeError, match="targets must be integers, not bool"):
        room.count(AT, targets=[True, False])
    with pytest.raises(TypeError, match="expected a GeoDataFrame"):
        Scene.from_geodataframe(WALL)


@pytest.mark.parametrize(
    ("geometry", "as_building", "as_observer"),
    [
        (None, None, "has a missing geometry"),
        (shapely.Point(), None, "has an empty geometry"),
        (shapely.MultiPoint([AT]), None, "is not a point"),
        (shapely.LineString([AT, (1, math.inf)]), "has a coordinate that is NaN or infinite", "is not a point"),
    ],
)
def test_a_bad_geometry_is_named_by_its_label(room, geometry, as_building, as_observer):
    skipped = pytest.warns(UserWarning, match="skipped 1 of 2 rows .*'b'")
    with pytest.raises(ValueError, match=f"buildings: row 'b' {as_building}") if as_building else skipped:
        Scene.from_geodataframe(geopandas.GeoSeries([shapely.box(0, 0, 1, 1), geometry], ["a", "b"]))
    with pytest.raises(ValueError, match=f"observers: row 'b' {as_observer}"):
        room.count(geopandas.GeoSeries([shapely.Point(AT), geometry], ["a", "b"]))


def test_bad_heights_are_named_by_their_label(district):
    with pytest.raises(KeyError, match="no column 'floors'"):
        Scene.from_geodataframe(district, heights="floors")
    district["height"] = district["height"].astype("Float64")
    district.loc["House 2", "height"] = pandas.NA
    with pytest.raises(ValueError, match="heights: row 'House 2' is NaN or missing"):
        Scene.from_geodataframe(district, heights="height")


def test_projected_numbers_are_refused_in_a_scene_in_degrees(town, stops):
    with pytest.raises(ValueError, match="row 'Market Square' has a latitude past"):
        Scene.from_geodataframe(town).count(stops.to_crs(2154).get_coordinates())


def test_a_series_in_another_order_is_refused(town, stops):
    with pytest.raises(ValueError, match="range has another index"):
        Scene.from_geodataframe(town).count(stops, range=pandas.Series(50, stops.index[::-1]))


def test_bad_files_raise_ordinary_exceptions(tmp_path):
    for reader in (viscount.read, viscount.open_index):
        with pytest.raises(FileNotFoundError, match="absent"):
            reader(tmp_path / "absent.csv")
    (tmp_path / "bad.csv").write_text("x1,y1,x2,y2\n0,0,1,wall\n")
    with pytest.raises(ValueError, match="wall"):
        viscount.read(tmp_path / "bad.csv")


def test_a_memory_limit_is_a_memory_error(town):
    with pytest.raises(MemoryError):
        Scene.from_geodataframe(town, memory=10_000).build_index("vsp")


@pytest.mark.parametrize("make", [lambda scene: scene, LiveScene, Scene.build_index])
def test_what_is_closed_says_so(room, make):
    with make(room) as source:
        assert source.count(AT) == 4
    source.close()
    with pytest.raises(ValueError, match="is closed"):
        source.count(AT)
