"""The equations of Table 1 and Eqs 1 and 2. Masses are in µg C, food in µg C L⁻¹, rates per day."""

import numpy as np

from calanus.biology import Values
from calanus.compiling import equation
from calanus.models.life_history.parameters import (
    FEMALE_SOMA,
    FIRST_SOMA,
    LARGEST_C4,
    LARGEST_C5,
    Parameters,
)

SURFACE, SUBSURFACE, DEEP = range(3)  # the paper's Hab1, Hab2 and Hab3
LARGEST_FAT_LOAD = 240.0  # of the largest C5: 70 % of its mass, and level 60 of Fig 13


def late_stage(soma: Values) -> Values:
    """0 for C4, 1 for C5 and 2 for a female."""
    return np.add(soma > LARGEST_C4, soma >= FEMALE_SOMA, dtype=int)


def fat_ceiling(soma: Values, p: Parameters) -> Values:
    """Y(x), our reconstruction of the line in Fig 1."""
    corners = [FIRST_SOMA, LARGEST_C4, LARGEST_C5], [0.25, 0.5, LARGEST_FAT_LOAD / LARGEST_C5]
    return np.where(soma >= FEMALE_SOMA, p.female_fat_ceiling, soma * np.interp(soma, *corners))


def ingestion(soma: Values, food: Values, temperature: Values, p: Parameters) -> Values:
    """I = f1 f2 f3."""
    full_ration = np.array([p.ingestion_c4, p.ingestion_c5, p.ingestion_female])[late_stage(soma)]
    fed = np.clip((food - p.feeding_threshold) / (p.saturating_food - p.feeding_threshold), 0, 1)
    warmth = p.ingestion_at_zero * p.ingestion_per_degree**temperature
    return full_ration * p.moulting_allowance * fed * warmth * soma**p.size_exponent


def net_gain(soma: Values, food: Values, temperature: Values, p: Parameters) -> Values:
    """G: ingestion less egestion, active metabolism and routine metabolism."""
    kept = p.assimilation - p.active_metabolism
    return kept * ingestion(soma, food, temperature, p) - p.routine_metabolism * soma


def moulting_rate(food: Values, temperature: Values, feeds: Values, p: Parameters) -> Values:
    """k2 Dr, the rate at which each stage from egg to C3 passes to the next."""
    days_to_c1 = (6419 + 691) / (temperature + 10.6) ** 2.05
    hunger = np.where(feeds | p.all_young_need_food, np.maximum(1, 300 / (100 + food)), 1)
    return p.moulting_fit * 7 / (days_to_c1 * hunger)


def seasonal_risk(day: Values, days_per_year: int = 360) -> Values:
    """The factor on every base risk but the deep one. The first day is 1."""
    return 1 + np.sin(np.pi * day / (days_per_year + 1))


def diel_risk(p: Parameters) -> np.ndarray:
    """The factor 0.5 + k3 sin(πh/24), for each step of a day from midnight."""
    angles = np.linspace(0, np.pi, p.steps_per_day + 1)
    mean_light = -np.diff(np.cos(angles)) / np.diff(angles)
    return 0.5 + p.diel_risk * (np.sin(angles[:-1]) if p.risk_at_step_start else mean_light)


@equation
def allocate(soma: float, gain: float, stored: float) -> tuple[float, float, float]:
    """A step's gain, split among soma, fat and eggs (Eq 1). Fat pays for a deficit."""
    if gain <= 0:
        return 0.0, gain, 0.0
    if soma >= FEMALE_SOMA:
        return 0.0, stored * gain, (1 - stored) * gain
    return (1 - stored) * gain, stored * gain, 0.0


@equation
def fat_budget(
    soma: float, to_fat: float, spent: float, dormant: bool, was_dormant: int, p: Parameters
) -> tuple[float, float]:
    """Fat after a step is ``kept * fat + added`` (Eq 1). This returns those two numbers."""
    toll = p.descent_cost if dormant and not was_dormant else 0.0
    thrift = p.diapause_metabolism if dormant or p.delta_in_all_habitats else 1.0
    return 1 - spent - toll, p.fat_conversion * thrift * to_fat - toll * soma


@equation
def daughters(carbon: Values, p: Parameters) -> Values:
    """b, the female eggs that this much carbon makes (Eq 2)."""
    return carbon * (0.5 / p.egg_mass)


@equation
def spared_starvation(gain: float, p: Parameters) -> float:
    """The chance that an animal with no fat does not starve in a step."""
    return np.exp(-p.starvation / p.steps_per_day) if gain < 0 or p.starve_while_growing else 1.0
