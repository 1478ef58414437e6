"""Sort the animals of a run into stages, by following each cohort through the run's diary."""

import numpy as np

from calanus.biology import STAGES
from calanus.compiling import compiled
from calanus.models.diapause_cues.population import LAID, STOCKED_SURVIVAL, SURFACE_SURVIVAL
from calanus.models.diapause_cues.rates import C6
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


def eggs(diary: np.ndarray, youth: Youth) -> np.ndarray:
    """The density of unhatched eggs at each step."""
    cohorts = np.arange(1, len(diary))
    rows = (cohorts - 1) % (len(youth.moults) - 1) + 1
    hatching = np.minimum(cohorts + youth.moults[rows, 0] - rows, len(diary))
    density, alive, steps = np.zeros(len(diary)), diary[:-1, LAID], cohorts
    while (unhatched := (steps < hatching) & (alive > 0)).any():  # one step of age at a time
        steps, alive, hatching = steps[unhatched], alive[unhatched], hatching[unhatched]
        density[steps] += alive
        steps, alive = steps + 1, alive * diary[steps, SURFACE_SURVIVAL]
    return density


def last_year(
    diary: np.ndarray, moves: np.ndarray, youth: Youth, to_c6: np.ndarray, deep_survival: float
) -> np.ndarray:
    """The density by step and stage (Eq 1). Adults count as C6, and depth makes no difference."""
    survival = np.ones((POOLS, len(diary)))
    survival[IMMATURE], survival[DORMANT] = diary[:, SURFACE_SURVIVAL], deep_survival
    survival[STOCKED_IMMATURE] = diary[:, STOCKED_SURVIVAL]
    logs = np.log(np.maximum(survival, np.finfo(float).tiny))
    year = len(youth.moults) - 1
    density = np.zeros((year, len(STAGES)))
    density[:, C6] = diary[-year:, ADULT] + diary[-year:, STOCKED_ADULT]
    born = np.append(diary[0, :POOLS].sum(), diary[:-1, LAID])
    moult_ages = np.column_stack([youth.moults, to_c6]) - np.arange(year + 1)[:, None]
    _add_immature(born, moves, moult_ages, survival, np.cumsum(logs, axis=1) - logs, density)
    return density


@compiled
def _add_immature(
    born: np.ndarray,
    moves: np.ndarray,
    moult_ages: np.ndarray,
    survival: np.ndarray,
    log_survival_before: np.ndarray,
    density: np.ndarray,
) -> None:
    steps, year = len(born), len(density)
    first = steps - year
    for cohort in range(steps):
        row = (cohort - 1) % year + 1 if cohort else 0
        alive, line, step, stage = born[cohort], row * MOVES, cohort, 0
        while alive > 0 and step < steps:
            pool, end = moves[line, 1], min(cohort + moves[line + 1, 0], steps)
            if pool == ADULT or pool == STOCKED_ADULT:  # noqa: SIM109  # `in` compiles slowly
                break
            if step < first:  # leap over the earlier years
                start, step = step, min(end, first)
                alive *= np.exp(log_survival_before[pool, step] - log_survival_before[pool, start])
            while step < end:
                while stage < C6 and step - cohort >= moult_ages[row, stage]:
                    stage += 1
                density[step - first, stage] += alive
                alive *= survival[pool, step]
                step += 1
            line += 1
