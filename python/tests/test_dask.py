"""viscount.dask gives the answers of one Scene, however the work is divided."""

import math

import dask
import dask_geopandas
import geopandas
import numpy as np
import pandas
import pytest
import shapely
from pandas.testing import assert_series_equal

import viscount
import viscount.dask
from viscount.dask import _tasks, _tiles

SIDE = 400


@pytest.fixture(autouse=True)
def _in_this_thread():
    with dask.config.set(scheduler="sync"):
        yield


def town(count=300, seed=1):
    """Boxes on a lattice that touch, overlap and coincide, with a courtyard and a wall that span many tiles."""
    random = np.random.default_rng(seed)
    x, y = random.integers(0, SIDE // 5, (2, count)) * 5.0
    width, depth = random.integers(1, 4, (2, count)) * 5.0
    shapes = [
        shapely.box(50, 50, 350, 350).difference(shapely.box(55, 55, 345, 345)),
        *shapely.box(x, y, x + width, y + depth),
        shapely.LineString([(-900, -800), (1300, 1100)]),
        shapely.MultiPolygon([shapely.box(0, 0, 5, 5), shapely.box(395, 395, 400, 400)]),
        shapely.box(9000, 9000, 9010, 9010),
    ]
    heights = random.choice([1, 3, 6, 6, 12, 40], len(shapes)).astype(float)
    labels = pandas.Index(random.integers(0, 50, len(shapes)), name="parcel")
    return geopandas.GeoDataFrame({"height": heights}, labels, geometry=shapes, crs=2154)


def people(count=200, seed=2):
    """Half are on the lattice, so on walls and corners and exactly a range from them. One is far from everything."""
    random = np.random.default_rng(seed)
    points = random.uniform(-20, SIDE + 20, (count, 2))
    points[::2] = np.round(points[::2] / 5) * 5
    points[-1] = (-5000, 3000)
    columns = {
        "far": random.choice([5, 20, 35, 90], count),
        "facing": random.integers(0, 8, count) * 45,
        "wide": random.choice([45, 90, 200, 360], count),
        "tall": random.choice([0, 1.6, 6, 30], count),
    }
    labels = [f"p{number}" for number in random.integers(0, 40, count)]
    return geopandas.GeoDataFrame(columns, labels, geometry=shapely.points(points), crs=2154)


def parted(frame, partitions):
    return dask_geopandas.from_geopandas(frame, npartitions=partitions, sort=False) if partitions else frame


def moved(frame, origin, scale, crs):
    shapes = shapely.transform(frame.geometry.to_numpy(), lambda points: points * scale + origin)
    return geopandas.GeoDataFrame(frame.drop(columns="geometry"), geometry=shapes, crs=crs)


def on_one_machine(kind, buildings, observers, heights=None, **options):
    scene = viscount.Scene.from_geodataframe(buildings, heights)
    for name in options.keys() - {"by", "measure"}:
        options[name] = observers[options[name]] if isinstance(options[name], str) else options[name]
    answer = getattr(scene, kind)(observers, **options)
    if isinstance(answer, np.ndarray):
        return pandas.Series(answer, buildings.index[scene.objects], name="exposure")
    return answer


def check(kind, buildings, observers, *, given=None, tile_segments=60, **options):
    lazy = getattr(viscount.dask, kind)(*(given or (buildings, observers)), tile_segments=tile_segments, **options)
    expected = on_one_machine(kind, buildings, observers, **options)
    assert_series_equal(lazy.compute(), expected, check_exact=True, check_index_type=False)
    assert (lazy.name, lazy.dtype) == (expected.name, expected.dtype)
    return expected


QUESTIONS = [
    ("count", {"range": 35}),
    ("count", {"range": "far", "by": "object", "heights": "height", "eye": "tall", "bearing": "facing", "fov": "wide"}),
    ("exposure", {"range": 35, "by": "object"}),
    ("exposure", {"range": "far", "heights": "height", "bearing": 90, "fov": 120}),
    ("sky", {"range": 60, "heights": "height"}),
    ("sky", {"range": "far", "heights": "height", "eye": "tall", "measure": "open_sky"}),
]


@pytest.mark.parametrize(("kind", "options"), QUESTIONS)
@pytest.mark.parametrize(("tile_segments", "partitions"), [(1, (7, 3)), (150, (2, 5)), (10**6, (0, 0))])
def test_every_tiling_gives_the_answer_of_one_machine(kind, options, tile_segments, partitions):
    buildings, observers = town(), people()
    given = parted(buildings, partitions[0]), parted(observers, partitions[1])
    assert check(kind, buildings, observers, given=given, tile_segments=tile_segments, **options).nunique() > 3


@pytest.mark.parametrize(("kind", "options"), QUESTIONS[1:5])
def test_without_a_range_the_whole_scene_answers(kind, options):
    buildings, observers = town(), people()
    check(kind, buildings, observers, given=(parted(buildings, 3), observers), **options | {"range": None})


@pytest.mark.parametrize(("kind", "options"), [QUESTIONS[1], QUESTIONS[2], QUESTIONS[4]])
@pytest.mark.parametrize(
    ("origin", "scale", "crs"),
    [
        ((6e6, 2e6), 1, 2227),
        ((8e5, 8e6), 1, 3857),
        ((-0.002, -0.002), 1e-5, 4326),
        ((179.9, -70), (3e-5, 1e-5), 4326),
        ((10, 89.9955), (0.01, 1e-5), 4326),
    ],
    ids=["feet", "mercator", "equator", "south", "pole"],
)
def test_margins_hold_in_every_unit_and_at_every_latitude(kind, options, origin, scale, crs):
    buildings = moved(town().iloc[:-3], origin, scale, crs)
    observers = moved(people().iloc[:-1], origin, scale, crs)
    assert check(kind, buildings, observers, **options).nunique() > 3


@pytest.mark.parametrize("latitude", [0, 1e-3, 45, -80, 89.99, 89.9995, -90])
def test_the_library_sees_nothing_beyond_a_margin_and_most_of_the_way_to_it(latitude):
    east, north = _tiles.margins(np.array([[0, latitude, 50.0]]), degrees=True)[0]
    north *= -1 if latitude > 0 else 1
    for share, seen in ((1, 0), (0.98, 1)):
        x, y = east * share, latitude + north * share
        for wall in ((x, max(latitude - 1, -90), x, min(latitude + 1, 90)), (-1, y, 1, y)):
            assert viscount.Scene([wall], units="degrees").count((0, latitude), range=50) == seen


def test_observers_in_another_system_are_transformed():
    buildings, observers = moved(town(), (7e5, 66e5), 1, 2154), moved(people(), (7e5, 66e5), 1, 2154).to_crs(4326)
    assert check("count", buildings, observers, given=(buildings, parted(observers, 3)), range=40).sum() > 0


def test_some_observers_may_have_no_range():
    observers = people()
    observers["far"] = observers["far"].replace(90, math.inf)
    check("count", town(), observers, range="far")


def test_values_may_be_arrays_or_series():
    buildings, observers = town(), people()
    options = {"heights": buildings["height"].to_numpy(), "range": observers["far"].tolist()}
    expected = check("count", buildings, observers, **options | {"eye": observers["tall"]})
    buildings, observers = parted(buildings, 3), parted(observers, 4)
    answer = viscount.dask.count(buildings, observers, eye=observers["tall"], **options)
    assert answer.compute().tolist() == expected.tolist()


def test_an_index_of_several_levels_is_kept():
    buildings, observers = town().set_index("height", append=True), people().set_index("far", append=True)
    check("count", buildings, observers.geometry, range=30)
    check("exposure", buildings.geometry, observers, range=30, by="object")


def test_a_result_lines_up_with_its_frame():
    buildings, observers = town(), people().reset_index(drop=True)
    frame = dask_geopandas.from_geopandas(observers, npartitions=4)
    counts, expected = (
        viscount.dask.count(buildings, frame, range=30),
        on_one_machine("count", buildings, observers, range=30),
    )
    assert counts.divisions == frame.divisions
    assert frame.assign(seen=counts).compute()["seen"].tolist() == expected.tolist()
    assert counts.partitions[2].compute().tolist() == expected[100:150].tolist()
    assert counts.head(3).tolist() == expected[:3].tolist()


@pytest.mark.parametrize(("kind", "options"), [*QUESTIONS[::2], ("sky", {"heights": 5}), ("exposure", {})])
def test_partitions_and_whole_frames_may_be_empty(kind, options):
    buildings, observers = town().sort_values("height"), people().sort_values("far")
    lazy_buildings, lazy_observers = parted(buildings, 6), parted(observers, 6)
    given = lazy_buildings[lazy_buildings["height"] != 6], lazy_observers[lazy_observers["far"] > 20]
    check(kind, buildings[buildings["height"] != 6], observers[observers["far"] > 20], given=given, **options)
    check(kind, buildings[:0], observers, **options)
    check(kind, buildings, observers[:0], **options)


def test_geoparquet_is_read_inside_the_tasks_that_use_it(tmp_path):
    buildings, observers = town(), people()
    parted(buildings, 5).to_parquet(tmp_path)
    stored = dask_geopandas.read_parquet(tmp_path)
    held = []
    with dask.callbacks.Callback(posttask=lambda key, result, *_: held.append(type(result))):
        check("exposure", buildings, observers, given=(stored[stored["height"] > 0], observers), range=30, by="object")
    assert pandas.DataFrame in held
    assert geopandas.GeoDataFrame not in held


def test_frames_may_come_from_a_shuffle():
    buildings, observers = town(), people().reset_index(drop=True).reset_index()
    given = parted(buildings, 3).shuffle("height"), parted(observers, 3).sort_values("index", ascending=False)
    check("count", buildings, observers[::-1], given=given, range=30, by="object")


def test_nothing_is_computed_until_the_result_is():
    def refuse(*_, **__):
        raise AssertionError("computed")

    with dask.config.set(scheduler=refuse):
        lazy = viscount.dask.count(parted(town(), 3), parted(people(), 2), range="far")
        with pytest.raises(AssertionError, match="computed"):
            lazy.compute()


def test_dense_places_get_smaller_tiles(monkeypatch):
    random = np.random.default_rng(3)
    x, y = np.concatenate([random.uniform(0, 1e5, (2, 500)), random.uniform(0, 1000, (2, 5000))], axis=1)
    buildings = geopandas.GeoSeries(shapely.box(x, y, x + 4, y + 4))
    observers = geopandas.GeoSeries(shapely.points(x - 1, y - 1)[::7])
    sizes = []
    monkeypatch.setattr(_tasks, "_require_room", lambda segments, _: sizes.append(segments))
    check("count", buildings, observers, range=10, tile_segments=1000)
    assert 500 < max(sizes) < 1500


@pytest.mark.parametrize(
    ("reach", "what"), [(None, "the whole scene has about 1,221"), (1e4, "a tile with its margin")]
)
def test_a_scene_that_cannot_fit_is_refused_before_it_is_gathered(monkeypatch, reach, what):
    monkeypatch.setattr(_tasks, "MEMORY_LIMIT", 500_000)
    check("count", town(), people(), range=10)
    lazy = viscount.dask.count(town(), people(), range=reach)
    monkeypatch.delattr(_tasks, "segment_table")
    with pytest.raises(MemoryError, match=what):
        lazy.compute()


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"by": "wall"}, ValueError, "by must be"),
        ({"range": "radius"}, KeyError, "no column 'radius'"),
        ({"range": math.nan}, ValueError, "range is NaN"),
        ({"range": -1}, ValueError, "range: row 'p.*' is not above 0"),
        ({"range": [1, 2]}, ValueError, "range has the shape"),
        ({"range": 9, "bearing": 0, "fov": 400}, ValueError, "fov: row"),
        ({"range": 9, "heights": [math.nan] * 304}, ValueError, "heights: row .* is NaN"),
        ({"range": 9, "tile_segments": 0}, ValueError, "tile_segments must be"),
    ],
)
def test_bad_options_are_refused_by_name(options, error, message):
    with pytest.raises(error, match=message):
        viscount.dask.count(town(), parted(people(), 2), **options).compute()


def test_bad_frames_are_refused_by_label():
    with pytest.raises(TypeError, match="observers must be a GeoDataFrame"):
        viscount.dask.count(town(), [(0, 0)])
    with pytest.raises(ValueError, match=r"observers: row \d+ is not a point"):
        viscount.dask.count(town(), town(), range=9).compute()
    endless = shapely.LineString([(0, 0), (1, float("inf"))])
    buildings = geopandas.GeoSeries([shapely.box(0, 0, 1, 1), endless], ["hall", "ruin"], crs=2154)
    with pytest.raises(ValueError, match="buildings: row 'ruin' has a coordinate"):
        viscount.dask.count(parted(buildings, 2), people(), range=9).compute()
