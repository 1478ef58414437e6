"""The life of one cohort, by forward Euler steps as in the authors' program."""

from typing import NamedTuple

import numpy as np

from calanus.biology import DAYS_PER_YEAR
from calanus.compiling import compiled, equation
from calanus.forcing import Forcing
from calanus.models.coltrane import rates
from calanus.models.coltrane.parameters import SPAWNING_INTERVAL, Parameters
from calanus.models.replacing import is_replaced

DATES_PER_YEAR = DAYS_PER_YEAR // SPAWNING_INTERVAL
SPAWNING_DAYS = SPAWNING_INTERVAL * np.arange(DATES_PER_YEAR + 1.0)  # 0 and 365 both count

# A life has one row for each time point, with these columns.
COLUMNS = ACTIVE, DEVELOPMENT, STRUCTURE, POTENTIAL, LOG_SURVIVAL, GAIN, PACE = range(7)

# The short cuts for fat adults rely on the form of these equations.
_ADULTS_HAVE_A_SHORT_CUT = not is_replaced(
    rates.development_speed, rates.growth, rates.share_to_structure, rates.starved,
    rates.forages, rates.critical_saturation, rates.carbon_at_risk,
)  # fmt: skip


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
    surface, deep = forcing.temperature_at(time), forcing.deep_temperature_at(time)
    temperature = rates.body_temperature(np.array([[False], [True]]), surface, deep)
    days = np.arange(DAYS_PER_YEAR + 1.0)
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
    date: int, habitat: Habitat, p: Parameters, life: np.ndarray, every: int, past_death: bool
) -> tuple[np.ndarray, bool]:
    """Follow the cohort of a spawning date (an index). Return its life, and whether it matured.

    A row is written into `life` for the first of `every` steps. With `past_death`, starvation
    does not stop the equations.
    """
    saturation, growth_warmth, development_warmth = habitat[:3]
    year, birth = saturation.size, date * habitat.steps_per_interval
    now, steps = birth % year, len(life) - birth
    active, matured, development, potential, log_survival = True, False, 0.0, 0.0, 0.0
    structure = habitat.expected_egg_mass
    size_factor = rates.size_factor(structure, p)
    # An adult's highest σcrit, the least potential known to give it, and the age since when it has.
    highest, enough, fat_since = np.nan, np.inf, 0

    age = rows = 0
    while age < steps and (past_death or not rates.starved(potential, structure, p)):
        pace = growth_warmth[int(active), now] * size_factor
        gain = _gain(development, active, saturation[now], pace, p)
        if age == rows * every:
            state = active * 1.0, development, structure, potential, log_survival, gain, pace
            _write(life, rows, state)
            rows += 1
            last_year = rows - 1 - year // every
            if age > fat_since + year and potential >= life[last_year, POTENTIAL]:
                return _repeated(life[: (steps - 1) // every + 1], last_year, rows - 1), True
        log_survival -= rates.predation(active, pace, p) * p.time_step

        if (
            potential >= enough
        ):  # most steps are those of a fat adult, which changes in no other way
            critical, stored = highest, gain * structure
            active = bool(rates.forages(1.0, saturation[now], critical, p))
        else:
            critical = rates.critical_saturation(potential, structure, p)
            matured |= development >= 1
            if matured and _ADULTS_HAVE_A_SHORT_CUT:
                highest = rates.critical_saturation(np.inf, structure, p)
            if critical == highest:
                enough = potential
            else:
                fat_since = age + 1
            share = rates.share_to_structure(development, gain, p)
            built, stored = rates.growth(share, gain, structure)
            warmth = development_warmth[int(active), now]
            speed = rates.development_speed(development, active, saturation[now], warmth, p)
            # The decision lags by a step: it is taken on the old state and holds for the next one.
            active = bool(rates.forages(development, saturation[now], critical, p))
            development = min(1.0, development + speed * p.time_step)
            if built != 0:
                structure += built * p.time_step
                size_factor = rates.size_factor(structure, p)
        potential += stored * p.time_step
        age, now = age + 1, now + 1 if now + 1 < year else 0
    return life[:rows], matured


@equation
def _repeated(life: np.ndarray, first: int, last: int) -> np.ndarray:
    """Fill the rest of a life with repeats of the year between two of its rows.

    An adult does not grow. Once its reserves are too large to sway its choice of diapause, and do
    not fall over a year, every year brings the same gains and the same risks.
    """
    stored = life[last, POTENTIAL] - life[first, POTENTIAL]
    survived = life[last, LOG_SURVIVAL] - life[first, LOG_SURVIVAL]
    for row in range(last + 1, len(life)):
        for column in range(life.shape[1]):
            life[row, column] = life[row - (last - first), column]
        life[row, POTENTIAL] += stored
        life[row, LOG_SURVIVAL] += survived
    return life


@equation
def _gain(development: float, active: bool, saturation: float, pace: float, p: Parameters) -> float:
    return rates.net_gain(active, saturation, pace, p) if rates.is_feeding(development, p) else 0.0


@equation
def _write(life: np.ndarray, row: int, values: tuple[float, ...]) -> None:
    for column in range(len(values)):
        life[row, column] = values[column]
