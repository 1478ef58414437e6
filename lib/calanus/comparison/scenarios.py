"""Change a station's water, and see whether the models respond alike."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import ArrayLike

from calanus.biology import DAYS_PER_YEAR
from calanus.comparison.outcomes import DATES, DAYS, days_between
from calanus.comparison.running import compare
from calanus.forcing import Forcing

#: A response smaller than this counts as none.
LEAST_CHANGE = {"annual_multiplier": 0.1, **dict.fromkeys(DATES, 7), "generations": 0.2}


def altered(forcing: Forcing, warming: float = 0, bloom_delay: float = 0) -> Forcing:
    """The water, warmer by so many °C at all depths, with its chlorophyll so many days later."""
    # Both the old and the moved days are kept, so that no peak is cut.
    day = np.union1d(forcing.day, (forcing.day + bloom_delay) % DAYS_PER_YEAR)
    profiles = None
    if forcing.profiles is not None:
        depth = forcing.profiles.depth
        profiles = replace(
            forcing.profiles_at(day - bloom_delay, depth),
            temperature=forcing.profiles_at(day, depth).temperature + warming,
        )
    return replace(
        forcing,
        day=day,
        temperature=forcing.temperature_at(day) + warming,
        deep_temperature=forcing.deep_temperature_at(day) + warming,
        chlorophyll=forcing.chlorophyll_at(day - bloom_delay),
        profiles=profiles,
    )


def with_food_of(forcing: Forcing, other: Forcing, depth: ArrayLike) -> Forcing:
    """One water's temperature with another's chlorophyll, as profiles on the given depths."""
    own, borrowed = forcing.profiles_at(DAYS, depth), other.profiles_at(DAYS, depth)
    return replace(
        forcing,
        day=DAYS,
        temperature=forcing.temperature_at(DAYS),
        deep_temperature=forcing.deep_temperature_at(DAYS),
        chlorophyll=other.chlorophyll_at(DAYS),
        profiles=replace(own, chlorophyll=borrowed.chlorophyll),
    )


def scenarios(
    forcing: Forcing, warmings: Sequence[float], delays: Sequence[float], **options: Any
) -> xr.Dataset:
    """`compare`, with its options, at each pair of a warming and a delay of the bloom."""
    rows = [
        xr.concat(
            [compare(altered(forcing, warming, delay), **options) for delay in delays],
            pd.Index(delays, name="bloom_delay"),
        )
        for warming in warmings
    ]
    return xr.concat(rows, pd.Index(warmings, name="warming"))


def responses(before: xr.Dataset, after: xr.Dataset) -> xr.Dataset:
    """The change in each outcome: in days for a date, and in powers of ten for the multiplier."""
    multipliers = (
        runs.annual_multiplier.where(runs.annual_multiplier > 0) for runs in (before, after)
    )
    old, new = map(np.log10, multipliers)
    changes = {name: days_between(before[name], after[name]) for name in DATES}
    generations = after.generations - before.generations
    return xr.Dataset({"annual_multiplier": new - old, **changes, "generations": generations})


def agreement(changes: xr.DataArray) -> str:
    """Whether the models' `responses` in one outcome point the same way."""
    known = changes.dropna("model").values
    ways = set(np.sign(known) * (abs(known) >= LEAST_CHANGE[str(changes.name)]))
    if len(known) < 2:
        return "too few"
    if len(ways) == 1:
        return "agree"
    return "conflict" if {-1, 1} <= ways else "partly"
