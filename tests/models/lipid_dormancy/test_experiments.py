"""The measures that the chapter takes of a run."""

import runpy
from itertools import product

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
import xarray as xr

from calanus import CalanusError
from calanus.book import plot
from calanus.models.lipid_dormancy import (
    CASES,
    Parameters,
    anticosti_gyre,
    claims,
    experiments,
    observations,
    run,
    studies,
    timing,
    waters,
)
from calanus.models.replacing import replacement


def year_with(flow):
    return xr.Dataset({"entering_dormancy": ("time", flow)}, {"time": np.arange(365.0)})


def test_pulses_are_found_and_shared_out():
    day = np.arange(365)
    flow = sum(size * np.exp(-(((day - peak) / 5) ** 2)) for peak, size in [(220, 3), (280, 1)])
    pulses = experiments.entry_pulses(year_with(flow))
    np.testing.assert_allclose(pulses, [[220, 75], [280, 25], [np.nan, np.nan]])
    assert experiments.entry_pulses(year_with(0.0 * day)).isna().all(axis=None)


def test_the_monthly_means_beat_an_empty_ocean_on_both_objectives():
    seen = pd.DataFrame(0.0, range(730), observations.FITTED)
    empty = observations.misfits(seen)
    for month in observations.hauls().loc[observations.FITTED].itertuples():
        start = 365 * (month.year - 1999)
        days = slice(start + int(month.first_day), start + int(month.last_day))
        seen.loc[days, month.Index] = month.mean
    perfect = observations.misfits(seen)
    assert perfect["factor"] == pytest.approx(1)
    assert empty["factor"] > 3
    assert perfect["product"] < empty["product"]


def test_the_product_from_statistics_equals_that_from_the_hauls(originals):
    visits = pd.read_csv(originals / "models/one_ocean/data/azmp_stages_1999_2012.csv")
    names = runpy.run_path(waters.FOLDER / "summarise.py")["VISIT_COLUMNS"]
    hauls = visits.rename(columns=names).query("STATION in ['AG', 'CG'] and year <= 2000")
    counts = hauls[observations.FITTED].dropna()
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
        total = 100 * column.chlorophyll.mean()  # kept at noons, and changes by up to 10 a day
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


@pytest.mark.parametrize(
    ("reading", "alloc", "thresh"), [("first", 0.75, 0.1), ("second", 0.75, 0.4)]
)
def test_the_stored_search_is_what_the_model_gives(reading, alloc, thresh):
    p = experiments.paper_years()
    p = experiments.second_reading(p) if reading == "second" else p
    fresh = experiments.surface(p, (alloc,), (thresh,))
    stored = studies.search().loc[reading]
    assert list(stored.index) == list(product(experiments.ALLOCATIONS, experiments.THRESHOLDS))
    for objective in "product", "factor":
        assert stored[objective][alloc, thresh] == pytest.approx(fresh[objective].item(), rel=1e-4)


def test_the_stored_choices_are_what_the_model_gives():
    stored, name = studies.choices(), "Eggs sink"
    assert list(stored.index) == list(experiments.CHOICES)
    fresh = experiments.alternatives(changes={name: experiments.CHOICES[name]})
    np.testing.assert_allclose(stored.loc[name], fresh.loc[name], rtol=1e-3)


def test_a_changed_model_does_not_get_the_stored_results():
    p = experiments.paper_years()
    assert studies._is_stored(p)
    assert not studies._is_stored(p.changed(dormant_metabolism=0.01))
    with replacement("lipid_dormancy", {"lipid_burning": lambda t, p: 0 * t}).applied() as package:
        assert not package.module(studies.__name__)._is_stored(p)


def test_the_theory_of_one_animal_gives_the_length_of_a_cohorts_dormancy():
    box = run("box", T=4)
    dormant = box.sel(stage="C5d").sel(time=box.median_entry_day + 1, method="nearest")
    expected = timing.days_dormant((dormant.lipid / dormant.carbon).item(), Parameters())
    assert box.dormancy_length.item() == pytest.approx(expected, abs=3)


def test_the_entrants_that_we_follow_alone_are_the_whole_stock():
    p = experiments.paper_years()
    column = experiments.column(p)
    alone = timing.waking_alone(column, p)
    entrants = alone.survivors * np.exp(p.dormant_mortality * (alone.exit - alone.entry))
    assert entrants.sum() == pytest.approx(column.entering_dormancy[:365].sum().item(), rel=0.01)


def test_the_observed_dates_do_not_need_the_rule_for_entry():
    assert claims.near_the_observed_dates(experiments.column(thresh=0.01)).holds


def test_the_papers_experiments_refuse_another_number_of_years():
    with pytest.raises(CalanusError, match="two years"):
        experiments.column(years=3)


@pytest.mark.parametrize("case", CASES)
def test_the_standard_picture_shows_the_dormant_stock(case):
    result = run(case, time_step=20)
    figure = plot(result)
    lines = {line.get_label(): line.get_ydata() for line in figure.axes[0].lines}
    plt.close(figure)
    assert max(lines["dormant C5"]) == pytest.approx(result.dormant.max().item(), rel=0.01)
