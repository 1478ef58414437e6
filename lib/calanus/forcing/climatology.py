"""From samples of many dates and depths to one repeating year."""

import calendar
from collections.abc import Mapping

import numpy as np
import pandas as pd

from calanus.biology import DAYS_PER_MONTH, DAYS_PER_YEAR
from calanus.errors import CalanusError
from calanus.forcing.cycle import FADING_DEPTH, Profiles
from calanus.reading_options import Options

DAYS = np.arange(DAYS_PER_YEAR)
PERIODS = 24  # samples are averaged by half-month
LEVELS = np.array(
    [0, 5, 10, 15, 20, 25, 30, 40, 50, 60, 75, 100, 125, 150, 200, 250, 300, 400, 500, 600]
)
RARE = 0.25  # a level with fewer days than this share of the best level's is stray casts
DEEPEST_USED = 700  # m
SHALLOWEST_REFUGE = 50  # m: water above this is not taken as the water of dormancy


def by_day(samples: pd.DataFrame) -> pd.Series:
    """The mean for each day of the year (from 0), in which every sampling date counts once."""
    by_date = samples.groupby("date").value.mean()
    return by_date.groupby(np.minimum(by_date.index.day_of_year, DAYS_PER_YEAR) - 1).mean()


def longest_gap(daily: pd.Series) -> int:
    """The most days from one sample to the next, round the year."""
    return int(np.diff(daily.index, append=daily.index[0] + DAYS_PER_YEAR).max())


def annual_cycle(daily: pd.Series) -> np.ndarray:
    """A value for every day: as given if all are, otherwise linear between half-monthly means."""
    if len(daily) == DAYS_PER_YEAR:
        return daily.to_numpy()
    points = pd.DataFrame({"day": daily.index, "value": daily.to_numpy()})
    means = points.groupby(points.day * PERIODS // DAYS_PER_YEAR).mean()
    return np.interp(DAYS, means.day, means.value, period=DAYS_PER_YEAR)


def surface_cycle(variable: str, samples: pd.DataFrame, options: Options) -> tuple[np.ndarray, str]:
    """The cycle of the surface layer, and a line on what it rests on."""
    shallow = samples[~(samples.depth > options.surface_depth)]
    if shallow.empty:
        raise CalanusError(
            f"The shallowest {variable} is from {samples.depth.min():g} m, below the surface layer "
            f"of {options.surface_depth:g} m. Deepen the layer with --surface-depth."
        )
    daily = by_day(shallow)
    sampled = np.searchsorted(np.cumsum(DAYS_PER_MONTH), daily.index, side="right") + 1
    empty = ", ".join(calendar.month_name[m] for m in range(1, 13) if m not in sampled)
    if (gap := longest_gap(daily)) > options.max_gap:
        raise CalanusError(
            f"The {variable} does not cover the year: its longest gap is {gap} days (months "
            f"missing: {empty or 'none'}). Add data, or give --max-gap {gap} to bridge the gap "
            "with a straight line."
        )
    cycle = annual_cycle(daily)
    layer = f" in the top {options.surface_depth:g} m" if shallow.depth.notna().any() else ""
    return cycle, (
        f"  {variable}: {cycle.min():.3g} to {cycle.max():.3g}"
        f" {'mg/m3' if variable == 'chlorophyll' else '°C'}, from {len(shallow):,} values{layer} on"
        f" {shallow.date.nunique():,} dates; longest gap {gap} d"
        + (f"; interpolated across {empty}" if empty else "")
    )


def cycles_by_level(samples: pd.DataFrame, options: Options) -> dict[int, np.ndarray]:
    """The cycle at each standard depth that was sampled all year round."""
    known = samples[samples.depth <= DEEPEST_USED]
    nearest = LEVELS[np.searchsorted((LEVELS[1:] + LEVELS[:-1]) / 2, known.depth)]
    daily = {level: by_day(rows) for level, rows in known.groupby(nearest)}
    enough = RARE * max(map(len, daily.values()), default=0)
    return {
        level: annual_cycle(days)
        for level, days in daily.items()
        if len(days) >= enough and longest_gap(days) <= options.max_gap
    }


def profiles(
    temperature: Mapping[int, np.ndarray], chlorophyll: Mapping[int, np.ndarray]
) -> Profiles | None:
    """The water column, if both were measured at three depths, and temperature in deep water."""
    if min(len(temperature), len(chlorophyll)) < 3 or max(temperature) < SHALLOWEST_REFUGE:
        return None

    def on_levels(cycles: Mapping[int, np.ndarray]) -> np.ndarray:
        days = np.column_stack(list(cycles.values()))
        return np.array([np.interp(LEVELS, list(cycles), day) for day in days])

    fading = np.exp(-np.maximum(LEVELS - max(chlorophyll), 0) / FADING_DEPTH)
    return Profiles(
        depth=LEVELS,
        temperature=on_levels(temperature),
        chlorophyll=on_levels(chlorophyll) * fading,
    )
