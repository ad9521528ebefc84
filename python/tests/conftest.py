import io
import subprocess
from pathlib import Path

import geopandas
import pandas
import pytest

import viscount

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def samples():
    return ROOT / "samples"


@pytest.fixture(scope="session")
def tool():
    """Runs the Release build of the tool, and gives its output as a table."""

    def run(*arguments):
        program = ROOT / "src/Viscount.Cli/bin/Release/net10.0/Viscount.Cli.dll"
        output = subprocess.run(["dotnet", program, *map(str, arguments)], stdout=subprocess.PIPE, check=True).stdout
        return pandas.read_csv(io.BytesIO(output), float_precision="round_trip")

    return run


@pytest.fixture
def room(samples):
    """Walls 0 to 3 are a room of 8 by 6, wall 4 is a screen at x = 4, and walls 5 to 8 are a desk behind it."""
    walls = pandas.read_csv(samples / "room.csv").iloc[:, :4]
    return viscount.Scene(walls, objects=[0, 0, 0, 0, 1, 2, 2, 2, 2])


@pytest.fixture
def town(samples):
    return geopandas.read_file(samples / "town.geojson").set_index("name")


@pytest.fixture
def district(samples):
    return geopandas.read_file(samples / "district.geojson").set_index("name")


@pytest.fixture
def stops(samples):
    table = pandas.read_csv(samples / "stops.csv", index_col="name")
    return geopandas.GeoSeries.from_xy(table.x, table.y, crs=4326)
