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

#: A population dies out if its annual multiplier is below this. One that shrinks more slowly still
#: has a life cycle: nothing in the model depends on density, and the paper describes such runs.
DYING = 0.1
FEWEST_GENERATIONS = 0.1  # a year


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
        multiplier = plan.fitness[0].max() / (plan.fitness[-1].max() or 1)
    else:  # fitness says nothing of growth, so take the last year's
        multiplier = totals[2] / totals[1] if totals[1] else 0.0

    year = census(problem, plan, second)
    net_descent = year["entering_dormancy"] - year["leaving_dormancy"]
    # Animals that outlive the years without breeding are no lasting population either.
    dies_out = bool(
        multiplier < DYING or totals[-1] == 0 or year["generations_per_year"] < FEWEST_GENERATIONS
    )
    days = {
        "spawning_start_day": quantile_day(year["egg_production"], 0.05),
        "descent_day": quantile_day(np.maximum(net_descent, 0)),
        "ascent_day": quantile_day(np.maximum(-net_descent, 0)),
    }
    results = {
        "annual_multiplier": multiplier,
        "dies_out": dies_out,
        "final_abundance": totals[-1],
        **{name: (day + water.midwinter) % len(water.food) for name, day in days.items()},
        **year,
        "converged": converged,
        "year": [1, 2, 3],
        "year_end_abundance": totals,
        "food": water.food[:, SURFACE],
        "temperature": water.temperature[:, SURFACE],
        "egg_fitness": plan.fitness[:-1, -YOUNG_STAGES] / (start @ plan.fitness[0] or np.nan),
    }
    if dies_out:
        results |= dict.fromkeys([*days, "generations_per_year"], np.nan)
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
    south they step by the year's growth on 2 July. Only females are counted. A population that
    loses over nine tenths of its animals each year, or hardly breeds, `dies_out`. It then has no
    dates and no count of generations.

    Parameters
    ----------
    case : str
        One of `CASES`.
    parameters : Parameters, optional
        A whole set, in place of the case's.
    forcing : Forcing, optional
        Water to use in place of the reconstruction. Give it a latitude if it is in the south.
    rates : mapping, optional
        Your own functions, by the names of the equations in `rates` that they replace.
    **settings
        Single values to change, by name or by the paper's symbol.

    Examples
    --------
    >>> print(f"{run('basic', delta=0.25).annual_multiplier:.2f}")
    0.51
    """
    return run_case(CASES, case, parameters, forcing, settings)


@replaceable
def policy(
    case: str = "basic",
    parameters: Parameters | None = None,
    *,
    forcing: Forcing | None = None,
    **settings: Any,
) -> xr.Dataset:
    """The best decisions, and the fitness, of every state all through the year.

    It takes the arguments of `run`. A `node` is a pair of `soma` and `fat`.

    >>> policy("basic").best_habitat.dims
    ('day', 'hour', 'was_dormant', 'node')
    """
    find_case(CASES, case, forcing)
    p = case_parameters(CASES, case, parameters, settings)
    water = water_for(p, forcing)
    problem = pose(p, water)
    plan, converged = optimise(problem)
    days, options = len(water.food), problem.options
    choice = plan.choice.reshape(days, p.steps_per_day, 2, -1)
    fitness = plan.fitness[:-1] / (founder(problem) @ plan.fitness[0] or np.nan)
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
    return dataset.set_coords(["soma", "fat"]).assign_attrs(model="life_history")
