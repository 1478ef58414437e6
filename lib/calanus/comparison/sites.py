"""The six stations of the contest, and the designs run there (data/one_ocean/README.md)."""

import io
import lzma
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from calanus.biology import MID_MONTH
from calanus.comparison import designs
from calanus.comparison.stations import FOLDER, STAGES
from calanus.errors import unknown
from calanus.forcing import Forcing

DESIGNS = FOLDER / "designs"
SHELF, GULF = "Atlantic shelf", "St Lawrence"
STEPS_PER_DOUBLING = 8  # of a month's stored total; its stages are stored in whole per cent


class Site(NamedTuple):
    title: str
    region: str
    latitude: float
    longitude: float


SITES = {
    "halifax": Site("Halifax-2", SHELF, 44.27, -63.32),
    "wilkinson": Site("Wilkinson Basin", SHELF, 42.86, -69.86),
    "anticosti": Site("Anticosti Gyre", GULF, 49.72, -66.25),
    "gaspe": Site("Gaspé Current", GULF, 49.24, -66.20),
    "rimouski": Site("Rimouski", GULF, 48.67, -68.58),
    "shediac": Site("Shediac Valley", GULF, 47.78, -64.03),
}


@cache
def water(station: str) -> Forcing:
    """A station's monthly means of temperature and chlorophyll."""
    if station not in SITES:
        raise unknown("station", station, SITES)
    months = pd.read_csv(FOLDER / "contest_water.csv", index_col="station").loc[station]
    return Forcing(**months, latitude=SITES[station].latitude, name=SITES[station].title)


def waters() -> dict[str, Forcing]:
    """Every station's water, by name."""
    return {station: water(station) for station in SITES}


def counts(years: str = "all") -> xr.DataArray:
    """The stages' shares of each month's mean counts, in ``all``, ``odd`` or ``even`` years.

    A month with fewer than two hauls is NaN. The coordinates give the `hauls` and their mean `day`.
    """
    table = pd.read_csv(FOLDER / "contest_counts.csv", index_col=["years", "station", "month"])
    months = table.loc[years].to_xarray().reindex(station=list(SITES), month=range(1, 13))
    numbers = months[STAGES].to_dataarray("stage").transpose(..., "stage")
    return (numbers / numbers.sum("stage", skipna=False)).assign_coords(
        hauls=months.n.fillna(0).astype(int),
        day=months.day.fillna(xr.DataArray(MID_MONTH, dims="month")),
        region=("station", [site.region for site in SITES.values()]),
    )


def stored(name: str) -> xr.Dataset:
    """A design that ``data/one_ocean/designs.py`` ran at the six stations."""
    if name not in designs.ALL_CONTENDERS:
        raise unknown("contender", name, designs.ALL_CONTENDERS)
    runs, ranges = _load(DESIGNS / f"{name}.xz"), designs.ranges_for(name, waters())
    return designs.with_sets(runs, name, ranges, designs.sobol_sets(ranges, runs.sizes["set"]))


def stored_published(name: str) -> xr.Dataset:
    """The same for one set, the paper's values."""
    return _load(DESIGNS / f"{name}_published.xz")


def save(runs: xr.Dataset, path: Path) -> None:
    """Store runs in little room. A design keeps no numbers of the populations that die out."""
    kept = runs.persists | ("value" not in runs)
    numbers = runs.numbers.where(kept, 0).values
    total = np.maximum(numbers[..., : len(STAGES)].sum(axis=-1, keepdims=True), 1e-30)
    halvings = STEPS_PER_DOUBLING * np.log2(total.max(axis=-2, keepdims=True) / total)
    persists = np.broadcast_to(runs.persists.values[..., None, None], total.shape)
    codes = np.concatenate([100 * numbers / total, np.minimum(halvings, 255), persists], axis=-1)
    np.save(plain := io.BytesIO(), codes.round().astype(np.uint8).swapaxes(-1, -2).copy())
    path.write_bytes(lzma.compress(plain.getvalue()))


def _load(path: Path) -> xr.Dataset:
    codes = np.load(io.BytesIO(lzma.decompress(path.read_bytes()))).swapaxes(-1, -2)
    per_cent, halvings = codes[..., :-2].astype(np.float32), codes[..., -2:-1].astype(np.float32)
    numbers = per_cent / 100 * 2 ** (-halvings / STEPS_PER_DOUBLING)
    return designs.as_runs(numbers, codes[..., 0, -1] > 0, list(SITES), counts().day.values)
