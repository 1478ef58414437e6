"""Every equation can be replaced, and the algebra done by hand then gives way to numbers."""

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose

from calanus import CalanusError
from calanus.models import coevolution
from calanus.models.replacing import equations
from tests.models.coevolution import plain


def with_a_rising_cost(N, P, x, y, a, G, variable, p):
    """Defence costs aN (x + x²/4)."""
    success = G * np.exp(y - x) / (p.half_saturation + N)
    return (
        1 - N - success * P - a * N * (x + x**2 / 4),
        success * N - p.predator_mortality - p.offence_cost * y**2,
        p.prey_variation * (success * P - a * N * (1 + x / 2)),
        p.predator_variation * (success * N - 2 * p.offence_cost * y),
    )


CHANGED = {
    "prey_growth": lambda N, p: 1 - N**1.2,
    "attack_rate": lambda N, G, p: G / (p.half_saturation + N + 0.05 * N**2),
    "price": lambda N, a, variable, p: a * N / (0.6 + N),
    "relative_rates": with_a_rising_cost,
}
P = coevolution.Parameters()


def equilibrium(result):
    names = "prey", "predators", "defence", "counter_defence"
    return np.array([result[name].item() for name in names])


@pytest.mark.parametrize("name", equations("coevolution"))
def test_a_changed_equation_agrees_with_the_plain_model(name, uncompiled):
    rates, start = {name: CHANGED[name]}, np.array([0.5, 0.3, 0.1, 0.2])
    series = coevolution.time_series(start=start, duration=20, rates=rates)
    end = plain.flow(start, 20, P.defence_cost, P.grazing, True, P, rates)
    assert_allclose([series[each][-1] for each in "NPxy"], end, rtol=1e-5)
    assert not np.allclose(end, plain.flow(start, 20, P.defence_cost, P.grazing, True, P))


def test_the_bifurcations_of_changed_equations_are_those_of_the_plain_model():
    rates = {name: CHANGED[name] for name in ("prey_growth", "attack_rate", "price")}
    found = coevolution.run(rates=rates)
    hopf, fold = found.hopf_cost.item(), found.fold_cost.item()
    assert fold < hopf and abs(hopf - coevolution.run().hopf_cost) > 0.01

    state, setting = equilibrium(coevolution.run(a=hopf, rates=rates)), (P.grazing, True, P, rates)
    assert_allclose(plain.slopes(0, state, hopf, *setting), 0, atol=1e-10)
    nudged = state[:, None] + 1e-20j * np.eye(4)
    eigenvalues = np.linalg.eigvals(plain.slopes(0, nudged, hopf, *setting).imag / 1e-20)
    assert_allclose(max(eigenvalues, key=lambda z: z.imag), 1j * found.hopf_frequency, atol=1e-6)

    state, cycling = [0.02, 0.1, 0.01, 0.2], []
    for a, duration in (1.02 * fold, 500), (0.98 * fold, 2000):  # a cycle lingers past its fold
        state = plain.flow(state, duration, a, *setting)
        cycling.append(np.abs(plain.slopes(0, state, a, *setting) / state).max() > 0.01)
    assert cycling == [True, False]


def test_replaced_by_themselves_the_equations_change_nothing():
    scalars = [name for name, value in coevolution.run().items() if not value.dims]
    for case in coevolution.CASES:
        replaced = coevolution.run(case, rates=equations("coevolution"))
        xr.testing.assert_allclose(replaced[scalars], coevolution.run(case)[scalars], rtol=1e-3)


def test_equations_without_an_equilibrium_are_named_as_the_cause(uncompiled):
    with pytest.raises(CalanusError, match="no equilibrium was found"):
        coevolution.run(rates={"price": lambda N, a, variable, p: 0.5 + 0 * N})


@pytest.mark.parametrize(
    "bad", [{"start": [1, 2]}, {"start": [-1, 1, 1, 1]}, {"start": "abcd"}, {"duration": 0}]
)
def test_a_bad_start_or_duration_is_named(bad):
    with pytest.raises(CalanusError, match=next(iter(bad))):
        coevolution.time_series(**bad)
