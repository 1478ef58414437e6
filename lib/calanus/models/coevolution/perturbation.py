"""How fast a displaced trait returns to its cycle: the six-variable system of Fig 1.2.

The thesis gives no equations for the displaced traits. Here each feels the resident densities and
the resident opponent, and acts on nothing.
"""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy.integrate import solve_ivp

from calanus.errors import CalanusError
from calanus.models.coevolution import cycles, equilibria, rates
from calanus.models.coevolution.parameters import Parameters

RUNAWAY_OFFENCE = 5.0  # e^y outgrows its cost y², so a large y can reach infinity in finite time
SETTLING_TIME = 500.0


class Recovery(NamedTuple):
    """A run by time; the rates at which x̃ and ỹ return; the period, or NaN if off a cycle."""

    run: pd.DataFrame
    defence_rate: float
    offence_rate: float
    period: float


def simulate(
    start: np.ndarray, times: np.ndarray, variable: bool, p: Parameters, displacement: float = 0
) -> pd.DataFrame:
    """N, P, x and y from a start, with copies of the traits displaced by a fraction (Eq 1.8)."""
    if not -1 < displacement <= 1:
        raise CalanusError(f"displacement must be above −1 and at most 1, not {displacement}.")
    setting = p.defence_cost, p.grazing, variable, p
    start = np.array([*start, *np.multiply(start[2:], 1 + displacement)])

    def slopes(time: float, logs: np.ndarray) -> list[Any]:
        """Of the logarithms of each variable over its start, so that a zero stays a zero."""
        N, P, x, y, other_x, other_y = (start * np.exp(logs)).tolist()
        resident = rates.relative_rates(N, P, x, y, *setting)
        if not displacement:
            return [*resident, *resident[2:]]
        return [
            *resident,
            rates.relative_rates(N, P, other_x, y, *setting)[2],
            rates.relative_rates(N, P, x, other_y, *setting)[3],
        ]

    def runaway(time: float, logs: np.ndarray) -> float:
        return max(start[3::2] * np.exp(logs[3::2])) - RUNAWAY_OFFENCE

    runaway.terminal = True  # type: ignore[attr-defined]
    logs = np.zeros(len(start))
    with np.errstate(over="ignore", invalid="ignore"):  # in steps that are then rejected
        solved = solve_ivp(
            slopes, (0, times[-1]), logs, "DOP853", times, events=runaway, rtol=1e-9, atol=1e-9
        )
    if solved.status or start[3] > RUNAWAY_OFFENCE:
        raise CalanusError("The predator's trait grows without bound from this start.")
    names = ["N", "P", "x", "y", "displaced_x", "displaced_y"]
    run = pd.DataFrame(start * np.exp(solved.y.T), index=times, columns=names)
    gaps = np.abs(np.expm1(np.log1p(displacement) + solved.y[4:] - solved.y[2:4]))
    run["rx"], run["ry"] = np.log10(np.where(gaps > 1e-11, gaps, np.nan))  # Eq 1.9, until rounding
    return run


def recovery(variable: bool, p: Parameters, duration: float, displacement: float) -> Recovery:
    """Displace both traits on the stable cycle or, failing one, wherever the system settles."""
    if (cycle := cycles.stable_cycle(variable, p)) is not None:
        start, period = cycles.start_of(cycle), np.exp(cycle[cycles.PERIOD])
    else:
        state = equilibria.equilibrium(variable, p)
        if state.P == 0:
            raise CalanusError(f"Predators die out at a grazing rate of {p.grazing:g}.")
        nearby = np.array([state.N / 2, state.P, max(state.x, 0.01), state.y])
        settled = simulate(nearby, np.array([0, SETTLING_TIME]), variable, p)
        start, period = np.maximum(settled.to_numpy()[-1, :4], 1e-100), np.nan
    run = simulate(start, np.linspace(0, duration, 1201), variable, p, displacement)

    # A small gap in ln x or ln y closes at the mean of that trait's own diagonal derivative.
    lap = run if np.isnan(period) else simulate(start, np.linspace(0, period, 401), variable, p)[1:]
    N, P, x, y = lap.to_numpy().T[:4]
    rows = equilibria.gradients(N, P, x, y, p.defence_cost, p.grazing, variable, p)
    return Recovery(run, -np.mean(rows[2][2] * x), -np.mean(rows[3][3] * y), period)
