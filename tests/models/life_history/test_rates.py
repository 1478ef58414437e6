"""Every equation can be replaced, and the model's tables assume nothing about its form."""

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose

from calanus.models import life_history
from calanus.models.life_history.water import Water
from calanus.models.replacing import equations, replacement
from tests.models.life_history import plain

# Each change breaks what a short cut could assume: fat changes linearly, soma never shrinks, ...
CHANGED = {
    "late_stage": lambda x: 1 * (x > 60) + (x > 100),
    "fat_ceiling": lambda x, p: 0.9 * x,
    "ration": lambda food, p: (food + 5) / (food + 100),
    "ingestion": lambda x, food, t, p: 0.001 * food * x + 0.1 * t,
    "metabolism": lambda x, eaten, t, p: 0.02 * x * 1.1**t,
    "net_gain": lambda x, food, t, p: 0.05 * food - 0.1 * x + t,
    "development_time": lambda food, t, feeds, p: 30 - t + 2 * feeds,
    "moulting_rate": lambda food, t, feeds, p: 0.1 + 0.002 * food * feeds,
    "seasonal_risk": lambda day, days_per_year=360: 3.0 * day,
    "diel_risk": lambda p: np.array([0.2, 4]),
    "predation": lambda z, season, light, p: 0.1 * season + 0.05 * light * (2 - z) ** 2,
    "young_predation": lambda season, p: 0.2 * season**2,
    "starvation": lambda y, gain, p: np.exp(-y / 30) + 0 * gain,
    "chance": lambda rate, p: rate / (rate + 1),
    "allocate": lambda x, g, s: (0.8 * (1 - s) * g, 0.7 * s * g + 0.2 * g, 0.1 * np.abs(g)),
    "next_fat": lambda x, y, g, e, dormant, descends, p: y**0.99 + g - e * y - 3 * descends,
    "daughters": lambda carbon, p: 3 * np.sqrt(carbon),
    "fitness": lambda b, egg, survival, future: survival * (b * egg + future**1.1),
    "young_fitness": lambda survival, moulting, same, older: max(same, moulting * older),
    "young_survivors": lambda n, survival, moulting: (n * survival / 2, n * moulting),
}
P = life_history.Parameters(steps_per_day=2, fat_step=40)
WATER = Water(np.outer([300, 120], [1, 0.5]), np.outer([9, 6], [1, 0.5]))


def ends(states):
    """The fitness at the horizon, and the animals at the start."""
    final, start = np.random.default_rng(0).random((2, states))
    final[-10:] *= 0.02  # so that laying does not always win
    return final, start


def fast(rates):
    with replacement("life_history", rates).applied() as package:
        module = {
            name: package.module(f"calanus.models.life_history.{name}")
            for name in ("problem", "backward", "forward")
        }
        problem = module["problem"].pose(P, WATER)
        final, start = ends(problem.states)
        plan = module["backward"].plan_year(problem, final)
        return [*plan.fitness[0], *module["forward"].project_year(problem, plan, start).numbers[-1]]


def slow(rates):
    model = plain.Model(P, WATER, plain.Equations(**rates))
    return np.concatenate(model.solve(*ends(len(model.states))))


@pytest.fixture(scope="module")
def unchanged():
    return slow({})


@pytest.mark.parametrize("name", equations("life_history"))
def test_a_changed_equation_agrees_with_the_plain_model(name, unchanged, uncompiled):
    changed = fast({name: CHANGED[name]})
    assert_allclose(changed, slow({name: CHANGED[name]}), rtol=1e-9, atol=1e-14)
    assert len(changed) != len(unchanged) or not np.allclose(changed, unchanged)


def test_replaced_by_themselves_the_equations_change_nothing_when_compiled():
    coarse = {"steps_per_day": 2, "fat_step": 8}
    replaced = life_history.run(**coarse, rates=equations("life_history"))
    xr.testing.assert_allclose(replaced, life_history.run(**coarse), rtol=1e-11, atol=1e-14)
