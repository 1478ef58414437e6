"""The equations of Fiksen & Carlotti (1998). You can replace any of them with ``run(rates=...)``.

Every function takes numbers or arrays, and `p` is the model's `Parameters`. These arguments recur:

- `soma` (x) and `fat` (y) are the two states of a C4, a C5 or a female, in µg C.
- `food` is φ, in µg C L⁻¹, and `temperature` is T, in °C.
- `gain` is the net gain of carbon in one time step, G dt, in µg C.
- `survival` and `moulting` are chances in one time step, from 0 to 1.
"""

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


@equation
def late_stage(soma: Values) -> Values:
    """The stage that goes with a soma (Fig 1): 0 for C4, 1 for C5 and 2 for a female.

    >>> late_stage(np.array([40, 45, 110]))
    array([0, 1, 2])
    """
    return np.add(soma > LARGEST_C4, soma >= FEMALE_SOMA, dtype=int)


@equation
def fat_ceiling(soma: Values, p: Parameters) -> Values:
    """Y(x), the most fat that an animal can hold, in µg C. It is our reconstruction of Fig 1.

    >>> fat_ceiling(np.array([40, 105, 110]), Parameters())
    array([ 20., 240., 192.])
    """
    corners = [FIRST_SOMA, LARGEST_C4, LARGEST_C5], [0.25, 0.5, LARGEST_FAT_LOAD / LARGEST_C5]
    return np.where(soma >= FEMALE_SOMA, p.female_fat_ceiling, soma * np.interp(soma, *corners))


@equation
def ration(food: Values, p: Parameters) -> Values:
    """The share of the full ration that this food gives, from 0 to 1 (f1 of Table 1).

    >>> ration(np.array([50, 125, 500]), Parameters())
    array([0. , 0.5, 1. ])
    """
    return np.clip((food - p.feeding_threshold) / (p.saturating_food - p.feeding_threshold), 0, 1)


@equation
def ingestion(soma: Values, food: Values, temperature: Values, p: Parameters) -> Values:
    """I = f1 f2 f3, the carbon eaten, in µg C d⁻¹ (Table 1).

    >>> print(f"{ingestion(110, 200, 10, Parameters()):.1f}")
    20.1
    """
    full_ration = np.choose(late_stage(soma), [p.ingestion_c4, p.ingestion_c5, p.ingestion_female])
    warmth = p.ingestion_at_zero * p.ingestion_per_degree**temperature
    return full_ration * p.moulting_allowance * ration(food, p) * warmth * soma**p.size_exponent


@equation
def metabolism(soma: Values, eaten: Values, temperature: Values, p: Parameters) -> Values:
    """Routine and active metabolism, f5 + f6, in µg C d⁻¹ (Table 1). `eaten` is the ingestion.

    In the paper it does not depend on temperature.

    >>> metabolism(100, np.array([0, 10]), 5, Parameters())
    array([4. , 4.2])
    """
    return p.routine_metabolism * soma + p.active_metabolism * eaten


@equation
def net_gain(soma: Values, food: Values, temperature: Values, p: Parameters) -> Values:
    """G, the assimilated carbon less metabolism, in µg C d⁻¹ (Table 1).

    >>> net_gain(110, np.array([0, 200]), 10, Parameters()).round(1)
    array([-4.4,  9.3])
    """
    eaten = ingestion(soma, food, temperature, p)
    return p.assimilation * eaten - metabolism(soma, eaten, temperature, p)


@equation
def development_time(food: Values, temperature: Values, feeds: Values, p: Parameters) -> Values:
    """D, the days from spawning to C1 (Table 1). `feeds` is true for the stages from N4 on.

    >>> development_time(np.array([200, 50]), 10, True, Parameters()).round(1)
    array([14.4, 28.8])
    """
    hunger = np.where(feeds | p.all_young_need_food, np.maximum(1, 300 / (100 + food)), 1)
    return hunger * (6419 + 691) / (temperature + 10.6) ** 2.05


@equation
def moulting_rate(food: Values, temperature: Values, feeds: Values, p: Parameters) -> Values:
    """k2 Dr, the rate at which each stage from egg to C3 passes to the next, in d⁻¹ (Table 1).

    >>> print(f"{moulting_rate(200, 10, True, Parameters()):.3f}")
    0.437
    """
    return p.moulting_fit * 7 / development_time(food, temperature, feeds, p)


@equation
def seasonal_risk(day: Values, days_per_year: int = 360) -> Values:
    """The seasonal factor on predation, from 1 to 2 (Table 1). The day after midwinter is 1.

    >>> seasonal_risk(np.array([1, 180])).round(2)
    array([1.01, 2.  ])
    """
    return 1 + np.sin(np.pi * day / (days_per_year + 1))


@equation
def diel_risk(p: Parameters) -> np.ndarray:
    """The factor 0.5 + k3 sin(πh/24) on predation, for each step from midnight (Table 1).

    >>> diel_risk(Parameters()).round(2)
    array([0.76, 1.2 , 1.45, 1.45, 1.2 , 0.76])
    """
    angles = np.linspace(0, np.pi, p.steps_per_day + 1)
    mean_light = -np.diff(np.cos(angles)) / np.diff(angles)
    return 0.5 + p.diel_risk * (np.sin(angles[:-1]) if p.risk_at_step_start else mean_light)


@equation
def predation(habitat: Values, season: Values, light: Values, p: Parameters) -> Values:
    """The rate at which predators take C4 to adults, in d⁻¹ (Table 1).

    `habitat` is `SURFACE`, `SUBSURFACE` or `DEEP`, which are 0, 1 and 2. `season` and `light` are
    the factors of `seasonal_risk` and `diel_risk`.

    >>> predation(np.arange(3), 2, 1.5, Parameters())
    array([0.12 , 0.06 , 0.001])
    """
    base = np.where(habitat == SURFACE, p.surface_mortality, p.subsurface_mortality)
    return np.where(habitat == DEEP, p.deep_mortality, base * season * light)


@equation
def young_predation(season: Values, p: Parameters) -> Values:
    """The rate at which predators take the stages from egg to C3, in d⁻¹ (Table 1).

    >>> young_predation(np.array([1, 2]), Parameters())
    array([0.08, 0.16])
    """
    return p.young_mortality * season


@equation
def starvation(fat: Values, gain: Values, p: Parameters) -> Values:
    """σ, the death rate of an animal that has no fat and is not growing, in d⁻¹ (Table 1).

    >>> starvation(np.array([0, 0, 4]), np.array([-1, 1, -1]), Parameters())
    array([0.2, 0. , 0. ])
    """
    return p.starvation * ((fat <= 0) & ((gain < 0) | p.starve_while_growing))


@equation
def chance(rate: Values, p: Parameters) -> Values:
    """The chance in one step of a moult, or of one cause of death, at a `rate` in d⁻¹ (Table 1).

    >>> chance(np.array([0, 0.6]), Parameters()).round(3)
    array([0.   , 0.095])
    """
    return -np.expm1(rate / -p.steps_per_day)


@equation
def allocate(soma: Values, gain: Values, stored: Values) -> tuple[Values, Values, Values]:
    """The carbon that goes to soma, to fat and to eggs, in µg C (Eq 1). Fat pays for a deficit.

    `stored` is the share of a surplus that goes to fat: γ, or 1 − α for a female.

    >>> np.array(allocate(np.array([60, 110, 110]), np.array([2, 2, -1]), 0.25)).tolist()
    [[1.5, 0.0, 0.0], [0.5, 0.5, -1.0], [0.0, 1.5, 0.0]]
    """
    to_fat = np.where(gain > 0, stored * gain, gain)
    is_female = soma >= FEMALE_SOMA
    return np.where(is_female, 0.0, gain - to_fat), to_fat, np.where(is_female, gain - to_fat, 0.0)


@equation
def next_fat(
    soma: Values,
    fat: Values,
    to_fat: Values,
    spent: Values,
    dormant: Values,
    descends: Values,
    p: Parameters,
) -> Values:
    """y′, the fat after one step, in µg C (Eq 1). The grid then keeps it between 0 and Y(x).

    `spent` is ε, the share of the fat that is laid as eggs. `dormant` is true in diapause, and
    `descends` is true in its first step.

    >>> next_fat(100, 50, -1, 0, np.array([False, True]), False, Parameters())
    array([49.3 , 49.86])
    """
    delta = np.where(dormant | p.delta_in_all_habitats, p.diapause_metabolism, 1)
    descent = descends * p.descent_cost * (soma + fat)
    return fat - spent * fat - descent + p.fat_conversion * delta * to_fat


@equation
def daughters(carbon: Values, p: Parameters) -> Values:
    """b, the number of female eggs that are made from this much carbon, in µg C (Eq 2).

    >>> daughters(np.array([0, 4.6]), Parameters())
    array([ 0., 10.])
    """
    return carbon / (2 * p.egg_mass)


@equation
def fitness(daughters: Values, egg_fitness: Values, survival: Values, future: Values) -> Values:
    """The fitness that one choice gives (Eq 4). `future` is the fitness of the state it leads to.

    >>> fitness(10, 0.01, 0.5, 2.0)
    1.1
    """
    return daughters * egg_fitness + survival * future


@equation
def young_fitness(survival: Values, moulting: Values, same: Values, older: Values) -> Values:
    """The fitness of a young stage, from that of the `same` and the next stage a step on (Eq 6).

    >>> young_fitness(0.5, 0.25, 1.0, 3.0)
    0.75
    """
    return survival * (moulting * older + (1 - moulting) * same)


@equation
def young_survivors(number: Values, survival: Values, moulting: Values) -> tuple[Values, Values]:
    """The animals that stay in a young stage, and those that moult, in one step (Eqs 7 and 8).

    >>> young_survivors(100, 0.5, 0.25)
    (37.5, 12.5)
    """
    return number * survival * (1 - moulting), number * survival * moulting
