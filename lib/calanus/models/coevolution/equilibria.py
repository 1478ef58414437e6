"""The coexistence equilibrium and its Hopf points.

Given its defence x, the equilibrium is explicit, and so is the cost a that gives it.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq

from calanus.models.coevolution import hopf, rates
from calanus.models.coevolution.parameters import Parameters

SCAN_POINTS = 1500


class Equilibrium(NamedTuple):
    """The state and the two parameters, in the order that `rates` takes them."""

    N: Any
    P: Any
    x: Any
    y: Any
    a: Any
    G: Any


def _counter_defence(p: Parameters) -> tuple[float, float]:
    """The predator's trait and ration at equilibrium. The quadratic's other root is a saddle."""
    y = 1 - np.sqrt(1 - p.predator_mortality / p.offence_cost)
    return y, 2 * p.offence_cost * y


def extinction_grazing(p: Parameters) -> float:
    """The G below which evolving predators die out."""
    y, ration = _counter_defence(p)
    return ration * (1 + p.half_saturation) * np.exp(-y)


def with_defence(x: Any, G: Any, variable: bool, p: Parameters) -> Equilibrium:
    """The equilibrium whose defence is x. At x = 0 its cost is the transcritical boundary."""
    y, ration = _counter_defence(p)
    N = ration * p.half_saturation / (G * np.exp(y - x) - ration)
    risk = (1 - N) / (1 + x)
    return Equilibrium(N, N * risk / ration, x, y, risk / N if variable else risk, G)


def _most_defence(p: Parameters) -> float:
    """The defence that starves the predator, approached as its cost falls to zero."""
    return np.log(p.grazing / extinction_grazing(p))


def equilibrium(variable: bool, p: Parameters) -> Equilibrium:
    """The equilibrium at the cost in `p`. Where predators die out, the prey are alone."""
    a, G = p.defence_cost, p.grazing
    if _most_defence(p) <= 0:
        return Equilibrium(1.0, 0.0, 0.0, np.nan, a, G)
    x = 0.0
    if a < with_defence(0, G, variable, p).a:
        x = brentq(lambda x: with_defence(x, G, variable, p).a - a, 0, _most_defence(p), xtol=1e-14)
    return with_defence(x, G, variable, p)._replace(a=a)


def jacobian(state: Equilibrium, variable: bool, p: Parameters) -> np.ndarray:
    """The Jacobian in the logarithms of the four variables, on the last two axes."""
    scales = 1, 1, state.x, state.y
    rows = rates.gradients(*state, variable, p)
    matrix = np.empty((*np.shape(state.N), 4, 4))
    for i, j in np.ndindex(4, 4):
        matrix[..., i, j] = rows[i][j] * scales[j]
    return matrix


def hopf_test(x: Any, G: Any, variable: bool, p: Parameters) -> np.ndarray:
    """A smooth function of the defence and the grazing rate that is zero at Hopf points."""
    return hopf.hopf_test(jacobian(with_defence(x, G, variable, p), variable, p))


def hopf_points(variable: bool, p: Parameters) -> list[Equilibrium]:
    """Every Hopf point with x > 0 at the grazing rate in `p`, by rising cost."""
    if _most_defence(p) <= 0:
        return []
    G, scan = p.grazing, np.linspace(0, _most_defence(p), SCAN_POINTS, endpoint=False)
    crossings = np.flatnonzero(np.diff(hopf_test(scan, G, variable, p) > 0))
    roots = [
        brentq(hopf_test, scan[i], scan[i + 1], args=(G, variable, p), xtol=1e-14)
        for i in crossings[::-1]
    ]
    states = [with_defence(x, G, variable, p) for x in roots]
    return [state for state in states if hopf.critical_mode(jacobian(state, variable, p))[0] > 0]


def undefended_hopf_grazing(p: Parameters) -> float:
    """The G at which the equilibrium with x = 0 turns unstable, whatever the cost; NaN if none.

    Fast predators can steady it again at a far higher G: above 2.0 if Ay = 2.
    """
    scan = extinction_grazing(p) * np.geomspace(1.001, 100, SCAN_POINTS // 5)
    crossings = np.flatnonzero(np.diff(hopf_test(0, scan, False, p) > 0))
    if not len(crossings):
        return np.nan
    return brentq(lambda G: hopf_test(0, G, False, p), *scan[crossings[0] :][:2], xtol=1e-14)


def lyapunov_coefficient(state: Equilibrium, variable: bool, p: Parameters) -> float:
    """The first Lyapunov coefficient of a Hopf point, in logarithms. Positive is subcritical."""

    def jacobian_at(logs: np.ndarray) -> np.ndarray:
        return jacobian(Equilibrium._make([*np.exp(logs), state.a, state.G]), variable, p)

    return hopf.lyapunov_coefficient(jacobian_at, np.log(state[:4]))


def lyapunov_without_evolution(p: Parameters) -> float:
    """The same for the one Hopf point of the Rosenzweig-MacArthur model."""
    G, N = rates.thresholds_without_evolution(p)[1], (1 - p.half_saturation) / 2

    def jacobian_at(logs: np.ndarray) -> np.ndarray:
        return jacobian(Equilibrium._make([*np.exp(logs), 0, 0, 0, G]), False, p)[:2, :2]

    return hopf.lyapunov_coefficient(jacobian_at, np.log([N, N * (1 - N) / p.predator_mortality]))
