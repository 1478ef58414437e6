"""From samples of many dates and depths to one repeating year."""

import calendar
from collections.abc import Mapping

import numpy as np
import pandas as pd

from calanus.biology import DAYS_PER_MONTH, DAYS_PER_YEAR
from calanus.forcing.cycle import FADING_DEPTH, Profiles
from calanus.forcing.dates import UNDATED_YEAR
from calanus.forcing.questions import Question
from calanus.reading_options import Options

DAYS = np.arange(DAYS_PER_YEAR)
PERIODS = 24  # samples are averaged by half-month
LEVELS = np.array(
    [0, 5, 10, 15, 20, 25, 30, 40, 50, 60, 75, 100, 125, 150, 200, 250, 300, 400, 500, 600]
)
SMOOTH = 1.2  # daily data are kept if they rise and fall no more than this times the half-monthly
RARE = 0.25  # a level with fewer days than this share of the best level's is stray casts
DEEPEST_USED = 700  # m
SHALLOWEST_REFUGE = 50  # m: water above this is not taken as the water of dormancy


def by_day(samples: pd.DataFrame) -> pd.Series:
    """The mean for each day of the year (from 0), in which every sampling date counts once."""
    days = samples.date.to_numpy().astype("datetime64[D]").view(np.int64)
    first = days.min()
    days -= first
    counts, sums = np.bincount(days), np.bincount(days, samples.value)  # quicker than groupby
    sampled = np.flatnonzero(counts)
    day = pd.DatetimeIndex((first + sampled).astype("datetime64[D]")).day_of_year
    by_date = pd.Series(sums[sampled] / counts[sampled])
    return by_date.groupby(np.minimum(day, DAYS_PER_YEAR) - 1).mean()


def longest_gap(daily: pd.Series) -> int:
    """The most days from one sample to the next, round the year."""
    return int(np.diff(daily.index, append=daily.index[0] + DAYS_PER_YEAR).max())


def annual_cycle(daily: pd.Series, undated: bool = False) -> np.ndarray:
    """A value for every day, linear between half-monthly means.

    Values for all 365 days are left as they are if they are smooth, or are a cycle already: that
    is, if they are `undated`, with a day of the year and no year.
    """
    points = pd.DataFrame({"day": daily.index, "value": daily.to_numpy()})
    means = points.groupby(points.day * PERIODS // DAYS_PER_YEAR).mean()
    cycle = np.interp(DAYS, means.day, means.value, period=DAYS_PER_YEAR)
    if len(daily) < DAYS_PER_YEAR:
        return cycle
    given, smoothed = (np.abs(np.diff(each)).sum() for each in (daily.to_numpy(), cycle))
    return daily.to_numpy() if undated or given <= SMOOTH * smoothed else cycle


def _is_undated(samples: pd.DataFrame) -> bool:
    return len(samples) == DAYS_PER_YEAR and samples.date.max().year == UNDATED_YEAR


def surface_cycle(variable: str, samples: pd.DataFrame, options: Options) -> tuple[np.ndarray, str]:
    """The cycle of the surface layer, and a line on what it rests on."""
    shallow = samples[~(samples.depth > options.surface_depth)]
    if shallow.empty:
        raise Question(
            f"The shallowest {variable} is from {samples.depth.min():g} m, below the surface layer "
            f"of {options.surface_depth:g} m. Deepen the layer with --surface-depth. If that is "
            "the depth of the seabed and the samples are from the surface, give --depth none.",
            *("--surface-depth", f"{np.ceil(samples.depth.min()):g}"),
        )
    daily = by_day(shallow)
    sampled = np.searchsorted(np.cumsum(DAYS_PER_MONTH), daily.index, side="right") + 1
    empty = ", ".join(calendar.month_name[m] for m in range(1, 13) if m not in sampled)
    if (gap := longest_gap(daily)) > options.max_gap:
        raise Question(
            f"The {variable} does not cover the year: its longest gap is {gap} days (months "
            f"missing: {empty or 'none'}). Add data, or give --max-gap {gap} to bridge the gap "
            "with a straight line.",
            *("--max-gap", str(gap)),
        )
    cycle = annual_cycle(daily, _is_undated(shallow))
    layer = f" in the top {options.surface_depth:g} m" if shallow.depth.notna().any() else ""
    return cycle, (
        f"  {variable}: {cycle.min():.3g} to {cycle.max():.3g}"
        f" {'mg/m3' if variable == 'chlorophyll' else '°C'}, from {len(shallow):,} values{layer} on"
        f" {shallow.date.nunique():,} dates; longest gap {gap} d"
        + (f"; interpolated across {empty}" if empty else "")
    )


def cycles_by_level(samples: pd.DataFrame, options: Options) -> dict[int, np.ndarray]:
    """The cycle at each standard depth that was sampled all year round."""
    depth, dated, daily = samples.depth.to_numpy(), samples[["date", "value"]], {}
    nearest = np.searchsorted((LEVELS[1:] + LEVELS[:-1]) / 2, depth).astype(np.int8)
    nearest[~(depth <= DEEPEST_USED)] = -1
    for level in np.flatnonzero(np.bincount(nearest + 1)[1:]):
        daily[LEVELS[level]] = by_day(dated.take(np.flatnonzero(nearest == level)))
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
