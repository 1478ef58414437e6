"""Three additions of ours to the models. Each is off unless it is asked for."""

from numbers import Real
from typing import Any

import numpy as np

from calanus.biology import DAYS_PER_YEAR
from calanus.comparison.outcomes import days_between, shortest_day
from calanus.comparison.running import latitude_of
from calanus.errors import CalanusError
from calanus.forcing import Forcing

C4, C5, DORMANT_C5 = 3, 4, 6  # columns of a census
SUMMER = np.arange(162, 284)  # days after the shortest: June to September in the north


def check(dormant_c4: float, timing_spread: float) -> None:
    """Refuse values that mean nothing."""
    _check_range("dormant_c4", dormant_c4, 1)
    _check_range("timing_spread", timing_spread, DAYS_PER_YEAR)


def _check_range(name: str, value: Any, most: float) -> None:
    if not (isinstance(value, Real) and 0 <= float(value) <= most):
        raise CalanusError(f"{name} must be a number from 0 to {most:g}, not {value!r}.")


def relative_threshold(ratio: float, forcing: Forcing, p: Any) -> float:
    """The cue model's critical food in mg C m⁻³, as a multiple of the water's own summer food."""
    _check_range("relative_food", ratio, 10)
    summer = forcing.chlorophyll_at(shortest_day(latitude_of(forcing)) + SUMMER).mean()
    return ratio * p.carbon_per_chlorophyll * summer


def as_counted(
    numbers: np.ndarray, days: np.ndarray, dormant_c4: float, timing_spread: float
) -> np.ndarray:
    """The numbers of C1 to C6, from a census whose last two axes are `days` and its columns.

    Some C5 in diapause are counted as C4. The population is then mixed from copies of itself whose
    calendars are shifted by a normal distribution. Neither change feeds back on the model.

    >>> as_counted(np.array([[0, 0, 0, 0, 10.0, 1, 8]]), np.array([0]), 0.25, 0)
    array([[0., 0., 0., 2., 8., 1.]])
    """
    counted = numbers[..., :DORMANT_C5].copy()
    moved = dormant_c4 * numbers[..., DORMANT_C5]
    counted[..., C4] += moved
    counted[..., C5] -= moved
    if not timing_spread:
        return counted
    apart = days_between(days[..., :, None], days[..., None, :])
    weights = np.exp(-0.5 * (apart / timing_spread) ** 2)
    return (weights / weights.sum(axis=-1, keepdims=True)).astype(counted.dtype) @ counted
