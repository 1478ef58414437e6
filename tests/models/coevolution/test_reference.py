"""Against a separate implementation. `reference/README.md` says what it is."""

import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

from calanus.models import coevolution
from calanus.models.coevolution import cycles, diagrams, equilibria, pair, perturbation, rates
from calanus.models.coevolution.experiments import random_pairs

VALUES = json.loads((Path(__file__).parent / "reference/reference.json").read_bytes())["values"]


def each(what):
    rows = [(row["inputs"], row["outputs"]) for row in VALUES if row["what"].startswith(what)]
    assert rows
    return pytest.mark.parametrize(("given", "expected"), rows)


def settings(given):
    return {name: value for name, value in given.items() if name != "model"}


def parameters(given):
    return coevolution.Parameters().changed(**settings(given))


@each("constants")
def test_thresholds(given, expected):
    p = parameters(given)
    y = equilibria.equilibrium(True, p).y
    ours = y, equilibria.extinction_grazing(p), *rates.thresholds_without_evolution(p)
    assert_allclose(ours, list(expected.values()), rtol=1e-10)


@each("equilibrium")
def test_equilibria(given, expected):
    run = coevolution.run(given["model"], **settings(given))
    ours = run.prey, run.predators, run.defence, run.counter_defence
    assert_allclose(ours, list(expected.values()), rtol=1e-10)


@each("transcritical")
def test_transcritical_costs(given, expected):
    for case, cost in expected.items():
        assert_allclose(coevolution.run(case, **given).transcritical_cost, cost, rtol=1e-10)


@each("Hopf G")
def test_hopf_points_without_defence(given, expected):
    ours = [equilibria.undefended_hopf_grazing(parameters({"Ay": Ay})) for Ay in given["Ay"]]
    assert_allclose(ours, expected["G"], rtol=1e-9)


@each("Hopf point")
def test_hopf_points_and_folds(given, expected):
    run = coevolution.run(given["model"], **settings(given))
    assert_allclose(run.hopf_cost, expected["a_hopf"], rtol=1e-8)
    assert_allclose(run.hopf_frequency, expected["omega"], rtol=1e-8)
    assert_allclose(run.lyapunov_coefficient, expected["l1"], rtol=1e-3)
    assert_allclose(run.fold_cost, min(expected["a_fold"], default=np.nan), rtol=1e-8)
    (branch,) = cycles.branches(given["model"] == "variable", parameters(given))
    periods = [np.exp(fold.at[cycles.PERIOD]) for fold in branch.folds]
    assert periods == pytest.approx(expected["period_at_fold"], rel=1e-6)


@each("cycle on x = 0")
def test_loss_of_the_trait(given, expected):
    for case in coevolution.CASES:
        loss = coevolution.run(case, **given).loss_cost
        assert_allclose(loss, expected[f"a_loss_{case}"], rtol=1e-7)


@each("Bautin")
def test_bautin_points(given, expected):
    variable = given["model"] == "variable"
    bautin = diagrams.diagram(variable, parameters(given), 1, with_cycles=False).bautin
    nearest = bautin.loc[(bautin.G - expected["G"]).abs().idxmin()]
    assert_allclose([nearest.a, nearest.G], [expected["a"], expected["G"]], rtol=1e-4)


@each("Fig 1.2")
def test_the_cycles_of_figure_1_2(given, expected):
    p = parameters(given)
    ours = perturbation.recovery(True, p, 1, 0.25)[1:]
    assert_allclose(ours, [expected[k] for k in ("return_rate_x", "return_rate_y", "period")], 1e-5)
    trivial, *others = cycles.multipliers(cycles.stable_cycle(True, p), True, p)
    largest = expected["largest_nontrivial_multiplier_modulus"]
    assert_allclose([trivial, np.abs(others).max()], [1, largest], rtol=1e-5)


@each("three-variable")
def test_the_pair(given, expected):
    a, G, d, q, Ax = given.values()
    N, P, x = pair.equilibrium(a, G, d, q)
    criteria = [pair.stability(pair.jacobian(N, x, a, d, q, Ax, on, on)) for on in (0, 1)]
    assert_allclose([N, P, x, *criteria], [expected[k] for k in ("N", "P", "x", "Sf", "Sv")], 1e-9)


@each("Monte Carlo")
def test_the_random_study(given, expected):
    pairs = random_pairs(25_000, seed=3)
    ours = [(pairs.Sv > pairs.Sf).mean(), pairs.only_fixed_stable.mean()]
    assert_allclose(ours, [expected["Sv_gt_Sf"], expected["only_Sf_positive"]], atol=0.01)
