"""Read the start of spawning and the number of generations from a year of eggs.

The paper reads both from its figures by eye, so these rules are ours. The year is a circle: neither
depends on where 1 January falls.
"""

from typing import NamedTuple

import numpy as np

LEAST_EGGS = 0.001  # of the year's most animals: a year that never has more eggs has no season
QUIET = 0.01  # of the year's most eggs: with fewer, spawning has stopped
PROMINENCE = 0.05  # of the year's most eggs: a lesser peak is no generation
SEPARATION = 20  # days: the shortest pause in spawning, and the least time between generations


class Season(NamedTuple):
    """`spawning` is ``seasonal``, ``all year`` or ``none``. Only a season has an onset."""

    spawning: str
    spawning_onset_day: float
    generations_per_year: float


NO_SEASON = Season("none", np.nan, np.nan)


def season(eggs: np.ndarray, generation_days: np.ndarray, steps_per_day: int) -> Season:
    """The season starts after the longest pause, and has a generation for each peak of eggs.

    Where spawning never pauses, generations overlap and peaks mean little. The count is then how
    many times the year holds `generation_days`, the time from egg to adult without diapause.
    """
    spawning = np.flatnonzero(eggs > QUIET * eggs.max())
    pauses = np.diff(spawning, prepend=spawning[-1] - len(eggs))
    if pauses.max() < SEPARATION * steps_per_day:
        return Season("all year", np.nan, np.sum(1 / generation_days) / steps_per_day)
    onset = spawning[pauses.argmax()]
    from_the_pause = np.pad(np.roll(eggs, -onset), 1)
    peaks = clear_peaks(from_the_pause, PROMINENCE * eggs.max(), SEPARATION * steps_per_day)
    return Season("seasonal", onset / steps_per_day, float(len(peaks)))


def clear_peaks(series: np.ndarray, prominence: float, distance: int) -> list[int]:
    """The peaks that `scipy.signal.find_peaks` would find, without the second it takes to import.

    >>> clear_peaks(np.array([0, 5, 4, 4.5, 0, 3, 0]), prominence=1, distance=1)
    [1, 5]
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
        return side[0] - side[: np.argmax(side > side[0]) or None].min()

    return sorted(t for t in apart if min(fall(series[t:]), fall(series[t::-1])) >= prominence)
