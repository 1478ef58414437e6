"""Every equation can be replaced, and no short cut of the fast model outlives its assumptions."""

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose

from calanus import CalanusError
from calanus.models import gulf_of_maine
from calanus.models.gulf_of_maine import experiments, rates
from calanus.models.replacing import equations
from tests.models.gulf_of_maine import plain

CHANGED = {
    "c5_budget": lambda share, c4, d4, d5, eaten, m5: (0.1 + share * c4 / d5, 2 * eaten + m5),
    "c6_budget": lambda c5, d5, eaten, m6: (np.sqrt(c5) / d5, eaten + 3 * m6),
    "predation": lambda demand, c, q: demand * c / (10 * q + c * c),
    "c4_density": lambda share, early: 3 * share * np.sqrt(early),
    "mortality": lambda gamma, p: (0.1 * np.sqrt(gamma), 0.03 + 0.001 * gamma),
    "mortality_factor": lambda t, tc, p: np.exp((t - tc) / 5),
    "development_time": lambda a, t: a / 150 * np.exp(-t / 12),
    "stage_duration": lambda stage, t: (8 if stage == "C4" else 20) - t / 4,
    "surface_share": lambda food, low, high, poor, rich: poor + rich * food / (low + food),
    "herring_stock": lambda p: np.array([0.04, 0.02]),
    "herring_season": lambda p: np.linspace(0, 3, 12),
    "herring_density": lambda stock, season, p: stock * season**2 / 30,
    "herring_ration": lambda weight, p: np.array([1e3, 2e3]) / np.sqrt(weight),
}
CASE, SETTINGS = "high_all_differ", {"Cl": 0.5, "Ch": 0.51, "steps_per_day": 4}


def weekly_means(replaced):
    days = gulf_of_maine.run(CASE, **SETTINGS, rates=replaced).late_stages.values[:, :364]
    return days.reshape(2, 52, 7).mean(axis=2)


@pytest.mark.parametrize("name", equations("gulf_of_maine"))
def test_a_changed_equation_agrees_with_the_plain_model(name, uncompiled):
    changed, p = {name: CHANGED[name]}, gulf_of_maine.CASES[CASE].parameters.changed(**SETTINGS)
    fast = weekly_means(changed)
    assert_allclose(fast, plain.weekly_means(CASE, p, 1e-5, **changed), rtol=4e-3)
    assert not np.allclose(fast, weekly_means(None), rtol=0.1)


def test_replaced_by_themselves_the_equations_change_nothing_when_compiled():
    for case in "low_all_differ", "fixed_fish_same":
        replaced = gulf_of_maine.run(case, rates=equations("gulf_of_maine"))
        xr.testing.assert_allclose(replaced, gulf_of_maine.run(case), rtol=1e-10)


def test_fits_and_resamplings_use_a_replaced_equation():
    replaced = {"herring_stock": lambda p: 2 * rates.herring_stock(p)}
    twice, usual = (gulf_of_maine.fit(**experiments.QUICK, rates=each) for each in (replaced, None))
    assert_allclose((twice.half_saturation / usual.half_saturation)[6:], 2, rtol=0.03)
    stored = experiments.resampled_years(1)
    assert not np.allclose(experiments.resampled_years(1, rates=replaced), stored, atol=0.01)


def test_an_equation_that_empties_the_sea_gets_a_clear_error():
    negative = {"c4_density": lambda share, early: -early}
    for function in gulf_of_maine.run, gulf_of_maine.fit:
        with pytest.raises(CalanusError, match="did not stay above zero"):
            function(rates=negative)
