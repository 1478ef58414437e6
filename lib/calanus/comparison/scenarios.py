"""Warm a station's water and move its blooms."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd
import xarray as xr

from calanus.comparison.outcomes import DAYS
from calanus.comparison.running import compare
from calanus.forcing import Forcing


def altered(forcing: Forcing, warming: float = 0, bloom_delay: float = 0) -> Forcing:
    """The water, warmer by so many °C at all depths, with all its chlorophyll so many days later."""
    profiles = None
    if forcing.profiles is not None:
        now, earlier = (
            forcing.profiles_at(day, forcing.profiles.depth) for day in (DAYS, DAYS - bloom_delay)
        )
        profiles = replace(earlier, temperature=now.temperature + warming)
    return replace(
        forcing,
        day=DAYS,
        temperature=forcing.temperature_at(DAYS) + warming,
        deep_temperature=forcing.deep_temperature_at(DAYS) + warming,
        chlorophyll=forcing.chlorophyll_at(DAYS - bloom_delay),
        profiles=profiles,
    )


def scenarios(forcing: Forcing, warmings: Sequence[float], delays: Sequence[float]) -> xr.Dataset:
    """`compare` at each pair of a warming and a delay of the bloom."""
    rows = [
        xr.concat(
            [compare(altered(forcing, warming, delay)) for delay in delays],
            pd.Index(delays, name="bloom_delay"),
        )
        for warming in warmings
    ]
    return xr.concat(rows, pd.Index(warmings, name="warming"))


def verdict(changes: xr.DataArray, least: float) -> str:
    """Whether the models' changes point the same way. One smaller than `least` counts as none."""
    known = changes.dropna("model").values
    ways = set(np.sign(known) * (abs(known) >= least))
    if len(known) < 2:
        return "too few"
    if len(ways) == 1:
        return "agree"
    return "conflict" if {-1, 1} <= ways else "partly"
