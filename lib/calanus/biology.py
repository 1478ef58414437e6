"""Biology and astronomy that more than one model uses."""

from typing import Any, TypeAlias

import numpy as np

from calanus.compiling import equation

Values: TypeAlias = Any  # a number, or a NumPy array of numbers

DAYS_PER_YEAR = 365
DAYS_PER_MONTH = np.array([31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
MID_MONTH = np.cumsum(DAYS_PER_MONTH) - DAYS_PER_MONTH / 2  # days since the start of 1 January

STAGES = ("egg", "N1", "N2", "N3", "N4", "N5", "N6", "C1", "C2", "C3", "C4", "C5", "C6")

# Bělehrádek constants from spawning to the start of each stage of C. finmarchicus
# (Campbell et al. 2001).
BELEHRADEK_TO_STAGE = np.array(
    [0.0, 595, 983, 1564, 2951, 3710, 4426, 5267, 6233, 7370, 8798, 10964, 15047]
)


@equation
def belehradek_days(constant: Values, temperature: Values) -> Values:
    """Days of development at a temperature in °C, by the fit of Campbell et al. (2001).

    >>> print(f"{belehradek_days(BELEHRADEK_TO_STAGE[-1], 8):.0f}")  # from egg to adult
    45
    """
    return constant * (temperature + 9.11) ** -2.05


def solar_declination(day: Values) -> Values:
    """Degrees north of the sun, `day` days after the start of 1 January.

    >>> print(f"{solar_declination(171):.1f}")
    23.4
    """
    return 23.45 * np.sin(2 * np.pi * (285 + day) / DAYS_PER_YEAR)


def daylength(day: Values, latitude: float) -> Values:
    """Hours from sunrise to sunset: 0 in polar night and 24 under the midnight sun.

    >>> daylength(np.array([171, 354]), 60).round(1)
    array([18.5,  5.5])
    """
    tilt = np.tan(np.radians(latitude)) * np.tan(np.radians(solar_declination(day)))
    return 24 / np.pi * np.arccos(np.clip(-tilt, -1, 1))
