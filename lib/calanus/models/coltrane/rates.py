"""The equations of Banas et al. (2016). You can replace any of them with ``run(rates=...)``.

Every function takes numbers or arrays, and `p` is the model's `Parameters`. These arguments recur:

- `development` is D: 0 for an egg and 1 for an adult.
- `active` is a: true while the animal forages, and false in diapause.
- `saturation` is σ, the share of the full ration that the prey gives.
- `structure` (S), `potential` (φ) and `reserves` (R) are in µg C.
- `pace` is qg S^(θ−1), the product of `warmth` and `size_factor`. It has no units.
- `gain` is G, the net gain of carbon relative to structure, in d⁻¹.
"""

import numpy as np

from calanus.biology import Values
from calanus.compiling import equation
from calanus.models.coltrane.parameters import Parameters


@equation
def development_speed(
    development: Values,
    active: Values,
    saturation: Values,
    development_warmth: Values,
    p: Parameters,
) -> Values:
    """u = dD/dt in d⁻¹ (Eqs 1 and 2). `development_warmth` is qd.

    In the authors' program, a lack of food does not slow the stages that do not feed yet.

    >>> development_speed(np.array([0.05, 0.5]), True, 0.5, 1.0, Parameters())
    array([0.007 , 0.0035])
    """
    needs_food = is_feeding(development, p) | p.eggs_need_food
    ration = needs_food * (active * saturation) + (1 - needs_food)
    return ration * p.development_rate * development_warmth


@equation
def warmth(temperature: Values, q10: Values) -> Values:
    """How many times faster a rate is at `temperature`, in °C, than at 0 °C (Eqs 3 and 12).

    >>> warmth(np.array([0, 10, 20]), 2.5)
    array([1.  , 2.5 , 6.25])
    """
    return q10 ** (temperature / 10)


@equation
def body_temperature(active: Values, surface: Values, deep: Values) -> Values:
    """T in °C: that of the surface while foraging, and of the deep water in diapause (Eq 4).

    >>> body_temperature(np.array([True, False]), 5.0, 2.0)
    array([5., 2.])
    """
    return active * surface + (1 - active) * deep


@equation
def prey_saturation(prey: Values, p: Parameters) -> Values:
    """σ, the share of the full ration that `prey`, in mg chl m⁻³, gives (Eq 5).

    >>> prey_saturation(np.array([0, 1, 9]), Parameters())
    array([0. , 0.5, 0.9])
    """
    return prey / (p.half_saturation + prey)


@equation
def growth(share: Values, gain: Values, structure: Values) -> tuple[Values, Values]:
    """dS/dt and dφ/dt in µg C d⁻¹ (Eqs 6 and 7). `share` is fs.

    >>> growth(0.25, 0.1, 80.0)
    (2.0, 6.0)
    """
    carbon = gain * structure
    return share * carbon, (1 - share) * carbon


@equation
def share_to_structure(development: Values, gain: Values, p: Parameters) -> Values:
    """fs, the share of the gain that builds structure (Eq 8). A loss comes from the reserves.

    >>> share_to_structure(np.array([0.2, 0.675, 1.0]), 0.1, Parameters()).round(3)
    array([1. , 0.5, 0. ])
    """
    still_to_grow = (1 - development) / (1 - p.first_storage + 1e-6)  # the authors' guard
    return (gain > 0) * np.minimum(1.0, still_to_grow)


@equation
def is_feeding(development: Values, p: Parameters) -> Values:
    """Whether the animal is old enough to feed. Until then G = 0 (the condition on Eq 9).

    >>> is_feeding(np.array([0.05, 0.2]), Parameters())
    array([False,  True])
    """
    return development >= p.first_feeding


@equation
def net_gain(active: Values, saturation: Values, pace: Values, p: Parameters) -> Values:
    """G in d⁻¹: the food assimilated, less metabolism (Eq 9).

    >>> net_gain(np.array([True, False]), 1.0, 1.0, Parameters())
    array([ 0.2136, -0.0136])
    """
    return p.assimilation * ingestion(active, saturation, pace, p) - metabolism(active, pace, p)


@equation
def size_factor(structure: Values, p: Parameters) -> Values:
    """S^(θ−1): how rates per unit of mass fall with size (Eqs 10, 11 and 17). It has no units.

    >>> size_factor(np.array([1.0, 1000.0]), Parameters()).round(3)
    array([1.   , 0.126])
    """
    return structure ** (p.size_exponent - 1)


@equation
def ingestion(active: Values, saturation: Values, pace: Values, p: Parameters) -> Values:
    """I in d⁻¹ (Eq 10).

    >>> ingestion(True, 0.5, 1.0, Parameters())
    0.2
    """
    return active * saturation * p.ingestion * pace


@equation
def metabolism(active: Values, pace: Values, p: Parameters) -> Values:
    """M in d⁻¹ (Eqs 11 and 13).

    >>> metabolism(np.array([True, False]), 1.0, Parameters())
    array([0.0544, 0.0136])
    """
    activity_cost = p.diapause_metabolism + (1 - p.diapause_metabolism) * active
    return activity_cost * p.metabolism * p.ingestion * pace


@equation
def starved(reserves: Values, structure: Values, p: Parameters) -> Values:
    """Whether the cohort dies, because it has burnt too much of its own structure (Eq 15).

    >>> starved(np.array([-5.0, -15.0]), 100.0, Parameters())
    array([False,  True])
    """
    return reserves < -p.starvation_tolerance * structure


@equation
def predation(active: Values, pace: Values, p: Parameters) -> Values:
    """m = −d(ln N)/dt in d⁻¹ (Eqs 16 and 17).

    >>> predation(np.array([True, False]), 0.5, Parameters())
    array([0.04, 0.  ])
    """
    return active * p.mortality * pace


@equation
def forages(development: Values, saturation: Values, critical: Values, p: Parameters) -> Values:
    """a: whether the animal forages (the rule of Eqs 21 and 22). `critical` is σcrit.

    >>> forages(np.array([0.3, 0.8]), 0.1, 0.45, Parameters())
    array([ True, False])
    """
    return (development <= p.first_diapause) | (saturation >= critical)


@equation
def critical_saturation(potential: Values, structure: Values, p: Parameters) -> Values:
    """σcrit, below which diapause pays better than foraging (Eq 23). It has no units.

    The rule was derived for the paper's `net_gain` and `predation`. If you replace one of those,
    the animal still decides by this rule, unless you replace the rule too.

    >>> print(f"{critical_saturation(0.0, 100.0, Parameters()):.3f}")
    0.451
    """
    upkeep_saved = p.metabolism * (1 - p.diapause_metabolism)
    risk = carbon_at_risk(potential, structure, p) * (p.mortality / p.ingestion)
    return (upkeep_saved + risk) / p.assimilation


@equation
def carbon_at_risk(potential: Values, structure: Values, p: Parameters) -> Values:
    """Cdia, the carbon that a predator would take, relative to structure (Eq 24).

    The paper prints a cap on φ/S. The authors' program caps φ, so that Cdia stays near 1.

    >>> for printed in False, True:
    ...     print(carbon_at_risk(50.0, 100.0, Parameters(cap_reserve_ratio=printed)))
    1.015
    1.5
    """
    if p.cap_reserve_ratio:
        return np.maximum(0.0, 1 + np.minimum(p.reserve_cap, potential / structure))
    return np.maximum(0.0, 1 + np.minimum(p.reserve_cap, potential) / structure)


@equation
def is_spawning(development: Values, time: Values, p: Parameters) -> Values:
    """Whether eggs are laid, `time` days after 1 January of the year of birth (Eq 27's condition).

    >>> is_spawning(1.0, np.array([400, 500]), Parameters(first_egg_day=450))
    array([False,  True])
    """
    return (development >= 1) & (time >= p.first_egg_day)


@equation
def egg_production(
    reserves: Values, gain: Values, structure: Values, pace: Values, p: Parameters
) -> tuple[Values, Values]:
    """Eggs made from food (income) and from reserves (capital), in µg C d⁻¹ (Eqs 27 and 28).

    Their sum is the E that Eq 25 takes from the reserves.

    >>> print(np.round(egg_production(50.0, 0.02, 100.0, 0.25, Parameters()), 2))
    [2.  4.7]
    """
    income = np.maximum(gain, 0.0) * structure
    most = p.assimilation * p.ingestion * pace * structure
    return income, np.minimum(np.maximum(0.0, reserves / p.time_step - income), most - income)


@equation
def egg_mass(adult_mass: Values, p: Parameters) -> Values:
    """We, from the mass of the adult; both are in µg C (Eq 29).

    >>> egg_mass(np.array([100.0, 1000.0]), Parameters()).round(2)
    array([0.23, 0.94])
    """
    return p.egg_scale * adult_mass**p.egg_exponent


@equation
def expected_adult_mass(temperature: Values, p: Parameters) -> Values:
    """Wa in µg C, from the ratio of growth to development at a temperature in °C (Eq 32).

    >>> expected_adult_mass(np.array([0, 10]), Parameters()).round()
    array([227., 124.])
    """
    efficiency = (1 - p.size_exponent) * (1 - p.first_feeding) * p.growth_efficiency
    ratio = warmth(temperature, p.growth_q10) / warmth(temperature, p.development_q10)
    return (efficiency * ratio * p.ingestion / p.development_rate) ** (1 / (1 - p.size_exponent))


@equation
def egg_fitness(potential: Values, survival: Values, egg: Values) -> Values:
    """F, the eggs that each egg of a cohort could leave (Eq 33). `egg` is We in µg C.

    >>> egg_fitness(300.0, 0.002, 0.4)
    1.5
    """
    return potential / egg * survival
