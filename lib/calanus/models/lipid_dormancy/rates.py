"""The equations of Table 1, for the box and the water column alike.

Units are days, metres, µg C and °C. Food is in µg C l⁻¹.
"""

import numpy as np

from calanus.biology import Values, belehradek_days
from calanus.compiling import equation
from calanus.models.lipid_dormancy.parameters import Parameters

#: °C. Up to 16 each stage moults at a greater mass than the one before, whatever the food. At 17.7
#: Eq 12 gives C5 no mass at all.
VALID_TEMPERATURES = (-2.0, 16.0)

LEAST_FOOD = 5.0  # nothing grows on less
CANNIBAL_DENSITY = 2000.0  # females m⁻²
SCATTERING_DISTANCE = 15.0  # m from the target


def satiation(food: Values, shape: Values) -> Values:
    """The share of the full rate that food allows (Eqs 13.2 and 14.2)."""
    return 1 - np.exp(-shape * np.maximum(0, food - LEAST_FOOD))


def moulting_mass(temperature: Values, food: Values, stage: Values, p: Parameters) -> Values:
    """The critical moulting mass (Eq 12), held constant above `VALID_TEMPERATURES`.

    `stage` is a row of `Parameters.stage_table`, here and below.
    """
    well_fed = stage.a1 + stage.a2 * np.minimum(temperature, VALID_TEMPERATURES[1])
    return well_fed * (1 - stage.a3 * (1 - satiation(food, p.food_shape)))


def growth(temperature: Values, food: Values, stage: Values) -> Values:
    """Growth per day of an animal below its moulting mass (Eqs 13.1 and 13.2)."""
    return np.maximum(0, stage.a5 + stage.a6 * temperature) * satiation(food, stage.a7)


def female_production(temperature: Values, food: Values, p: Parameters) -> Values:
    """A female's gain per day, for growth or eggs (Eqs 14.1 and 14.2)."""
    return p.spawning_rate * np.exp(p.spawning_slope * temperature) * satiation(food, p.food_shape)


@equation
def room_to_grow(mass: Values, moulting_mass: Values) -> Values:
    """1 up to the moulting mass, falling to 0 at 1.1 times it (Eq 13.3)."""
    excess = np.maximum(0.0, mass - moulting_mass)
    return np.maximum(0.0, 1 - np.square(excess * (10 / moulting_mass)))


def unfed_moulting(temperature: Values, stage: Values) -> Values:
    """Transfer per day out of the egg or N1–2 (Eq 16.1)."""
    return (temperature > 0) / belehradek_days(stage.a10, temperature)


@equation
def _sigmoid(x: Values, half: Values) -> Values:
    """x³ / (x³ + half³). Compiled products are faster than powers."""
    return x * x * x / (x * x * x + half * half * half)


@equation
def moulting(mass: Values, moulting_mass: Values, p: Parameters) -> Values:
    """Transfer per day out of a growing stage (Eq 16.2)."""
    excess = np.maximum(0.0, mass - 0.9 * moulting_mass)
    return p.fastest_moulting * _sigmoid(excess, 0.2 * moulting_mass)


@equation
def waking(lipid_share: Values, p: Parameters) -> Values:
    """Transfer per day out of dormancy (Eq 16.3, with every mass divided by the animal's own)."""
    waking_mass = (1 + p.residual_lipid) * (1 - lipid_share)
    shortfall = np.maximum(0.0, 1.1 * waking_mass - 1)
    return p.fastest_moulting * _sigmoid(shortfall, 0.2 * waking_mass)


@equation
def dormant_share(lipid_share: Values, p: Parameters) -> Values:
    """The share of moulting C5 that become dormant, not adult (Eq 17)."""
    excess = np.maximum(0.0, lipid_share - 0.9 * p.lipid_threshold)
    return np.square(excess) / (np.square(excess) + np.square(0.1 * p.lipid_threshold))


@equation
def early_mortality(females: float, p: Parameters) -> float:
    """Mortality per day of eggs and N1–2, given the females under a square metre (Eq 18)."""
    if females < CANNIBAL_DENSITY:
        return p.sparse_early_mortality
    return p.early_mortality + p.cannibalism * females


def target_depth(hour: Values, by_night: Values, by_day: Values, p: Parameters) -> Values:
    """The depth for which a migrant swims (Eq 19.1)."""
    phase = np.cos(2 * np.pi * (hour + p.migration_lead) / 24)
    return by_night + (by_day - by_night) / 2 * (1 - np.tanh(3 * phase))


def swimming(depth: Values, target: Values, p: Parameters) -> tuple[Values, Values]:
    """The mean upward and downward speeds, as shares of the fastest (Eqs 19 and 19.2).

    Near its target an animal may swim the wrong way. We use the chance of that, not random draws.
    """
    below = depth - target
    right_way = 0.5 / np.maximum(0.5, 1 - (below / SCATTERING_DISTANCE) ** 2)
    upward = np.where(below > 0, right_way, 1 - right_way)
    speed = np.abs(np.tanh(p.swimming_shape * below))
    return speed * upward, speed * (1 - upward)
