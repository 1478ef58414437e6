"""The equations of Maps et al. (2010). You can replace any of them with ``run(rates=...)``.

Every function takes numbers or arrays, and `p` is the model's `Parameters`. These arguments recur:

- `temperature` is in °C, and `food` is in µg C l⁻¹.
- `mass` is m, the mean carbon of one animal, and `moulting_mass` is M. Both are in µg C.
- `lipid_share` is the share of an animal's carbon that is lipid.
- `stage` is a row of `Parameters.stage_table`, which has the constants of the paper's Table 2.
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


@equation
def net_change(amount: Values, growth: Values, transfer: Values, mortality: Values) -> Values:
    """The change per day in a stage's number or carbon, apart from its recruits (Eqs 1–11).

    The three rates are in d⁻¹. A number has no growth.

    >>> net_change(np.array([100.0, 200.0]), 0.25, 0.1, 0.05).round(1)
    array([10., 20.])
    """
    return (growth - transfer - mortality) * amount


@equation
def share_to_lipid(lipid_share: Values, p: Parameters) -> Values:
    """The share of a C5's growth that is stored as lipid, and not as structure (Eqs 4 and 5).

    In the paper it does not depend on how fat the animal is already.

    >>> share_to_lipid(np.array([0, 0.5]), Parameters())
    array([0.87, 0.87])
    """
    return p.lipid_allocation + 0 * lipid_share


@equation
def lipid_burning(temperature: Values, p: Parameters) -> Values:
    """The lipid that a dormant C5 burns per unit of its structure, in d⁻¹ (Eq 7).

    In the paper it is the same at every temperature.

    >>> lipid_burning(np.array([2, 5]), Parameters())
    array([0.005, 0.005])
    """
    return p.dormant_metabolism + 0 * temperature


@equation
def new_adults(moulting: Values) -> tuple[Values, Values]:
    """The females and the males that come from a number or a mass of moulting C5 (Eqs 8 and 11).

    >>> new_adults(10.0)
    (5.0, 5.0)
    """
    return moulting / 2, moulting / 2


@equation
def satiation(food: Values, shape: Values) -> Values:
    """The share of the full rate that food allows (Eqs 12.2, 13.2 and 14.2).

    `shape` is the constant a4 or a7, in l per µg C.

    >>> satiation(np.array([5, 55, 350]), 0.02).round(2)
    array([0.  , 0.63, 1.  ])
    """
    return 1 - np.exp(-shape * np.maximum(0, food - LEAST_FOOD))


@equation
def moulting_mass(temperature: Values, food: Values, stage: Values, p: Parameters) -> Values:
    """M, the critical moulting mass in µg C (Eq 12). It is constant above `VALID_TEMPERATURES`.

    >>> p = Parameters()
    >>> moulting_mass(np.array([2, 8]), 350, p.stage_table().loc["C5"], p).round()
    array([294., 182.])
    """
    well_fed = stage.a1 + stage.a2 * np.minimum(temperature, VALID_TEMPERATURES[1])
    return well_fed * (1 - stage.a3 * (1 - satiation(food, p.food_shape)))


@equation
def growth(temperature: Values, food: Values, stage: Values) -> Values:
    """The growth of an animal below its moulting mass, in d⁻¹ (Eqs 13.1 and 13.2).

    >>> growth(np.array([2, 8]), 350, Parameters().stage_table().loc["C5"]).round(3)
    array([0.045, 0.105])
    """
    return np.maximum(0, stage.a5 + stage.a6 * temperature) * satiation(food, stage.a7)


@equation
def room_to_grow(mass: Values, moulting_mass: Values) -> Values:
    """A factor on growth: 1 up to the moulting mass, and 0 from 1.1 times that mass (Eq 13.3).

    >>> room_to_grow(np.array([90, 105, 120]), 100).round(2)
    array([1.  , 0.75, 0.  ])
    """
    excess = np.maximum(0.0, mass - moulting_mass)
    return np.maximum(0.0, 1 - np.square(excess * (10 / moulting_mass)))


@equation
def female_production(temperature: Values, food: Values, p: Parameters) -> Values:
    """A female's gain of carbon, for growth or for eggs, in d⁻¹ (Eqs 14.1 and 14.2).

    >>> female_production(np.array([0, 8]), 350, Parameters()).round(3)
    array([0.022, 0.056])
    """
    return p.spawning_rate * np.exp(p.spawning_slope * temperature) * satiation(food, p.food_shape)


@equation
def growth_and_eggs(production: Values, room: Values, p: Parameters) -> tuple[Values, Values]:
    """A female's growth and her egg production, both in d⁻¹ (Eqs 15 and 14).

    `production` comes from `female_production`, and `room` from `room_to_grow`.

    >>> growth_and_eggs(0.04, 0.25, Parameters())
    (0.01, 0.03)
    """
    return p.females_grow * production * room, production * (1 - room)


@equation
def unfed_moulting(temperature: Values, stage: Values) -> Values:
    """Transfer out of the egg or out of N1–2, which do not feed, in d⁻¹ (Eq 16.1).

    >>> unfed_moulting(np.array([-1, 8]), Parameters().stage_table().loc["egg"]).round(2)
    array([0.  , 0.57])
    """
    return (temperature > 0) / belehradek_days(stage.a10, temperature)


@equation
def _sigmoid(x: Values, half: Values) -> Values:
    """x³ / (x³ + half³). Compiled products are faster than powers."""
    return x * x * x / (x * x * x + half * half * half)


@equation
def moulting(mass: Values, moulting_mass: Values, p: Parameters) -> Values:
    """Transfer out of a growing stage, in d⁻¹ (Eq 16.2).

    >>> moulting(np.array([85, 100, 110]), 100, Parameters()).round(1)
    array([ 0. ,  2.7, 12. ])
    """
    excess = np.maximum(0.0, mass - 0.9 * moulting_mass)
    return p.fastest_moulting * _sigmoid(excess, 0.2 * moulting_mass)


@equation
def waking(lipid_share: Values, p: Parameters) -> Values:
    """Transfer out of dormancy, in d⁻¹ (Eq 16.3, with every mass divided by the animal's own).

    >>> waking(np.array([0.6, 0.37, 0.35]), Parameters()).round(2)
    array([0.  , 0.22, 1.17])
    """
    waking_mass = (1 + p.residual_lipid) * (1 - lipid_share)
    shortfall = np.maximum(0.0, 1.1 * waking_mass - 1)
    return p.fastest_moulting * _sigmoid(shortfall, 0.2 * waking_mass)


@equation
def dormant_share(lipid_share: Values, p: Parameters) -> Values:
    """d, the share of the moulting C5 that become dormant and not adult (Eq 17).

    >>> dormant_share(np.array([0.4, 0.47, 0.6]), Parameters()).round(2)
    array([0.  , 0.5 , 0.93])
    """
    excess = np.maximum(0.0, lipid_share - 0.9 * p.lipid_threshold)
    return np.square(excess) / (np.square(excess) + np.square(0.1 * p.lipid_threshold))


@equation
def early_mortality(females: Values, p: Parameters) -> Values:
    """Mortality of eggs and N1–2 in d⁻¹, given the females under a square metre (Eq 18).

    >>> early_mortality(np.array([1000, 5000]), Parameters()).round(2)
    array([0.5 , 0.75])
    """
    crowded = females >= CANNIBAL_DENSITY
    with_cannibals = p.early_mortality + p.cannibalism * females
    return crowded * with_cannibals + (1 - crowded) * p.sparse_early_mortality


@equation
def target_depth(hour: Values, by_night: Values, by_day: Values, p: Parameters) -> Values:
    """The depth in m towards which a migrant swims, between its two depths in m (Eq 19.1).

    >>> target_depth(np.array([8, 14, 20]), 20, 100, Parameters()).round()
    array([100.,  60.,  20.])
    """
    phase = np.cos(2 * np.pi * (hour + p.migration_lead) / 24)
    return by_night + (by_day - by_night) / 2 * (1 - np.tanh(3 * phase))


@equation
def swimming(depth: Values, target: Values, p: Parameters) -> tuple[Values, Values]:
    """The mean upward and downward speeds, as shares of the fastest speed (Eqs 19 and 19.2).

    Both depths are in m. Near its target an animal may swim the wrong way. We use the chance of
    that, in place of the paper's random draws.

    >>> np.round(swimming(np.array([50, 105]), 100, Parameters()), 2)
    array([[0.  , 0.08],
           [0.91, 0.07]])
    """
    below = depth - target
    right_way = 0.5 / np.maximum(0.5, 1 - (below / SCATTERING_DISTANCE) ** 2)
    upward = np.where(below > 0, right_way, 1 - right_way)
    speed = np.abs(np.tanh(p.swimming_shape * below))
    return speed * upward, speed * (1 - upward)
