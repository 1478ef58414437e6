"""The paper's four sites, and the call that runs one."""

from typing import Any

import numpy as np
import xarray as xr

from calanus.biology import DAYS_PER_YEAR, STAGES
from calanus.forcing import Forcing
from calanus.models.diapause_cues import persistence, population, schedules, seasons, stages
from calanus.models.diapause_cues.parameters import FOOD, Parameters
from calanus.models.diapause_cues.water import SITES, Water, forced_water, site_water
from calanus.models.face import Case, Cases, Output, run_case
from calanus.models.replacing import replaceable

DAY, TIME = ("day",), ("time",)

OUTPUTS = {
    "peak_abundance": Output("greatest density in the last year", "m⁻²"),
    "annual_growth": Output("yearly factor of change in the greatest density, late in the run"),
    "persists": Output("whether the last year reaches 1 m⁻², and the population is not dying out"),
    "repeats": Output("whether it persists, and its last year is like the year before"),
    "spawning": Output("seasonal, all year or none", ""),
    "spawning_onset_day": Output(
        "day on which spawning starts; NaN unless it is seasonal", "d", formerly="onset_day"),
    "generations_per_year": Output(
        "peaks of eggs; if spawning never stops, egg-to-adult times; NaN without spawning", "yr⁻¹",
        formerly="generations"),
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
    "stage": Output("life stage; C6 includes the spawning females", "", ("stage",)),
    "stage_abundance": Output("animals in each stage, at any depth", "m⁻²", ("day", "stage")),
    # The whole run, as daily means
    "time": Output("days since the start of the first year", "d", TIME),
    "egg_history": Output("unhatched eggs", "m⁻²", TIME),
    "abundance_history": Output("all animals", "m⁻²", TIME),
}  # fmt: skip


def solve(
    water: Water, p: Parameters, *, by_day: bool = True, lives: schedules.Lives | None = None
) -> dict[str, Any]:
    """One run in this water, as plain results. Without `by_day`, only the scalar ones.

    Runs that differ only in their entry cue can share their `lives`.
    """
    youth, up, down = lives or schedules.lives(water, p)
    cue, moves = schedules.entry(youth, p), schedules.blank_timetable(youth)
    schedules.timetable(youth.to_c5, up, down, cue, p.record, moves)
    diary = np.zeros((len(youth.food), population.DIARY_COLUMNS))
    given = population.conditions(youth, [p] * population.VARIANTS)
    given.seen[1] = population.UNCROWDED
    peaks, uncrowded = population.count(moves, given, p, diary).T[:2]
    persists = bool(peaks[-1] >= persistence.EXTINCT and not persistence.is_dying(peaks, uncrowded))

    year, season = len(water.food), seasons.NO_SEASON
    eggs, everyone = stages.eggs(diary, youth), diary[:, : schedules.POOLS].sum(axis=1)
    if persists and eggs[-year:].max() >= seasons.LEAST_EGGS * peaks[-1]:
        season = seasons.season(eggs[-year:], _days_to_adult(up, cue, p), p.steps_per_day)
    scalars = {
        "peak_abundance": float(peaks[-1]),
        "annual_growth": float(persistence.annual_growth(peaks)),
        "persists": persists,
        "repeats": persists and persistence.repeats(everyone, year),
        **season._asdict(),
    }
    if not by_day:
        return scalars
    to_c6 = np.where(cue.dives, down.to_c6, up.to_c6)
    by_stage = stages.last_year(diary, moves, youth, to_c6, given.deep_survival)

    def daily(by_step: np.ndarray) -> np.ndarray:
        return by_step.reshape(-1, p.steps_per_day, *by_step.shape[1:]).mean(axis=1)

    last = diary[-year:].T
    return scalars | {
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
        "stage": list(STAGES),
        "stage_abundance": daily(by_stage),
        "time": np.arange(water.start_day, p.years * DAYS_PER_YEAR),
        "egg_history": daily(eggs),
        "abundance_history": daily(everyone),
    }


def _days_to_adult(up: schedules.Path, cue: schedules.Entry, p: Parameters) -> np.ndarray:
    """For each egg of a year, without diapause and with gonads that ripen at their best rate."""
    days = (up.to_c6 - np.arange(len(up.to_c6)) + 1 / np.diff(cue.ripened).max()) * p.time_step
    return np.where(up.to_c6 < len(cue.ripened) - 1, days, np.inf)[1:]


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

    Examples
    --------
    >>> year = run("mike", strategy="D")
    >>> year.spawning_onset_day.item(), year.stage_abundance.dims
    (128.25, ('day', 'stage'))
    """
    return run_case(CASES, case, parameters, forcing, settings)
