"""The equations of the thesis's Chapter 2. You can replace any of them with ``run(rates=...)``.

Every function takes numbers or arrays, and `p` is the model's `Parameters`. Densities are per m³,
and temperatures are in °C. A fit tries many values of Tc, q, Cl and Ch at once. So those four come
as arguments, and an equation must not read them from `p`.
"""

import numpy as np

from calanus.biology import BELEHRADEK_TO_STAGE, STAGES, Values, belehradek_days
from calanus.compiling import equation
from calanus.models.gulf_of_maine.parameters import Parameters

HERRING_SCORES = np.array([3, 3, 3, 4, 5, 5, 5, 5, 5, 5, 4, 3])  # in Penobscot Bay, by month
PRINTED_HERRING_1980S = 3.2e-5  # m⁻²


@equation
def c5_budget(
    share: Values, c4: Values, c4_days: Values, c5_days: Values, eaten: Values, dying: Values
) -> tuple[Values, Values]:
    """The gain (m⁻³ d⁻¹) and the loss (d⁻¹) in dC5/dt = gain − loss × C5 (Eq 2.1).

    `share` is p, `c4_days` and `c5_days` are D4 and D5, and `eaten` and `dying` are the rates of
    `predation` and of `mortality`.

    >>> c5_budget(0.5, 20.0, 5.0, 10.0, 0.25, 0.15)
    (2.0, 0.5)
    """
    return share * (c4 / c4_days), eaten + 1 / c5_days + dying


@equation
def c6_budget(c5: Values, c5_days: Values, eaten: Values, dying: Values) -> tuple[Values, Values]:
    """The gain (m⁻³ d⁻¹) and the loss (d⁻¹) in dC6/dt = gain − loss × C6 (Eq 2.1).

    >>> c6_budget(5.0, 10.0, 0.25, 0.01)
    (0.5, 0.26)
    """
    return c5 * (1 / c5_days), eaten + dying


@equation
def predation(demand: Values, copepods: Values, half_saturation: Values) -> Values:
    """A copepod's risk of being eaten by herring, in d⁻¹ (Eq 2.1).

    `demand` is G H, the most that the herring can eat, in m⁻³ d⁻¹. `copepods` is C5 + C6.

    >>> predation(100.0, np.array([0, 1000]), 1000.0)
    array([0.1 , 0.05])
    """
    return demand / (half_saturation + copepods)


@equation
def c4_density(c4_share: Values, early_stages: Values) -> Values:
    """C4 per m³, from the survey's count of C1 to C4 per m³ (Eq 2.2).

    >>> c4_density(np.array([0.2, 0.9]), 10.0)
    array([2., 9.])
    """
    return c4_share * early_stages


@equation
def mortality(factor: Values, p: Parameters) -> tuple[Values, Values]:
    """m5 and m6, the deaths from all causes but herring, in d⁻¹ (Eq 2.3). `factor` is γ.

    >>> mortality(2.0, Parameters())
    (0.3, 0.02)
    """
    return factor * p.c5_mortality, factor * p.c6_mortality


@equation
def mortality_factor(temperature: Values, critical_temperature: Values, p: Parameters) -> Values:
    """γ, the multiple of the nominal mortality (Eq 2.4). It has no units.

    >>> mortality_factor(np.array([0, 10, 20]), 10.0, Parameters())
    array([ 0.65,  1.  , 45.45])
    """
    heat = (temperature / critical_temperature) ** p.mortality_exponent
    return p.cold_mortality + (1 - p.cold_mortality) * heat


@equation
def development_time(constant: Values, temperature: Values) -> Values:
    """Days from the egg to the stage whose Bělehrádek `constant` is given (Eq 2.5).

    >>> round(development_time(15047, 10.0), 1)
    35.6
    """
    return belehradek_days(constant, temperature)


@equation
def stage_duration(stage: str, temperature: Values) -> Values:
    """D, the days that an animal spends in the `stage` "C4" or "C5" (Eq 2.6).

    >>> stage_duration("C5", np.array([5, 10, 18])).round(1)
    array([18. ,  9.6,  4.7])
    """
    start, end = BELEHRADEK_TO_STAGE[STAGES.index(stage) :][:2]
    return development_time(end, temperature) - development_time(start, temperature)


@equation
def surface_share(
    food: Values, low_threshold: Values, high_threshold: Values, when_poor: float, when_rich: float
) -> Values:
    """p, the share of C4 that stays at the surface (Eqs 2.7 and 2.8).

    `food` and the thresholds are values of the colour index. `when_poor` and `when_rich` are 0.9
    and 0.1 under the Low Food rule, 0.1 and 0.9 under High Food, and both 0.3 under the Fixed rule.

    >>> surface_share(np.array([0, 1.5, 3]), 1.0, 2.0, 0.9, 0.1)
    array([0.9, 0.5, 0.1])
    """
    richness = (food - low_threshold) / np.maximum(high_threshold - low_threshold, 1e-12)
    return when_poor + (when_rich - when_poor) * np.minimum(np.maximum(richness, 0.0), 1.0)


@equation
def herring_stock(p: Parameters) -> np.ndarray:
    """Herring per m², in the 1980s and in the 1990s (Section 2.4.2).

    >>> herring_stock(Parameters()).round(4)
    array([0.0134, 0.0706])
    """
    stock = np.array([p.herring_biomass_1980s, p.herring_biomass_1990s])
    stock = stock / [p.herring_weight_1980s, p.herring_weight_1990s] / p.gulf_area
    if p.printed_herring:
        stock[0] = PRINTED_HERRING_1980S
    return stock


@equation
def herring_season(p: Parameters) -> np.ndarray:
    """The herring of each of the twelve months, as a multiple of the stock (Section 2.4.2).

    >>> herring_season(Parameters())[2:5]
    array([1. , 1.5, 2. ])
    """
    return np.interp(HERRING_SCORES, [3, 5], [p.winter_herring, 2])


@equation
def herring_density(stock: Values, season: Values, p: Parameters) -> Values:
    """H, the herring per m³, from `herring_stock` and `herring_season` (Section 2.4.2).

    >>> herring_density(0.05, 2.0, Parameters())
    0.002
    """
    return stock * season / p.surface_depth


@equation
def herring_ration(copepod_weight: float, p: Parameters) -> np.ndarray:
    """G, the copepods that one herring can eat in a day, in each decade (Table 2.3).

    `copepod_weight` is in grams.

    >>> herring_ration(1.7e-4, Parameters()).round()
    array([128471.,  96353.])
    """
    grams = 1000 * np.array([p.herring_weight_1980s, p.herring_weight_1990s])
    return grams * p.full_ration * p.ration_share / copepod_weight
