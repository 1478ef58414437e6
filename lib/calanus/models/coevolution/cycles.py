"""The model's limit cycles, followed from the Hopf points at which they are born.

A cycle starts where the prey are fewest. Its variables are ln N, ln P, ln(x/x₀) and ln y, and the
starting defence x₀ is an unknown of its own. The equations then stay regular at x₀ = 0, so a branch
runs all the way to the loss of the trait, and that boundary is a curve like any other.
"""

from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from calanus.compiling import compiled, equation
from calanus.models.coevolution import equilibria, hopf, numerically, rates, shooting
from calanus.models.coevolution.continuation import Curve, Lost, Point
from calanus.models.coevolution.parameters import Parameters

# The coordinates of a cycle. All but DEFENCE, which is x₀, are logarithms.
PREY, PREDATOR, _, OFFENCE, PERIOD, DEFENCE, COST, GRAZING = range(8)
SHAPE = [PREY, PREDATOR, OFFENCE, PERIOD]

FIRST_AMPLITUDE, LONGEST_STEP = 0.004, 0.1
# By a user's equations defence may never be lost. A branch then ends at the highest valid cost.
HIGHEST_COST = 100 if numerically.IS_NEEDED else np.inf


@equation
def _field(logs: np.ndarray, parameters: np.ndarray, constants: Any) -> Any:
    variable, p = constants
    N, P, swing, y = np.exp(logs[0]), np.exp(logs[1]), np.exp(logs[2]), np.exp(logs[3])
    x, a, G = parameters[0] * swing, np.exp(parameters[1]), np.exp(parameters[2])
    prey, predator, defence, offence = equilibria.gradients(N, P, x, y, a, G, variable, p)
    return rates.relative_rates(N, P, x, y, a, G, variable, p), (
        _chain(prey, x, y, swing),
        _chain(predator, x, y, swing),
        _chain(defence, x, y, swing),
        _chain(offence, x, y, swing),
    )


@equation
def _chain(row: Any, x: float, y: float, swing: float) -> Any:
    """A row of `equilibria.gradients`, by the variables and parameters of a cycle."""
    return row[0], row[1], row[2] * x, row[3] * y, row[2] * swing, row[4], row[5]


@compiled
def _shoot(at: np.ndarray, variable: bool, p: Any) -> Any:
    return shooting.shoot(_field, at, 4, (variable, p))


def curve(variable: bool, p: Parameters, free: list[int]) -> Curve:
    """The cycles along which two of DEFENCE, COST and GRAZING change."""
    scales = np.array([1, 1, p.prey_variation, p.predator_variation, 1])  # slow traits barely move

    def system(at: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        residuals, jacobian = _shoot(at, variable, p.record)
        return residuals / scales, jacobian / scales[:, None]

    return Curve(system, [*SHAPE, *free])


def newborn(cycles: Curve, state: equilibria.Equilibrium, variable: bool, p: Parameters) -> Point:
    """A small cycle beside a Hopf point, heading away from it."""
    frequency, mode = hopf.critical_mode(equilibria.jacobian(state, variable, p))
    lean = -(mode * abs(mode[0]) / mode[0]).real
    heading = np.array([lean[0], lean[1], 0, lean[3], 0, state.x * lean[2], 0, 0])
    at = np.log([state.N, state.P, 1, state.y, 2 * np.pi / frequency, 1, state.a, state.G])
    at[DEFENCE] = state.x
    return cycles.settle(at + FIRST_AMPLITUDE * heading / np.linalg.norm(heading), heading)


def start_of(at: np.ndarray) -> np.ndarray:
    """N, P, x and y at the start of a cycle."""
    return np.array([np.exp(at[PREY]), np.exp(at[PREDATOR]), at[DEFENCE], np.exp(at[OFFENCE])])


def depth(at: np.ndarray, variable: bool, p: Parameters) -> float:
    """About how far ln N dips below its mean: zero at an equilibrium, and negative past one."""
    velocity, derivatives = _field(at, at[DEFENCE:], (variable, p))
    return np.dot(derivatives[0][:4], velocity) * (np.exp(at[PERIOD]) / (2 * np.pi)) ** 2


def multipliers(at: np.ndarray, variable: bool, p: Parameters) -> np.ndarray:
    """A cycle's Floquet multipliers, by distance from 1. The first is the trivial one."""
    values = 1 + np.linalg.eigvals(_shoot(at, variable, p.record)[1][:4, :4])
    return values[np.argsort(np.abs(values - 1))]


def is_stable(at: np.ndarray, variable: bool, p: Parameters) -> bool:
    """Whether a cycle on which the trait varies attracts its neighbours."""
    return bool(np.abs(multipliers(at, variable, p)[1:]).max() < 1)


@dataclass
class Branch:
    """The cycles born at one Hopf point as the cost changes, and the folds among them.

    It is `complete` if it was followed until the trait was lost or the cycle shrank to a point,
    or else to `HIGHEST_COST`.
    """

    points: list[Point] = field(default_factory=list)
    folds: list[Point] = field(default_factory=list)
    loss_cost: float = np.nan
    complete: bool = False


def branch(state: equilibria.Equilibrium, variable: bool, p: Parameters) -> Branch:
    """Follow the cycles born at a Hopf point, at its grazing rate."""
    cycles, found = curve(variable, p, [DEFENCE, COST]), Branch()
    with suppress(Lost):
        found.points.append(first := newborn(cycles, state, variable, p))
        smallest = depth(first.at, variable, p) / 2
        for before, after in cycles.follow(first, FIRST_AMPLITUDE, LONGEST_STEP):
            if depth(after.at, variable, p) < smallest or after.at[COST] > np.log(HIGHEST_COST):
                break
            if lost := after.at[DEFENCE] <= 0:
                after = cycles.reach(before, after, DEFENCE, 0)
            if before.tangent[COST] * after.tangent[COST] < 0:
                found.folds.append(cycles.locate(before, after, lambda point: point.tangent[COST]))
                found.points.append(found.folds[-1])
            found.points.append(after)
            if lost:
                found.loss_cost = np.exp(after.at[COST])
                break
        found.complete = True
    return found


def branches(variable: bool, p: Parameters) -> list[Branch]:
    """The branch of each Hopf point at the grazing rate in `p`."""
    return [branch(state, variable, p) for state in equilibria.hopf_points(variable, p)]


def stable_cycle(variable: bool, p: Parameters) -> np.ndarray | None:
    """A stable cycle on which the trait varies, at the cost in `p`, if there is one."""
    cycles, cost = curve(variable, p, [DEFENCE, COST]), np.log(p.defence_cost)
    for each in branches(variable, p):
        for before, after in zip(each.points, each.points[1:], strict=False):
            if (before.at[COST] < cost) != (after.at[COST] < cost):
                at = cycles.reach(before, after, COST, cost).at
                if is_stable(at, variable, p):
                    return at
    return None
