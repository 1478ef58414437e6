"""Each model's animals as a net would count them: C1 to C6, awake or in diapause."""

from collections.abc import Callable, Mapping
from contextlib import nullcontext
from importlib import import_module
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from calanus.biology import DAYS_PER_YEAR
from calanus.comparison import ideas
from calanus.comparison.outcomes import DAYS
from calanus.comparison.rivals import RIVALS
from calanus.comparison.running import latitude_of
from calanus.comparison.stations import STAGES
from calanus.errors import CalanusError, unknown
from calanus.forcing import Forcing
from calanus.models.face import Output, labelled
from calanus.models.life_history.water import water_for
from calanus.models.replacing import Rates, Replacement, replacement

Modules = Callable[[str], ModuleType]  # from a name within the model's package


class Census(NamedTuple):
    """A year of one population from 1 January, and whether that population lasts.

    `numbers` has a column for each of C1 to C6, in the model's own units. A seventh column tells
    how many of the C5 are in diapause, in the two models that let no other stage enter it.
    """

    numbers: np.ndarray
    persists: bool
    first_day: int = 0  # on which the model's year starts


def _columns(by_stage: np.ndarray, dormant_c5: Any = 0) -> np.ndarray:
    copepodites = by_stage[:, -len(STAGES) :]
    return np.column_stack([copepodites, np.minimum(dormant_c5, copepodites[:, ideas.C5])])


def _life_history(module: Modules, p: Any, forcing: Forcing) -> Census:
    run = module("cases").CASES["basic"].solve(p, forcing)
    persists = run["annual_multiplier"] >= 1 and not run["dies_out"]
    return Census(_columns(run["abundance"]), persists, water_for(p, forcing).midwinter)


def _diapause_cues(module: Modules, p: Any, forcing: Forcing) -> Census:
    run = module("cases").CASES["mike"].solve(p, forcing)
    return Census(_columns(run["stage_abundance"], run["dormant"]), run["persists"])


def _lipid_dormancy(module: Modules, p: Any, forcing: Forcing) -> Census:
    run = module("cases").CASES["column"].solve(p, forcing)
    first_day = int(run["time"][0])
    last_year = np.roll(run["number"][-DAYS_PER_YEAR:], first_day, axis=0)
    *younger, c5, dormant, females, males = last_year.T
    numbers = _columns(np.column_stack([*younger, c5 + dormant, females + males]), dormant)
    # The model's own test lets a slow decline pass. A stock that only overshot is not in decline.
    holds = run["annual_multiplier"] >= 1 or run["final_stock"] >= p.initial_stock
    return Census(numbers, run["persists"] and holds, first_day)


def _coltrane(module: Modules, p: Any, forcing: Forcing) -> Census:
    run = module("stages").solve(p, forcing)
    return Census(_columns(run["stage_abundance"]), run["eigenvalue"] >= 1)


_READERS = {
    "life_history": _life_history,
    "diapause_cues": _diapause_cues,
    "lipid_dormancy": _lipid_dormancy,
    "coltrane": _coltrane,
}

#: The case that each model runs. Only Coltrane's egg/reserve model has a whole population.
CASE = {model: rival.case for model, rival in RIVALS.items()} | {"coltrane": "disko_er"}


def parameters_for(model: str, forcing: Forcing, settings: Mapping[str, Any]) -> Any:
    """The paper's values with some changed. Coltrane's are those of its case ``global``."""
    named = dict(settings)
    ratio = named.pop("relative_food", None)
    p = RIVALS[model].parameters
    p = p.changed(**p.by_name(named, CASE[model]))
    if ratio is None:
        return p
    if model != "diapause_cues" or p.strategy == "D":
        raise CalanusError("relative_food needs the model diapause_cues, with strategy M or I.")
    return p.changed(critical_food=ideas.relative_threshold(ratio, forcing, p))


def census(model: str, p: Any, forcing: Forcing, replaced: Replacement | None = None) -> Census:
    """Run one model. Plain results are used, since labelling them would outlast the run."""
    with replaced.applied() if replaced else nullcontext() as copy:
        load = copy.module if copy else import_module
        found = _READERS[model](lambda name: load(f"calanus.models.{model}.{name}"), p, forcing)
    return found._replace(numbers=np.maximum(found.numbers, 0), persists=bool(found.persists))


def steady(year: Census) -> np.ndarray:
    """The year's numbers without its growth or decline, so that its two ends meet."""
    first, last = year.numbers[[year.first_day, year.first_day - 1], : len(STAGES)].sum(axis=1)
    if not (first > 0 and last > 0):
        return year.numbers
    elapsed = (DAYS - year.first_day) % DAYS_PER_YEAR / (DAYS_PER_YEAR - 1)
    return year.numbers / np.exp(elapsed * (np.log(last) - np.log(first)))[:, None]


_OUTPUTS = {
    "day": Output("days since the start of 1 January", "d", ("day",)),
    "stage": Output("copepodite stage; C6 are the adults", "", ("stage",)),
    "share": Output("share of all C1 to C6, awake or in diapause", "1", ("day", "stage")),
    "persists": Output("whether the population lasts"),
}


def stage_shares(
    model: str,
    forcing: Forcing,
    *,
    rates: Rates | None = None,
    dormant_c4: float = 0,
    timing_spread: float = 0,
    **settings: Any,
) -> xr.DataArray:
    """One model's shares of the stages C1 to C6 through the year, animals in diapause included.

    Parameters
    ----------
    model : str
        ``life_history``, ``diapause_cues``, ``lipid_dormancy`` or ``coltrane``.
    forcing : Forcing
        The temperature and chlorophyll. It needs a latitude.
    rates : mapping, optional
        Your own functions, by the names of the model's equations that they replace.
    dormant_c4 : float
        The share of the C5 in diapause to count as C4, in the cue and lipid models.
    timing_spread : float
        The standard deviation, in days, by which the animals' calendars differ.
    **settings
        Parameters to change from the paper's values. In the cue model, ``relative_food`` sets
        ``critical_food`` to that multiple of the mean food in summer.

    Returns
    -------
    xarray.DataArray
        By ``day`` and ``stage``; NaN on days without copepodites. Check the coordinate
        ``persists``, because a population that is dying out still has shares.

    Examples
    --------
    >>> from calanus.comparison import sites
    >>> shares = stage_shares("diapause_cues", sites.water("halifax"), strategy="D")
    >>> print(shares.sel(day=0).idxmax().item(), shares.persists.item())
    C5 True
    """
    if model not in RIVALS:
        raise unknown("life-cycle model", model, RIVALS)
    latitude_of(forcing)
    ideas.check(dormant_c4, timing_spread)
    p, replaced = parameters_for(model, forcing, settings), replacement(model, rates)
    year = census(model, p, forcing, replaced)
    numbers = ideas.as_counted(steady(year), DAYS, dormant_c4, timing_spread)
    total = numbers.sum(axis=1, keepdims=True)
    shares = numbers / np.where(total > 0, total, np.nan)
    results = {"day": DAYS, "stage": STAGES, "share": shares, "persists": year.persists}
    with replaced.applied() if replaced else nullcontext():  # to record the user's equations
        whole = labelled(results, _OUTPUTS, p.as_dict(), case=CASE[model], forcing=forcing)
    return whole.set_coords("persists").share.assign_attrs(whole.attrs, model=model)
