"""Eq 2.1 as it is written, through `solve_ivp`: the oracle, and the benchmark's baseline."""

from types import SimpleNamespace

import numpy as np
from scipy.integrate import solve_ivp

from calanus.models.gulf_of_maine import curves, observations, seasons
from calanus.models.gulf_of_maine.scenarios import SCENARIOS

DAYS = np.linspace(0, 365, 365 * 8 + 1)
CONSTANTS = {"C4": (8798, 10964), "C5": (10964, 15047)}


def equations(**changed):
    """The thesis's equations and constants, written out again. Any of them can be changed."""
    e = SimpleNamespace(
        c5_budget=lambda share, c4, d4, d5, eaten, m5: (share * c4 / d4, eaten + 1 / d5 + m5),
        c6_budget=lambda c5, d5, eaten, m6: (c5 / d5, eaten + m6),
        predation=lambda demand, copepods, q: demand / (q + copepods),
        c4_density=lambda share, early: share * early,
        mortality=lambda gamma, p: (0.15 * gamma, 0.01 * gamma),
        mortality_factor=lambda t, tc, p: 0.65 + 0.35 * (t / tc) ** p.mortality_exponent,
        development_time=lambda a, t: a * (t + 9.11) ** -2.05,
        stage_duration=lambda stage, t: np.diff(
            [e.development_time(a, t) for a in CONSTANTS[stage]], axis=0
        )[0],
        surface_share=lambda food, low, high, *shares: np.interp(food, [low, high], shares),
        herring_stock=lambda p: np.array([1.9e8 / 0.24, 7.5e8 / 0.18]) / 5.9e10,
        herring_season=lambda p: (np.array([3, 3, 3, 4, 5, 5, 5, 5, 5, 5, 4, 3]) - 1) / 2,
        herring_density=lambda stock, season, p: stock * season / 50,
        herring_ration=lambda weight, p: np.array([240, 180]) * 0.13 * 0.7 / weight,
    )
    vars(e).update(changed)
    return e


def drivers(contrast, p, e):
    """Temperature, food, C4, D4, D5 and G H for each stage, by decade and day; and the start."""
    year = seasons.average_years(p, DAYS)[contrast]
    counts = seasons.by_decade(observations.survey().query("series == 'early'"))
    early = np.array([curves.monthly_lines(observations.monthly_means(x), DAYS) for x in counts])
    season = curves.monthly_lines(e.herring_season(p), DAYS)
    herring = np.array([e.herring_density(stock, season, p) for stock in e.herring_stock(p)])
    demands = [e.herring_ration(weight, p)[:, None] * herring for weight in (1.7e-4, 2.8e-4)]
    if contrast == "fish_same":
        demands = [[each.mean(axis=0)] * 2 for each in demands]
    c4 = e.c4_density(seasons.c4_share(DAYS, p), early)
    durations = [e.stage_duration(stage, year.temperature) for stage in CONSTANTS]
    return (year.temperature, year.food, c4, *durations, *demands), year.start


def weekly_means(case, p, tolerance=1e-7, **changed):
    """C5 + C6 by decade and week."""
    (rule, contrast), e = SCENARIOS[case], equations(**changed)
    series, starts = drivers(contrast, p, e)
    shares = {"low": [0.9, 0.1], "high": [0.1, 0.9], "fixed": [0.3, 0.3]}[rule]

    def change(t, state, decade):
        c5, c6, _ = state
        T, food, c4, d4, d5, *demands = (np.interp(t, DAYS, each[decade]) for each in series)
        m5, m6 = e.mortality(e.mortality_factor(T, p.critical_temperature, p), p)
        share = e.surface_share(food, p.low_threshold, p.high_threshold, *shares)
        eaten5, eaten6 = (e.predation(each, c5 + c6, p.half_saturation) for each in demands)
        gain5, loss5 = e.c5_budget(share, c4, d4, d5, eaten5, m5)
        gain6, loss6 = e.c6_budget(c5, d5, eaten6, m6)
        return gain5 - loss5 * c5, gain6 - loss6 * c6, c5 + c6

    weeks = np.arange(0, 365, 7)
    options = {"method": "LSODA", "t_eval": weeks, "rtol": tolerance, "atol": tolerance / 100}
    solved = [
        solve_ivp(change, (0, 364), [start, 0, 0], args=(decade,), max_step=1, **options)
        for decade, start in enumerate(starts)
    ]
    return np.array([np.diff(each.y[2]) / 7 for each in solved])
