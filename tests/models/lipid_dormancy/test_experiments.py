"""The measures that the chapter takes of a run."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

from calanus.models.lipid_dormancy import (
    Parameters,
    anticosti_gyre,
    experiments,
    observations,
    run,
    waters,
)


def year_with(flow):
    return xr.Dataset({"entering_dormancy": ("time", flow)}, {"time": np.arange(365.0)})


def test_pulses_are_found_and_shared_out():
    day = np.arange(365)
    flow = sum(size * np.exp(-(((day - peak) / 5) ** 2)) for peak, size in [(220, 3), (280, 1)])
    pulses = experiments.entry_pulses(year_with(flow))
    np.testing.assert_allclose(pulses, [[220, 75], [280, 25], [np.nan, np.nan]])
    assert experiments.entry_pulses(year_with(0.0 * day)).isna().all(axis=None)


def test_the_monthly_means_beat_an_empty_ocean_on_both_objectives():
    seen = pd.DataFrame(0.0, range(365), observations.FITTED)
    empty = observations.misfits(seen)
    for month in observations.monthly().loc[observations.FITTED].itertuples():
        seen.loc[int(month.first_day) : int(month.last_day), month.Index] = month.mean
    perfect = observations.misfits(seen)
    assert perfect["factor"] == pytest.approx(1)
    assert empty["factor"] > 3
    assert perfect["product"] < empty["product"]


def test_the_product_from_statistics_equals_that_from_the_samples(originals):
    samples = pd.read_csv(originals / "models/lipid_dormancy/data/ag_observations.csv")
    counts = samples.query("padding_row == 0")[observations.FITTED].dropna()
    expected = np.log10(np.sqrt(((counts - 500) ** 2).mean())).sum()
    seen = pd.DataFrame(500.0, range(730), observations.FITTED)
    assert observations.misfits(seen)["product"] == pytest.approx(expected, abs=1e-5)


def test_the_reconstruction_has_the_blooms_of_the_text():
    for year, blooms in waters.BLOOMS.items():
        peaks = waters.reconstructed(year).profiles.chlorophyll.max(axis=1)
        np.testing.assert_allclose(peaks[list(blooms)], list(blooms.values()))


def test_the_rebuilt_water_has_each_months_means():
    for month in pd.read_csv(waters.FOLDER / "casts.csv").query("5 <= month <= 11").itertuples():
        water = waters.two_years("casts")[month.year - 1999]
        column = water.profiles_at(month.day, np.arange(2.5, 100, 5))
        assert column.temperature[0, 0] == pytest.approx(month.surface_temperature, abs=0.1)
        assert column.temperature[0, :10].mean() == pytest.approx(month.upper_temperature, abs=0.1)
        total = 100 * column.chlorophyll.mean()  # it changes by up to 10 a day, and is kept at noons
        assert total == pytest.approx(month.total_chlorophyll, abs=5)


def test_the_gyre_has_a_cold_layer_in_summer():
    top, middle, deep = anticosti_gyre().profiles_at(227, [2.5, 45, 200]).temperature[0]
    assert middle < 2 < deep < 6 < top


def test_the_surface_skips_only_runs_that_would_be_the_same():
    p = Parameters(years=1, time_step=experiments.SURFACE_STEP)
    surface = experiments.surface(p, [0.6, 0.9], [0.9, 0.4, 0.7])
    for (alloc, thresh), score in surface["product"].to_series().items():
        seen = observations.as_sampled(run("column", p, alloc=alloc, thresh=thresh))
        assert score == observations.misfits(seen)["product"]
