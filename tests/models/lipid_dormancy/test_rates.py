"""Every equation can be replaced, and the fast model then still agrees with the plain one."""

import numpy as np
import pytest
import xarray as xr

from calanus.errors import CalanusError
from calanus.models.lipid_dormancy import Parameters, habitats, run
from calanus.models.replacing import equations, replacement
from tests.models.lipid_dormancy import plain

CHANGED = {
    "net_change": lambda x, g, t, k: (0.5 * g - t - 2 * k) * x,
    "share_to_lipid": lambda fat, p: 0.5 - 0.5 * fat,
    "lipid_burning": lambda t, p: 0.01 * 2 ** (t / 10),
    "new_adults": lambda x: (0.8 * x, 0.2 * x),
    "satiation": lambda f, a: a * f / (2 + a * f),
    "moulting_mass": lambda t, f, a, p: 0.9 * a.a1 + a.a2 * t + 0 * f,
    "growth": lambda t, f, a: a.a5 + 0 * t * f,
    "room_to_grow": lambda m, cmm: 1 / (1 + (m / cmm) ** 4),
    "female_production": lambda t, f, p: 0.01 + 0.0001 * f,
    "growth_and_eggs": lambda gain, room, p: (0.5 * gain, 0.01 + 0.2 * gain * room),
    "unfed_moulting": lambda t, a: (100 + t) / a.a10,
    "moulting": lambda m, cmm, p: 0.3 * m / cmm,
    "waking": lambda fat, p: 0.5 - 0.5 * fat,
    "dormant_share": lambda fat, p: 0.6 - fat,
    "early_mortality": lambda females, p: 0.1 + 1e-6 * females,
    "target_depth": lambda hour, night, day, p: night + day * hour / 48,
    "swimming": lambda z, target, p: (0.3 * (z > target), 0.1 + 0.2 * (z < target)),
}
P, DAY = Parameters(time_step=20), 230


def everyone():
    """Every stage near its moulting mass, in a few cells. Some of the dormant are about to wake."""
    state = np.zeros((14, 60, 3))
    masses = habitats.column_habitat(habitats.water_column(P), P).moulting_mass[DAY]
    masses = np.nan_to_num(masses, nan=200)[:, None] * [0.8, 0.95, 1.02]
    state[:, 3:6, 0] = 1000
    state[:, 3:6, 1] = 1000 * masses
    state[10:12, 3:6, 2] = state[10:12, 3:6, 1] * [[0.3, 0.5, 0.6], [0.34, 0.36, 0.4]]
    return state


def fast_day(rates):
    with replacement("lipid_dormancy", rates).applied() as package:
        places, integrator = (
            package.module(f"calanus.models.lipid_dormancy.{name}")
            for name in ("habitats", "integrator")
        )
        water = habitats.water_column(P)
        world = places.column_habitat(water, P), places.column_swimming(water, P), P
        return integrator.integrate(everyone(), *world, range(DAY, DAY + 1))[0][-1]


def distance(ours, theirs):
    return np.max(np.abs(ours - theirs).sum(axis=1) / (theirs.sum(axis=1) + 1e-9))


@pytest.mark.parametrize("name", equations("lipid_dormancy"))
def test_a_changed_equation_agrees_with_the_plain_model(name, uncompiled):
    water, change = habitats.water_column(P), {name: CHANGED[name]}
    usual, expected = (
        plain.advance(everyone(), water.temperature[DAY], water.food[DAY], P, **each)
        for each in ({}, change)
    )
    ours = fast_day(change)
    assert distance(ours, expected) < 1e-6
    assert distance(ours, usual) > 0.01


def test_replaced_by_themselves_the_equations_change_nothing_when_compiled():
    quick = {"years": 1, "time_step": 20}
    replaced = run(rates=equations("lipid_dormancy"), **quick)
    xr.testing.assert_allclose(replaced, run(**quick), rtol=1e-7, atol=1e-6)


def test_swimming_that_would_empty_a_cell_is_refused():
    with pytest.raises(CalanusError, match="The equation swimming must"):
        run(rates={"swimming": lambda z, target, p: (9 + 0 * z, 9 + 0 * z)})


def test_instant_moulting_leaves_no_negative_numbers(uncompiled):
    assert fast_day({"moulting": lambda m, cmm, p: 1e6 * (m > cmm)}).min() >= 0
