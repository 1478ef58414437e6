"""A year of food and temperature: our reconstruction of Fig 6, or a user's forcing."""

from typing import NamedTuple

import numpy as np

from calanus.biology import DAYS_PER_YEAR
from calanus.forcing import Forcing
from calanus.models.life_history.parameters import Parameters

PAPER_YEAR = 360  # days; inferred from the 361 in Table 1
HABITAT_SHARES = np.array([1, 0.5])  # the subsurface has half the surface's food and °C

DEEP_TEMPERATURE = 2.0  # °C (Fig 6); none of the paper's equations depends on it

# The parts of the reconstruction that no experiment varies.
BACKGROUND_FOOD = 20.0  # µg C L⁻¹, which is too little to feed on
TAIL_LENGTH = 165.0  # days


class Water(NamedTuple):
    """Food (µg C L⁻¹) and temperature (°C), by day from midwinter and by upper habitat."""

    food: np.ndarray
    temperature: np.ndarray
    midwinter: int = 0  # the calendar day of the first row
    deep_temperature: np.ndarray | float = DEEP_TEMPERATURE


def water_for(p: Parameters, forcing: Forcing | None = None) -> Water:
    """The user's water if there is one, and otherwise the reconstruction."""
    food, temperature, *rest = _reconstructed(p) if forcing is None else _converted(forcing, p)
    food = np.maximum(food, p.winter_food)
    return Water(np.outer(food, HABITAT_SHARES), np.outer(temperature, HABITAT_SHARES), *rest)


def _reconstructed(p: Parameters) -> tuple:
    day = np.arange(1, PAPER_YEAR + 1)
    since_peak = day - p.bloom_day
    rise = np.exp(-0.5 * (since_peak / p.bloom_rise) ** 2)
    decay = np.exp(-((since_peak / p.bloom_decay) ** 2))
    tail = np.maximum(0, 1 - since_peak / TAIL_LENGTH)
    bloom = np.where(since_peak < 0, rise, (1 - p.summer_tail) * decay + p.summer_tail * tail)
    chill = p.temperature_amplitude * np.cos(2 * np.pi * (day - p.coldest_day) / PAPER_YEAR)
    return BACKGROUND_FOOD + (p.bloom_food - BACKGROUND_FOOD) * bloom, p.mean_temperature - chill


def _converted(forcing: Forcing, p: Parameters) -> tuple:
    """A user's forcing in the model's terms.

    Food is surface chlorophyll times `carbon_per_chlorophyll`. The year has 365 days. Risk is least
    at midwinter, where the projection starts too: 1 January, or 2 July at a southern latitude.
    Profiles are not used, because the paper's habitats have no depths. The deep temperature matters
    only if you replace `rates.metabolism`: the paper's diapause costs the same at any temperature.
    """
    midwinter = DAYS_PER_YEAR // 2 if (forcing.latitude or 0) < 0 else 0
    noon = midwinter + 0.5 + np.arange(DAYS_PER_YEAR)
    food = p.carbon_per_chlorophyll * forcing.chlorophyll_at(noon)
    return food, forcing.temperature_at(noon), midwinter, forcing.deep_temperature_at(noon)
