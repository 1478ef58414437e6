"""Read the start of spawning and the number of generations from a year of eggs.

The paper reads both from its figures by eye, so these rules are ours. The year is a circle: neither
depends on where 1 January falls.
"""

from typing import NamedTuple

import numpy as np

from calanus.phenology import clear_peaks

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
