"""The model against plain integration, its own limits, and bad input."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from calanus import CalanusError
from calanus.models import coevolution
from calanus.models.coevolution import (
    cycles,
    diagrams,
    equilibria,
    experiments,
    perturbation,
    rates,
)
from calanus.models.coevolution.cycles import COST, PERIOD
from tests.models.coevolution import plain

DEFAULT = coevolution.Parameters()


def spread(low, high):
    return st.floats(0, 1).map(lambda share: min(high, low * (high / low) ** share))


@settings(max_examples=15, deadline=None, derandomize=True, database=None)
@given(st.booleans(), spread(0.42, 1.2), spread(0.01, 3), spread(0.01, 2))
def test_hopf_points_and_folds_are_what_the_plain_equations_say(variable, G, Ax, Ay):
    p = DEFAULT.changed(G=G, Ax=Ax, Ay=Ay)
    for state in equilibria.hopf_points(variable, p):
        nudged = np.array(state[:4])[:, None] + 1e-20j * np.eye(4)
        slopes = plain.slopes(0, nudged, state.a, G, variable, p)
        assert np.abs(slopes.real).max() < 1e-12
        assert abs(np.linalg.eigvals(slopes.imag / 1e-20).real.max()) < 1e-9
        branch = cycles.branch(state, variable, p)
        assert branch.complete
        subcritical = equilibria.lyapunov_coefficient(state, variable, p) > 0
        assert cycles.is_stable(branch.points[1].at, variable, p) != subcritical
        for fold in branch.folds:
            start, (period, a) = cycles.start_of(fold.at), np.exp(fold.at[[PERIOD, COST]])
            assert_allclose(plain.flow(start, period, a, G, variable, p), start, rtol=1e-6)
            multipliers = np.linalg.eigvals(plain.monodromy(start, period, a, G, variable, p))
            assert np.sort(np.abs(multipliers - 1))[1] < 2e-3  # a second multiplier is 1


@pytest.mark.parametrize(
    ("G", "Ax", "Ay"), [(0.42, 0.001, 0.001), (0.43, 15, 5), (1, 15, 0.001), (10, 0.001, 0.5)]
)
def test_branches_reach_their_ends_at_the_edges_of_the_ranges(G, Ax, Ay):
    run = coevolution.run("variable", G=G, Ax=Ax, Ay=Ay)
    assert run.hopf_cost > 0 and run.branches_complete


def test_shorter_steps_find_the_same_folds(monkeypatch):
    def folds():
        (branch,) = cycles.branches(True, DEFAULT.changed(G=0.78, Ax=2, Ay=2))
        return [fold.at[COST] for fold in branch.folds]

    usual = folds()
    monkeypatch.setitem(vars(cycles), "FIRST_AMPLITUDE", cycles.FIRST_AMPLITUDE / 4)
    monkeypatch.setitem(vars(cycles), "LONGEST_STEP", cycles.LONGEST_STEP / 4)
    assert len(usual) == 2 and folds() == pytest.approx(usual, rel=1e-8)


def test_a_branch_can_join_two_hopf_points():
    run = coevolution.run("variable", G=0.415, Ax=2, Ay=2)
    first, second = equilibria.hopf_points(True, DEFAULT.changed(G=0.415, Ax=2, Ay=2))
    assert run.hopf_cost == first.a < second.a
    assert run.cycle_cost[-1] == pytest.approx(second.a, rel=0.02)
    assert np.isnan(run.fold_cost) and np.isnan(run.loss_cost) and run.cycle_stable.all()


def test_a_branch_that_is_lost_says_so(monkeypatch):
    monkeypatch.setattr("calanus.models.coevolution.continuation.MOST_STEPS", 3)
    run = coevolution.run("variable")
    assert run.hopf_cost > 0 and not run.branches_complete


@pytest.mark.parametrize(("G", "predators"), [(0.2, False), (0.38, True)])
def test_weak_grazing_has_no_bifurcations(G, predators):
    run = coevolution.run("fixed", G=G)
    assert np.isnan([run.hopf_cost, run.fold_cost]).all() and (run.predators > 0) == predators


def test_fold_and_loss_curves_pass_through_the_points_found_one_at_a_time():
    diagram = diagrams.diagram(True, DEFAULT, 0.8)
    for G, limits in diagram.limits(np.array([0.45, 0.63, 0.8])).iterrows():
        run = coevolution.run("variable", G=G)
        expected = run.fold_cost, run.hopf_cost, run.loss_cost
        assert_allclose([limits.onset, limits.hopf, limits.loss], expected, rtol=1e-3)
    (folds,) = diagram.folds
    assert_allclose(folds.iloc[0], diagram.bautin[["a", "G"]].iloc[0])
    assert np.hypot(*np.diff(folds, axis=0).T).max() < 0.06  # unbroken
    assert diagram.areas(3, 0.3, 0.4).sum() == 0


@pytest.mark.parametrize(
    ("a", "cycling", "defended"), [(0.9, False, True), (1.3, True, True), (1.8, True, False)]
)
def test_simulations_end_in_the_regions_of_the_diagram(a, cycling, defended):
    limits = diagrams.diagram(True, DEFAULT, 0.8).limits(np.array([0.5])).iloc[0]
    assert (a > limits.onset, a < limits.loss) == (cycling, defended)
    times = np.linspace(1400, 1500, 200)
    run = perturbation.simulate([0.5, 0.5, 0.1, 0.2], times, True, DEFAULT.changed(a=a))
    assert (np.ptp(run.N) > 0.1, run.x.max() > 1e-3) == (cycling, defended)


@pytest.mark.parametrize(
    ("case", "G", "Ax", "Ay"),
    [("variable", 0.7, 1, 0.3), ("variable", 0.9, 0.3, 0.1), ("fixed", 0.7, 3, 0.02)],
)
def test_plain_simulation_cycles_just_above_the_smallest_fold_and_not_below(case, G, Ax, Ay):
    p = DEFAULT.changed(G=G, Ax=Ax, Ay=Ay)
    fold = coevolution.run(case, G=G, Ax=Ax, Ay=Ay).fold_cost.item()
    state, cycling = [0.02, 0.1, 0.01, 0.2], []
    for a, duration in (1.01 * fold, 700), (0.99 * fold, 2500):  # a cycle lingers past its fold
        setting = a, G, case == "variable", p
        state = plain.flow(state, duration, *setting)
        cycling.append(np.abs(plain.slopes(0, state, *setting) / state).max() > 0.01)
    assert cycling == [True, False]


def test_without_evolution_the_hopf_point_is_supercritical():
    G = rates.thresholds_without_evolution(DEFAULT)[1]
    state = equilibria.Equilibrium(0.4, 0.8, 0, 0, 0, G)
    assert_allclose(rates.relative_rates(*state, False, DEFAULT)[:2], 0, atol=1e-12)
    assert np.trace(equilibria.jacobian(state, False, DEFAULT)) == pytest.approx(0)
    assert equilibria.lyapunov_without_evolution(DEFAULT) < 0


def test_displaced_traits_return_at_the_stated_rates():
    period = perturbation.recovery(True, DEFAULT, 1, 0).period
    run, *expected, _ = perturbation.recovery(True, DEFAULT, 3 * period, 1e-3)
    fall = (run.iloc[0] - run.iloc[-1])[["rx", "ry"]] * np.log(10) / (3 * period)
    assert_allclose(fall, expected, rtol=2e-3)


def test_three_routes_to_the_advantage_agree_and_the_misprints_do_not():
    routes = experiments.advantages(experiments.random_pairs(1000, seed=0))
    agree = [np.allclose(routes[name], routes.iloc[:, 0], rtol=1e-6) for name in routes]
    assert agree == [True, True, True, False, False]


def test_the_gam_recovers_a_known_probability():
    random = np.random.default_rng(0)
    a = random.uniform(size=25_000)
    known = lambda a: 0.1 + 0.4 * np.sin(3 * a) ** 2  # noqa: E731
    draws = pd.DataFrame({"a": a, "only_fixed_stable": random.uniform(size=len(a)) < known(a)})
    for risk in experiments.fitted_risk(draws, "a"), experiments.binned_risk(draws, "a", 10):
        assert_allclose(risk, known(risk.index), atol=0.04)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: coevolution.run(G=11), r"grazing \(G\) must be a number from 0.01 to 10"),
        (lambda: coevolution.run(d=0.9), "must be below offence_cost"),
        (lambda: diagrams.diagram(True, DEFAULT, 0.35), "do not cycle"),
        (lambda: experiments.random_pairs(10, 0), "draws must be from"),
        (lambda: perturbation.recovery(True, DEFAULT, 1, -1), "displacement must be"),
        (lambda: perturbation.recovery(True, DEFAULT.changed(G=0.2), 1, 0.1), "die out"),
        (
            lambda: perturbation.simulate(
                [0.9, 0.05, 0.02, 0.2], [0, 500], False, DEFAULT.changed(a=0.5, G=1, Ax=2, Ay=2)
            ),
            "without bound",
        ),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises(CalanusError, match=message):
        call()
