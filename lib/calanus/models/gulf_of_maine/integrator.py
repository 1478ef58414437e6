"""Eq 2.1 for many trials of the fitted parameters at once.

Within a step each stage has a constant supply and a constant rate of loss, for which the solution
is known. That is second-order accurate, and stays positive however fast the summer's losses are.
The innermost loop runs over trials and calls no exponential, so a processor does several at a time.
"""

from typing import NamedTuple

import numpy as np

from calanus.compiling import compiled, equation
from calanus.models.gulf_of_maine import rates
from calanus.models.gulf_of_maine.parameters import Parameters
from calanus.models.gulf_of_maine.rates import mortality_factor, surface_share
from calanus.models.gulf_of_maine.seasons import Seasons


class Drivers(NamedTuple):
    """All that the fitted parameters leave alone, by decade and step."""

    moulting: np.ndarray  # C4/D4
    maturing: np.ndarray  # 1/D5
    warmth: np.ndarray  # T^z
    food: np.ndarray
    food_change: np.ndarray  # over the step, unsigned
    c5_demand: np.ndarray
    c6_demand: np.ndarray
    start: np.ndarray
    poor_share: float
    rich_share: float


def prepare(seasons: Seasons, rule: str, p: Parameters) -> Drivers:
    """From the seasons at the middle of each step."""
    return Drivers(
        seasons.c4 / rates.stage_duration("C4", seasons.temperature),
        1 / rates.stage_duration("C5", seasons.temperature),
        seasons.temperature**p.mortality_exponent,
        seasons.food,
        np.maximum(np.abs(np.gradient(seasons.food, axis=1)), 1e-12),
        seasons.c5_demand,
        seasons.c6_demand,
        seasons.start,
        *rates.share_limits(rule, p),
    )


def integrate(drivers: Drivers, trials: np.ndarray, p: Parameters, days: int) -> np.ndarray:
    """Mean densities over periods of so many days, by stage (C5, C6), decade, period and trial.

    `trials` has a row of Tc, q, Cl and Ch for each trial.
    """
    critical, half_saturation, low, high = np.transpose(trials)
    traits = np.array(
        [critical**-p.mortality_exponent, half_saturation, (low + high) / 2, np.abs(high - low)]
    )
    steps = days * p.steps_per_day
    means = np.zeros((2, 2, drivers.food.shape[1] // steps, len(trials)))
    _integrate(drivers, traits, p.record, steps, means)
    return means


@equation
def relax(density: float, gained: float, lost: float) -> tuple[float, float]:
    """The end and the mean of one step of dy = gained − lost y, with a series for exp(lost)."""
    third = lost * (1 / 3)
    kept = 1 / (1 + lost * (1 + 0.5 * lost * (1 + third)))
    mean_kept = (1 + 0.5 * lost * (1 + third)) * kept
    mean_gain = (0.5 + third * (1 + 0.5 * lost)) * kept
    return density * kept + gained * mean_kept, density * mean_kept + gained * mean_gain


@compiled
def _integrate(
    d: Drivers, traits: np.ndarray, p: Parameters, steps: int, means: np.ndarray
) -> None:
    dt, weight = 1 / p.steps_per_day, 1 / steps
    sensitivity, half_saturation, centre, width = traits[0], traits[1], traits[2], traits[3]
    c5, c6 = np.empty(len(width)), np.empty(len(width))
    prey = np.empty(len(width))  # C5 + C6, foreseen for the middle of the step
    for decade in range(2):
        for i in range(len(c5)):
            c5[i], c6[i], prey[i] = d.start[decade], 0.0, d.start[decade]
        for step in range(steps * means.shape[2]):
            now = decade, step
            moulting, maturing, warmth = d.moulting[now], d.maturing[now], d.warmth[now]
            food, food_change = d.food[now], d.food_change[now]
            c5_demand, c6_demand = d.c5_demand[now], d.c6_demand[now]
            c5_mean, c6_mean = means[0, decade, step // steps], means[1, decade, step // steps]
            for i in range(len(c5)):
                # A switch that food crosses within the step counts for the part that follows,
                # which keeps the likelihood continuous in the thresholds.
                ramp = max(width[i], food_change)
                share = surface_share(food, centre[i], ramp, d.poor_share, d.rich_share)
                factor = mortality_factor(warmth * sensitivity[i], p)
                exposure = 1 / (half_saturation[i] + prey[i])
                c5_loss = c5_demand * exposure + factor * p.c5_mortality + maturing
                c6_loss = c6_demand * exposure + factor * p.c6_mortality
                end5, mean5 = relax(c5[i], dt * share * moulting, dt * c5_loss)
                end6, mean6 = relax(c6[i], dt * maturing * mean5, dt * c6_loss)
                c5[i], c6[i] = end5, end6
                prey[i] = max(2 * (end5 + end6) - (mean5 + mean6), 0.0)
                c5_mean[i] += weight * mean5
                c6_mean[i] += weight * mean6
