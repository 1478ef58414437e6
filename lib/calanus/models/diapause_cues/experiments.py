"""The paper's experiments besides its portraits, and ours on what the results turn on.

An experiment takes settings by name or by symbol, and ``rates=``, as `run` does.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from calanus.biology import Values
from calanus.errors import unknown
from calanus.models.diapause_cues import portraits, rates, schedules
from calanus.models.diapause_cues.cases import CASES, OUTPUTS, solve
from calanus.models.diapause_cues.parameters import Parameters
from calanus.models.diapause_cues.water import LEAST_FOOD, SITES, site_water, step_days
from calanus.models.experimenting import experiment
from calanus.models.face import case_parameters, labelled

STRATEGIES = tuple(portraits.CONTROLS)

#: The days on which the paper wants spawning to start. Only Malangen's, 1 March, is given as an
#: observation. The others are its own results for strategy I, which it calls realistic. Its words
#: "early" and "mid" are read as the 5th and the 15th.
TARGET_ONSETS = {"mike": 124, "iceland": 104, "famita": 94, "malangen": 59}
OBSERVED_ONSETS = TARGET_ONSETS  # notebooks from version 1.0.0 use this name
ON_TIME = 14  # d: an onset this near to its target meets it

# The values at which a window is tried. Only these daylengths occur at all four sites.
_DAYLENGTHS = np.arange(63, 178, 2) / 10
_SCANS = {
    "entry_daylength": _DAYLENGTHS,
    "exit_daylength": _DAYLENGTHS,
    "critical_food": np.arange(1.0, 121),
    "dormant_development": np.arange(1, 101) / 100,
}
# The paper prints one end of each window, and both ends for Γ. So only that side is searched.
_LIMIT_SCANS = _SCANS | {
    "entry_daylength": _DAYLENGTHS[_DAYLENGTHS < 13],
    "exit_daylength": _DAYLENGTHS[_DAYLENGTHS < 13],
    "critical_food": np.arange(30.0, 106),
}
#: The cues at which `onset_map` runs.
MAP_CUES = {
    "entry_daylength": np.arange(8.0, 17, 2),
    "exit_daylength": np.arange(7.0, 15),
    "critical_food": np.arange(12.0, 49, 6),
    "dormant_development": np.arange(3, 11) / 10,
}
_MARGIN = 1 / 3  # of FG: how far above or below it a season of set length keeps food


def _at(site: str, settings: dict[str, Any], **fixed: Any) -> Parameters:
    return case_parameters(CASES, site, None, settings | fixed)


def _gathered(runs: list[dict[str, Any]], names: Sequence[str], **axes: Any) -> xr.Dataset:
    """The named results of runs that were made in the order of the axes."""
    shape, outputs, results = [len(axis) for axis in axes.values()], dict(OUTPUTS), {}
    for name in names:
        if OUTPUTS[name].dims == (name,):
            results[name] = runs[0][name]
        else:
            values = np.array([run[name] for run in runs])
            results[name] = values.reshape(*shape, *values.shape[1:])
            outputs[name] = OUTPUTS[name]._replace(dims=(*axes, *OUTPUTS[name].dims))
    return labelled(results, outputs, {}, case="").drop_attrs(deep=False).assign_coords(axes)


@experiment
def canonical(**settings: Any) -> xr.Dataset:
    """Fig 5: each strategy at each site.

    >>> canonical(time_step=1).eggs.dims
    ('strategy', 'site', 'day')
    """
    sets = [(site, _at(site, settings, strategy=each)) for each in STRATEGIES for site in SITES]
    runs = [solve(site_water(site, p), p) for site, p in sets]
    return _gathered(runs, list(OUTPUTS), strategy=list(STRATEGIES), site=list(SITES))


@experiment
def onset_map(strategy: str, **settings: Any) -> xr.Dataset:
    """The onset of spawning at each site, over `MAP_CUES`. A cue that you set is held fixed.

    ``on_time`` says whether an onset is within 14 days of its target.

    >>> onset_map("D", LE=12, time_step=1).on_time.sum("site").max().item()
    3
    """
    across, up = portraits.CONTROLS[Parameters(strategy=strategy).strategy]
    cues = {name: [settings[name]] if name in settings else MAP_CUES[name] for name in (up, across)}
    runs = []
    for site in SITES:
        p = _at(site, settings, strategy=strategy)
        water = site_water(site, p)
        for exit_cue in cues[up]:
            row = [p.changed(**{up: exit_cue, across: entry}) for entry in cues[across]]
            lives = schedules.lives(water, row[0])
            runs += [solve(water, each, by_day=False, lives=lives) for each in row]
    names = ["persists", "spawning_onset_day", "generations_per_year"]
    mapped = _gathered(runs, names, site=list(SITES), **cues)
    targets = xr.DataArray(list(TARGET_ONSETS.values()), dims="site")
    return mapped.assign(on_time=abs(mapped.spawning_onset_day - targets) <= ON_TIME)


@experiment
def transect(
    strategy: str, control: str, values: Sequence | None = None, **settings: Any
) -> xr.DataArray:
    """Peak abundance along one control of a portrait, with the other held at its setting.

    >>> transect("I", "Gamma", [0.3, 0.5], phi=1e-6, time_step=1).dims
    ('site', 'hardship', 'dormant_development')
    """
    p = Parameters(**settings).changed(strategy=strategy)
    controls = portraits.CONTROLS[p.strategy]
    if (varied := Parameters.spellings().get(control, control)) not in controls:
        raise unknown(f"control of strategy {p.strategy}", control, controls)
    scan = _SCANS[varied] if values is None else values
    entries, exits = (scan if name == varied else [getattr(p, name)] for name in controls)
    held = next(name for name in controls if name != varied)
    return portraits.at_all_sites(strategy, entries, exits, **settings).squeeze(held, drop=True)


def window(peaks: xr.DataArray) -> pd.DataFrame:
    """For each hardship, the ends of a transect's longest stretch that persists at all sites.

    >>> window(transect("I", "FG", [20, 40, 100], time_step=1)).loc["a"].tolist()
    [20.0, 40.0]
    """
    ends, everywhere = {}, portraits.persists_everywhere(peaks)
    scan = everywhere[everywhere.dims[1]].values
    for hardship, passes in zip(everywhere.hardship.values, everywhere.values, strict=True):
        stretch = np.cumsum(~passes)[passes]
        longest = scan[passes][stretch == np.bincount(stretch, minlength=1).argmax()]
        ends[str(hardship)] = (longest.min(), longest.max()) if passes.any() else (np.nan, np.nan)
    return pd.DataFrame(ends, index=["low", "high"]).T


@experiment
def windows(**settings: Any) -> pd.DataFrame:
    """`window` for each control of each strategy.

    >>> windows(time_step=1, years=2).index[0]
    ('D', 'entry_daylength', 'a')
    """
    return pd.concat({
        (strategy, control): window(transect(strategy, control, **settings))
        for strategy, controls in portraits.CONTROLS.items()
        for control in controls
    }).sort_index()  # fmt: skip


@experiment
def limits(strategy: str, control: str, **settings: Any) -> pd.DataFrame:
    """The ends of a `window` that the paper prints: low for a daylength, high for FG, both for Γ.

    >>> limits("M", "FG", time_step=1).loc["a"].to_dict()
    {'high': 51.0}
    """
    control = Parameters.spellings().get(control, control)
    ends = window(transect(strategy, control, _LIMIT_SCANS.get(control), **settings))
    printed = {"critical_food": ["high"], "dormant_development": ["low", "high"]}
    return ends[printed.get(control, ["low"])]


@experiment
def round_trip_days(pace: Values, site: str = "mike", **settings: Any) -> Values:
    """Days from the dive to the return under strategy I, at a pace Γ and by the paper's Eq 18.

    >>> round(float(round_trip_days(0.5)))
    235
    """
    p = _at(site, settings)
    rate = np.multiply(pace, rates.c5_development(site_water(site, p).deep_temperature, p))
    return 2 * p.winter_depth / p.vertical_speed + (rates.WAKING - rates.C5) / rate


@experiment
def pace_for_round_trip(days: Values, site: str = "mike", **settings: Any) -> Values:
    """The Γ at which the round trip takes so many days.

    >>> round(float(pace_for_round_trip(365)), 3)
    0.272
    """
    travel = round_trip_days(np.inf, site, **settings)
    return (round_trip_days(1, site, **settings) - travel) / (days - travel)


def generation_days(temperature: float, p: Parameters) -> float:
    """Days from egg to adult at a constant temperature, without diapause.

    >>> round(generation_days(10, Parameters()))
    42
    """
    early = np.sum(1 / rates.early_development(temperature))
    return float(early + 1 / rates.c5_development(temperature, p) + 1 / rates.RIPENING_RATE)


def _in_set_season(site: str, days: float, p: Parameters, by_day: bool) -> dict[str, Any]:
    water, day = site_water(site, p), step_days(p)
    spring = day[np.argmax(water.food > p.critical_food)]
    rich = np.maximum(water.food, (1 + _MARGIN) * p.critical_food)
    lean = np.minimum(water.food, (1 - _MARGIN) * p.critical_food)
    food = np.select([day < spring, day < spring + days], [water.food, rich], lean)
    return solve(water._replace(food=np.maximum(food, LEAST_FOOD)), p, by_day=by_day)


@experiment
def set_season(site: str, days: float, **settings: Any) -> xr.Dataset:
    """Strategy I where food stays above FG for so many days after it first passes FG, then below.

    Temperature and the coming of spring are as they were.

    >>> set_season("mike", 40).generations_per_year.item()
    1.0
    """
    p = _at(site, settings, strategy="I")
    run = labelled(_in_set_season(site, days, p, True), OUTPUTS, p.as_dict(), case=site)
    return run.assign_attrs(model="diapause_cues")


@experiment
def season_lengths(lengths: Sequence[float], **settings: Any) -> pd.DataFrame:
    """`set_season` at each site and length.

    >>> season_lengths([40, 150]).loc["mike"].generations_per_year.tolist()
    [1.0, 3.0]
    """
    sets = {site: _at(site, settings, strategy="I") for site in SITES}
    runs = [_in_set_season(site, days, p, False) for site, p in sets.items() for days in lengths]
    names = ["persists", "spawning_onset_day", "generations_per_year"]
    gathered = _gathered(runs, names, site=list(SITES), days=list(lengths))
    return gathered.to_dataframe(["site", "days"])


@experiment
def winter_floors(
    floors: Sequence[float], strategy: str, values: Sequence, **settings: Any
) -> xr.DataArray:
    """The number of sites that persist, by assumed winter chlorophyll and value of the exit cue.

    >>> winter_floors([0.002, 0.2], "I", [1], time_step=1).sel(hardship="a").values.ravel()
    array([2, 4])
    """
    control = portraits.CONTROLS[Parameters(strategy=strategy).strategy][1]
    lasting = [
        portraits.persists(
            transect(strategy, control, values, **settings | {"winter_chlorophyll": x})
        )
        for x in floors
    ]
    return xr.concat(lasting, pd.Index(floors, name="winter_chlorophyll")).sum("site")
