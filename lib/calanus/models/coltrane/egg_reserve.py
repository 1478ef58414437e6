"""The egg/reserve model: explicit spawning, and the population it sustains (Section 2.4.3)."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from calanus.compiling import compiled
from calanus.forcing import Forcing
from calanus.models.coltrane import cohort, rates
from calanus.models.coltrane.cohort import DATES_PER_YEAR, SPAWNING_DAYS, Habitat
from calanus.models.coltrane.parameters import Parameters
from calanus.models.replacing import is_replaced

TRAITS = (
    "adult_mass",
    "egg_mass",
    "generation_length",
    "capital_fraction",
    "reserve_fraction",
    "late_reserve_fraction",
)
QUANTILES = {"spawning_day_10": 0.1, "spawning_day_50": 0.5, "spawning_day_90": 0.9}

# The columns that `spawn` fills.
RESERVES, INCOME, CAPITAL = range(3)

# In the paper's equations, growth and survival do not depend on the day on which spawning starts.
_PAPERS_LIVES = not is_replaced(*vars(rates).values())


class Adults(NamedTuple):
    """The cohorts that mature alive, with their lives laid end to end."""

    dates: np.ndarray
    starts: np.ndarray
    lives: np.ndarray
    survival: np.ndarray
    first_diapause: np.ndarray


def solve(p: Parameters, forcing: Forcing) -> dict[str, Any]:
    """Spawn every cohort, and weight their traits by the leading eigenvector (Eqs 34–36)."""
    habitat, adults = _grow_up(p.changed(first_egg_day=0) if _PAPERS_LIVES else p, forcing)
    transitions, cohort_eggs, traits = _spawn_all(adults, habitat.steps_per_interval, p.record)
    eigenvalue, weights = _leading_eigenpair(transitions, p.spawning_weights)

    results = {"eigenvalue": eigenvalue, "lifetime_eggs": 0.0}
    results |= dict.fromkeys([*TRAITS, "development_at_diapause", *QUANTILES], np.nan)
    if eigenvalue > 0:
        eggs = weights * cohort_eggs
        results["lifetime_eggs"] = eggs.sum()
        shares = eggs / eggs.sum()
        results |= zip(TRAITS, shares @ traits, strict=True)
        results["development_at_diapause"] = shares[adults.dates] @ adults.first_diapause
        so_far = np.cumsum(weights)
        results |= {name: SPAWNING_DAYS[(so_far > q).argmax()] for name, q in QUANTILES.items()}
    return results | {
        "best_cohort_eggs": cohort_eggs.max(),
        "spawning_cohorts": np.count_nonzero(cohort_eggs),
        **cohort.describe_habitat(habitat),
        "spawning_day": SPAWNING_DAYS,
        "spawning_weight": weights,
        "cohort_eggs": cohort_eggs,
    }


@lru_cache(maxsize=16)
def _grow_up(p: Parameters, forcing: Forcing) -> tuple[Habitat, Adults]:
    """The cohorts that mature. Runs that differ only in when spawning starts can share them."""
    habitat, life = cohort.prepare_habitat(forcing, p), cohort.blank_life(p)
    dates, lives, first_diapause = [], [], []
    for date in range(len(SPAWNING_DAYS)):
        lived, matured = cohort.live(date, habitat, p.record, life, 1, False)
        if matured:
            dormant = lived[lived[:, cohort.ACTIVE] == 0, cohort.DEVELOPMENT]
            dates.append(date)
            lives.append(lived.copy())
            first_diapause.append(dormant[0] if dormant.size else 0.0)
    joined = np.concatenate([life[:0], *lives])
    starts = np.cumsum([0, *map(len, lives)])
    survival = np.exp(joined[:, cohort.LOG_SURVIVAL])
    return habitat, Adults(np.array(dates, int), starts, joined, survival, np.array(first_diapause))


def _leading_eigenpair(transitions: np.ndarray, weights: str) -> tuple[float, np.ndarray]:
    """λ and n. Cohorts that lay no eggs add only zero eigenvalues, and are left out."""
    parents = np.flatnonzero(transitions.any(axis=1))
    among_parents = transitions[parents][:, parents]
    forward = weights == "stable_distribution"
    values, vectors = np.linalg.eig(among_parents.T if forward else among_parents)
    real = np.where(values.imag == 0, values.real, 0)
    if not real.size or real.max() <= 0:
        return np.nan, np.full(len(transitions), np.nan)
    leading = vectors[:, real.argmax()].real
    vector = leading @ transitions[parents] if forward else transitions[:, parents] @ leading
    return real.max(), vector / vector.sum()


@compiled
def spawn(life: np.ndarray, birth: int, p: Parameters, budget: np.ndarray) -> int:
    """Fill `budget` with reserves and egg production (Eq 25). Return the time points survived."""
    reserves = 0.0
    for age in range(len(life)):
        structure = life[age, cohort.STRUCTURE]
        if rates.starved(reserves, structure, p):
            return age
        budget[age, RESERVES], income, capital = reserves, 0.0, 0.0
        if birth + age < len(budget) - 1:  # the last time point has no step, and so no eggs
            development, gain = life[age, cohort.DEVELOPMENT], life[age, cohort.GAIN]
            share = rates.share_to_structure(development, gain, p)
            reserves += rates.growth(share, gain, structure)[1] * p.time_step
            if rates.is_spawning(development, (birth + age) * p.time_step, p):
                pace = life[age, cohort.PACE]
                income, capital = rates.egg_production(reserves, gain, structure, pace, p)
                reserves -= (income + capital) * p.time_step
        budget[age, INCOME], budget[age, CAPITAL] = income, capital
    return len(life)


@compiled
def _spawn_all(
    adults: Adults, steps_per_interval: int, p: Parameters
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The matrix V, and each cohort's lifetime eggs and `TRAITS`."""
    dates = DATES_PER_YEAR + 1
    transitions, cohort_eggs = np.zeros((dates, dates)), np.zeros(dates)
    traits = np.zeros((dates, len(TRAITS)))
    budget = np.empty(((p.years + 1) * DATES_PER_YEAR * steps_per_interval + 1, 3))
    for index, date in enumerate(adults.dates):
        start, end = adults.starts[index], adults.starts[index + 1]
        life, survival = adults.lives[start:end], adults.survival[start:end]
        birth = date * steps_per_interval
        laid_by_date = np.zeros((p.years + 1) * DATES_PER_YEAR + 1)
        biomass = stores = adult_biomass = adult_number = laid = laid_age = laid_capital = 0.0
        late_share = late_number = 0.0
        for age in range(spawn(life, birth, p, budget)):
            body = life[age, cohort.STRUCTURE] + budget[age, RESERVES]
            mass, stored = body * survival[age], max(budget[age, RESERVES], 0.0) * survival[age]
            biomass += mass
            stores += stored
            if life[age, cohort.DEVELOPMENT] >= p.first_diapause:
                late_share += stored / body
                late_number += survival[age]
            if life[age, cohort.DEVELOPMENT] >= 1:
                adult_biomass += mass
                adult_number += survival[age]
            eggs = (budget[age, INCOME] + budget[age, CAPITAL]) * survival[age]
            if eggs > 0:
                laid += eggs
                laid_age += eggs * age * p.time_step
                laid_capital += budget[age, CAPITAL] * survival[age]
                laid_by_date[(birth + age) // steps_per_interval] += eggs
        if laid > 0 and adult_number > 0:
            adult_mass = adult_biomass / adult_number
            egg_mass = rates.egg_mass(adult_mass, p)
            cohort_eggs[date] = laid * p.time_step / egg_mass
            values = (
                adult_mass,
                egg_mass,
                laid_age / laid,
                laid_capital / laid,
                stores / biomass,
                late_share / late_number,
            )
            for trait, value in enumerate(values):
                traits[date, trait] = value
            # As in the authors' program, the last year is left out and the end bins overlap.
            for year in range(p.years):
                for day in range(dates):
                    eggs = laid_by_date[year * DATES_PER_YEAR + day]
                    transitions[date, day] += eggs * p.time_step / egg_mass
    return transitions, cohort_eggs, traits
