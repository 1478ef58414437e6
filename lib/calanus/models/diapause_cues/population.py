"""Count the animals (Eqs 7 to 9), touching a cohort only when it changes pool.

All members of a pool die at one rate. So each pool keeps its running survival, and a cohort's
density is its weight times the survival of its pool. Populations that differ only in starvation
share a timetable, and are counted side by side as *variants*.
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

FOUNDERS = 100.0  # m⁻²
EXTINCT = 1.0  # m⁻²: a population persists if its last year's maximum reaches this
VARIANTS = 4  # a fixed number compiles to faster code
TINY = 1e-200  # a survival this small is folded into the weights, before it can underflow

# The columns of a diary, after one for the density in each pool.
LAID, SANK, SURFACED, SURFACE_SURVIVAL = range(POOLS, POOLS + 4)
DIARY_COLUMNS = POOLS + 4


class Diet(NamedTuple):
    """What food does in each step: eggs for each adult, and each variant's survival of hunger."""

    eggs: np.ndarray
    unstocked_survival: np.ndarray
    stocked_survival: np.ndarray
    final_year: int  # its first step


def diet(youth: Youth, variants: Sequence[Parameters]) -> Diet:
    """The diet of `VARIANTS` sets of parameters.

    They may differ in `starvation_food`, and in having the timetable's reserves or none.
    """
    assert len(variants) == VARIANTS
    p = variants[0]
    hunger = np.column_stack([rates.starvation(youth.food, each) for each in variants])
    survival = np.exp(-hunger * p.time_step)
    stocked = np.where([each.reserve_days > 0 for each in variants], 1.0, survival)
    final_year = len(youth.food) - DAYS_PER_YEAR * p.steps_per_day
    return Diet(rates.fecundity(youth.food) * p.time_step, survival, stocked, final_year)


@compiled
def count(moves: np.ndarray, food: Diet, p: Parameters, diary: np.ndarray) -> np.ndarray:
    """Each variant's greatest density in the last year. A diary with rows is kept of the first."""
    steps, background = len(food.eggs), np.exp(-p.background_mortality * p.time_step)
    survival, total = np.ones((POOLS, VARIANTS)), np.zeros((POOLS, VARIANTS))
    members = np.zeros(POOLS, np.int32)
    newborn, density, uneaten, peak = np.zeros((4, VARIANTS))
    weight = np.zeros((steps, VARIANTS))
    # Each cohort's latest line in the timetable, and a calendar of moves: the first cohort due at
    # each step, and the one in line behind each.
    latest, behind, due = np.zeros((3, steps), np.int32)
    for step in range(steps):
        due[step] = -1
    for v in range(VARIANTS):
        newborn[v] = FOUNDERS

    row = 0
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
            newborn[v] = food.eggs[step] * adults  # Eq 8
            everyone = 0.0
            for pool in range(POOLS):
                everyone += total[pool, v] * survival[pool, v]  # Eq 7
            density[v] = everyone
            if step >= food.final_year:
                peak[v] = max(peak[v], everyone)
        for v in range(VARIANTS):  # in a loop of their own, the exponentials overlap
            uneaten[v] = background * np.exp(-rates.predation(density[v], p) * p.time_step)
        if len(diary):
            for pool in range(POOLS):
                diary[step, pool] = total[pool, 0] * survival[pool, 0]
            diary[step, LAID] = newborn[0]
            diary[step, SURFACE_SURVIVAL] = uneaten[0] * food.unstocked_survival[step, 0]

        least_survival = 1.0
        for v in range(VARIANTS):  # Eq 9
            unstocked = uneaten[v] * food.unstocked_survival[step, v]
            stocked = uneaten[v] * food.stocked_survival[step, v]
            survival[IMMATURE, v] *= unstocked
            survival[ADULT, v] *= unstocked
            survival[STOCKED_IMMATURE, v] *= stocked
            survival[STOCKED_ADULT, v] *= stocked
            survival[DORMANT, v] *= background
            least_survival = min(least_survival, survival[IMMATURE, v])
        if least_survival < TINY:
            _fold(survival, total, weight[: step + 1], moves, latest)
    return peak


@equation
def _fold(
    survival: np.ndarray,
    total: np.ndarray,
    weight: np.ndarray,
    moves: np.ndarray,
    latest: np.ndarray,
) -> None:
    """Put every pool's survival back to 1, leaving densities as they are."""
    for v in range(VARIANTS):
        for cohort in range(len(weight)):
            weight[cohort, v] *= survival[moves[latest[cohort], 1], v]
        for pool in range(POOLS):
            total[pool, v] *= survival[pool, v]
            survival[pool, v] = 1.0


@compiled
def unhatched_eggs(diary: np.ndarray, hatching: np.ndarray) -> np.ndarray:
    """The density of eggs at each step of a diary."""
    eggs = np.zeros(len(diary))
    for cohort in range(1, len(diary)):
        row = (cohort - 1) % (len(hatching) - 1) + 1
        alive = diary[cohort - 1, LAID]
        for step in range(cohort, min(cohort + hatching[row] - row, len(diary))):
            eggs[step] += alive
            alive *= diary[step, SURFACE_SURVIVAL]
    return eggs
