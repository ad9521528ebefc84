"""A frame is read as the tool reads its file."""

import geopandas
import pytest
from shapely import LineString, Point

import viscount

EYE = (500000, 5540000)


def street(heights, **columns):
    """Two walls north of the eye, of which the nearer hides the other if it is as high."""
    walls = [LineString([(499990, y), (500010, y)]) for y in (5540010, 5540020)]
    return geopandas.GeoDataFrame({"height": heights, **columns}, geometry=walls, crs=25832)


@pytest.mark.parametrize("mark", [-9999, -1, None, "NA"])
def test_a_mark_for_missing_data_is_no_height(mark):
    with pytest.raises(ValueError, match="default_height"):
        viscount.Scene.from_geodataframe(street([mark, 9]), heights="height")
    with pytest.warns(UserWarning, match="height"):
        scene = viscount.Scene.from_geodataframe(street([mark, 9]), heights="height", default_height=12)
    assert scene.heights.tolist() == [12, 9]


def test_levels_and_lengths_are_read():
    with pytest.warns(UserWarning, match="levels"):
        scene = viscount.Scene.from_geodataframe(street([None, "10 ft"], floors=[2, 9]), "height", levels="floors")
    assert scene.heights.tolist() == pytest.approx([6, 3.048])


def test_observers_keep_their_system_in_any_container():
    scene = viscount.Scene.from_geodataframe(street([3, 20]), heights="height")
    lonlat = geopandas.GeoSeries([Point(EYE)], crs=25832).to_crs(4326)
    assert scene.count(lonlat.values, range=15).tolist() == scene.count(lonlat, range=15).tolist() == [1]
    with pytest.warns(UserWarning, match="far outside"):
        scene.count([(9, 50)])


def test_a_view_column_that_is_not_used_gets_a_warning():
    cameras = geopandas.GeoDataFrame({"range": [15]}, geometry=[Point(EYE)], crs=25832)
    scene = viscount.Scene.from_geodataframe(street([3, 20]), heights="height")
    with pytest.warns(UserWarning, match="range="):
        assert scene.count(cameras).tolist() == [2]
    assert scene.count(cameras, range="range").tolist() == [1]


def test_a_point_among_the_buildings_is_skipped_and_keeps_its_number():
    frame = street([3, 20])
    frame.loc[0, "geometry"] = Point(EYE)
    with pytest.warns(UserWarning, match="skipped"):
        assert viscount.Scene.from_geodataframe(frame).visible(EYE, by="object").tolist() == [1]


def test_geoparquet_is_refused_by_name(samples):
    with pytest.raises(ValueError, match="read_parquet"):
        viscount.read(samples.parent / "tests/Viscount.IO.Tests/Fixtures/geoarrow.parquet")
