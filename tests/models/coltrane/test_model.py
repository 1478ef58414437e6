"""Properties of the model that need no reference table."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from calanus import CalanusError
from calanus.forcing import Forcing
from calanus.models import coltrane
from calanus.models.coltrane import potential, rates
from tests.models.coltrane import plain

traits = st.fixed_dictionaries({
    "development_rate": st.floats(0.005, 0.012),
    "mortality": st.floats(0.03, 0.1),
    "half_saturation": st.floats(0.5, 2),
    "eggs_need_food": st.booleans(),
    "cap_reserve_ratio": st.booleans(),
    "time_step": st.sampled_from([1, 2.5]),
    "years": st.integers(1, 3),
})  # fmt: skip
seeded = settings(derandomize=True, deadline=None, max_examples=12, database=None)


@seeded
@given(traits, st.floats(-2, 16), st.floats(20, 150))
def test_fitness_equals_the_plain_transcription(traits, temperature, width):
    p = coltrane.Parameters(**traits, surface_temperature=temperature, bloom_width=width)
    result = coltrane.run("global", p)
    expected = plain.cycle_fitness(p, coltrane.testbed("global", T0=temperature, dt_prime=width))
    assert_allclose([result.fitness_one_year, result.fitness_two_year], expected, rtol=1e-9)


@seeded
@given(traits, st.floats(0, 900))
def test_eggs_equal_the_plain_transcription(traits, first_egg_day):
    p = coltrane.Parameters(**traits, first_egg_day=first_egg_day)
    expected = plain.cohort_eggs(p, coltrane.testbed("disko_er"))
    assert_allclose(coltrane.run("disko_er", p).cohort_eggs, expected, rtol=1e-9, atol=1e-12)


def test_potential_is_reserves_plus_eggs_laid():
    life = coltrane.lives("disko_er", u0=0.006).sel(spawning_day=110).dropna("time")
    laid = 0.5 * (life.income_eggs + life.capital_eggs).cumsum().shift(time=1, fill_value=0)
    assert laid[-1] > 100
    assert_allclose(life.reserves + laid, life.potential, atol=1e-8)  # Eq 26


def test_growth_in_steady_water_converges_on_the_analytic_size():
    water = Forcing(day=[0], temperature=5, chlorophyll=9)
    p = coltrane.Parameters(first_storage=1, years=1)
    efficiency = (p.assimilation * 0.9 - p.metabolism) / 0.9
    egg = coltrane.run("global", p, forcing=water).expected_egg_mass.item()
    grown = rates.expected_adult_mass(5, p.changed(growth_efficiency=efficiency))
    exact = (grown**0.3 + egg**0.3) ** (1 / 0.3)
    errors = [
        abs(coltrane.run("global", p, forcing=water, h=h).structure_one_year.item() / exact - 1)
        for h in (1, 0.1, 0.01)
    ]
    assert errors[0] > errors[1] > errors[2]
    assert errors[2] < 1e-3


def test_the_exact_search_equals_brute_force_and_is_never_beaten_by_the_greedy_one():
    fitness, span = np.random.default_rng(1).uniform(0, 2, (74, 9)), 8
    chains = [
        (0, *cuts, span) for n in range(span) for cuts in itertools.combinations(range(1, span), n)
    ]
    brute = [
        max(
            np.prod([fitness[(start + a) % 73, b - a] for a, b in itertools.pairwise(c)])
            for c in chains
        )
        for start in range(74)
    ]
    assert_allclose(potential._exact_chains(fitness, span)[0], brute, rtol=1e-12)
    assert (potential._greedy_chains(fitness, span)[0] <= np.multiply(brute, 1 + 1e-12)).all()


@pytest.mark.parametrize("case", coltrane.CASES)
def test_nothing_lives_without_food(case):
    result = coltrane.run(case, forcing=Forcing(day=[0], temperature=5, chlorophyll=0))
    assert result.get("fitness_total", result.get("lifetime_eggs")) == 0


def test_a_bloom_of_no_width_is_no_season():
    assert coltrane.run("global", dt_prime=0).season_length == 0


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"u0": -1}, r"development_rate \(u0\) must be a number from 0.0005 to 0.1"),
        ({"h": 0.3}, "must divide 5 d"),
        ({"t_ice": 100}, "no global setting 't_ice'"),
    ],
)
def test_bad_settings_are_named(changes, message):
    with pytest.raises(CalanusError, match=message):
        coltrane.run("global", **changes)
