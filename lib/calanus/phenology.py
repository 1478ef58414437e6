"""Dates of dormancy from counts of stages, and the peaks of a seasonal series.

The dates use the two criteria of Maps et al. (2010), who follow Johnson et al. (2008). The
population is all copepodites and adults (C1 to C6). Each criterion takes one year of samples, or
many years pooled by day, and works on a model's numbers too.
"""

import numpy as np
from numpy.typing import ArrayLike

from calanus.biology import DAYS_PER_YEAR
from calanus.errors import CalanusError

ADULT_SHARE_AT_EMERGENCE = 0.1


def dormancy_onset_day(
    day: ArrayLike,
    c5: ArrayLike,
    population: ArrayLike,
    *,
    year_start: float = 0,
    interpolate: bool = False,
) -> float:
    """The first day on which the share of C5 rises to half its yearly maximum; NaN if none.

    A share that is high from the first sample is last winter's stock, and has not risen.

    Parameters
    ----------
    day : array
        Day of the year of each sample, in any order. Samples of one day are added together.
    c5, population : array
        Numbers of C5, and of C1 to C6. Empty samples and those with a NaN are left out.
    year_start : float
        The day from which to search: midwinter, so about 182 in the southern hemisphere.
    interpolate : bool
        Give the day between two samples on which the share crosses, not the later sample's day.

    Examples
    --------
    >>> dormancy_onset_day([100, 150, 200], c5=[1, 3, 9], population=[10, 10, 10])
    200.0
    """
    days, share = _shares(day, c5, population, year_start)
    level = share.max(initial=0) / 2
    rises = np.flatnonzero((share[:-1] < level) & (share[1:] >= level)) + 1
    return _first(rises, days, share, level, interpolate)


onset_day = dormancy_onset_day  # its name in version 1.0.0


def emergence_day(
    day: ArrayLike,
    adults: ArrayLike,
    population: ArrayLike,
    *,
    year_start: float = 0,
    interpolate: bool = False,
) -> float:
    """The first day on which adults of both sexes exceed 10 % of the population; NaN if none.

    The arguments are as in `dormancy_onset_day`. If this is the year's first sample, emergence
    may have begun earlier.

    >>> emergence_day([20, 50, 80], adults=[0, 3, 6], population=[10, 10, 10])
    50.0
    """
    days, share = _shares(day, adults, population, year_start)
    above = np.flatnonzero(share > ADULT_SHARE_AT_EMERGENCE)
    return _first(above, days, share, ADULT_SHARE_AT_EMERGENCE, interpolate)


def clear_peaks(series: np.ndarray, prominence: float, distance: int = 1) -> dict[int, float]:
    """The index and the prominence of each peak that stands out by at least `prominence`.

    These are the peaks of `scipy.signal.find_peaks`, which takes a second to import.

    >>> clear_peaks(np.array([0, 5, 4, 4.5, 0, 3, 0]), prominence=1)
    {1: 5.0, 5: 3.0}
    """
    changes = np.flatnonzero(np.diff(series))
    rises = np.diff(series)[changes] > 0
    tops = (changes[:-1] + 1 + changes[1:])[rises[:-1] & ~rises[1:]] // 2
    tops = tops[series[tops] >= series.min() + prominence]
    apart: list[int] = []
    for top in tops[np.argsort(-series[tops])].tolist():
        if all(abs(top - higher) >= distance for higher in apart):
            apart.append(top)

    def fall(side: np.ndarray) -> float:
        """How far the series drops from its first value before it next exceeds that value."""
        return float(side[0] - side[: np.argmax(side > side[0]) or None].min())

    heights = {top: min(fall(series[top:]), fall(series[top::-1])) for top in sorted(apart)}
    return {top: height for top, height in heights.items() if height >= prominence}


def _shares(
    day: ArrayLike, part: ArrayLike, population: ArrayLike, year_start: float
) -> tuple[np.ndarray, np.ndarray]:
    """The sampling days in order from `year_start`, and the part's share on each."""
    try:
        samples = np.array([day, part, population], dtype=float)
    except (TypeError, ValueError):
        samples = np.empty(0)
    if samples.ndim != 2:
        raise CalanusError("Days and counts must be lists of numbers, all of one length.")
    days, parts, totals = samples[:, np.isfinite(samples).all(axis=0)]
    if (parts < 0).any() or (parts > totals * (1 + 1e-9)).any():
        raise CalanusError("A stage's count must be from 0 to that of the whole population.")
    unwrapped = year_start + (days - year_start) % DAYS_PER_YEAR
    ordered, which = np.unique(unwrapped[totals > 0], return_inverse=True)
    return ordered, np.bincount(which, parts[totals > 0]) / np.bincount(which, totals[totals > 0])


def _first(
    found: np.ndarray, days: np.ndarray, share: np.ndarray, level: float, interpolate: bool
) -> float:
    if not found.size:
        return np.nan
    pair = slice(max(found[0] - 1, 0), found[0] + 1)
    day = np.interp(level, share[pair], days[pair]) if interpolate else days[found[0]]
    return float(day % DAYS_PER_YEAR)
