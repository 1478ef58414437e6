"""Persistence over the plane of a strategy's two controls (Figs 3, 6 and 7)."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr

from calanus.models.diapause_cues import population, schedules
from calanus.models.diapause_cues.cases import CASES
from calanus.models.diapause_cues.parameters import Parameters
from calanus.models.diapause_cues.water import SITES, Water, site_water

#: The parameters that control entry and exit in each strategy.
CONTROLS = {
    "D": ("entry_daylength", "exit_daylength"),
    "M": ("critical_food", "exit_daylength"),
    "I": ("critical_food", "dormant_development"),
}
AXIS_ENDS = {
    "entry_daylength": 24,
    "exit_daylength": 24,
    "critical_food": 120,
    "dormant_development": 1,
}
#: The paper's rows: Fm, and R.
HARDSHIPS = {"a": (5, 30), "b": (10, 30), "c": (5, 0), "d": (10, 0)}


def attainable(water: Water, control: str, value: float) -> bool:
    """Whether the year ever passes through this value of a cue."""
    if control == "dormant_development":
        return True
    cue = water.food if control == "critical_food" else water.daylength
    return cue.min() < value < cue.max()


def portrait(water: Water, p: Parameters, entries: Sequence, exits: Sequence) -> np.ndarray:
    """Peak abundance by hardship, exit and entry; NaN where a cue is unattainable."""
    entry_control, exit_control = CONTROLS[p.strategy]
    variants = [p.changed(Fm=food, R=days) for food, days in HARDSHIPS.values()]
    youth, stocked = schedules.grow_up(water, p), variants[0].record
    up, diet = schedules.staying_up(youth, p), population.diet(youth, variants)
    cues = {
        column: schedules.entry(youth, p.changed(**{entry_control: value}))
        for column, value in enumerate(entries)
        if attainable(water, entry_control, value)
    }
    peaks = np.full((len(variants), len(exits), len(entries)), np.nan)
    no_diary = np.empty((0, 0))
    for row, value in enumerate(exits):
        if attainable(water, exit_control, value):
            down = schedules.diving(youth, p.changed(**{exit_control: value}))
            for column, cue in cues.items():
                moves = schedules.timetable(youth.moult, up, down, cue, stocked)
                peaks[:, row, column] = population.count(moves, diet, stocked, no_diary)
    return peaks


def at_all_sites(strategy: str, entries: Any, exits: Any, **settings: Any) -> xr.DataArray:
    """`portrait` at each site, labelled."""
    peaks = []
    for site, case in CASES.items():
        p = case.parameters.changed(strategy=strategy, **settings)
        peaks.append(portrait(site_water(site, p), p, entries, exits))
    entry_control, exit_control = CONTROLS[strategy]
    axes = {"site": list(SITES), "hardship": list(HARDSHIPS)}
    axes |= {exit_control: exits, entry_control: entries}
    return xr.DataArray(np.array(peaks), axes, name="peak_abundance", attrs={"units": "m⁻²"})


def figure(strategy: str, size: int = 48, **settings: Any) -> xr.DataArray:
    """The 16 portraits of a strategy, at the centres of `size` × `size` cells."""
    centres = (np.arange(size) + 0.5) / size
    entries, exits = (centres * AXIS_ENDS[control] for control in CONTROLS[strategy])
    return at_all_sites(strategy, entries, exits, **settings)


def persists(peaks: xr.DataArray) -> xr.DataArray:
    """Whether each run's cues are attainable and its population lasts."""
    return peaks >= population.EXTINCT


def persists_everywhere(peaks: xr.DataArray) -> xr.DataArray:
    """The paper's first test: one set of cues must serve all four sites."""
    return persists(peaks).all("site")
