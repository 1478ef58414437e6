"""Eq 2.1 for many trials of the fitted parameters at once.

Within a step each stage has a constant gain and a constant rate of loss, for which the solution
is known. That is second-order accurate, and stays positive however fast the summer's losses are.
The innermost loop runs over trials and calls no exponential, so a processor does several at a time.
"""

from typing import NamedTuple

import numpy as np

from calanus.biology import Values
from calanus.compiling import compiled, equation
from calanus.errors import CalanusError
from calanus.models.gulf_of_maine import rates
from calanus.models.gulf_of_maine.parameters import Parameters
from calanus.models.gulf_of_maine.rates import (
    c5_budget,
    c6_budget,
    mortality,
    mortality_factor,
    predation,
    surface_share,
)
from calanus.models.gulf_of_maine.scenarios import share_limits
from calanus.models.gulf_of_maine.seasons import Seasons
from calanus.models.replacing import is_replaced

#: Eq 2.4 is then γ0 + (1 − γ0) T^z Tc^−z, and both powers can be taken outside the innermost loop.
MORTALITY_IS_A_POWER = not is_replaced(mortality_factor)


class Drivers(NamedTuple):
    """All that the fitted parameters leave alone, by decade and step."""

    c4: np.ndarray
    c4_days: np.ndarray
    c5_days: np.ndarray
    temperature: np.ndarray
    warmth: np.ndarray  # T^z
    food: np.ndarray
    food_change: np.ndarray  # over the step, unsigned
    c5_demand: np.ndarray
    c6_demand: np.ndarray
    start: np.ndarray
    when_poor: float
    when_rich: float


def prepare(seasons: Seasons, rule: str, p: Parameters) -> Drivers:
    """From the seasons at the middle of each step."""
    arrays = (
        seasons.c4,
        rates.stage_duration("C4", seasons.temperature),
        rates.stage_duration("C5", seasons.temperature),
        seasons.temperature,
        seasons.temperature**p.mortality_exponent,
        seasons.food,
        np.abs(np.gradient(seasons.food, axis=1)),
        seasons.c5_demand,
        seasons.c6_demand,
        seasons.start,
    )
    return Drivers._make([*(np.array(x, float, order="C") for x in arrays), *share_limits(rule, p)])


def integrate(drivers: Drivers, trials: np.ndarray, p: Parameters, edges: np.ndarray) -> np.ndarray:
    """Mean densities by stage (C5, C6), decade, period and trial.

    `trials` has a row of Tc, q, Cl and Ch for each trial. `edges` are the whole days on which the
    periods start and end.
    """
    critical, half_saturation, one, other = np.transpose(trials)
    low, high = np.minimum(one, other), np.maximum(one, other)
    traits = np.array([critical, critical**-p.mortality_exponent, half_saturation, low, high])
    means = np.zeros((2, 2, len(edges) - 1, len(trials)))
    _integrate(drivers, traits, p.record, edges * p.steps_per_day, means)
    if not means.min() >= 0 or not means.max() < np.inf:
        raise CalanusError(
            "C5 and C6 did not stay above zero and finite. Look for a negative gain or loss in the "
            "equations that you replaced."
        )
    return means


@equation
def share_in_step(
    food: Values, change: Values, low: Values, high: Values, when_poor: float, when_rich: float
) -> Values:
    """p over one step, in which food changes by `change`.

    If food passes both thresholds within the step, they are moved apart to span it. The switch
    then counts for the part of the step that follows it, and L stays continuous in the thresholds.
    """
    is_crossing = np.abs(2 * food - low - high) < change
    widening = is_crossing * np.maximum(change - (high - low), 0.0) / 2
    return surface_share(food, low - widening, high + widening, when_poor, when_rich)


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
    d: Drivers, traits: np.ndarray, p: Parameters, edges: np.ndarray, means: np.ndarray
) -> None:
    dt, count = 1 / p.steps_per_day, traits.shape[1]
    critical, sensitivity, half_saturation = traits[0], traits[1], traits[2]
    low, high = traits[3], traits[4]
    c5, c6 = np.empty(count), np.empty(count)
    prey = np.empty(count)  # C5 + C6, foreseen for the middle of the step
    for decade in range(2):
        for i in range(count):
            c5[i], c6[i], prey[i] = d.start[decade], 0.0, d.start[decade]
        period = 0
        for step in range(edges[-1]):
            period += step == edges[period + 1]
            weight = 1 / (edges[period + 1] - edges[period])
            c5_mean, c6_mean = means[0, decade, period], means[1, decade, period]
            now = decade, step
            c4, c4_days, c5_days = d.c4[now], d.c4_days[now], d.c5_days[now]
            temperature, warmth = d.temperature[now], d.warmth[now]
            food, change = d.food[now], d.food_change[now]
            c5_demand, c6_demand = d.c5_demand[now], d.c6_demand[now]
            for i in range(count):
                share = share_in_step(food, change, low[i], high[i], d.when_poor, d.when_rich)
                if MORTALITY_IS_A_POWER:
                    factor = p.cold_mortality + (1 - p.cold_mortality) * warmth * sensitivity[i]
                else:
                    factor = mortality_factor(temperature, critical[i], p)
                c5_dying, c6_dying = mortality(factor, p)
                eaten = predation(c5_demand, prey[i], half_saturation[i])
                gain, loss = c5_budget(share, c4, c4_days, c5_days, eaten, c5_dying)
                end5, mean5 = relax(c5[i], dt * gain, dt * loss)
                eaten = predation(c6_demand, prey[i], half_saturation[i])
                gain, loss = c6_budget(mean5, c5_days, eaten, c6_dying)
                end6, mean6 = relax(c6[i], dt * gain, dt * loss)
                c5[i], c6[i] = end5, end6
                prey[i] = max(2 * (end5 + end6) - (mean5 + mean6), 0.0)
                c5_mean[i] += weight * mean5
                c6_mean[i] += weight * mean6
