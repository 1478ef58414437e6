"""The paper's rates and cues. Temperature is in °C, food in mg C m⁻³ and every rate per day."""

import numpy as np

from calanus.biology import Values
from calanus.compiling import equation
from calanus.models.diapause_cues.parameters import Parameters

#: °C at the surface. Below, Eq 2 stops development; above, Eq 3 nears its pole at 20 °C, so we
#: hold its rate at that of the upper limit.
VALID_TEMPERATURES = (0.0, 18.0)

# Values of the development index c, which rises by 1 in each stage (Table 1).
C5, WAKING, C6, ADULT = 11, 11.8, 12, 13

# Table 1, from the egg to C4.
COEFFICIENTS = np.array(
    [0.109, 0.168, 0.112, 0.047, 0.086, 0.091, 0.077, 0.067, 0.057, 0.021, 0.02]
)
EXPONENTS = np.array([0.8] * 9 + [1.0, 0.8])

RIPENING_RATE = 0.5  # Eqs 13 and 15


def early_development(temperature: Values) -> Values:
    """Eq 2, with the stages from egg to C4 along a new last axis."""
    return COEFFICIENTS * np.maximum(temperature, 0)[..., None] ** EXPONENTS


@equation
def c5_development(temperature: Values, p: Parameters) -> Values:
    """Eq 3: the normal rate of stage C5."""
    capped = np.minimum(temperature, VALID_TEMPERATURES[1])
    warm, cold = 18.74 - 0.935 * capped, 109.2 - 12.27 * capped
    return 1 / (warm * (capped >= p.c5_break) + cold * (capped < p.c5_break))


def fecundity(food: Values) -> Values:
    """Eq 4: eggs for each adult."""
    return 2.23 * food**0.417


def starvation(food: Values, p: Parameters) -> Values:
    """Eq 5: the mortality of an animal at the surface without reserves."""
    return np.log(np.maximum(p.starvation_food / food, 1))


@equation
def predation(population: Values, p: Parameters) -> Values:
    """Eq 6: mortality at the surface. The population, per m², includes those at depth."""
    return p.crowding * population


def dives(daylength: Values, next_daylength: Values, food: Values, p: Parameters) -> Values:
    """Eqs 12, 16 and 18: whether an animal that moults to C5 now will sink."""
    if p.strategy == "D":
        return (next_daylength < daylength) & (daylength < p.entry_daylength)
    return food < p.critical_food


def light_wakes(daylength: Values, next_daylength: Values, p: Parameters) -> Values:
    """Eqs 12 and 16: whether daylength now calls the sleepers up. In strategy I it never does."""
    return (next_daylength > daylength) & (daylength > p.exit_daylength) & (p.strategy != "I")


def pace_at_depth(p: Parameters) -> float:
    """Eqs 14 and 17: development at rest, as a share of the normal rate."""
    return p.dormant_development if p.strategy == "I" else 0.0


def ripens(food: Values, p: Parameters) -> Values:
    """Eqs 13 and 15: whether gonads ripen now."""
    return (food > p.critical_food) | (p.strategy == "D")
