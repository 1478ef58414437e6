"""Whether a population lasts. `peaks` holds each year's greatest density along its first axis.

The paper asks only that the last year still has animals. A population that loses nine tenths of
its numbers every year can pass that test, so we also ask that it is not dying out.
"""

import numpy as np

from calanus.biology import Values
from calanus.models.diapause_cues.population import UNCROWDED

EXTINCT = 1.0  # m⁻²: the last year's greatest density must reach this
STEADY = 0.99  # a lower annual growth is a fall
ALIKE = 0.1  # of the greatest density: two years that never differ by more are alike


def annual_growth(peaks: np.ndarray) -> Values:
    """The yearly factor from the first half of a run to the second; of five years, the last four.

    The greatest year of each half is used, because some populations breed only every second year.

    >>> float(annual_growth(np.array([5.0, 1, 900, 1, 9])))
    0.1
    """
    half = len(peaks) // 2
    before, after = peaks[-2 * half : -half].max(axis=0), peaks[-half:].max(axis=0)
    return (after / np.maximum(before, np.finfo(float).tiny)) ** (1 / half)


def is_falling(peaks: np.ndarray) -> Values:
    """Whether a population that is not yet extinct is getting smaller."""
    return (peaks[-1] >= EXTINCT) & (annual_growth(peaks) < STEADY)


def is_dying(peaks: np.ndarray, uncrowded: np.ndarray) -> Values:
    """Whether it is falling, and would fall without crowding too.

    A population that only overshot, or that alternates from year to year, grows when it is
    uncrowded.
    """
    has_filled_the_sea = uncrowded[-1] * UNCROWDED > 1
    return is_falling(peaks) & (annual_growth(uncrowded) < 1) & ~has_filled_the_sea


def repeats(abundance: np.ndarray, steps_per_year: int) -> bool:
    """Whether the last year of a series is like the year before, as far as that was run."""
    later, earlier = abundance[steps_per_year:], abundance[:-steps_per_year]
    difference = np.abs(later - earlier)[-steps_per_year:]
    return bool(difference.max() <= ALIKE * abundance[-steps_per_year:].max())
