"""Run a model at many sets of parameters that fill their ranges evenly. No count is used here."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import ArrayLike
from tqdm import tqdm

from calanus.biology import DAYS_PER_YEAR, MID_MONTH, daylength
from calanus.comparison.census import census, parameters_for, steady
from calanus.comparison.outcomes import DAYS
from calanus.comparison.running import latitude_of
from calanus.comparison.stations import STAGES
from calanus.errors import CalanusError, unknown, warn
from calanus.forcing import Forcing
from calanus.models.guarding import UnusableEquation
from calanus.models.replacing import Rates, Replacement, replacement
from calanus.models.sweeps import Row, run_all

COLUMNS = [*STAGES, "C5 in diapause"]
WINDOW = np.arange(-15, 16)  # the days round a month's hauls over which a model is averaged
MOST_SETS = 2**16


class Range(NamedTuple):
    """The values to try for one parameter, in even steps or in even ratios."""

    low: float
    high: float
    log: bool = False

    def at(self, fraction: Any) -> Any:
        """The value that lies a given fraction of the way from `low` to `high`."""
        if self.log:
            return self.low * (self.high / self.low) ** fraction
        return self.low + (self.high - self.low) * fraction


class Contender(NamedTuple):
    """A model to be fitted. `fixed` holds its rule, and coarser steps that save time.

    The range of a daylength is given from −1 for the shortest day to 1 for the longest.
    """

    title: str
    model: str
    fixed: Mapping[str, Any]
    ranges: Mapping[str, Range]

    @property
    def published(self) -> dict[str, Any]:
        """The settings that leave it at its paper's values."""
        return {name: self.fixed[name] for name in self.fixed.keys() & {"strategy"}}


def _cues(title: str, strategy: str, **cues: Range) -> Contender:
    # A slow decline can pass for persistence in five years. 200 m is a typical bed of the shelf.
    fixed = {"strategy": strategy, "time_step": 1, "years": 10, "winter_depth": 200}
    survival = {
        "background_mortality": Range(0.001, 0.04),
        "starvation_food": Range(0.5, 20, log=True),
        "reserve_days": Range(0, 90),
    }
    return Contender(title, "diapause_cues", fixed, cues | survival)


_ENTRY, _EXIT, _PACE = Range(-0.5, 1), Range(-1, 0.5), Range(0.03, 1, log=True)
_FOOD, _RELATIVE_FOOD = Range(8, 250, log=True), Range(0.4, 2.5, log=True)

#: The published models. The cue model enters once for each of its rules.
CONTENDERS = {
    "diapause_cues_D": _cues("Cues D", "D", entry_daylength=_ENTRY, exit_daylength=_EXIT),
    "diapause_cues_M": _cues("Cues M", "M", critical_food=_FOOD, exit_daylength=_EXIT),
    "diapause_cues_I": _cues("Cues I", "I", critical_food=_FOOD, dormant_development=_PACE),
    "lipid_dormancy": Contender(
        "Lipid", "lipid_dormancy", {"time_step": 30, "copepodite_speed": 0.9, "years": 3}, {
            "carbon_per_chlorophyll": Range(25, 200, log=True),
            "lipid_allocation": Range(0.5, 1),
            "lipid_threshold": Range(0.3, 0.7),
            "dormant_metabolism": Range(0.001, 0.01, log=True),
            "female_mortality": Range(0.005, 0.08, log=True),
            "dormant_mortality": Range(0.0005, 0.01, log=True)}),
    "coltrane": Contender(
        "Coltrane", "coltrane", {"time_step": 1, "years": 3}, {
            "half_saturation": Range(0.1, 3, log=True),
            "first_egg_day": Range(0, 500),
            "development_rate": Range(0.004, 0.012),
            "mortality": Range(0.02, 0.12, log=True),
            "first_diapause": Range(0.49, 0.95),
            "diapause_metabolism": Range(0.02, 0.4)}),
    "life_history": Contender(
        "Optimal life", "life_history", {"steps_per_day": 3, "fat_step": 8}, {
            "carbon_per_chlorophyll": Range(50, 400, log=True),
            "diapause_metabolism": Range(0.02, 0.4, log=True),
            "surface_mortality": Range(0.01, 0.1, log=True),
            "subsurface_mortality": Range(0.005, 0.05, log=True),
            "young_mortality": Range(0.02, 0.15, log=True)}),
}  # fmt: skip

#: Those, and the two food rules with our threshold that follows each station's own food.
ALL_CONTENDERS = CONTENDERS | {
    "relative_food_M": _cues("Relative M", "M", relative_food=_RELATIVE_FOOD, exit_daylength=_EXIT),
    "relative_food_I": _cues(
        "Relative I", "I", relative_food=_RELATIVE_FOOD, dormant_development=_PACE
    ),
}


def ranges_for(name: str, waters: Mapping[str, Forcing]) -> dict[str, Range]:
    """A contender's ranges, with daylengths in hours at the latitude nearest to a pole."""
    latitude = max(abs(latitude_of(water)) for water in waters.values())
    swing = daylength(DAYS, latitude).max() - 12
    return {
        parameter: Range(*(round(12 + swing * end, 2) for end in span[:2]))
        if parameter.endswith("_daylength")
        else span
        for parameter, span in ALL_CONTENDERS[name].ranges.items()
    }


def sobol_sets(ranges: Mapping[str, Range], count: int) -> pd.DataFrame:
    """The first points of a Sobol sequence, to four digits. A longer design extends a shorter one.

    >>> sobol_sets({"mortality": Range(0, 0.04)}, 4).mortality.tolist()
    [0.0, 0.02, 0.03, 0.01]
    """
    from scipy.stats import qmc  # slow to import, and seldom needed

    points = qmc.Sobol(len(ranges), scramble=False).random_base2((count - 1).bit_length())[:count]
    return pd.DataFrame({
        name: [float(f"{value:.4g}") for value in span.at(column)]
        for (name, span), column in zip(ranges.items(), points.T, strict=True)
    })  # fmt: skip


def run_design(
    name: str,
    waters: Mapping[str, Forcing],
    sets: int = 256,
    *,
    days: ArrayLike = MID_MONTH,
    ranges: Mapping[str, tuple] | None = None,
    rates: Rates | None = None,
    executor: Executor | None = None,
    workers: int | None = None,
    progress: bool = False,
    **settings: Any,
) -> xr.Dataset:
    """Run one model at many sets of parameters, at every station.

    Parameters
    ----------
    name : str
        ``diapause_cues_D``, ``diapause_cues_M``, ``diapause_cues_I``, ``lipid_dormancy``,
        ``coltrane`` or ``life_history``.
    waters : mapping
        Each station's `Forcing`, by the station's name.
    sets : int
        How many sets of parameters to try. A power of two fills the ranges most evenly.
    days : array
        The day on which each month is sampled: twelve numbers, or twelve for each station. The
        model is averaged over the 31 days round each.
    ranges : mapping, optional
        More parameters to search, or other ranges: ``(low, high)``, or ``(low, high, True)`` for
        a logarithmic scale.
    rates, executor, workers, progress
        As in `calanus.models.sweep`.
    **settings
        Values that hold for every run. A parameter that is set is not searched.

    Returns
    -------
    xarray.Dataset
        ``numbers`` by set, station, month and stage, in relative units; ``persists`` by set and
        station; and the ``value`` of each parameter in each set. A run that fails does not persist.

    Examples
    --------
    >>> from calanus.comparison import sites
    >>> run_design("diapause_cues_D", sites.waters(), 2).persists.shape
    (2, 6)
    """
    if name not in ALL_CONTENDERS:
        raise unknown("contender", name, ALL_CONTENDERS)
    if not (isinstance(sets, int | np.integer) and 1 <= sets <= MOST_SETS):
        raise CalanusError(f"A design takes from 1 to {MOST_SETS:,} sets, not {sets}.")
    if not (isinstance(waters, Mapping) and waters):
        raise CalanusError('waters must be a dictionary, such as {"my station": forcing}.')
    contender, spans = ALL_CONTENDERS[name], ranges_for(name, waters)
    first = next(iter(waters.values()))
    spellings = parameters_for(contender.model, first, {}).spellings()
    settings = {spellings.get(key, key): value for key, value in settings.items()}
    spans |= {spellings.get(key, key): Range(*span) for key, span in (ranges or {}).items()}
    spans = {key: span for key, span in spans.items() if key not in settings}
    fixed = {**contender.fixed, **settings}
    for end in 0, 1:  # refuse a wrong name or range before any run
        parameters_for(contender.model, first, fixed | {n: s[end] for n, s in spans.items()})
    if bad := [key for key, span in spans.items() if span.log and min(span[:2]) <= 0]:
        raise CalanusError(f"A logarithmic range of {bad[0]} must lie above 0.")
    table = sobol_sets(spans, int(sets))
    rows = [fixed | row for row in table.to_dict("records")]
    title = contender.title if progress else ""
    runs = run_sets(contender.model, rows, waters, days, rates, executor, workers, title)
    return with_sets(runs, name, spans, table)


def with_sets(
    runs: xr.Dataset, name: str, ranges: Mapping[str, Range], table: pd.DataFrame
) -> xr.Dataset:
    """Runs, labelled with the parameters that made them."""
    low, high, log = (("parameter", list(each)) for each in zip(*ranges.values(), strict=True))
    runs = runs.assign(value=(("set", "parameter"), table), low=low, high=high, log=log)
    return runs.assign_coords(parameter=list(ranges)).assign_attrs(contender=name)


def run_published(name: str, waters: Mapping[str, Forcing], days: ArrayLike) -> xr.Dataset:
    """Like a design, but with one set: the paper's values, at the model's usual time step."""
    return run_sets(CONTENDERS[name].model, [CONTENDERS[name].published], waters, days)


def run_sets(
    model: str,
    rows: list[Row],
    waters: Mapping[str, Forcing],
    days: ArrayLike,
    rates: Rates | None = None,
    executor: Executor | None = None,
    workers: int | None = None,
    title: str = "",
) -> xr.Dataset:
    """Run each row of settings in each water. With a title, show a progress bar."""
    sampled = np.broadcast_to(days, (len(waters), len(MID_MONTH)))
    work = partial(_run_rows, model, list(waters.values()), sampled, replacement(model, rates))
    each = run_all(work, rows, executor, workers)
    bar = tqdm(each, f"{title:>12}", len(rows), unit="set", mininterval=1, disable=not title)
    results = list(bar)
    if errors := [error for result in results for error in result["errors"]]:
        if len(errors) == (count := len(rows) * len(waters)):
            raise CalanusError(f"Every run of {model} failed. {errors[0]}")
        warn(f"{len(errors)} of {count} runs of {model} failed, and are not used. {errors[0]}")
    numbers, persists = (np.array([r[key] for r in results]) for key in ("numbers", "persists"))
    return as_runs(numbers, persists, list(waters), sampled)


def as_runs(
    numbers: np.ndarray, persists: np.ndarray, stations: Sequence[str], days: np.ndarray
) -> xr.Dataset:
    """The results of some sets, with their labels."""
    variables = {
        "numbers": (("set", "station", "month", "column"), numbers),
        "persists": (("set", "station"), persists),
        "day": (("station", "month"), days),
    }
    labels = {"set": range(len(numbers)), "station": list(stations), "month": range(1, 13)}
    return xr.Dataset(variables, labels | {"column": COLUMNS})


def _run_rows(
    model: str,
    waters: Sequence[Forcing],
    days: np.ndarray,
    replaced: Replacement | None,
    rows: list[Row],
) -> list[Row]:
    results = []
    for row in rows:
        numbers = np.zeros((*days.shape, len(COLUMNS)), np.float32)
        persists, errors = np.zeros(len(waters), bool), []
        for place, water in enumerate(waters):
            try:
                year = census(model, parameters_for(model, water, row), water, replaced)
            except UnusableEquation:
                raise
            except Exception as error:  # one run must not lose the others
                errors.append(str(error) if isinstance(error, CalanusError) else repr(error))
                continue
            window = (days[place].astype(int)[:, None] + WINDOW) % DAYS_PER_YEAR
            monthly = steady(year)[window].mean(axis=1)
            if 0 < monthly.max() < np.inf:
                numbers[place], persists[place] = monthly / monthly.max(), year.persists
        results.append({"numbers": numbers, "persists": persists, "errors": errors})
    return results
