"""The paper's four set-ups, and the calls that run them."""

from collections.abc import Callable
from typing import Any

import numpy as np
import xarray as xr

from calanus.forcing import Forcing
from calanus.models.coltrane import cohort, egg_reserve, potential, rates, stages, testbeds
from calanus.models.coltrane.outputs import OUTPUTS
from calanus.models.coltrane.parameters import Parameters
from calanus.models.face import Case, Cases, case_parameters, find_case, labelled, run_case
from calanus.models.replacing import replaceable

_TESTBEDS = {
    "global": testbeds.global_ocean,
    "bering": testbeds.bering_sea,
    "disko_phi": testbeds.disko_bay,
    "disko_er": testbeds.disko_bay,
}


def _case(
    name: str, description: str, solve: Callable[[Parameters, Forcing], Any], **values: Any
) -> tuple[str, Case[Parameters]]:
    def solve_on_testbed(p: Parameters, forcing: Forcing | None) -> Any:
        return solve(p, forcing or _TESTBEDS[name](p))

    parameters = Parameters(**values)
    return name, Case(description, parameters, solve_on_testbed, OUTPUTS, takes_forcing=True)


#: The paper's set-ups, by name.
CASES = Cases(dict([
    _case("global", "φ model, one idealised bloom", potential.solve),
    _case("bering", "φ model, Bering Sea shelf", potential.solve, half_saturation=3, years=2),
    _case("disko_phi", "φ model, Disko Bay", potential.solve, years=3),
    _case("disko_er", "egg/reserve model, Disko Bay", egg_reserve.solve,
          mortality=0.06, years=5, first_egg_day=835),
]))  # fmt: skip


@replaceable
def run(
    case: str = "global",
    parameters: Parameters | None = None,
    *,
    forcing: Forcing | None = None,
    **settings: Any,
) -> xr.Dataset:
    """Run one population: a cohort for every fifth day of the year.

    Parameters
    ----------
    case : str
        One of `CASES`.
    parameters : Parameters, optional
        A whole set, in place of the case's.
    forcing : Forcing, optional
        Temperature and chlorophyll to use in place of the case's own. Chlorophyll is the prey.
    rates : mapping, optional
        Your own functions, by the names of the equations in `rates` that they replace.
    **settings
        Single values to change, by name or by the paper's symbol.

    Examples
    --------
    >>> print(f"{run('bering', t_ice=120).fitness_one_year:.1f}")
    1.9
    """
    return run_case(CASES, case, parameters, forcing, settings)


def testbed(case: str, **settings: Any) -> Forcing:
    """The temperature and chlorophyll that a case runs on.

    >>> print(testbed("disko_phi").chlorophyll.max())
    13.0
    """
    p = case_parameters(CASES, case, None, settings)
    return _TESTBEDS[case](p)


@replaceable
def population(
    parameters: Parameters | None = None, *, forcing: Forcing | None = None, **settings: Any
) -> xr.Dataset:
    """The animals of the case ``disko_er`` by day and stage. NaN if no lineage lasts.

    The cohorts are weighted by the stable distribution of spawning dates, and each ends when it
    starves. The population neither grows nor shrinks, as if the same share of every clutch were
    lost or added.

    >>> population().stage_abundance.dims
    ('day', 'stage')
    """
    find_case(CASES, "disko_er", forcing)
    p = case_parameters(CASES, "disko_er", parameters, settings)
    results = stages.solve(p, forcing or testbeds.disko_bay(p))
    counted = labelled(results, OUTPUTS, p.as_dict(), case="disko_er", forcing=forcing)
    return counted.assign_attrs(model="coltrane")


@replaceable
def lives(
    case: str = "global",
    parameters: Parameters | None = None,
    *,
    forcing: Forcing | None = None,
    **settings: Any,
) -> xr.Dataset:
    """The state of every cohort at every step: NaN before birth and after starvation.

    It takes the arguments of `run`. Reserves and eggs are included for the case ``disko_er``.

    >>> lives("global").development.dims
    ('spawning_day', 'time')
    """
    find_case(CASES, case, forcing)
    p = case_parameters(CASES, case, parameters, settings)
    water = forcing or _TESTBEDS[case](p)
    habitat, life = cohort.prepare_habitat(water, p), cohort.blank_life(p)
    states = np.full((len(cohort.SPAWNING_DAYS), *life.shape), np.nan)
    budgets, budget = np.full((*states.shape[:2], 3), np.nan), np.empty((len(life), 3))
    for date in range(len(states)):
        birth = date * p.steps_per_interval
        lived, _ = cohort.live(date, habitat, p.record, life, 1, False)
        states[date, birth : birth + len(lived)] = lived
        if case == "disko_er":
            survived = egg_reserve.spawn(lived, birth, p.record, budget)
            budgets[date, birth : birth + survived] = budget[:survived]

    time = p.time_step * np.arange(len(life))
    results = {"spawning_day": cohort.SPAWNING_DAYS, "time": time}
    results["prey"] = water.chlorophyll_at(time)
    names = "active", "development", "structure", "potential", "log_survival"
    results |= zip(names, np.moveaxis(states, -1, 0), strict=False)
    survival = np.exp(results["log_survival"])
    eggs = rates.egg_fitness(results["potential"], survival, habitat.expected_egg_mass)
    results["egg_fitness"] = eggs * (results["development"] >= 1)
    if case == "disko_er":
        names_of_budget = "reserves", "income_eggs", "capital_eggs"
        results |= zip(names_of_budget, np.moveaxis(budgets, -1, 0), strict=True)
    whole = labelled(results, OUTPUTS, p.as_dict(), case=case, forcing=forcing)
    return whole.assign_attrs(model="coltrane")
