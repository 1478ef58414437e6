"""Count the animals (Eqs 7 to 9), touching a cohort only when it changes pool.

All members of a pool die at one rate. So each pool keeps its running survival, and a cohort's
density is its weight times the survival of its pool. Populations that differ only in their
mortality share a timetable, and are counted side by side as *variants*.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from calanus.biology import DAYS_PER_YEAR
from calanus.compiling import compiled, equation
from calanus.models.diapause_cues import rates
from calanus.models.diapause_cues.parameters import Parameters
from calanus.models.diapause_cues.schedules import (
    ADULT,
    DORMANT,
    IMMATURE,
    MOVES,
    POOLS,
    STOCKED_ADULT,
    STOCKED_IMMATURE,
    Youth,
)
from calanus.models.replacing import is_replaced

FOUNDERS = 100.0  # m⁻²
VARIANTS = 4  # a fixed number compiles to faster code
TINY = 1e-200  # a survival this small is folded into the weights, before it can underflow
UNCROWDED = 1e-60  # predators see this share of an uncrowded variant; 0 would let it overflow

# The columns of a diary, after one for the density in each pool.
LAID, SANK, SURFACED, SURFACE_SURVIVAL, STOCKED_SURVIVAL = range(POOLS, POOLS + 5)
DIARY_COLUMNS = POOLS + 5

# In Eq 9 the causes of death add up, so the survival of hunger can be worked out beforehand.
_CAUSES_ADD_UP = not is_replaced(rates.surface_mortality)


class Conditions(NamedTuple):
    """What acts on the numbers in each step. Hunger's last axis is the variant."""

    eggs: np.ndarray  # for each adult
    hunger: np.ndarray  # d⁻¹, by step, then without and with reserves
    hunger_survival: np.ndarray
    seen: np.ndarray  # the share of each variant that predators respond to
    deep_survival: float
    year: np.ndarray  # 0 in the first


def conditions(youth: Youth, variants: Sequence[Parameters]) -> Conditions:
    """The conditions of `VARIANTS` sets of parameters.

    They may differ in `starvation_food`, and in having the timetable's reserves or none.
    """
    assert len(variants) == VARIANTS
    p, steps = variants[0], len(youth.food)
    hunger = np.empty((steps, 2, VARIANTS))
    for v, each in enumerate(variants):
        hunger[:, 0, v] = rates.starvation(youth.food, each)
        hunger[:, 1, v] = 0 if each.reserve_days > 0 else hunger[:, 0, v]
    return Conditions(
        rates.fecundity(youth.food) * p.time_step,
        hunger,
        np.exp(-hunger * p.time_step),
        np.ones(VARIANTS),
        float(np.exp(-rates.deep_mortality(p) * p.time_step)),
        p.years + np.arange(-steps, 0) // (DAYS_PER_YEAR * p.steps_per_day),
    )


def count(moves: np.ndarray, given: Conditions, p: Parameters, diary: np.ndarray) -> np.ndarray:
    """The greatest density by year and variant. A diary with rows is kept of the first variant."""
    steps, peaks = len(given.eggs), np.zeros((p.years, VARIANTS))
    calendar = np.full((4, steps), -1, np.int32)
    _count(moves, given, p.record, diary, peaks, calendar)
    return peaks


@compiled
def _count(
    moves: np.ndarray,
    given: Conditions,
    p: Parameters,
    diary: np.ndarray,
    peaks: np.ndarray,
    calendar: np.ndarray,
) -> None:
    eggs, hunger, hunger_survival, seen, deep_survival, year = given
    survival, total = np.empty((POOLS, VARIANTS)), np.empty((POOLS, VARIANTS))
    weight, now = np.empty((len(eggs), VARIANTS)), np.empty((3, VARIANTS))
    newborn, density, uneaten = now[0], now[1], now[2]
    # Each cohort's latest line in the timetable, and a calendar of moves: the first cohort due at
    # each step, and the one in line behind each. `members` counts the cohorts in each pool.
    latest, behind, due, members = calendar[0], calendar[1], calendar[2], calendar[3]
    for v in range(VARIANTS):
        newborn[v] = FOUNDERS
        for pool in range(POOLS):
            survival[pool, v], total[pool, v], members[pool] = 1.0, 0.0, 0

    row, steps = 0, len(eggs)
    for step in range(steps):
        # The newborn cohort joins its pool, and then so does each one that is due to move.
        cohort, line = step, row * MOVES
        row = row + 1 if line + MOVES < len(moves) else 1  # each year repeats the first
        pool = moves[line, 1]
        for v in range(VARIANTS):
            weight[cohort, v] = newborn[v] / survival[pool, v]
        while True:
            latest[cohort] = line
            members[pool] += 1
            for v in range(VARIANTS):
                total[pool, v] += weight[cohort, v]
            when = cohort + moves[line + 1, 0]
            if when < steps:
                behind[cohort], due[when] = due[when], cohort

            cohort = due[step]
            if cohort < 0:
                break
            due[step], line = behind[cohort], latest[cohort] + 1
            left, pool = moves[line - 1, 1], moves[line, 1]
            members[left] -= 1
            if len(diary) and (left == DORMANT or pool == DORMANT):
                flow = SANK if pool == DORMANT else SURFACED
                diary[step, flow] += weight[cohort, 0] * survival[left, 0]
            for v in range(VARIANTS):
                # Rounding must leave no ghosts in an empty pool, or they would breed.
                total[left, v] = max(total[left, v] - weight[cohort, v], 0.0) * (members[left] > 0)
                weight[cohort, v] *= survival[left, v] / survival[pool, v]

        # Count, spawn and die.
        for v in range(VARIANTS):
            adults = total[ADULT, v] * survival[ADULT, v]
            adults += total[STOCKED_ADULT, v] * survival[STOCKED_ADULT, v]
            newborn[v] = eggs[step] * adults  # Eq 8
            everyone = 0.0
            for pool in range(POOLS):
                everyone += total[pool, v] * survival[pool, v]  # Eq 7
            density[v] = everyone * seen[v]
            peaks[year[step], v] = max(peaks[year[step], v], everyone)
        if len(diary):
            for pool in range(POOLS):
                diary[step, pool] = total[pool, 0] * survival[pool, 0]
            diary[step, LAID] = newborn[0]
        for v in range(VARIANTS):  # in a loop of their own, the exponentials overlap
            uneaten[v] = _survival(0.0, density[v], p)

        least_survival = 1.0
        for v in range(VARIANTS):  # Eq 9
            if _CAUSES_ADD_UP:
                unstocked = uneaten[v] * hunger_survival[step, 0, v]
                stocked = uneaten[v] * hunger_survival[step, 1, v]
            else:
                unstocked = _survival(hunger[step, 0, v], density[v], p)
                stocked = _survival(hunger[step, 1, v], density[v], p)
            if v == 0 and len(diary):
                diary[step, SURFACE_SURVIVAL], diary[step, STOCKED_SURVIVAL] = unstocked, stocked
            survival[IMMATURE, v] *= unstocked
            survival[ADULT, v] *= unstocked
            survival[STOCKED_IMMATURE, v] *= stocked
            survival[STOCKED_ADULT, v] *= stocked
            survival[DORMANT, v] *= deep_survival
            least_survival = min(least_survival, survival[ADULT, v] * survival[DORMANT, v])
        if least_survival < TINY:  # put every survival back to 1, and leave densities as they are
            for v in range(VARIANTS):
                for cohort in range(step + 1):
                    weight[cohort, v] *= survival[moves[latest[cohort], 1], v]
                for pool in range(POOLS):
                    total[pool, v] *= survival[pool, v]
                    survival[pool, v] = 1.0


@equation
def _survival(hunger: float, density: float, p: Parameters) -> float:
    """The share that survives one step at the surface."""
    return _exp(-rates.surface_mortality(hunger, rates.predation(density, p), p) * p.time_step)


@equation
def _exp(x: float) -> float:
    """The exponential. Near 0 its series is as exact, and makes a whole run a tenth faster."""
    if abs(x) > 1 / 16:
        return np.exp(x)
    x2 = x * x
    first_terms = 1 / 2 + x * (1 / 6) + x2 * (1 / 24 + x * (1 / 120))
    last_terms = 1 / 720 + x * (1 / 5040) + x2 * (1 / 40320)
    return 1 + x + x2 * first_terms + x2 * x2 * x2 * last_terms
