"""A projected year, summed into the series that a run returns. Days count from midwinter."""

from typing import Any

import numpy as np

from calanus.biology import STAGES
from calanus.models.life_history import forward, rates
from calanus.models.life_history.backward import Plan
from calanus.models.life_history.problem import Problem


def census(problem: Problem, plan: Plan, projection: forward.Projection) -> dict[str, Any]:
    """The year's numbers, flows and budgets, and the generations that it holds."""
    grid, p = problem.grid, problem.p
    midnight = projection.numbers[:-1]
    awake, dormant, young = np.split(midnight, [len(grid.soma), 2 * len(grid.soma)], axis=1)
    late = (awake + dormant) @ np.eye(3)[rates.late_stage(grid.soma)]

    # Each entry by day, hour, stage, condition and habitat.
    diary = np.moveaxis(projection.diary, -1, 0).reshape(
        -1, len(midnight), p.steps_per_day, 3, 3, 3
    )
    number, fell_dormant, woke, starved, soma, fat = diary[:6]
    to_soma, to_fat, to_eggs, deficit, fat_to_eggs = diary[6:]
    descending = fell_dormant.sum(axis=(1, 4))
    eggs = rates.daughters((to_eggs + fat_to_eggs).sum(axis=(2, 3, 4)), p)

    # The share of the year's last fitness that came through each egg, summed, counts the births
    # along a typical lasting lineage. Expected lifetime eggs cannot be used so.
    legacy = projection.numbers[-1] @ plan.fitness[-1]
    countable = p.criterion == "descendants" and legacy > 0
    generations = eggs.ravel() @ plan.egg_fitness / legacy if countable else np.nan

    def daily(entry: np.ndarray) -> np.ndarray:
        return entry.sum(axis=(1, 3, 4))

    return {
        "generations_per_year": generations,
        "stage": list(STAGES),
        "late_stage": list(STAGES[-3:]),
        "condition": ["lean", "medium", "fat"],
        "habitat": ["surface", "subsurface", "deep"],
        "abundance": np.hstack([young, late]),
        "active": awake.sum(axis=1) + young.sum(axis=1),
        "dormant": dormant.sum(axis=1),
        "egg_production": eggs.sum(axis=1),
        "entering_dormancy": descending.sum(axis=(1, 2)),
        "leaving_dormancy": daily(woke).sum(axis=1),
        "starved": daily(starved).sum(axis=1),
        "numbers": number.copy(),
        "biomass": soma + fat,
        "descending": descending,
        "total_soma": daily(soma) / p.steps_per_day,
        "total_fat": daily(fat) / p.steps_per_day,
        "gain_to_soma": daily(to_soma),
        "gain_to_fat": daily(to_fat),
        "gain_to_eggs": daily(to_eggs),
        "deficit": daily(deficit),
        "fat_to_eggs": daily(fat_to_eggs),
    }


def quantile_day(flow: Any, share: float = 0.5) -> float:
    """The day by which a share of a daily flow has passed; NaN if nothing flows."""
    passed = np.cumsum(np.asarray(flow))
    return float(np.searchsorted(passed, share * passed[-1])) if passed[-1] > 0 else np.nan
