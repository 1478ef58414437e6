"""Persistence over the plane of a strategy's two controls (Figs 3, 6 and 7)."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from calanus.models.diapause_cues import persistence, population, schedules
from calanus.models.diapause_cues.cases import CASES
from calanus.models.diapause_cues.parameters import Parameters
from calanus.models.diapause_cues.water import SITES, Water, site_water
from calanus.models.experimenting import experiment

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


class Portrait(NamedTuple):
    """Runs by hardship, exit cue and entry cue."""

    peaks: np.ndarray  # the last year's greatest density; NaN where a daylength never occurs
    dying: np.ndarray


def _attainable(water: Water, control: str, value: float) -> bool:
    """Only a daylength can be unattainable. Any other value is a trait, even if it kills."""
    return "daylength" not in control or water.daylength.min() < value < water.daylength.max()


def portrait(water: Water, p: Parameters, entries: Sequence, exits: Sequence) -> Portrait:
    """Every pair of an entry cue and an exit cue, in this water.

    >>> p = Parameters(time_step=1)
    >>> portrait(site_water("mike", p), p, [30, 100], [0.5]).peaks[0] > 1
    array([[ True, False]])
    """
    entry_control, exit_control = CONTROLS[p.strategy]
    variants = [p.changed(Fm=food, R=days) for food, days in HARDSHIPS.values()]
    youth, stocked = schedules.grow_up(water, p), variants[0]
    up, crowded = schedules.staying_up(youth, p), population.conditions(youth, variants)
    uncrowded = crowded._replace(seen=crowded.seen * population.UNCROWDED)
    alike: dict[bytes, tuple[schedules.Entry, list[int]]] = {}  # such cues share one run
    for column, value in enumerate(entries):
        if _attainable(water, entry_control, value):
            cue = schedules.entry(youth, p.changed(**{entry_control: value}))
            alike.setdefault(b"".join(map(np.ndarray.tobytes, cue)), (cue, []))[1].append(column)
    peaks = np.full((len(exits), len(entries), len(variants)), np.nan)
    dying = np.zeros(peaks.shape, bool)
    moves, no_diary = schedules.blank_timetable(youth), np.empty((0, 0))
    for row, value in enumerate(exits):
        if _attainable(water, exit_control, value):
            down = schedules.diving(youth, p.changed(**{exit_control: value}))
            for cue, columns in alike.values():
                schedules.timetable(youth.to_c5, up, down, cue, stocked.record, moves)
                by_year = population.count(moves, crowded, stocked, no_diary)
                peaks[row, columns] = by_year[-1]
                if persistence.is_falling(by_year).any():
                    free = population.count(moves, uncrowded, stocked, no_diary)
                    dying[row, columns] = persistence.is_dying(by_year, free)
    return Portrait(np.moveaxis(peaks, -1, 0), np.moveaxis(dying, -1, 0))


@experiment
def at_all_sites(strategy: str, entries: Any, exits: Any, **settings: Any) -> xr.DataArray:
    """The last year's greatest density at each site, for every pair of these cues.

    The coordinate ``dying`` marks populations that still reach 1 m⁻², but will not last.

    >>> peaks = at_all_sites("D", [7.5], [12]).sel(site="mike", hardship="a")
    >>> peaks.item() > 1, peaks.dying.item()
    (True, True)
    """
    strategy = Parameters(strategy=strategy).strategy
    drawn = []
    for site, case in CASES.items():
        p = case.parameters.changed(strategy=strategy, **settings)
        drawn.append(portrait(site_water(site, p), p, entries, exits))
    entry_control, exit_control = CONTROLS[strategy]
    axes: dict[str, Any] = {"site": list(SITES), "hardship": list(HARDSHIPS)}
    axes |= {exit_control: np.array(exits), entry_control: np.array(entries)}
    peaks, dying = map(np.array, zip(*drawn, strict=True))
    named = xr.DataArray(peaks, axes, name="peak_abundance", attrs={"units": "m⁻²"})
    return named.assign_coords(dying=(named.dims, dying))


@experiment
def figure(strategy: str, size: int = 48, **settings: Any) -> xr.DataArray:
    """The 16 portraits of a strategy, at the centres of `size` × `size` cells.

    >>> figure("I", size=2, time_step=1).shape
    (4, 4, 2, 2)
    """
    centres = (np.arange(size) + 0.5) / size
    controls = CONTROLS[Parameters(strategy=strategy).strategy]
    entries, exits = (centres * AXIS_ENDS[control] for control in controls)
    return at_all_sites(strategy, entries, exits, **settings)


def persists(peaks: xr.DataArray) -> xr.DataArray:
    """Whether each run's cues are attainable and its population lasts.

    >>> persists(at_all_sites("I", [30], [0.5], time_step=1)).sel(hardship="a").values.ravel()
    array([ True,  True,  True,  True])
    """
    return ((peaks >= persistence.EXTINCT) & ~peaks.dying).drop_vars("dying")


def persists_everywhere(peaks: xr.DataArray) -> xr.DataArray:
    """The paper's first test: one set of cues must serve all four sites.

    >>> persists_everywhere(at_all_sites("I", [30, 100], [0.5], time_step=1))[0].values
    array([[ True, False]])
    """
    return persists(peaks).all("site")
