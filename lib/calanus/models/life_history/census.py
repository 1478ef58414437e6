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

    # Stocks are by day, hour, stage, condition and habitat. Flows are by day and stage.
    days = len(midnight)
    number, soma, fat = np.moveaxis(projection.stocks, -1, 0).reshape(3, days, -1, 3, 3, 3)
    flows = projection.flows.reshape(days, 3, 3, -1)
    fell_dormant, woke, starved, to_soma, to_fat, to_eggs, deficit, fat_to_eggs = np.einsum(
        "dsce->eds", flows
    )

    # The share of the year's last fitness that came through each egg, summed, counts the births
    # along a typical lasting lineage. Expected lifetime eggs cannot be used so.
    legacy = projection.numbers[-1] @ plan.fitness[-1]
    countable = p.criterion == "descendants" and legacy > 0
    generations = projection.eggs @ plan.egg_fitness / legacy if countable else np.nan

    return {
        "generations_per_year": generations,
        "stage": list(STAGES),
        "late_stage": list(STAGES[-3:]),
        "condition": ["lean", "medium", "fat"],
        "habitat": ["surface", "subsurface", "deep"],
        "abundance": np.hstack([young, late]),
        "active": awake.sum(axis=1) + young.sum(axis=1),
        "dormant": dormant.sum(axis=1),
        "egg_production": projection.eggs.reshape(days, -1).sum(axis=1),
        "entering_dormancy": fell_dormant.sum(axis=1),
        "leaving_dormancy": woke.sum(axis=1),
        "starved": starved.sum(axis=1),
        "numbers": number.copy(),
        "biomass": soma + fat,
        "descending": flows[..., 0],
        "total_soma": np.einsum("dhscz->ds", soma) / p.steps_per_day,
        "total_fat": np.einsum("dhscz->ds", fat) / p.steps_per_day,
        "gain_to_soma": to_soma,
        "gain_to_fat": to_fat,
        "gain_to_eggs": to_eggs,
        "deficit": deficit,
        "fat_to_eggs": fat_to_eggs,
    }


def quantile_day(flow: Any, share: float = 0.5) -> float:
    """The day by which a share of a daily flow has passed; NaN if nothing flows."""
    passed = np.cumsum(np.asarray(flow))
    return float(np.searchsorted(passed, share * passed[-1])) if passed[-1] > 0 else np.nan
