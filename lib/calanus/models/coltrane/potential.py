"""The φ model: egg fitness for every date of birth and age, and the best timing (Section 2.4.2)."""

from typing import Any

import numpy as np

from calanus.compiling import compiled
from calanus.forcing import Forcing
from calanus.models.coltrane import cohort, rates
from calanus.models.coltrane.cohort import DATES_PER_YEAR, SPAWNING_DAYS, Habitat
from calanus.models.coltrane.parameters import SPAWNING_INTERVAL, Parameters

TIE = 1e-9  # the relative gap within which two strategies are equally fit, whatever the rounding

# The generation that completes a year, by the date and length of the first one: its place in the
# flattened table of fitness by date and by age below one year.
_DATE, _AGE = np.ogrid[: len(SPAWNING_DAYS), 1:DATES_PER_YEAR]
_SECOND_GENERATION = (_DATE + _AGE) % DATES_PER_YEAR * DATES_PER_YEAR + DATES_PER_YEAR - _AGE


def solve(p: Parameters, forcing: Forcing) -> dict[str, Any]:
    """Run all 74 cohorts and find the best cycles of one, two, half and any number of years."""
    habitat, life = cohort.prepare_habitat(forcing, p), cohort.blank_life(p)
    fitness = np.full((len(SPAWNING_DAYS), (p.years + 1) * DATES_PER_YEAR + 1), np.nan)
    maturing = _fill_fitness(fitness, habitat, p.record, life)
    counted = fitness.copy()
    counted[np.isnan(fitness)] = 0.0

    def describe(date: int | None, label: str) -> dict[str, float]:
        day = size = np.nan
        if date is not None:
            day = SPAWNING_DAYS[date]
            lived, _ = cohort.live(date, habitat, p.record, life, p.steps_per_interval, True)
            size = lived[-1, cohort.STRUCTURE]
        return {f"spawning_day_{label}": day, f"structure_{label}": size}

    results: dict[str, Any] = {}
    for years, label in (1, "one_year"), (2, "two_year"):
        cycle = fitness[:, years * DATES_PER_YEAR]
        best = np.fmax.reduce(cycle)  # NaN only if every cohort is dead
        results[f"fitness_{label}"] = best
        results |= describe(None if np.isnan(best) else _middle(cycle == best), label)

    search = _greedy_chains if p.strategy_search == "greedy" else _exact_chains
    totals, generations = search(counted, p.years * DATES_PER_YEAR)
    total = totals.max()
    tied = totals >= total - TIE * abs(total)
    date = _middle(tied)
    return results | {
        **_two_generations(counted),
        "fitness_total": total,
        "fitness_per_year": max(total, 0) ** (1 / p.years),
        "fitness_per_generation": max(total, 0) ** (1 / generations[date]),
        "generations_per_year": generations[date] / p.years,
        **describe(date, "best"),
        "tied_dates": tied.sum(),
        "maturing_cohorts": maturing,
        **cohort.describe_habitat(habitat),
        "spawning_day": SPAWNING_DAYS,
        "age": SPAWNING_INTERVAL * np.arange(float(fitness.shape[1])),
        "fitness": fitness,
    }


def best_chain(fitness: np.ndarray, p: Parameters) -> list[tuple[int, int]]:
    """The birth date and length of each generation of the fittest strategy, in spawning intervals.

    It retraces the authors' greedy search in a run's `fitness`, and is empty if no chain lasts.
    """
    fitness, span = np.nan_to_num(fitness), p.years * DATES_PER_YEAR

    def split(birth: int, length: int) -> list[tuple[int, int]]:
        birth, ages = birth % DATES_PER_YEAR, np.arange(1, length)
        products = fitness[birth, ages] * fitness[(birth + ages) % DATES_PER_YEAR, length - ages]
        if length == 1 or products.max() <= fitness[birth, length]:
            return [(birth, length)]
        age = int(ages[products.argmax()])
        return split(birth, age) + split(birth + age, length - age)

    totals, _ = _greedy_chains(fitness, span)
    best = totals.max()
    return split(int(np.argmax(totals >= best * (1 - TIE))), span) if best > 0 else []


def _middle(tied: np.ndarray) -> int:
    """The authors' rule for ties: the mean index, rounded half up."""
    (dates,) = tied.nonzero()
    return int(dates.sum() / len(dates) + 0.5)


def _two_generations(fitness: np.ndarray) -> dict[str, float]:
    """F2 and its two spawning dates."""
    products = fitness[:, 1:DATES_PER_YEAR] * fitness[:, :DATES_PER_YEAR].take(_SECOND_GENERATION)
    date, gap = divmod(int(products.argmax()), products.shape[1])
    best = max(products[date, gap], 0.0)
    days = SPAWNING_INTERVAL * np.array([date, date + gap + 1.0]) if best else (np.nan, np.nan)
    return {
        "fitness_two_generations": best,
        "spawning_day_first_of_two": days[0],
        "spawning_day_second_of_two": days[1],
    }


@compiled
def _fill_fitness(fitness: np.ndarray, habitat: Habitat, p: Parameters, life: np.ndarray) -> int:
    """Write F by spawning date and age (Eq 33) until death. Return how many cohorts mature."""
    maturing, past_death = 0, bool(0)  # a literal False would compile `live` a second time
    for date in range(len(fitness)):
        lived, matured = cohort.live(date, habitat, p, life, habitat.steps_per_interval, past_death)
        maturing += matured
        for age in range(len(lived)):
            fitness[date, age] = 0.0
            if lived[age, cohort.DEVELOPMENT] >= 1:
                potential, egg = lived[age, cohort.POTENTIAL], habitat.expected_egg_mass
                survival = np.exp(lived[age, cohort.LOG_SURVIVAL])
                fitness[date, age] = rates.egg_fitness(potential, survival, egg)
    return maturing


@compiled
def _greedy_chains(fitness: np.ndarray, span: int) -> tuple[np.ndarray, np.ndarray]:
    """For each start, split generations in two while that pays: total fitness and generations."""
    totals, generations = np.empty(len(fitness)), np.empty(len(fitness))
    waiting = np.empty((span + 1, 2), np.int64)  # a stack of (birth, length)
    splits = np.full((DATES_PER_YEAR, span + 1), -1, np.int16)  # each is found once; 0 for none
    for start in range(len(fitness)):
        totals[start], generations[start] = 1.0, 0
        waiting[0, 0], waiting[0, 1], count = start, span, 1
        while count:
            count -= 1
            birth, length = waiting[count, 0] % DATES_PER_YEAR, waiting[count, 1]
            if splits[birth, length] < 0:
                best, splits[birth, length], date = fitness[birth, length], 0, birth
                for age in range(1, length):
                    date = date + 1 if date + 1 < DATES_PER_YEAR else 0
                    product = fitness[birth, age] * fitness[date, length - age]
                    if product > best:
                        best, splits[birth, length] = product, age
            split = splits[birth, length]
            if split:
                waiting[count, 0], waiting[count, 1] = birth + split, length - split
                waiting[count + 1, 0], waiting[count + 1, 1] = birth, split
                count += 2
            else:
                totals[start] *= fitness[birth, length]
                generations[start] += 1
    return totals, generations


@compiled
def _exact_chains(fitness: np.ndarray, span: int) -> tuple[np.ndarray, np.ndarray]:
    """The same by dynamic programming over every chain of dates."""
    totals, generations = np.empty(len(fitness)), np.empty(len(fitness))
    for start in range(len(fitness)):
        best, links = np.zeros(span + 1), np.zeros(span + 1)
        best[0], links[span] = 1.0, 1  # one generation, if no chain lasts
        for birth in range(span):
            if best[birth] > 0:
                for age in range(1, span - birth + 1):
                    product = best[birth] * fitness[(start + birth) % DATES_PER_YEAR, age]
                    if product > best[birth + age]:
                        best[birth + age], links[birth + age] = product, links[birth] + 1
        totals[start], generations[start] = best[span], links[span]
    return totals, generations
