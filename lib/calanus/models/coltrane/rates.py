"""The equations of one cohort. Masses are in µg C, rates per day; `active` is the paper's a."""

import numpy as np

from calanus.biology import Values
from calanus.compiling import equation
from calanus.models.coltrane.parameters import Parameters


def prey_saturation(prey: Values, p: Parameters) -> Values:
    """σ, the share of the full ration that this much chlorophyll gives (Eq 5)."""
    return prey / (p.half_saturation + prey)


def warmth(temperature: Values, q10: float) -> Values:
    """How much faster a rate runs than at 0 °C (Eqs 3 and 12)."""
    return q10 ** (temperature / 10)


@equation
def development_speed(
    development: float, active: bool, saturation: float, development_warmth: float, p: Parameters
) -> float:
    """u (Eq 2). As run, stages that do not feed yet are not slowed by a lack of food."""
    if development < p.first_feeding and not p.eggs_need_food:
        return p.development_rate * development_warmth
    return active * saturation * p.development_rate * development_warmth


@equation
def net_gain(active: Values, saturation: Values, pace: Values, p: Parameters) -> Values:
    """G, assimilation less metabolism (Eqs 9–13). `pace` is qg S^(θ−1)."""
    activity_cost = p.diapause_metabolism + (1 - p.diapause_metabolism) * active
    return (
        p.ingestion * pace * (active * p.assimilation * saturation - p.metabolism * activity_cost)
    )


@equation
def share_to_structure(development: float, gain: float, p: Parameters) -> float:
    """fs (Eq 8). The 1e-6 is the authors' guard against Ds = 1."""
    if gain <= 0 or development >= 1:
        return 0.0
    return min(1.0, (1 - development) / (1 - p.first_storage + 1e-6))


@equation
def predation(active: Values, pace: Values, p: Parameters) -> Values:
    """m (Eq 17)."""
    return active * p.mortality * pace


@equation
def critical_saturation(potential: float, structure: float, p: Parameters) -> float:
    """σcrit, below which diapause pays better than foraging (Eqs 23 and 24)."""
    if p.cap_reserve_ratio:
        at_stake = 1 + min(p.reserve_cap, potential / structure)
    else:
        at_stake = 1 + min(p.reserve_cap, potential) / structure
    upkeep_saved = p.metabolism * (1 - p.diapause_metabolism)
    return (upkeep_saved + max(0.0, at_stake) * (p.mortality / p.ingestion)) / p.assimilation


@equation
def starved(reserves: Values, structure: Values, p: Parameters) -> Values:
    """Whether a cohort has burnt more than it can (Eq 15)."""
    return reserves < -p.starvation_tolerance * structure


@equation
def egg_production(
    reserves: float, gain: float, structure: float, pace: float, p: Parameters
) -> tuple[float, float]:
    """Income and capital egg production, µg C d⁻¹ (Eqs 27 and 28, with consistent units)."""
    income = max(gain, 0.0) * structure
    most = p.assimilation * p.ingestion * pace * structure
    return income, min(max(0.0, reserves / p.time_step - income), most - income)


@equation
def egg_mass(adult_mass: Values, p: Parameters) -> Values:
    """We (Eq 29)."""
    return p.egg_scale * adult_mass**p.egg_exponent


def expected_adult_mass(temperature: Values, p: Parameters) -> Values:
    """Wa from the ratio of growth to development (Eq 32)."""
    growth = (1 - p.size_exponent) * (1 - p.first_feeding) * p.growth_efficiency * p.ingestion
    per_development = warmth(temperature, p.growth_q10 / p.development_q10) / p.development_rate
    return np.power(growth * per_development, 1 / (1 - p.size_exponent))
