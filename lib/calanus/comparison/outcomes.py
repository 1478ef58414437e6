"""What is asked of every model, and how it is measured from a year of the model's population."""

from typing import Any, NamedTuple

import numpy as np
from scipy.ndimage import convolve1d, uniform_filter1d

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
PAUSE = 0.1  # of the mean rate: spawning with no month below this has no season, and no start

MODEL, DAILY = ("model",), ("model", "day")

#: The common outcomes.
OUTCOMES = {
    "persists": Output("whether the annual multiplier is at least 1", "1", MODEL),
    "annual_multiplier": Output(
        "the factor by which an uncrowded population grows in a year", "1", MODEL),
    "spawning_day": Output(
        f"the day by which {SPAWNING_SHARE:.0%} of the season's eggs are laid", "d", MODEL),
    "entry_day": Output(
        f"the day by which {ENTRY_SHARE:.0%} of the net descent has happened", "d", MODEL),
    "exit_day": Output(
        f"the day by which {EXIT_SHARE:.0%} of the net waking has happened", "d", MODEL),
    "generations": Output("the generations, from egg to egg, in a year", "yr⁻¹", MODEL),
    "winter_eggs": Output(
        f"the share of eggs laid within {WINTER} days of the shortest day", "1", MODEL),
}  # fmt: skip
DATES = ("spawning_day", "entry_day", "exit_day")

SEASONS = (
    "Each season is counted from its own quietest time, not from 1 January, so the rules serve in "
    "both hemispheres. A population's growth or decline over the year is taken out first. "
    f"Spawning is “all year” if no month falls below {PAUSE:.0%} of the mean rate, or if Coltrane "
    "fits in more than two generations without sleeping. "
    f"Dormancy has no dates if under {LEAST_DORMANT:.0%} of the animals are ever dormant."
)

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
    unbroken: bool = False  # a single lineage that breeds round the year, whatever its eggs suggest
    chaotic: bool = False  # so that rounding decides its dates


def measure(year: Year, latitude: float) -> dict[str, Any]:
    """The `OUTCOMES` and `SERIES` of one model's year."""
    eggs = year.egg_production
    share = _ratio(year.dormant, year.dormant + year.active)
    descent = (year.entering_dormancy - year.leaving_dormancy) * (share >= LEAST_DORMANT).any()
    winter = abs(days_between(shortest_day(latitude), DAYS)) <= WINTER
    seasonal = _pauses(eggs) and not year.unbroken
    return {
        "persists": year.annual_multiplier >= 1,
        "annual_multiplier": year.annual_multiplier,
        "spawning_day": season_day(eggs, SPAWNING_SHARE) if seasonal else np.nan,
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


def _pauses(flow: np.ndarray) -> bool:
    by_month = uniform_filter1d(flow, 30, mode="wrap")
    return bool(by_month.min() < PAUSE * flow.mean())


def days_between(first: Any, second: Any) -> Any:
    """How much later in the year `second` is than `first`, the shorter way round."""
    return (second - first + DAYS_PER_YEAR / 2) % DAYS_PER_YEAR - DAYS_PER_YEAR / 2


def spread(days: np.ndarray) -> float:
    """The shortest stretch of the year, in days, that holds all the dates that are not NaN."""
    known = np.sort(days[np.isfinite(days)])
    return DAYS_PER_YEAR - np.diff(known, append=known[0] + DAYS_PER_YEAR).max()


def shortest_day(latitude: float) -> int:
    """The winter solstice, in days since the start of 1 January."""
    return (SHORTEST_DAY + (latitude < 0) * (DAYS_PER_YEAR // 2)) % DAYS_PER_YEAR


def _ratio(part: Any, whole: Any) -> np.ndarray:
    return part / np.where(whole > 0, whole, np.nan)
