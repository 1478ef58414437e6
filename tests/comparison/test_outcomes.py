import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.stats import norm

from calanus.comparison import scenarios, stations
from calanus.comparison.outcomes import DAYS, Year, days_between, measure, season_day, spread
from calanus.forcing import Forcing

NOTHING = np.zeros(365)


def pulse(middle, width=12):
    return np.exp(-0.5 * (days_between(middle, DAYS) / width) ** 2)


@settings(derandomize=True, database=None, deadline=None)
@given(st.integers(0, 364), st.sampled_from([0.05, 0.1, 0.5]))
def test_a_season_is_dated_by_its_quantile_wherever_new_year_falls(middle, share):
    expected = norm.ppf(share, middle, 12)
    assert abs(days_between(expected, season_day(pulse(middle), share))) <= 0.5


def test_two_broods_start_after_the_longer_gap():
    assert season_day(1.0 * np.isin(DAYS, [40, 300]), 0.05) == 300


def test_dates_either_side_of_new_year_are_close():
    assert spread(np.array([10, np.nan, 355, 360])) == 20


def test_a_known_year_gives_its_own_dates():
    dormant = np.cumsum(pulse(220) - pulse(60)) + pulse(60).sum()
    flicker = 5  # as many fall asleep as wake, which is no migration
    year = Year(2, 1, pulse(120), 1 + NOTHING, dormant, pulse(220) + flicker, pulse(60) + flicker)
    found = measure(year, 60)
    assert [found[name] for name in ("spawning_day", "entry_day", "exit_day")] == [100, 220, 45]
    assert found["persists"] and found["winter_eggs"] < 1e-6
    assert measure(year._replace(egg_production=pulse(171)), -60)["winter_eggs"] > 0.99
    assert not measure(year._replace(annual_multiplier=0.99), 60)["persists"]


def test_what_has_no_season_has_no_date():
    found = measure(Year(2, 6, 1 + pulse(120), 1 + NOTHING, 1e-4 * pulse(9), pulse(9), NOTHING), 60)
    assert np.isnan([found["spawning_day"], found["entry_day"], found["exit_day"]]).all()
    empty = measure(Year(0, 0, *[NOTHING] * 5), 60)
    assert np.isnan([empty["generations"], empty["winter_eggs"], empty["spawning_day"]]).all()


def test_observed_dates_follow_the_field_criteria_across_new_year():
    day = np.arange(15.0, 365, 30)
    adults = [30, 50, 50, 20, 5, 5, 5, 5, 5, 5, 0, 0]
    c5 = [70, 50, 10, 0, 25, 75, 90, 90, 95, 95, 100, 100]
    months = pd.DataFrame({"day": day, "C2": 0, "C3": 0, "C4": 0, "C5": c5, "C6": adults})
    months["C1"] = 100 - months.C5 - months.C6
    seen = stations.observed_calendar(months, Forcing(day=[0], temperature=8, chlorophyll=1))
    assert seen["entry_day"] == pytest.approx(150)
    assert seen["exit_day"] == pytest.approx(345 + 35 / 3)
    assert seen["generations"] == 1


def test_eggs_are_dated_by_campbells_development_time():
    water = Forcing(day=[0], temperature=8, chlorophyll=1)
    age = (5267 + 6233) / 2 * 17.11**-2.05
    assert stations.laying_day(10, water) == pytest.approx(375 - age)


def test_a_scenario_warms_every_depth_and_moves_only_the_food():
    water, depths = stations.water("halifax"), [0, 35, 150]
    changed = scenarios.altered(water, warming=2, bloom_delay=-30)
    before, after = water.profiles_at(DAYS, depths), changed.profiles_at(DAYS, depths)
    np.testing.assert_allclose(after.temperature, before.temperature + 2)
    np.testing.assert_allclose(after.chlorophyll, np.roll(before.chlorophyll, -30, axis=0))
    np.testing.assert_allclose(changed.chlorophyll_at(DAYS), water.chlorophyll_at(DAYS + 30))
    np.testing.assert_allclose(changed.deep_temperature_at(9), water.deep_temperature_at(9) + 2)


@pytest.mark.parametrize(
    ("days", "verdict"),
    [
        ([8, 30, np.nan], "agree"),
        ([3, -3], "agree"),
        ([8, 3], "partly"),
        ([8, -8, 0], "conflict"),
        ([8, np.nan], "too few"),
    ],
)
def test_agreement_is_about_direction(days, verdict):
    assert scenarios.agreement(xr.DataArray(days, dims="model", name="entry_day")) == verdict


def test_swapped_water_keeps_its_temperature_and_takes_the_others_food():
    halifax, gyre, depths = stations.water("halifax"), stations.water("anticosti"), [5, 40]
    mixed = scenarios.with_food_of(halifax, gyre, depths).profiles_at(DAYS, depths)
    np.testing.assert_allclose(mixed.temperature, halifax.profiles_at(DAYS, depths).temperature)
    np.testing.assert_allclose(mixed.chlorophyll, gyre.profiles_at(DAYS, depths).chlorophyll)
