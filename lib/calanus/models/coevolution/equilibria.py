"""The coexistence equilibrium and its Hopf points.

We choose the defence x at equilibrium, and then work out the rest, with the cost a that gives it.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq

from calanus.models.coevolution import by_hand, hopf, numerically, rates
from calanus.models.coevolution.parameters import Parameters

SCAN_POINTS = 1500

gradients = numerically.gradients if numerically.IS_NEEDED else by_hand.gradients


class Equilibrium(NamedTuple):
    """The state and the two parameters, in the order that `rates` takes them."""

    N: Any
    P: Any
    x: Any
    y: Any
    a: Any
    G: Any


def extinction_grazing(p: Parameters, variable: bool = False) -> float:
    """The G below which evolving predators die out."""
    G = by_hand.extinction_grazing(p)
    if not numerically.IS_NEEDED:
        return G
    guess = 1, 0, 0, by_hand.counter_defence(p)[0], 0, G
    return Equilibrium._make(numerically.at_rest(guess, "NyG", "NPy", variable, p)).G


def least_defence(variable: bool, p: Parameters) -> float:
    """Zero, unless a user's equations make the prey keep some defence at any cost."""
    try:
        return with_defence(0.0, p.grazing, variable, p).x
    except numerically.NoEquilibrium:
        return 1e-4


def _most_defence(variable: bool, p: Parameters) -> float:
    """The defence that starves the predator, approached as its cost falls to zero."""
    x = np.log(p.grazing / extinction_grazing(p, variable))
    if x <= 0 or not numerically.IS_NEEDED:
        return x
    guess = 1, 0, x, by_hand.counter_defence(p)[0], 0.1, p.grazing
    return Equilibrium._make(numerically.at_rest(guess, "Nxya", "NPxy", variable, p)).x


def with_defence(x: Any, G: Any, variable: bool, p: Parameters) -> Equilibrium:
    """The equilibrium whose defence is x. At x = 0 its cost is the transcritical boundary."""
    if not numerically.IS_NEEDED:
        return Equilibrium._make(by_hand.with_defence(x, G, variable, p))
    possible = np.minimum(x, np.log(G / by_hand.extinction_grazing(p)) - 0.01)
    N, P, _, y, a, _ = by_hand.with_defence(possible, G, variable, p)
    return Equilibrium._make(numerically.at_rest((N, P, x, y, a, G), "NPya", "NPxy", variable, p))


def by_defence(variable: bool, p: Parameters, points: int = SCAN_POINTS) -> Equilibrium:
    """The equilibria at the grazing rate in `p`, from no defence to the most. None may exist."""
    most = _most_defence(variable, p)
    if most <= 0:
        return Equilibrium._make(np.empty((6, 0)))
    defences = np.linspace(least_defence(variable, p), most, points, endpoint=False)
    return with_defence(defences, p.grazing, variable, p)


def equilibrium(variable: bool, p: Parameters) -> Equilibrium:
    """The equilibrium at the cost in `p`. Where predators die out, the prey are alone."""
    a, G = p.defence_cost, p.grazing
    if (most := _most_defence(variable, p)) <= 0:
        alone = brentq(lambda N: rates.relative_rates(N, 0, 0, 0, a, G, variable, p)[0], 1e-9, 1e3)
        return Equilibrium(alone, 0.0, 0.0, np.nan, a, G)
    x = least_defence(variable, p)
    if a < with_defence(x, G, variable, p).a:
        x = brentq(lambda x: with_defence(x, G, variable, p).a - a, x, most, xtol=1e-14)
    return with_defence(x, G, variable, p)._replace(a=a)


def disturbance_growth(state: Equilibrium, variable: bool, p: Parameters) -> np.ndarray:
    """How fast a small disturbance grows. It is negative if the equilibrium is stable."""
    values = np.linalg.eigvals(jacobian(state, variable, p)).real
    return np.where(values == 0, -np.inf, values).max(axis=-1)  # a lost trait gives a zero


def jacobian(state: Equilibrium, variable: bool, p: Parameters) -> np.ndarray:
    """The Jacobian in the logarithms of the four variables, on the last two axes."""
    scales = 1, 1, state.x, state.y
    rows = gradients(*state, variable, p)
    matrix = np.empty((*np.shape(state.N), 4, 4))
    for i, j in np.ndindex(4, 4):
        matrix[..., i, j] = rows[i][j] * scales[j]
    return matrix


def hopf_test(x: Any, G: Any, variable: bool, p: Parameters) -> np.ndarray:
    """A smooth function of the defence and the grazing rate that is zero at Hopf points."""
    return hopf.hopf_test(jacobian(with_defence(x, G, variable, p), variable, p))


def hopf_points(variable: bool, p: Parameters) -> list[Equilibrium]:
    """Every Hopf point with x > 0 at the grazing rate in `p`, by rising cost."""
    states = by_defence(variable, p)
    G, scan = p.grazing, states.x
    crossings = np.flatnonzero(np.diff(hopf.hopf_test(jacobian(states, variable, p)) > 0))
    roots = [
        brentq(hopf_test, scan[i], scan[i + 1], args=(G, variable, p), xtol=1e-14)
        for i in crossings[::-1]
    ]
    found = [with_defence(x, G, variable, p) for x in roots]
    return [at for at in found if at.a > 0 and hopf.critical_mode(jacobian(at, variable, p))[0] > 0]


def undefended_hopf_grazing(p: Parameters, variable: bool = False) -> float:
    """The G at which the equilibrium with x = 0 turns unstable, whatever the cost; NaN if none.

    Fast predators can steady it again at a far higher G: above 2.0 if Ay = 2.
    """
    scan = extinction_grazing(p, variable) * np.geomspace(1.001, 100, SCAN_POINTS // 5)
    crossings = np.flatnonzero(np.diff(hopf_test(0, scan, variable, p) > 0))
    if not len(crossings):
        return np.nan
    return brentq(lambda G: hopf_test(0, G, variable, p), *scan[crossings[0] :][:2], xtol=1e-14)


def lyapunov_coefficient(state: Equilibrium, variable: bool, p: Parameters) -> float:
    """The first Lyapunov coefficient of a Hopf point, in logarithms. Positive is subcritical."""

    def jacobian_at(logs: np.ndarray) -> np.ndarray:
        return jacobian(Equilibrium._make([*np.exp(logs), state.a, state.G]), variable, p)

    return hopf.lyapunov_coefficient(jacobian_at, np.log(state[:4]))


def lyapunov_without_evolution(p: Parameters) -> float:
    """The same for the one Hopf point of the Rosenzweig-MacArthur model."""
    G, N = by_hand.thresholds_without_evolution(p)[1], (1 - p.half_saturation) / 2

    def jacobian_at(logs: np.ndarray) -> np.ndarray:
        return jacobian(Equilibrium._make([*np.exp(logs), 0, 0, 0, G]), False, p)[:2, :2]

    return hopf.lyapunov_coefficient(jacobian_at, np.log([N, N * (1 - N) / p.predator_mortality]))
