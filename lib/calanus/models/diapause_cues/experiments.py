"""The paper's experiments besides its portraits, and ours on what the results turn on."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from calanus.biology import Values
from calanus.models.diapause_cues import portraits, rates
from calanus.models.diapause_cues.cases import CASES, run, solve
from calanus.models.diapause_cues.parameters import Parameters
from calanus.models.diapause_cues.water import LEAST_FOOD, SITES, site_water, step_days

STRATEGIES = tuple(portraits.CONTROLS)

#: The day on which spawning starts at each site, as the paper's text puts it. Its words "early"
#: and "mid" are read as the 5th and the 15th.
OBSERVED_ONSETS = {"mike": 124, "iceland": 104, "famita": 94, "malangen": 59}

# The values at which a window is tried. Only these daylengths occur at all four sites.
_DAYLENGTHS = np.arange(63, 178, 2) / 10
_SCANS = {
    "entry_daylength": _DAYLENGTHS,
    "exit_daylength": _DAYLENGTHS,
    "critical_food": np.arange(1.0, 121),
    "dormant_development": np.arange(1, 101) / 100,
}
_MARGIN = 1 / 3  # of FG: how far above or below it a season of set length keeps food


def canonical(**settings: Any) -> xr.Dataset:
    """Fig 5: each strategy at each site."""
    runs = [[run(site, strategy=each, **settings) for site in SITES] for each in STRATEGIES]
    axes = {"strategy": list(STRATEGIES), "site": list(SITES)}
    combined = xr.concat([xr.concat(row, "site") for row in runs], "strategy")
    return combined.assign_coords(axes)


def transect(
    strategy: str, control: str, values: Sequence | None = None, **settings: Any
) -> xr.DataArray:
    """Peak abundance along one control of a portrait, with the other held at its setting."""
    p, controls = Parameters(**settings), portraits.CONTROLS[strategy]
    scan = _SCANS[control] if values is None else values
    entries, exits = (scan if name == control else [getattr(p, name)] for name in controls)
    held = next(name for name in controls if name != control)
    return portraits.at_all_sites(strategy, entries, exits, **settings).squeeze(held, drop=True)


def window(peaks: xr.DataArray) -> pd.DataFrame:
    """For each hardship, the ends of a transect's longest stretch that persists at all sites."""
    ends = {}
    for hardship, passes in portraits.persists_everywhere(peaks).to_pandas().iterrows():
        stretch = (~passes).cumsum()[passes]
        longest = stretch.index[stretch == stretch.mode().max()]
        ends[hardship] = longest.min(), longest.max()
    return pd.DataFrame(ends, index=["low", "high"]).T


def windows(**settings: Any) -> pd.DataFrame:
    """`window` for each control of each strategy."""
    return pd.concat({
        (strategy, control): window(transect(strategy, control, **settings))
        for strategy, controls in portraits.CONTROLS.items()
        for control in controls
    }).sort_index()  # fmt: skip


def round_trip_days(pace: Values, site: str = "mike", **settings: Any) -> Values:
    """Days from the dive to the return under strategy I, at a pace Γ."""
    p = CASES[site].parameters.changed(**settings)
    rate = pace * rates.c5_development(site_water(site, p).deep_temperature, p)
    return 2 * p.winter_depth / p.vertical_speed + (rates.WAKING - rates.C5) / rate


def pace_for_round_trip(days: Values, site: str = "mike", **settings: Any) -> Values:
    """The Γ at which the round trip takes so many days."""
    travel = round_trip_days(np.inf, site, **settings)
    return (round_trip_days(1, site, **settings) - travel) / (days - travel)


def generation_days(temperature: float, p: Parameters) -> float:
    """Days from egg to adult at a constant temperature, without diapause."""
    early = np.sum(1 / rates.early_development(temperature))
    return early + 1 / rates.c5_development(temperature, p) + 1 / rates.RIPENING_RATE


def set_season(site: str, days: float, **settings: Any) -> dict[str, Any]:
    """Strategy I where food stays above FG for so many days after it first passes FG, then below.

    Temperature and the coming of spring are as they were.
    """
    p = CASES[site].parameters.changed(strategy="I", **settings)
    water, day = site_water(site, p), step_days(p)
    spring = day[np.argmax(water.food > p.critical_food)]
    rich = np.maximum(water.food, (1 + _MARGIN) * p.critical_food)
    lean = np.minimum(water.food, (1 - _MARGIN) * p.critical_food)
    food = np.select([day < spring, day < spring + days], [water.food, rich], lean)
    return solve(water._replace(food=np.maximum(food, LEAST_FOOD)), p)


def season_lengths(lengths: Sequence[float], **settings: Any) -> pd.DataFrame:
    """`set_season` at each site and length."""
    runs = {(s, days): set_season(s, days, **settings) for s in SITES for days in lengths}
    results = "persists", "onset_day", "generations"
    return pd.DataFrame({name: {key: r[name] for key, r in runs.items()} for name in results})


def winter_floors(
    floors: Sequence[float], strategy: str, values: Sequence, **settings: Any
) -> xr.DataArray:
    """The number of sites that persist, by assumed winter chlorophyll and value of the exit cue."""
    control = portraits.CONTROLS[strategy][1]
    peaks = [
        transect(strategy, control, values, **settings | {"winter_chlorophyll": floor})
        for floor in floors
    ]
    by_floor = xr.concat(peaks, pd.Index(floors, name="winter_chlorophyll"))
    return portraits.persists(by_floor).sum("site")
