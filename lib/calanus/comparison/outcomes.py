"""What is asked of every model, and how it is measured from a year of the model's population."""

from typing import Any, NamedTuple

import numpy as np
from scipy.ndimage import convolve1d
from scipy.signal import find_peaks

from calanus.biology import DAYS_PER_YEAR
from calanus.models.face import Output

DAYS = np.arange(DAYS_PER_YEAR)

# The share of a season's flow that marks its date. The last two suit the field criteria in
# `calanus.phenology`: half the final share of C5, and a tenth of the population adult.
SPAWNING_SHARE, ENTRY_SHARE, EXIT_SHARE = 0.05, 0.5, 0.1
LEAST_DORMANT = 0.01  # of the population: if fewer ever sleep, dormancy has no dates
LULL = 20.0  # days: the scale over which the quietest time of year is judged
WINTER = 45  # days either side of the shortest
SHORTEST_DAY = 354  # in the north
PULSE, PULSE_GAP = 0.05, 20  # a generation's least prominence, over the peak; and days to the next

MODEL, DAILY = ("model",), ("model", "day")

#: The common outcomes. A season is counted from its own quietest time, not from 1 January.
OUTCOMES = {
    "persists": Output("whether the annual multiplier is at least 1", "1", MODEL),
    "annual_multiplier": Output("the factor by which the population grows in a year", "1", MODEL),
    "spawning_day": Output(
        f"the day by which {SPAWNING_SHARE:.0%} of the season's eggs are laid", "d", MODEL),
    "entry_day": Output(
        f"the day by which {ENTRY_SHARE:.0%} of the net flow into dormancy has passed", "d", MODEL),
    "exit_day": Output(
        f"the day by which {EXIT_SHARE:.0%} of the net flow out of dormancy has passed", "d", MODEL),
    "generations": Output("the generations, from egg to egg, in a year", "yr⁻¹", MODEL),
    "winter_eggs": Output(
        f"the share of eggs laid within {WINTER} days of the shortest day", "1", MODEL),
}  # fmt: skip
DATES = ("spawning_day", "entry_day", "exit_day")

SERIES = {
    "egg_production": Output("eggs laid, over the most in a day", "1", DAILY),
    "dormant_share": Output("share of all animals, eggs included, that are dormant", "1", DAILY),
}


class Year(NamedTuple):
    """What a model tells of its population. Each array has a value for every day from 1 January."""

    annual_multiplier: float
    generations: float
    egg_production: np.ndarray
    active: np.ndarray
    dormant: np.ndarray
    entering_dormancy: np.ndarray
    leaving_dormancy: np.ndarray


def measure(year: Year, latitude: float) -> dict[str, Any]:
    """The `OUTCOMES` and `SERIES` of one model's year."""
    eggs = year.egg_production
    share = _ratio(year.dormant, year.dormant + year.active)
    descent = (year.entering_dormancy - year.leaving_dormancy) * (share >= LEAST_DORMANT).any()
    winter = abs(days_between(shortest_day(latitude), DAYS)) <= WINTER
    return {
        "persists": year.annual_multiplier >= 1,
        "annual_multiplier": year.annual_multiplier,
        "spawning_day": season_day(eggs, SPAWNING_SHARE),
        "entry_day": season_day(np.maximum(descent, 0), ENTRY_SHARE),
        "exit_day": season_day(np.maximum(-descent, 0), EXIT_SHARE),
        "generations": year.generations if eggs.any() else np.nan,
        "winter_eggs": float(_ratio(eggs[winter].sum(), eggs.sum())),
        "egg_production": _ratio(eggs, eggs.max()),
        "dormant_share": share,
    }


def season_day(flow: np.ndarray, share: float) -> float:
    """The day by which a share of a daily flow has passed, from its quietest time; NaN if none."""
    if not flow.any():
        return np.nan
    nearness = np.exp(-abs(DAYS - DAYS_PER_YEAR // 2) / LULL)
    quietest = convolve1d(flow / flow.max(), nearness, mode="wrap").argmin()
    passed = np.cumsum(np.roll(flow, -quietest))
    return float((quietest + np.searchsorted(passed, share * passed[-1])) % DAYS_PER_YEAR)


def pulses(flow: np.ndarray) -> float:
    """How many distinct peaks a daily flow has, round the year."""
    from_the_lowest = np.pad(np.roll(flow, -flow.argmin()), (0, 1), mode="wrap")
    peaks, _ = find_peaks(from_the_lowest, prominence=PULSE * flow.max(), distance=PULSE_GAP)
    return float(len(peaks))


def days_between(first: Any, second: Any) -> Any:
    """How much later in the year `second` is than `first`, the shorter way round."""
    return (second - first + DAYS_PER_YEAR / 2) % DAYS_PER_YEAR - DAYS_PER_YEAR / 2


def shortest_day(latitude: float) -> int:
    """The winter solstice, in days since the start of 1 January."""
    return (SHORTEST_DAY + (latitude < 0) * (DAYS_PER_YEAR // 2)) % DAYS_PER_YEAR


def _ratio(part: Any, whole: Any) -> np.ndarray:
    return part / np.where(whole > 0, whole, np.nan)
