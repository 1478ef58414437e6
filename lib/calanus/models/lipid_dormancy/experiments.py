"""The paper's experiments, and ours on what it leaves open."""

from collections.abc import Mapping
from itertools import pairwise, product
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from scipy.ndimage import uniform_filter1d

from calanus.biology import DAYS_PER_YEAR, Values
from calanus.models.lipid_dormancy import habitats, observations, rates
from calanus.models.lipid_dormancy.cases import run, winter_stock
from calanus.models.lipid_dormancy.integrator import NUMBER, integrate
from calanus.models.lipid_dormancy.parameters import Parameters
from calanus.models.lipid_dormancy.stages import NAMES
from calanus.phenology import clear_peaks

#: Table 3: °C, µg C l⁻¹, and the days to C5 in the laboratory and in the paper's model.
REARINGS = (
    (12, 350, 22.5, 21),
    (8, 350, 32, 31),
    (8, 40, 46, 43),
    (8, 25, 59, 63),
    (4, 350, 56, 54),
)

#: Fig 7: the parameters that are changed together under each name.
SENSITIVE = {
    "Allocation to lipid": ["lipid_allocation"],
    "Lipid threshold": ["lipid_threshold"],
    "Dormant metabolism": ["dormant_metabolism"],
    "Early mortality": ["early_mortality", "cannibalism", "sparse_early_mortality"],
    "Female mortality": ["female_mortality"],
}

#: Other answers to what the paper leaves unsaid, or says in two ways.
CHOICES: dict[str, dict[str, Any]] = {
    "Eggs stay where laid": {"eggs": "stay"},
    "Eggs sink": {"eggs": "sink"},
    "Migrants feed on the water around them": {"migrants_feed": "local"},
    "The same, swimming three times as fast": {"migrants_feed": "local", "copepodite_speed": 3},
    "Migrants feed on the water at 5 m": {"migrants_feed": "surface"},
    "Copepodites swim three times as fast": {"copepodite_speed": 3},
    "Speeds taken at cell centres": {"speeds_at": "centres"},
    "No 4 h lead in migration": {"migration_lead": 0},
    "Eqs 16.2 and 16.3 per day": {"fastest_moulting": 1},
    "C1 growth as printed": {"c1_growth_slope": 0.14},
}

SURFACE_STEP = 20  # minutes: the longest step that the swimming speeds allow


def development_times(**settings: Any) -> list[float]:
    """The days from egg to C5 in each of the `REARINGS`."""
    return [run("box", T=t, F=f, **settings).days_to_c5.item() for t, f, *_ in REARINGS]


def day_of_share(flow: xr.DataArray, share: float) -> float:
    """The time by which a share of a flow's total has passed; NaN if there is none."""
    total = np.cumsum(flow.values)
    return flow.time.values[np.searchsorted(total, share * total[-1])] if total[-1] else np.nan


def cohort_readings() -> pd.DataFrame:
    """Fig 3's three numbers, under many food curves and three units for Eqs 16.2 and 16.3."""
    rows = []
    for unit, food, bloom_day in product((24, 4, 1), (30, 45, 60, 100, 350), (110, 130, 150)):
        cohort = run("cohort", time_step=15, fastest_moulting=unit, F=food, bloom_day=bloom_day)
        entry = cohort.entry_day.item()
        rows.append({
            "fastest_moulting": unit,
            "share": 100 * cohort.dormant_share.item(),
            "entry": entry,
            "to_median": cohort.dormancy_length.item(),
            "to_last": day_of_share(cohort.leaving_dormancy, 0.99) - entry,
        })  # fmt: skip
    return pd.DataFrame(rows)


def year_of(column: xr.Dataset, year: int) -> xr.Dataset:
    """One year of a run, counted from 0."""
    return column.isel(time=slice(year * DAYS_PER_YEAR, (year + 1) * DAYS_PER_YEAR))


def entry_pulses(year: xr.Dataset, count: int = 3) -> pd.DataFrame:
    """The day and share (%) of a year's most prominent pulses of entry; NaN if there are fewer.

    Peaks are those of the weekly mean flow, which is split at the lows between them.
    """
    flow = year.entering_dormancy.values
    smooth = uniform_filter1d(flow, 7, mode="constant")
    heights = clear_peaks(smooth, 0.01 * flow.max() + 1e-9)
    peaks = np.sort(np.array(sorted(heights, key=lambda peak: -heights[peak])[:count], int))
    lows = [a + smooth[a:b].argmin() for a, b in pairwise(peaks)]
    shares = [100 * part.sum() / flow.sum() for part in np.split(flow, lows) if peaks.size]
    days = year.time.values[peaks] % DAYS_PER_YEAR
    return pd.DataFrame({"day": days, "share": shares}, dtype=float).reindex(range(count))


def outline(column: xr.Dataset) -> dict[str, float]:
    """Year 1's pulses of entry, year 2's busiest day of exit, and both years' final stocks."""
    exits = year_of(column, 1).leaving_dormancy.values
    pulses = entry_pulses(year_of(column, 0)).day
    return {
        **dict(zip(["first_entry", "second_entry", "third_entry"], pulses, strict=True)),
        "exit": float(exits.argmax()) if exits.any() else np.nan,
        "first_stock": column.winter_stock.values[0],
        "second_stock": column.winter_stock.values[1],
    }


def alternatives(p: Parameters, changes: Mapping[str, Mapping[str, Any]]) -> pd.DataFrame:
    """The `outline` of the column under each named change."""
    rows = {name: outline(run("column", p, **change)) for name, change in changes.items()}
    return pd.DataFrame(rows).T


def sensitivity(p: Parameters, base: xr.Dataset) -> pd.DataFrame:
    """Fig 7: the RMS deviation of dormant numbers from `base`, over their mean, at ±10 %.

    A share that would pass 1 stops there.
    """
    rows, declared = {}, p.declarations()
    for (label, names), percent in product(SENSITIVE.items(), (-10, 10)):
        change = {n: min(getattr(p, n) * (1 + percent / 100), declared[n].within[1]) for n in names}
        altered = run("column", p.changed(**change))
        deviation = np.sqrt(((altered.dormant - base.dormant) ** 2).mean()) / base.dormant.mean()
        rows[label, percent] = {"deviation": float(deviation), **outline(altered)}
    return pd.DataFrame(rows).T


def surface(p: Parameters, allocations: Values, thresholds: Values) -> xr.Dataset:
    """Both objectives, and the dormant stock by day, over a grid of the two lipid parameters."""
    scores, stocks, thresholds, some_sleep = [], [], np.sort(thresholds), True
    for allocation, threshold in product(allocations, thresholds):
        if some_sleep or threshold == thresholds[0]:  # else a higher threshold changes nothing
            column = run("column", p, alloc=allocation, thresh=threshold, time_step=SURFACE_STEP)
            score = observations.misfits(observations.as_sampled(column))
            some_sleep = column.entering_dormancy.values.any()
        scores.append(score)
        stocks.append(column.dormant.values)
    grid = pd.MultiIndex.from_product([allocations, thresholds], names=["alloc", "thresh"])
    result = pd.DataFrame(scores, grid).to_xarray()
    dormant = np.reshape(stocks, (len(allocations), len(thresholds), -1))
    return result.assign(dormant=(("alloc", "thresh", "time"), dormant))


def one_day(p: Parameters, day: int) -> xr.DataArray:
    """Animals m⁻³ by hour, stage and depth, through one day of the column's run."""
    water = habitats.water_column(p)
    world = habitats.column_habitat(water, p), habitats.column_swimming(water, p), p
    before, _ = integrate(winter_stock(p), *world, range(day))
    states, _ = integrate(before[-1], *world, range(day, day + 1), records_per_day=24)
    coords = {"hour": np.arange(25), "stage": list(NAMES), "depth": habitats.DEPTHS}
    return xr.DataArray(states[..., NUMBER] / habitats.CELL, coords)


def november_mass(temperature: Values, food: Values, p: Parameters) -> Values:
    """Fig 8: a C5 that moulted in August with 60 % lipid, after 92 days of dormancy."""
    in_august = rates.moulting_mass(temperature, food, p.stage_table().loc["C5"], p)
    return in_august * (1 - 0.4 * p.dormant_metabolism * 92)
