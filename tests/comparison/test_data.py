import io
import runpy

import numpy as np
import pandas as pd
import pytest

from calanus.comparison import atlantic, designs, sites, stations
from calanus.comparison.outcomes import DAYS
from calanus.comparison.stations import FOLDER
from calanus.forcing import read_forcing


def assert_committed(name, table):
    again = pd.read_csv(io.StringIO(table.to_csv(index=False)))
    pd.testing.assert_frame_equal(again, pd.read_csv(FOLDER / name), rtol=1e-4, atol=1.1e-3)


def test_committed_statistics_are_what_the_originals_give(originals):
    tables = runpy.run_path(FOLDER / "summarise.py")["summarise"](originals)
    ours = {"example_station.csv", "example_counts.csv", "baseline.csv"}
    assert {*tables, *ours} == {path.name for path in FOLDER.glob("*.csv")}
    for name, table in tables.items():
        assert_committed(name, table)


def test_the_example_is_what_its_script_makes():
    script = runpy.run_path(FOLDER / "example.py")
    assert_committed("example_station.csv", script["example"]())
    assert_committed("example_counts.csv", script["example_counts"]())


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


@pytest.mark.parametrize("name", designs.ALL_CONTENDERS)
def test_a_sample_of_each_stored_design_is_what_the_model_gives_today(name, tmp_path):
    stored = sites.stored(name).sel(station=["anticosti", "shediac"])
    assert stored.sizes["set"] == runpy.run_path(FOLDER / "designs.py")["SETS"][name]
    lasting = stored.persists.all("station").values
    sample = stored.isel(set=[*np.flatnonzero(lasting)[[1, -1]], np.flatnonzero(~lasting)[-1]])
    contender = designs.ALL_CONTENDERS[name]
    rows = [contender.fixed | row for row in sample.value.to_pandas().to_dict("records")]
    waters = {station: sites.water(station) for station in stored.station.values}
    again = designs.run_sets(contender.model, rows, waters, stored.day, workers=1)
    assert (again.persists.values == sample.persists.values).all()
    assert_alike(again.numbers[:2], sample.numbers[:2])
    if name in designs.CONTENDERS:
        paper = designs.run_published(name, {"shediac": waters["shediac"]}, stored.day[1])
        assert_alike(paper.numbers, sites.stored_published(name).numbers.sel(station=["shediac"]))


def assert_alike(fresh, stored):
    """Shares are stored in whole per cent, and totals in steps of 9 %."""
    totals = [each.values[..., :6].sum(axis=-1, keepdims=True) for each in (fresh, stored)]
    np.testing.assert_allclose(fresh.values / totals[0], stored.values / totals[1], atol=0.025)
    relative = [total / total.max(axis=-2, keepdims=True) for total in totals]
    np.testing.assert_allclose(*relative, rtol=0.1, atol=1e-6)
