"""Eqs 1.6 and 1.7 written out again, and shooting with `solve_ivp`."""

import numpy as np
from scipy.integrate import solve_ivp


def slopes(time, state, a, G, variable, p):
    N, P, x, y = state
    F, m = G * np.exp(y - x) / (p.half_saturation + N), N if variable else 1
    return np.array([
        N * (1 - N - F * P - a * m * x),
        P * (F * N - p.predator_mortality - p.offence_cost * y**2),
        p.prey_variation * x * (F * P - a * m),
        p.predator_variation * y * (F * N - 2 * p.offence_cost * y),
    ])  # fmt: skip


def flow(start, duration, *setting):
    """The state after a time. A complex start carries a derivative along with it."""
    solved = solve_ivp(slopes, (0, duration), start, "DOP853", args=setting, rtol=1e-10, atol=1e-14)
    return solved.y[:, -1]


def monodromy(start, period, *setting):
    """The derivative of the state after one period by the start: one evaluation of shooting."""
    starts = start[:, None] + 1e-20j * np.eye(4)

    def together(time, states):
        return slopes(time, states.reshape(4, 4), *setting).ravel()

    solved = solve_ivp(together, (0, period), starts.ravel(), "DOP853", rtol=1e-10, atol=1e-14)
    return solved.y[:, -1].reshape(4, 4).imag / 1e-20
