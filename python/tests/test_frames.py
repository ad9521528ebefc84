import geopandas
import numpy as np
import pandas
import pytest
import shapely

import viscount
from viscount import Scene

SQUARE = geopandas.GeoSeries.from_xy([5.11136], [48.6004], crs=4326)


def test_counts_are_the_tools_and_keep_the_index(town, stops, samples, tool):
    view = ["--by", "object", "--range", 50, "--bearing", 90, "--fov", 120]
    expected = tool("count", samples / "town.geojson", "--observers", samples / "stops.csv", *view)["count"]
    for scene in (Scene.from_geodataframe(town), viscount.read(samples / "town.geojson")):
        counts = scene.count(stops, by="object", range=50, bearing=90, fov=120)
        pandas.testing.assert_series_equal(counts, expected.set_axis(stops.index))


@pytest.mark.parametrize("crs", [4326, 2154, 3857, 3395, "+proj=tmerc +lon_0=5 +lat_0=48 +ellps=GRS80 +units=us-ft"])
@pytest.mark.filterwarnings("ignore:.*bare heights")
def test_a_frame_has_the_units_of_its_file(district, tmp_path, tool, crs):
    frame, observer = district.to_crs(crs), SQUARE.to_crs(crs).iloc[0]
    frame.to_file(path := tmp_path / "district.gpkg")
    expected = tool("sky", path, "--heights", "height", f"--at={observer.x},{observer.y}", "--range", 60).svf[0]
    for scene in (Scene.from_geodataframe(frame, heights="height"), viscount.read(path, heights="height")):
        assert scene.sky(SQUARE, range=60).item() == pytest.approx(expected, abs=1e-6)


def test_the_default_eye_is_converted_to_feet():
    walls, heights = [[1, -1, 1, 1], [2, -1, 2, 1]], [3, 2]
    assert Scene(walls, heights=heights, crs=2263).count((0, 0)) == 2
    assert Scene(walls, heights=heights, crs=2154).count((0, 0)) == 1


def test_observers_in_another_system_are_transformed(town, stops):
    scene = Scene.from_geodataframe(town)
    assert scene.count(stops.to_crs(27572).to_frame("where"), by="object").equals(scene.count(stops, by="object"))


def test_isovists_keep_the_index_and_the_scenes_system(town, stops):
    isovists = Scene.from_geodataframe(town.to_crs(2154)).isovist(stops, range=20)
    assert (isovists.crs, isovists.index.tolist()) == ("EPSG:2154", stops.index.tolist())
    assert isovists.contains(stops.to_crs(2154)).all()
    assert isovists.area.between(1, np.pi * 400).all()


def test_exposure_by_object_has_the_buildings_index(town, stops):
    scene = Scene.from_geodataframe(town)
    exposure = scene.exposure(stops, by="object")
    seen = town.index[np.concatenate(scene.visible(stops, by="object").tolist())].value_counts()
    assert exposure.index.equals(town.index)
    assert exposure[exposure > 0].to_dict() == seen.to_dict()
    assert scene.exposure(stops, by="object", targets=[7, 3]).equals(exposure.iloc[[3, 7]])


def test_segments_are_numbered_as_in_a_file(tmp_path):
    texts = [
        "POLYGON ((0 0, 9 0, 9 9, 0 0), (5 1, 8 1, 8 4, 5 1))",
        "LINESTRING (0 0, 1 1, 1 1, 2 0)",
        "GEOMETRYCOLLECTION (POINT (1 1), MULTILINESTRING ((3 3, 4 4), (5 5, 6 6)), POLYGON ((0 0, 1 0, 1 1, 0 0)))",
        "MULTIPOLYGON (((0 0, 2 0, 2 2, 0 0)), ((0 0, 9 0, 9 9, 0 0), (5 1, 8 1, 8 4, 5 1)), ((0 0, 3 0, 3 3, 0 0)))",
        "LINESTRING Z (7 7 1, 8 8 2)",
    ]
    (tmp_path / "mixed.wkt").write_text("\n".join(texts))
    made, read = Scene.from_geodataframe(geopandas.GeoSeries.from_wkt(texts)), viscount.read(tmp_path / "mixed.wkt")
    assert (made.walls.tolist(), made.objects.tolist()) == (read.walls.tolist(), read.objects.tolist())


def test_shapely_points_are_observers(room):
    assert room.count(shapely.Point(1, 3)) == 4
    assert room.count([shapely.Point(1, 3)] * 2).tolist() == [4, 4]
    assert room.count(shapely.points([[1, 3]])).tolist() == [4]
    assert room.count(geopandas.points_from_xy([1], [3])).tolist() == [4]


def test_empty_frames_give_empty_answers(town, stops):
    assert Scene.from_geodataframe(town).isovist(stops[:0]).empty
    nothing = Scene.from_geodataframe(town[:0])
    assert nothing.count(stops, by="object").sum() == 0
    assert nothing.exposure(stops, by="object").empty
