"""Every equation can be replaced, and no short cut of the fast model outlives its assumptions."""

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose

from calanus.models import coltrane
from calanus.models.replacing import equations
from tests.models.coltrane import plain

# Each change breaks what a short cut could assume: adults grow, σcrit has no limits, and so on.
CHANGED = {
    "development_speed": lambda d, a, sigma, qd, p: qd * (0.001 + 0.007 * a * sigma),
    "warmth": lambda t, q10: 1 + (q10 - 1) * t / 12,
    "body_temperature": lambda a, surface, deep: deep + 0.8 * a * (surface - deep),
    "prey_saturation": lambda prey, p: 1 - np.exp(-prey),
    "growth": lambda fs, g, s: ((0.9 * fs + 0.05) * g * s, (0.95 - 0.9 * fs) * g * s),
    "share_to_structure": lambda d, g, p: (g > 0) * (1 - 0.9 * d * d),
    "is_feeding": lambda d, p: d > 0.15,
    "net_gain": lambda a, sigma, k, p: k * (0.3 * a * sigma - 0.012 - 0.03 * a) - 1e-4,
    "size_factor": lambda s, p: 0.02 + s**-0.33,
    "ingestion": lambda a, sigma, k, p: 0.4 * a * np.sqrt(sigma) * k,
    "metabolism": lambda a, k, p: 0.0011 + 0.05 * a * k,
    "starved": lambda r, s, p: r < -0.02 * s,
    "predation": lambda a, k, p: a * k * 0.06 + 1e-6 * p.first_egg_day,
    "forages": lambda d, sigma, critical, p: (d < 0.45) | (sigma > 0.8 - critical),
    "critical_saturation": lambda phi, s, p: 0.3 + 0.4 * np.exp(-((phi / s - 1) ** 2)),
    "carbon_at_risk": lambda phi, s, p: 1 + 1.5 * np.exp(-((phi / s - 1) ** 2)),
    "is_spawning": lambda d, t, p: (d >= 1) & (t % 365 < 160),
    "egg_production": lambda r, g, s, k, p: (0.5 * np.maximum(g, 0) * s, 0.01 * np.maximum(r, 0)),
    "egg_mass": lambda adult, p: 0.1 + 0.001 * adult,
    "expected_adult_mass": lambda t, p: 300 - 20 * t,
    "egg_fitness": lambda phi, n, egg: 0.7 * phi * n / (egg + 0.1),
}
SMALL = {"time_step": 5, "years": 2, "development_rate": 0.008}
P = coltrane.CASES["disko_er"].parameters.changed(**SMALL, first_egg_day=480)


def fast(rates):
    cycles = coltrane.run("disko_phi", **SMALL, m0=0.06, rates=rates)
    eggs = coltrane.run("disko_er", P, rates=rates).cohort_eggs
    return np.array([cycles.fitness_one_year, cycles.fitness_two_year, *eggs])


def slow(rates):
    bay, equations = coltrane.testbed("disko_er"), plain.Equations(**rates)
    cycles = plain.cycle_fitness(P.changed(first_egg_day=0), bay, equations)
    return np.array([*cycles, *plain.cohort_eggs(P, bay, equations)])


@pytest.mark.parametrize("name", equations("coltrane"))
def test_a_changed_equation_agrees_with_the_plain_model(name, uncompiled):
    changed = fast({name: CHANGED[name]})
    assert_allclose(changed, slow({name: CHANGED[name]}), rtol=1e-8, atol=1e-12)
    assert changed[2:].any() and not np.allclose(changed, fast(None))


def test_replaced_by_themselves_the_equations_change_nothing_when_compiled():
    for case in "global", "disko_er":
        replaced = coltrane.run(case, rates=equations("coltrane"))
        xr.testing.assert_allclose(replaced, coltrane.run(case), rtol=1e-11, atol=1e-14)
