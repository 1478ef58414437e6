"""The terms of Eq 2.1. Densities are per m³ and rates per day."""

import numpy as np

from calanus.biology import BELEHRADEK_TO_STAGE, STAGES, Values, belehradek_days
from calanus.compiling import equation
from calanus.models.gulf_of_maine.parameters import Parameters

HERRING_SCORES = np.array([3, 3, 3, 4, 5, 5, 5, 5, 5, 5, 4, 3])  # in Penobscot Bay, by month
PRINTED_HERRING_1980S = 3.2e-5  # m⁻²


def stage_duration(stage: str, temperature: Values) -> Values:
    """D, the days spent in a stage (Eq 2.6)."""
    return belehradek_days(np.diff(BELEHRADEK_TO_STAGE)[STAGES.index(stage)], temperature)


@equation
def mortality_factor(heat: Values, p: Parameters) -> Values:
    """γ, the multiple of nominal mortality (Eq 2.4). `heat` is (T/Tc)^z."""
    return p.cold_mortality + (1 - p.cold_mortality) * heat


def mortality(temperature: Values, p: Parameters) -> tuple[Values, Values]:
    """m5 and m6 (Eq 2.3)."""
    factor = mortality_factor((temperature / p.critical_temperature) ** p.mortality_exponent, p)
    return factor * p.c5_mortality, factor * p.c6_mortality


def share_limits(rule: str, p: Parameters) -> tuple[float, float]:
    """The share of C4 that stays at the surface when food is poor, and when it is rich."""
    return {
        "low": (p.high_share, p.low_share),
        "high": (p.low_share, p.high_share),
        "fixed": (p.fixed_share, p.fixed_share),
    }[rule]


@equation
def surface_share(food: Values, centre: Values, width: Values, poor: float, rich: float) -> Values:
    """p, a ramp from `poor` to `rich` between the two thresholds (Eqs 2.7 and 2.8)."""
    richness = 0.5 + (food - centre) / width
    return poor + (rich - poor) * np.minimum(np.maximum(richness, 0.0), 1.0)


def herring_stock(p: Parameters) -> np.ndarray:
    """Herring per m², in the 1980s and the 1990s."""
    stock = np.array([p.herring_biomass_1980s, p.herring_biomass_1990s])
    stock = stock / [p.herring_weight_1980s, p.herring_weight_1990s] / p.gulf_area
    if p.printed_herring:
        stock[0] = PRINTED_HERRING_1980S
    return stock


def herring_season(p: Parameters) -> np.ndarray:
    """Each month's multiple of the stock: a score of 5 is twice the stock."""
    return np.interp(HERRING_SCORES, [3, 5], [p.winter_herring, 2])


def herring_ration(copepod_weight: float, p: Parameters) -> np.ndarray:
    """G, the copepods that one herring can eat in a day, in the 1980s and the 1990s."""
    grams = 1000 * np.array([p.herring_weight_1980s, p.herring_weight_1990s])
    return grams * p.full_ration * p.ration_share / copepod_weight
