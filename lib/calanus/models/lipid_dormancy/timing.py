"""Dates of dormancy, read from a run or worked out for one animal."""

from itertools import pairwise

import numpy as np
import pandas as pd
import xarray as xr
from scipy.ndimage import uniform_filter1d

from calanus.biology import DAYS_PER_YEAR, Values
from calanus.models.lipid_dormancy import rates
from calanus.models.lipid_dormancy.cases import EXTINCT, NEGLIGIBLE
from calanus.models.lipid_dormancy.parameters import Parameters
from calanus.phenology import clear_peaks

FIRST_FEW = 1e-4  # the exit begins when this share has left
FIRST_WINTER = slice(182, 182 + DAYS_PER_YEAR - 1)  # from the first July to the second


def day_of_share(flow: xr.DataArray, share: float) -> float:
    """The time by which a share of a flow's total has passed; NaN if hardly an animal moves.

    >>> float(day_of_share(xr.DataArray([0, 10, 30, 5], {"time": [0, 1, 2, 3]}), 0.5))
    2.0
    """
    total = np.cumsum(flow.values)
    enough = total[-1] >= EXTINCT
    return flow.time.values[np.searchsorted(total, share * total[-1])] if enough else np.nan


def year_of(column: xr.Dataset, year: int) -> xr.Dataset:
    """One year of a run, counted from 0.

    >>> year_of(xr.Dataset(coords={"time": range(730)}), 1).time[0].item()
    365
    """
    return column.isel(time=slice(year * DAYS_PER_YEAR, (year + 1) * DAYS_PER_YEAR))


def entry_pulses(year: xr.Dataset, count: int = 3) -> pd.DataFrame:
    """The day and share (%) of a year's most prominent pulses of entry; NaN if there are fewer.

    Peaks are those of the weekly mean flow, which is split at the lows between them. A year that
    renews under 1 % of the dormant stock has no pulses.

    >>> flow = 100 * np.exp(-(((np.arange(365) - 220) / 5) ** 2))
    >>> year = xr.Dataset({"entering_dormancy": ("time", flow)}, {"time": range(365)})
    >>> entry_pulses(year, 1).day.tolist()
    [220.0]
    """
    flow = year.entering_dormancy.values
    before = year.dormant.values[0] if "dormant" in year else 0
    flow = flow * (flow.sum() >= max(EXTINCT, NEGLIGIBLE * before))
    smooth = uniform_filter1d(flow, 7, mode="constant")
    heights = clear_peaks(smooth, 0.01 * flow.max() + 1e-9)
    peaks = np.sort(np.array(sorted(heights, key=lambda peak: -heights[peak])[:count], int))
    lows = [a + smooth[a:b].argmin() for a, b in pairwise(peaks)]
    shares = [100 * part.sum() / flow.sum() for part in np.split(flow, lows) if peaks.size]
    days = year.time.values[peaks] % DAYS_PER_YEAR
    return pd.DataFrame({"day": days, "share": shares}, dtype=float).reindex(range(count))


def exit_beginnings(column: xr.Dataset) -> list[float]:
    """The day on which the first and the second year's exit begins. In December it is negative.

    >>> from calanus.models.lipid_dormancy import run
    >>> exit_beginnings(run(time_step_minutes=20))[0]
    71.0
    """
    flow = column.leaving_dormancy
    first = day_of_share(flow[: FIRST_WINTER.start], FIRST_FEW)
    return [float(first), float(day_of_share(flow[FIRST_WINTER], FIRST_FEW) - DAYS_PER_YEAR)]


def outline(column: xr.Dataset) -> dict[str, float]:
    """Year 1's pulses of entry, the median exit of those animals, and both years' final stocks.

    The exit counts from the second 1 January.

    >>> from calanus.models.lipid_dormancy import run
    >>> outline(run(time_step_minutes=20))["exit"]
    81.0
    """
    pulses = entry_pulses(year_of(column, 0)).day
    woken = day_of_share(column.leaving_dormancy[FIRST_WINTER], 0.5) - DAYS_PER_YEAR
    return {
        **dict(zip(["first_entry", "second_entry", "third_entry"], pulses, strict=True)),
        "exit": float(woken) if pulses.notna().any() else np.nan,
        "first_stock": column.winter_stock.values[0],
        "second_stock": column.winter_stock.values[1],
    }


def days_dormant(lipid_share: Values, p: Parameters) -> Values:
    """The days until half of a cohort wakes, at 5 °C (Eqs 7 and 16.3); NaN if over two years.

    >>> days_dormant(np.array([0.5, 0.6]), Parameters()).round()
    array([ 82., 182.])
    """
    step = 0.25
    days, share = np.arange(0, 2 * DAYS_PER_YEAR, step), np.asarray(lipid_share)[..., None]
    store = np.maximum(0, share / (1 - share) - rates.lipid_burning(5.0, p) * days)
    woken = step * rates.waking(store / (1 + store), p).cumsum(axis=-1) >= np.log(2)
    return np.where(woken.any(axis=-1), days[woken.argmax(axis=-1)], np.nan)[()]


def waking_alone(column: xr.Dataset, p: Parameters) -> pd.DataFrame:
    """Each day's entrants of the first year, and their median exit if they kept their own lipid.

    Their lipid comes from the budget of the dormant stage. ``survivors`` are those left to wake.

    >>> from calanus.models.lipid_dormancy import run
    >>> entrants = waking_alone(run(years=1, time_step_minutes=20), Parameters())
    >>> round(float(entrants.lipid_share.median()), 1)
    0.6
    """
    year = year_of(column, 0)
    dormant, entering = year.sel(stage="C5d"), year.entering_dormancy.values[:-1]
    carbon, lipid = (
        np.diff(x) + p.dormant_mortality * (x[1:] + x[:-1]) / 2 + year.carbon_burnt.values[:-1]
        for x in (dormant.carbon.values, dormant.lipid.values)
    )
    # The budget holds only on days when none leave, and is exact enough only when many enter.
    clear = year.leaving_dormancy.values[:-1] < 1e-3 * entering
    clear &= entering > max(1e-3 * entering.max(), NEGLIGIBLE * EXTINCT)
    day, share = year.time.values[:-1][clear], lipid[clear] / carbon[clear]
    length = days_dormant(share, p)
    return pd.DataFrame({
        "entry": day,
        "lipid_share": share,
        "exit": day + length,
        "survivors": entering[clear] * np.exp(-p.dormant_mortality * length),
    })  # fmt: skip
