"""The thesis's algebra, and our corrections of it, derived again with SymPy."""

from types import SimpleNamespace

import numpy as np
import pytest
import sympy as sp

from calanus.models.coevolution import by_hand, pair, rates

N, P, x, y, a, G, d, c, q, Ax, Ay, epsilon, eta = sp.symbols(
    "N P x y a G d c q Ax Ay epsilon eta", positive=True
)
p = SimpleNamespace(
    predator_mortality=d,
    offence_cost=c,
    half_saturation=q,
    prey_variation=Ax,
    predator_variation=Ay,
)


@pytest.fixture(autouse=True)
def symbolic_exponential(monkeypatch):
    for module in rates, by_hand:
        monkeypatch.setitem(vars(module), "np", SimpleNamespace(exp=sp.exp))


def vanishes(expression):
    return all(sp.cancel(term) == 0 for term in np.ravel(expression))


@pytest.mark.parametrize("variable", [False, True])
def test_the_gradients_are_those_of_the_rates(variable):
    state = N, P, x, y, a, G, variable, p
    derived = sp.Matrix(rates.relative_rates(*state)).jacobian(state[:6]) * sp.diag(
        N, P, 1, 1, a, G
    )
    assert vanishes(derived - sp.Matrix(by_hand.gradients(*state)))


@pytest.mark.parametrize("variable", [False, True])
def test_the_corrected_jacobians(variable):
    relative = rates.relative_rates(N, P, x, 0, sp.Symbol("cost"), G, variable, p)
    derived = sp.diag(N, P, x) * sp.Matrix(relative[:3]).jacobian([N, P, x])
    at_rest = {G: d * (q + N) * sp.exp(x) / N, P: a * N / d, "cost": a / N if variable else a}
    derived = derived.subs(at_rest)
    assert vanishes(derived - sp.Matrix(pair.jacobian(N, x, a, d, q, Ax, *[int(variable)] * 2)))
    assert not vanishes(derived[1, 0] - a / (q + N))  # as printed


def test_the_corrected_equations_1_23_and_1_27():
    def criterion(*markers):
        matrix = pair.jacobian(N, x, a, d, q, Ax, *markers)
        _, c1, c2, c3 = sp.Matrix(matrix).charpoly().all_coeffs()
        assert vanishes(np.subtract(pair.coefficients(matrix), [c1, c2, c3]))
        return c1 * c2 - c3

    difference = criterion(epsilon, eta) - criterion(0, 0)
    assert vanishes(sp.expand(difference - pair.advantage(N, x, a, d, q, Ax, epsilon, eta)))


def test_the_printed_equation_1_23_is_copied_right_and_is_wrong():
    Y = q * a * N * x**2 + 2 * q * x * N + a * x**2 * N**2 + 2 * x * N**2
    Y += -d * q - d * N - 2 * a * x * N
    printed = a**2 * x / (q + N) * (a * x**2 * (q + N) * Ax**2 + Y * Ax + d * q)
    assert vanishes(printed - pair.advantage(N, x, a, d, q, Ax, as_printed=True))
    assert vanishes(printed - pair.advantage(N, x, a, d, q, Ax) - a**3 * x**3 * Ax * (N - 1))


def test_variable_cost_raises_every_coefficient():
    fixed, variable = (pair.coefficients(pair.jacobian(N, x, a, d, q, Ax, m, m)) for m in (0, 1))
    gains = [a * x, Ax * a**2 * x**2, Ax * a**2 * d * x * (x + 1)]
    assert vanishes(np.subtract(variable, fixed) - gains)
