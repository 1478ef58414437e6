"""Derivatives and equilibria of any equations. They stand in for `by_hand` after a replacement."""

from typing import Any

import numpy as np

from calanus.compiling import equation
from calanus.errors import CalanusError
from calanus.models.coevolution import rates
from calanus.models.replacing import is_replaced

#: Whether the equations of this run are a user's.
IS_NEEDED = is_replaced(rates.prey_growth, rates.attack_rate, rates.price, rates.relative_rates)

#: A smaller step leaves rounding noise, which the Lyapunov coefficient magnifies a million times.
NUDGE = 1e-4
NEWTON_STEPS, NEWTON_TOLERANCE = 80, 1e-12
NAMES = "NPxyaG"


class NoEquilibrium(CalanusError):
    """Newton's method found no state of rest."""


@equation
def gradients(N: Any, P: Any, x: Any, y: Any, a: Any, G: Any, variable: bool, p: Any) -> Any:
    """The derivatives of each relative rate by ln N, ln P, x, y, ln a and ln G."""
    at = N, P, x, y, a, G
    by = (
        _slopes(at, 0, variable, p), _slopes(at, 1, variable, p), _slopes(at, 2, variable, p),
        _slopes(at, 3, variable, p), _slopes(at, 4, variable, p), _slopes(at, 5, variable, p),
    )  # fmt: skip
    return _row(by, 0), _row(by, 1), _row(by, 2), _row(by, 3)


@equation
def _row(by: Any, i: int) -> Any:
    return by[0][i], by[1][i], by[2][i], by[3][i], by[4][i], by[5][i]


@equation
def _slopes(at: Any, j: int, variable: bool, p: Any) -> Any:
    """A central difference of the four rates, by their argument j."""
    up, down, span = (
        _nudged(at, j, NUDGE, variable, p),
        _nudged(at, j, -NUDGE, variable, p),
        2 * NUDGE,
    )
    return (
        (up[0] - down[0]) / span,
        (up[1] - down[1]) / span,
        (up[2] - down[2]) / span,
        (up[3] - down[3]) / span,
    )


@equation
def _nudged(at: Any, j: int, by: float, variable: bool, p: Any) -> Any:
    N, P, x, y, a, G = at
    N, P, x = N * (1 + by * (j == 0)), P * (1 + by * (j == 1)), x + by * (j == 2)
    y, a, G = y + by * (j == 3), a * (1 + by * (j == 4)), G * (1 + by * (j == 5))
    one, two, three, four = rates.relative_rates(N, P, x, y, a, G, variable, p)
    return one + 0.0, two + 0.0, three + 0.0, four + 0.0


def at_rest(guess: tuple, unknown: str, resting: str, variable: bool, p: Any) -> tuple:
    """Move the `unknown` ones of N, P, x, y, a and G until the `resting` variables do not change.

    This is Newton's method on arrays. Short steps keep N, y and G positive.
    """
    state = np.array(np.broadcast_arrays(*guess), float)
    free, rows = ([NAMES.index(name) for name in names] for names in (unknown, resting))

    def residuals(state: np.ndarray) -> np.ndarray:
        N, P, x, y, a, G = state
        changes = np.broadcast_arrays(*rates.relative_rates(N, P, x, y, a, G, variable, p))
        return np.stack(changes, axis=-1)[..., rows]

    for _ in range(NEWTON_STEPS):
        if np.abs(now := residuals(state)).max() < NEWTON_TOLERANCE:
            return tuple(state)
        nudges = 1e-7 * np.eye(6)[free].reshape(-1, 6, *[1] * (state.ndim - 1))
        jacobian = np.stack([(residuals(state + each) - now) / 1e-7 for each in nudges], axis=-1)
        move = np.zeros_like(state)
        try:
            move[free] = np.moveaxis(np.linalg.solve(jacobian, -now[..., None])[..., 0], -1, 0)
        except np.linalg.LinAlgError:
            break
        shares = [move[0] / state[0], move[2], move[3] / state[3], move[5] / state[5]]
        state += move / np.maximum(1, 2 * np.abs(shares).max(axis=0))
    raise NoEquilibrium(
        "With your equations, no equilibrium was found at which prey, predators and both traits "
        "persist. Check that they use the arguments a and G, and that both traits evolve."
    )
