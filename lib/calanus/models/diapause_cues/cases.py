"""The paper's four sites, and the call that runs one."""

from typing import Any

import numpy as np
import xarray as xr

from calanus.biology import DAYS_PER_YEAR
from calanus.forcing import Forcing
from calanus.models.diapause_cues import population, rates, schedules, seasons
from calanus.models.diapause_cues.parameters import FOOD, Parameters
from calanus.models.diapause_cues.water import SITES, Water, forced_water, site_water
from calanus.models.face import Case, Cases, Output, run_case
from calanus.models.replacing import replaceable

DAY, TIME = ("day",), ("time",)

OUTPUTS = {
    "peak_abundance": Output("greatest density in the last year", "m⁻²"),
    "persists": Output("whether that is at least 1 m⁻²"),
    "spawning": Output("seasonal, all year or none", ""),
    "onset_day": Output("day on which spawning starts; NaN unless it is seasonal", "d"),
    "generations": Output("peaks of eggs; if spawning never stops, egg-to-adult times", "yr⁻¹"),
    # The last year, as daily means
    "day": Output("days since the start of 1 January", "d", DAY),
    "temperature": Output("surface temperature", "°C", DAY),
    "food": Output("phytoplankton carbon", FOOD, DAY),
    "eggs": Output("unhatched eggs", "m⁻²", DAY),
    "adults": Output("spawning females", "m⁻²", DAY),
    "active": Output("animals at the surface, eggs included", "m⁻²", DAY),
    "dormant": Output("animals sinking, at rest or rising", "m⁻²", DAY),
    "egg_production": Output("eggs laid", "m⁻² d⁻¹", DAY),
    "entering_dormancy": Output("animals that leave the surface", "m⁻² d⁻¹", DAY),
    "leaving_dormancy": Output("animals that regain the surface", "m⁻² d⁻¹", DAY),
    # The whole run, as daily means
    "time": Output("days since the start of the first year", "d", TIME),
    "egg_history": Output("unhatched eggs", "m⁻²", TIME),
    "abundance_history": Output("all animals", "m⁻²", TIME),
}


def solve(water: Water, p: Parameters) -> dict[str, Any]:
    """One run in this water, as plain results."""
    youth = schedules.grow_up(water, p)
    up, down = schedules.staying_up(youth, p), schedules.diving(youth, p)
    moves = schedules.timetable(youth.moult, up, down, schedules.entry(youth, p), p.record)
    diary = np.zeros((len(youth.food), population.DIARY_COLUMNS))
    diet = population.diet(youth, [p] * population.VARIANTS)
    peak = float(population.count(moves, diet, p.record, diary)[0])
    eggs = population.unhatched_eggs(diary, youth.hatching)

    persists, year = peak >= population.EXTINCT, len(water.food)
    to_c6 = (up.ready - np.arange(year + 1))[1:] * p.time_step
    generation_days = np.where(up.ready[1:] < len(diary), to_c6 + 1 / rates.RIPENING_RATE, np.inf)
    season = seasons.season(eggs[-year:] * persists, generation_days, p.steps_per_day)

    def daily(by_step: np.ndarray) -> np.ndarray:
        return by_step.reshape(-1, p.steps_per_day).mean(axis=1)

    last = diary[-year:].T
    return {
        "peak_abundance": peak,
        "persists": persists,
        **season._asdict(),
        "day": np.arange(DAYS_PER_YEAR),
        "temperature": daily(water.temperature),
        "food": daily(water.food),
        "eggs": daily(eggs[-year:]),
        "adults": daily(last[schedules.ADULT] + last[schedules.STOCKED_ADULT]),
        "active": daily(last[: schedules.DORMANT].sum(axis=0)),
        "dormant": daily(last[schedules.DORMANT]),
        "egg_production": daily(last[population.LAID]) / p.time_step,
        "entering_dormancy": daily(last[population.SANK]) / p.time_step,
        "leaving_dormancy": daily(last[population.SURFACED]) / p.time_step,
        "time": np.arange(water.start_day, p.years * DAYS_PER_YEAR),
        "egg_history": daily(eggs),
        "abundance_history": daily(diary[:, : schedules.POOLS].sum(axis=1)),
    }


def _case(name: str) -> Case[Parameters]:
    def solve_at_site(p: Parameters, forcing: Forcing | None) -> dict[str, Any]:
        return solve(forced_water(forcing, p) if forcing else site_water(name, p), p)

    site = SITES[name]
    description = f"{site.title}, {site.latitude:g}° N, on public data"
    parameters = Parameters(winter_depth=site.winter_depth)
    return Case(description, parameters, solve_at_site, OUTPUTS, takes_forcing=True)


#: The paper's sites, by name.
CASES = Cases({name: _case(name) for name in SITES})


@replaceable
def run(
    case: str = "mike",
    parameters: Parameters | None = None,
    *,
    forcing: Forcing | None = None,
    **settings: Any,
) -> xr.Dataset:
    """Run one population for five years, from 100 immature females in spring.

    Parameters
    ----------
    case : str
        One of `CASES`.
    parameters : Parameters, optional
        A whole set, in place of the case's.
    forcing : Forcing, optional
        Water to use in place of the site's, which then gives only the depth of diapause.
        Strategies D and M need its latitude. `food_source` and `winter_chlorophyll` do not apply.
    **settings
        Single values to change, by name or by the paper's symbol.
    """
    return run_case(CASES, case, parameters, forcing, settings)
