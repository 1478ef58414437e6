"""The two reconstructions of the paper's year, and the calls that run them."""

from typing import Any

import numpy as np
import xarray as xr

from calanus.biology import STAGES
from calanus.forcing import Forcing
from calanus.models.face import Case, Cases, case_parameters, find_case, labelled, run_case
from calanus.models.life_history.backward import optimise
from calanus.models.life_history.census import census, quantile_day
from calanus.models.life_history.forward import founder, project_year
from calanus.models.life_history.outputs import OUTPUTS
from calanus.models.life_history.parameters import Parameters
from calanus.models.life_history.problem import YOUNG_STAGES, pose
from calanus.models.life_history.rates import SURFACE
from calanus.models.life_history.water import Water, water_for
from calanus.models.replacing import replaceable


def _solve(p: Parameters, forcing: Forcing | None) -> dict[str, Any]:
    water = water_for(p, forcing)
    problem = pose(p, water)
    plan, converged = optimise(problem)
    start = founder(problem)
    first = project_year(problem, plan, start).numbers[-1]
    second = project_year(problem, plan, first, keep_diary=True)
    third = project_year(problem, plan, second.numbers[-1]).numbers[-1]
    totals = np.array([first.sum(), second.numbers[-1].sum(), third.sum()])
    if p.criterion == "descendants":
        multiplier = plan.fitness[0].max() / plan.fitness[-1].max()
    else:  # fitness says nothing of growth, so take the last year's
        multiplier = totals[2] / totals[1] if totals[1] else 0.0

    year = census(problem, plan, second)
    net_descent = year["entering_dormancy"] - year["leaving_dormancy"]
    days = {
        "spawning_start_day": quantile_day(year["egg_production"], 0.05),
        "descent_day": quantile_day(np.maximum(net_descent, 0)),
        "ascent_day": quantile_day(np.maximum(-net_descent, 0)),
    }
    results = {
        "annual_multiplier": multiplier,
        "final_abundance": totals[-1],
        **{name: (day + water.midwinter) % len(water.food) for name, day in days.items()},
        **year,
        "converged": converged,
        "year": [1, 2, 3],
        "year_end_abundance": totals,
        "food": water.food[:, SURFACE],
        "temperature": water.temperature[:, SURFACE],
        "egg_fitness": plan.fitness[:-1, -YOUNG_STAGES] / (start @ plan.fitness[0]),
    }
    return _on_calendar(results, water, p)


def _on_calendar(results: dict[str, Any], water: Water, p: Parameters) -> dict[str, Any]:
    """Results with their days and hours, and with each daily series starting on 1 January."""
    dated = {
        name: np.roll(values, water.midwinter, axis=0) if "day" in OUTPUTS[name].dims else values
        for name, values in results.items()
    }
    hours = np.linspace(0, 24, p.steps_per_day, endpoint=False)
    return dated | {"day": np.arange(len(water.food)), "hour": hours}


#: Two reconstructions of the lost Fig 6, each fitted to the paper's account of its basic run.
CASES = Cases({
    "basic": Case("forcing B: a spring bloom with a summer tail",
                  Parameters(), _solve, OUTPUTS, takes_forcing=True),
    "no_tail": Case("forcing A: a longer bloom with no tail",
                    Parameters(summer_tail=0, bloom_decay=60, mean_temperature=9.5),
                    _solve, OUTPUTS, takes_forcing=True),
})  # fmt: skip


@replaceable
def run(
    case: str = "basic",
    parameters: Parameters | None = None,
    *,
    forcing: Forcing | None = None,
    **settings: Any,
) -> xr.Dataset:
    """Find the optimal policy, and follow one C5 and her daughters under it for three years.

    Daily results are those of the second year, as in the paper. It starts at midwinter, so in the
    south they step by the year's growth on 2 July. Only females are counted.

    Parameters
    ----------
    case : str
        One of `CASES`.
    parameters : Parameters, optional
        A whole set, in place of the case's.
    forcing : Forcing, optional
        Water to use in place of the reconstruction. Give it a latitude if it is in the south.
    **settings
        Single values to change, by name or by the paper's symbol.
    """
    return run_case(CASES, case, parameters, forcing, settings)


def policy(
    case: str = "basic",
    parameters: Parameters | None = None,
    *,
    forcing: Forcing | None = None,
    **settings: Any,
) -> xr.Dataset:
    """The best decisions, and the fitness, of every state all through the year.

    It takes the arguments of `run`. A `node` is a pair of `soma` and `fat`.
    """
    find_case(CASES, case, forcing)
    p = case_parameters(CASES, case, parameters, settings)
    water = water_for(p, forcing)
    problem = pose(p, water)
    plan, converged = optimise(problem)
    days, options = len(water.food), problem.options
    choice = plan.choice.reshape(days, p.steps_per_day, 2, -1)
    fitness = plan.fitness[:-1] / (founder(problem) @ plan.fitness[0])
    results = {
        "converged": converged,
        "was_dormant": [False, True],
        "young_stage": list(STAGES[:YOUNG_STAGES]),
        "soma": problem.grid.soma,
        "fat": problem.grid.fat,
        "best_habitat": (options.habitat + 1).astype(np.int8)[choice],
        "goes_dormant": options.dormant[choice],
        "share_stored": options.stored.astype(np.float32)[choice],
        "share_of_fat_laid": options.spent.astype(np.float32)[choice],
        "fitness": fitness[:, :-YOUNG_STAGES].reshape(days, 2, -1),
        "young_fitness": fitness[:, -YOUNG_STAGES:],
    }
    dated = _on_calendar(results, water, p)
    dataset = labelled(dated, OUTPUTS, p.as_dict(), case=case, forcing=forcing)
    return dataset.set_coords(["soma", "fat"])
