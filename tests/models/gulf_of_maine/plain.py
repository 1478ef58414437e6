"""Eq 2.1 as it is written, through `solve_ivp`: the oracle, and the benchmark's baseline."""

import numpy as np
from scipy.integrate import solve_ivp

from calanus.models.gulf_of_maine.scenarios import SCENARIOS
from calanus.models.gulf_of_maine.seasons import average_years

DAYS = np.linspace(0, 365, 365 * 8 + 1)


def weekly_means(case, p, tolerance=1e-7):
    """C5 + C6 by decade and week."""
    rule, contrast = SCENARIOS[case]
    year = average_years(p, DAYS)[contrast]
    series = year.temperature, year.food, year.c4, year.c5_demand, year.c6_demand

    def change(t, state, decade):
        c5, c6, _ = state
        T, food, c4, g5, g6 = (np.interp(t, DAYS, each[decade]) for each in series)
        d4, d5 = (a * (T + 9.11) ** -2.05 for a in (10964 - 8798, 15047 - 10964))
        gamma = 0.65 + 0.35 * (T / p.critical_temperature) ** p.mortality_exponent
        shares = {"low": [0.9, 0.1], "high": [0.1, 0.9], "fixed": [0.3, 0.3]}[rule]
        share = np.interp(food, [p.low_threshold, p.high_threshold], shares)
        crowd = p.half_saturation + c5 + c6
        return (
            share * c4 / d4 - g5 * c5 / crowd - (1 / d5 + 0.15 * gamma) * c5,
            c5 / d5 - g6 * c6 / crowd - 0.01 * gamma * c6,
            c5 + c6,
        )

    weeks = np.arange(0, 365, 7)
    options = {"method": "LSODA", "t_eval": weeks, "rtol": tolerance, "atol": tolerance / 100}
    solved = [
        solve_ivp(change, (0, 364), [start, 0, 0], args=(decade,), max_step=1, **options)
        for decade, start in enumerate(year.start)
    ]
    return np.array([np.diff(each.y[2]) / 7 for each in solved])
