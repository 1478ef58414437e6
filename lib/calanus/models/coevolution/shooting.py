"""Periodic orbits of any smooth system, by single shooting. It knows no model.

A field maps (state, parameters, constants) to its rates, and to their derivatives by the state and
then the parameters. A point of a branch is the state at the start, ln(period), and the parameters.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy.integrate import DOP853

from calanus.compiling import equation

TOLERANCE, MOST_STEPS = 1e-10, 4000

# Dormand and Prince's eighth-order method. The last stage is the end of the step.
_WEIGHTS = np.vstack([DOP853.A, DOP853.B])
_FIFTH_ORDER, _THIRD_ORDER = np.array(DOP853.E5), np.array(DOP853.E3)


@equation
def shoot(field: Callable, at: np.ndarray, n: int, constants: Any) -> tuple[Any, Any]:
    """How far an orbit of n variables is from closing, and the Jacobian of that gap.

    The last residual fixes the phase: the first variable starts at a turning point. An orbit that
    runs away gives NaN.
    """
    size, period, parameters = len(at), np.exp(at[n]), at[n + 1 :]
    residuals, jacobian = np.empty(n + 1), np.zeros((n + 1, size))
    end = _integrate(field, at, n, period, constants)
    final_rates, _ = field(end, parameters, constants)
    rates, derivatives = field(at, parameters, constants)
    residuals[n] = rates[0]
    for j in range(size - 1):
        column = j if j < n else j + 1
        jacobian[n, column] = derivatives[0][j]
        for i in range(n):
            jacobian[i, column] = end[n * (j + 1) + i] - (i == j)
    for i in range(n):
        residuals[i], jacobian[i, n] = end[i] - at[i], period * final_rates[i]
    return residuals, jacobian


@equation
def _integrate(field: Callable, at: np.ndarray, n: int, period: float, constants: Any) -> Any:
    """The state after one period, followed by its derivative by each variable and parameter.

    This is `solve_ivp`'s DOP853 in a form that compiles.
    """
    size, parameters = n * len(at), at[n + 1 :]
    now, trial, slopes = np.zeros(size), np.zeros(size), np.zeros((len(_WEIGHTS), size))
    for i in range(n):
        now[i], now[n * (i + 1) + i] = at[i], 1.0
    left, step = period, period / 100
    for _ in range(MOST_STEPS):
        step = min(step, left)
        for stage in range(len(_WEIGHTS)):
            for i in range(size):
                trial[i] = now[i]
            for earlier in range(stage):
                weight = step * _WEIGHTS[stage, earlier]
                for i in range(size):
                    trial[i] += weight * slopes[earlier, i]
            rates, derivatives = field(trial, parameters, constants)
            for i in range(n):
                slopes[stage, i], row = rates[i], derivatives[i]
                for j in range(len(at) - 1):
                    change = row[j] if j >= n else 0.0
                    for k in range(n):
                        change += row[k] * trial[n * (j + 1) + k]
                    slopes[stage, n * (j + 1) + i] = change
        error = step * _error(slopes, now) / TOLERANCE
        if error < 1:
            now, trial, left = trial, now, left - step
            if left <= 0:
                return now
        step *= min(5.0, 0.85 * (error + 1e-12) ** -0.125) if error < 1e5 else 0.2
    for i in range(size):
        now[i] = np.nan
    return now


@equation
def _error(slopes: np.ndarray, now: np.ndarray) -> float:
    """The method's estimate of its error, per unit of time."""
    fifth = third = 1e-100
    for i in range(len(now)):
        high = low = 0.0
        for stage in range(len(slopes)):
            high += _FIFTH_ORDER[stage] * slopes[stage, i]
            low += _THIRD_ORDER[stage] * slopes[stage, i]
        fifth += (high / (1 + abs(now[i]))) ** 2
        third += (low / (1 + abs(now[i]))) ** 2
    return fifth / np.sqrt((fifth + 0.01 * third) * len(now))
