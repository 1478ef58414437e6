"""The equations of Hind et al. (2000). You can replace any of them with ``run(rates=...)``.

Every function takes numbers or arrays, and `p` is the model's `Parameters`. Temperature is in °C,
food in mg C m⁻³ and daylength in hours. `development` is c, which rises by 1 in each stage.

Eqs 1, 7, 8, 10 and 11 hold no biology. They name a cohort's stage, add the cohorts up, and apply
these rates for one time step.
"""

import numpy as np

from calanus.biology import Values
from calanus.compiling import equation
from calanus.models.diapause_cues.parameters import Parameters

#: °C at the surface. Below, Eq 2 stops development; above, Eq 3 nears its pole at 20 °C, so we
#: hold its rate at that of the upper limit.
VALID_TEMPERATURES = (0.0, 18.0)

# Values of the development index c (Table 1).
C5, WAKING, C6, ADULT = 11, 11.8, 12, 13

# Table 1, from the egg to C4.
COEFFICIENTS = np.array(
    [0.109, 0.168, 0.112, 0.047, 0.086, 0.091, 0.077, 0.067, 0.057, 0.021, 0.02]
)
EXPONENTS = np.array([0.8] * 9 + [1.0, 0.8])

RIPENING_RATE = 0.5  # d⁻¹, in Eqs 13 and 15


def early_development(temperature: Values) -> Values:
    """The rates of the 11 stages from egg to C4 in d⁻¹, along a new last axis (Eq 2).

    >>> early_development(10)[[0, -1]].round(3)
    array([0.688, 0.126])
    """
    return COEFFICIENTS * np.maximum(temperature, 0)[..., None] ** EXPONENTS


@equation
def c5_development(temperature: Values, p: Parameters) -> Values:
    """The normal rate of stage C5 in d⁻¹ (Eq 3).

    >>> 1 / c5_development(np.array([1, 12]), Parameters())
    array([96.93,  7.52])
    """
    capped = np.minimum(temperature, VALID_TEMPERATURES[1])
    warm, cold = 18.74 - 0.935 * capped, 109.2 - 12.27 * capped
    return 1 / (warm * (capped >= p.c5_break) + cold * (capped < p.c5_break))


@equation
def temperature_at_depth(depth: Values, surface: Values, deep: Values, p: Parameters) -> Values:
    """The temperature at a depth in m, between the surface and the depth of diapause (below Eq 10).

    >>> temperature_at_depth(np.array([0, 300, 600]), 9, 1, Parameters())
    array([9., 5., 1.])
    """
    share = depth / p.winter_depth
    return (1 - share) * surface + share * deep


def fecundity(food: Values) -> Values:
    """The eggs that each adult lays in a day (Eq 4).

    >>> fecundity(np.array([5, 30])).round(1)
    array([4.4, 9.2])
    """
    return 2.23 * food**0.417


def starvation(food: Values, p: Parameters) -> Values:
    """Mortality from a lack of food in d⁻¹, for an animal without reserves (Eq 5).

    >>> starvation(np.array([2, 5, 50]), Parameters()).round(2)
    array([0.92, 0.  , 0.  ])
    """
    return np.log(np.maximum(p.starvation_food / food, 1))


@equation
def predation(population: Values, p: Parameters) -> Values:
    """Mortality from predators in d⁻¹ (Eq 6). The population, per m², includes animals at depth.

    >>> predation(np.array([1e4, 1e5]), Parameters())
    array([0.00432, 0.0432 ])
    """
    return p.crowding * population


@equation
def surface_mortality(starving: Values, eaten: Values, p: Parameters) -> Values:
    """All mortality at the surface in d⁻¹, from the results of Eqs 5 and 6 (Eq 9).

    >>> surface_mortality(np.array([0, 0.9]), 0.04, Parameters())
    array([0.05, 0.95])
    """
    return p.background_mortality + starving + eaten


def deep_mortality(p: Parameters) -> float:
    """All mortality below the surface in d⁻¹ (Eq 9).

    >>> deep_mortality(Parameters())
    0.01
    """
    return p.background_mortality


def dives(daylength: Values, next_daylength: Values, food: Values, p: Parameters) -> Values:
    """Whether an animal that moults to C5 now will enter diapause (Eqs 12, 16 and 18).

    >>> dives(14, 13.9, np.array([20, 40]), Parameters(strategy="M"))
    array([ True, False])
    """
    if p.strategy == "D":
        return (next_daylength < daylength) & (daylength < p.entry_daylength)
    return food < p.critical_food


def pace_at_depth(p: Parameters) -> float:
    """Development at the depth of diapause, as a share of the normal rate (Eqs 14 and 17).

    >>> pace_at_depth(Parameters(strategy="I")), pace_at_depth(Parameters(strategy="D"))
    (0.5, 0.0)
    """
    return p.dormant_development if p.strategy == "I" else 0.0


def light_wakes(daylength: Values, next_daylength: Values, p: Parameters) -> Values:
    """Whether daylength ends diapause now (Eqs 12 and 16).

    >>> light_wakes(np.array([11, 13]), np.array([11.1, 13.1]), Parameters(strategy="D"))
    array([False,  True])
    """
    return (next_daylength > daylength) & (daylength > p.exit_daylength) & (p.strategy != "I")


def development_wakes(development: Values, p: Parameters) -> Values:
    """Whether development ends diapause now, because stage C5 is 80 % complete (Eq 18).

    >>> development_wakes(np.array([11.5, 11.9]), Parameters(strategy="I"))
    array([False,  True])
    """
    return (development >= WAKING) & (p.strategy == "I")


def gonad_ripening(food: Values, p: Parameters) -> Values:
    """The rate in d⁻¹ at which a C6 at the surface becomes a spawning adult (Eqs 13 and 15).

    >>> gonad_ripening(np.array([20, 40]), Parameters(strategy="M"))
    array([0. , 0.5])
    """
    return RIPENING_RATE * ((food > p.critical_food) | (p.strategy == "D"))
