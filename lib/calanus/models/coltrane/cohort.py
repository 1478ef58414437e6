"""The life of one cohort, by forward Euler steps as in the authors' program."""

from typing import NamedTuple

import numpy as np

from calanus.biology import DAYS_PER_YEAR
from calanus.compiling import compiled
from calanus.forcing import Forcing
from calanus.models.coltrane import rates
from calanus.models.coltrane.parameters import SPAWNING_INTERVAL, Parameters

DATES_PER_YEAR = DAYS_PER_YEAR // SPAWNING_INTERVAL
SPAWNING_DAYS = SPAWNING_INTERVAL * np.arange(DATES_PER_YEAR + 1.0)  # 0 and 365 both count

# A life has one row for each time point, with these columns.
COLUMNS = ACTIVE, DEVELOPMENT, STRUCTURE, POTENTIAL, LOG_SURVIVAL, GAIN, PACE = range(7)


class Habitat(NamedTuple):
    """A year of forcing as a cohort meets it, by time step. Warmth has a deep and a surface row."""

    saturation: np.ndarray
    growth_warmth: np.ndarray
    development_warmth: np.ndarray
    steps_per_interval: int
    season_length: float
    egg_sizing_temperature: float
    expected_adult_mass: float
    expected_egg_mass: float


def prepare_habitat(forcing: Forcing, p: Parameters) -> Habitat:
    """Everything about the forcing that all cohorts share."""
    time = p.time_step * np.arange(DATES_PER_YEAR * p.steps_per_interval)
    temperature = np.array([forcing.deep_temperature_at(time), forcing.temperature_at(time)])
    days = np.arange(DAYS_PER_YEAR + 1)
    sizing_temperature = p.egg_sizing_temperature
    if sizing_temperature is None:
        sizing_temperature = forcing.temperature_at(days).mean()
    adult_mass = rates.expected_adult_mass(sizing_temperature, p)
    return Habitat(
        saturation=rates.prey_saturation(forcing.chlorophyll_at(time), p),
        growth_warmth=rates.warmth(temperature, p.growth_q10),
        development_warmth=rates.warmth(temperature, p.development_q10),
        steps_per_interval=p.steps_per_interval,
        season_length=rates.prey_saturation(forcing.chlorophyll_at(days[:-1]), p).sum(),  # Eq 38
        egg_sizing_temperature=sizing_temperature,
        expected_adult_mass=adult_mass,
        expected_egg_mass=rates.egg_mass(adult_mass, p),
    )


def describe_habitat(habitat: Habitat) -> dict[str, float]:
    """The habitat's scalars, which every run reports."""
    return {
        "season_length": habitat.season_length,
        "temperature_for_egg_size": habitat.egg_sizing_temperature,
        "expected_adult_mass": habitat.expected_adult_mass,
        "expected_egg_mass": habitat.expected_egg_mass,
    }


def blank_life(p: Parameters) -> np.ndarray:
    """Room for the longest life: from 1 January to the end of the last year."""
    return np.empty(((p.years + 1) * DATES_PER_YEAR * p.steps_per_interval + 1, len(COLUMNS)))


@compiled
def live(
    date: int, habitat: Habitat, p: Parameters, life: np.ndarray, past_death: bool
) -> np.ndarray:
    """Follow the cohort of the given spawning date (an index), and return the rows it lived.

    The rows are written into `life`. With `past_death`, starvation does not stop the equations.
    """
    saturation, growth_warmth, development_warmth = habitat[:3]
    birth = date * habitat.steps_per_interval
    now = birth % saturation.size
    active, development, potential, log_survival = True, 0.0, 0.0, 0.0
    structure = habitat.expected_egg_mass
    size_factor = structure ** (p.size_exponent - 1)

    # Outside these bounds reserves cannot sway the decision, which makes most steps much cheaper.
    anyone_sleeps = rates.critical_saturation(-np.inf, structure, p)
    anyone_forages = rates.critical_saturation(np.inf, structure, p)

    age, end = 0, len(life) - birth
    while age < end and (past_death or not rates.starved(potential, structure, p)):
        layer = int(active)
        pace = growth_warmth[layer, now] * size_factor
        feeding = development >= p.first_feeding
        gain = rates.net_gain(active, saturation[now], pace, p) if feeding else 0.0
        life[age, ACTIVE], life[age, DEVELOPMENT] = active, development
        life[age, STRUCTURE], life[age, POTENTIAL] = structure, potential
        life[age, LOG_SURVIVAL], life[age, GAIN], life[age, PACE] = log_survival, gain, pace

        growth = gain * structure * p.time_step
        log_survival -= rates.predation(active, pace, p) * p.time_step
        # The decision lags by a step: it is taken on the old state and holds for the next one.
        if development <= p.first_diapause or saturation[now] >= anyone_forages:
            active = True
        elif saturation[now] < anyone_sleeps:
            active = False
        else:
            active = saturation[now] >= rates.critical_saturation(potential, structure, p)
        if development >= 1:  # most steps are an adult's, whose size is fixed
            potential += growth
        else:
            share = rates.share_to_structure(development, gain, p)
            speed = rates.development_speed(
                development, layer == 1, saturation[now], development_warmth[layer, now], p
            )
            development = min(1.0, development + speed * p.time_step)
            potential += (1 - share) * growth
            if share > 0:
                structure += share * growth
                size_factor = structure ** (p.size_exponent - 1)
                anyone_forages = rates.critical_saturation(np.inf, structure, p)
        now = now + 1 if now + 1 < saturation.size else 0
        age += 1
    return life[:age]
