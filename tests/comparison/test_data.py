import io
import runpy

import pandas as pd
import pytest

from calanus.comparison import atlantic, stations
from calanus.comparison.outcomes import DAYS
from calanus.comparison.stations import FOLDER
from calanus.forcing import read_forcing


def assert_committed(name, table):
    again = pd.read_csv(io.StringIO(table.to_csv(index=False)))
    pd.testing.assert_frame_equal(again, pd.read_csv(FOLDER / name), rtol=1e-4, atol=1.1e-3)


def test_committed_statistics_are_what_the_originals_give(originals):
    tables = runpy.run_path(FOLDER / "summarise.py")["summarise"](originals)
    ours = {"example_station.csv", "baseline.csv"}
    assert {*tables, *ours} == {path.name for path in FOLDER.glob("*.csv")}
    for name, table in tables.items():
        assert_committed(name, table)


def test_the_example_is_what_its_script_makes():
    assert_committed("example_station.csv", runpy.run_path(FOLDER / "example.py")["example"]())


def test_halifax_is_close_to_its_file_as_a_user_would_read_it(originals):
    read = read_forcing(originals / "stations/azmp_stations.csv", station="HL2")
    ours = stations.water("halifax")
    assert ours.temperature_at(DAYS) == pytest.approx(read.temperature_at(DAYS), abs=0.6)
    assert ours.chlorophyll_at(DAYS).mean() == pytest.approx(read.chlorophyll.mean(), rel=0.01)


def test_land_and_dark_months_are_masked():
    boxes = atlantic.boxes(0.0123)
    greenland, france, mediterranean, baltic = (73.5, -39), (46.5, 3), (40.5, 3), (58.5, 21)
    assert not boxes.keys() & {greenland, france, mediterranean, baltic}
    norwegian_sea, azores = boxes[67.5, 3].chlorophyll, boxes[40.5, -27].chlorophyll
    assert (norwegian_sea == 0.0123).tolist() == [True] * 2 + [False] * 7 + [True] * 3
    assert 0.0123 not in azores
