"""The backward and forward passes, against each other and against the obvious methods."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from calanus.models.life_history import Parameters, backward, flexibility
from calanus.models.life_history.backward import optimise, plan_year
from calanus.models.life_history.forward import founder, project_year
from calanus.models.life_history.problem import pose
from calanus.models.life_history.water import Water, water_for
from tests.models.life_history import plain

seeded = settings(derandomize=True, deadline=None, max_examples=6, database=None)
traits = st.fixed_dictionaries({
    "diapause_metabolism": st.floats(0.05, 0.6),
    "diel_risk": st.floats(0, 3),
    "starvation": st.floats(0, 1),
    "young_mortality": st.floats(0.03, 0.15),
    "descent_cost": st.floats(0, 0.05),
    "fat_to_eggs_limit": st.floats(0, 0.5),
    "steps_per_day": st.integers(1, 3),
    "spawn_in_diapause": st.booleans(),
})  # fmt: skip
readings = st.fixed_dictionaries({
    "deep_refuge": st.booleans(),
    "starve_while_growing": st.booleans(),
    "delta_in_all_habitats": st.booleans(),
    "decision_levels": st.integers(2, 3),
    "soma_step": st.sampled_from([2.5, 5]),
    "fat_step": st.floats(3, 20),
})  # fmt: skip


def short_year(food, temperature):
    return Water(np.outer(food, [1, 0.5]), np.outer(temperature, [1, 0.5]))


def worth_by_day(problem, plan, start):
    return (project_year(problem, plan, start).numbers * plan.fitness).sum(axis=1)


@pytest.fixture(scope="module")
def basic():
    problem = pose(Parameters(), water_for(Parameters()))
    plan, converged = optimise(problem)
    assert converged
    return problem, plan


def test_numbers_times_fitness_is_constant_in_the_basic_run(basic):
    worth = worth_by_day(*basic, founder(basic[0]))
    assert_allclose(worth, worth[0], rtol=1e-12)


@seeded
@given(traits, readings, st.integers(0, 99))
def test_numbers_times_fitness_is_constant_for_any_animal_and_horizon(traits, readings, seed):
    p, random = Parameters(**traits, **readings), np.random.default_rng(seed)
    problem = pose(p, water_for(p))
    plan = plan_year(problem, random.random(problem.states))
    worth = worth_by_day(problem, plan, random.random(problem.states))
    assert_allclose(worth, worth[0], rtol=1e-12)


def test_eq_7_as_printed_breaks_the_invariant(basic):
    problem, plan = basic
    printed = problem._replace(p=Parameters(new_eggs_at_risk=True))
    worth = worth_by_day(printed, plan, founder(problem))
    assert 0.9 < worth[-1] / worth[0] < 0.99


@seeded
@given(traits, st.integers(0, 99))
def test_fitness_equals_the_plain_recursion(traits, seed):
    p, random = Parameters(**traits, fat_step=20), np.random.default_rng(seed)
    water = short_year(random.uniform(0, 500, 3), random.uniform(0, 15, 3))
    problem = pose(p, water)
    final = random.random(problem.states)
    final[-10:] *= 0.05  # so that laying does not always win
    expected, _ = plain.Model(p, water).solve(final, final)
    assert_allclose(plan_year(problem, final).fitness[0], expected, rtol=1e-10)


def test_no_strategy_beats_the_optimum_and_one_attains_it():
    p, water = Parameters(steps_per_day=1, fat_step=60), short_year([300, 140], [9, 7])
    problem, model = pose(p, water), plain.Model(p, water)
    final = np.random.default_rng(1).random(problem.states)
    final[-10:] *= 0.005
    plan = plan_year(problem, final)
    tried = [model.payoffs_of_all_strategies(state, final) for state in model.states]
    assert sum(map(len, tried)) > 10_000
    assert_allclose(plan.fitness[0], [payoffs.max() for payoffs in tried], rtol=1e-10)
    followed = [project_year(problem, plan, one).numbers[-1] @ final for one in np.eye(len(final))]
    assert_allclose(followed, plan.fitness[0], rtol=1e-10)


def test_the_population_settles_to_the_growth_of_fitness(basic):
    problem, plan = basic
    numbers = founder(problem)
    for _ in range(7):
        before, numbers = numbers.sum(), project_year(problem, plan, numbers).numbers[-1]
    assert_allclose(numbers.sum() / before, plan.fitness[0].max(), rtol=2e-4)


def test_more_years_change_neither_growth_nor_policy(basic, monkeypatch):
    problem, plan = basic
    monkeypatch.setitem(vars(backward), "SETTLED", 1e-9)
    longer, converged = optimise(problem)
    assert converged
    assert_allclose(plan.fitness[0].max(), longer.fitness[0].max(), rtol=1e-4)
    assert (plan.choice != longer.choice).mean() < 1e-3


def test_without_deaths_or_eggs_numbers_are_conserved():
    p = Parameters(steps_per_day=2, ingestion_female=0).changed(m1=0, m2=0, m3=0, mn=0, k4=0)
    problem = pose(p.changed(epsilon=0), water_for(p))
    plan = plan_year(problem, np.random.default_rng(0).random(problem.states))
    numbers = project_year(problem, plan, np.ones(problem.states)).numbers
    assert_allclose(numbers.sum(axis=1), problem.states, rtol=1e-12)


def test_a_dormant_animal_burns_fat_at_the_analytic_rate():
    p = Parameters()
    problem = pose(p, short_year(np.zeros(10), np.zeros(10)))
    asleep = plan_year(problem, np.ones(problem.states))
    end = project_year(problem, asleep, founder(problem)).numbers[-1]
    dormant = end[len(problem.grid.fat) : -10]
    assert_allclose(end.sum(), np.exp(-0.001 * 10), rtol=1e-7)
    assert_allclose(dormant @ problem.grid.fat / end.sum(), 52 - 0.7 * 0.2 * 0.04 * 75 * 10)


@pytest.mark.parametrize("reading", flexibility.READINGS)
def test_flexibility_is_worth_nothing_in_a_usual_year_and_something_in_an_odd_one(reading):
    changes = {"none": flexibility.Change(), "hungry": flexibility.Change(food_factor=0.75)}
    p = Parameters(steps_per_day=2, fat_step=8)
    ratios = flexibility.fixed_over_flexible(p, changes, reading)
    assert ratios["none"] == pytest.approx(1, abs=1e-3)
    assert ratios["hungry"] < 0.9
