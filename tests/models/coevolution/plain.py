"""Eqs 1.6 and 1.7 written out again, and shooting with `solve_ivp`."""

import numpy as np
from scipy.integrate import solve_ivp


def slopes(time, state, a, G, variable, p, rates=None):
    N, P, x, y = state
    rates = {
        "prey_growth": lambda N, p: 1 - N,
        "attack_rate": lambda N, G, p: G / (p.half_saturation + N),
        "price": lambda N, a, variable, p: a * N if variable else a,
        **(rates or {}),
    }
    if "relative_rates" in rates:
        return state * np.array(rates["relative_rates"](*state, a, G, variable, p))
    F, price = rates["attack_rate"](N, G, p) * np.exp(y - x), rates["price"](N, a, variable, p)
    return np.array([
        N * (rates["prey_growth"](N, p) - F * P - price * x),
        P * (F * N - p.predator_mortality - p.offence_cost * y**2),
        p.prey_variation * x * (F * P - price),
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
