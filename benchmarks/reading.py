"""Reading a station's file at two sizes, to show that time and memory grow linearly."""

import tempfile
import tracemalloc
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.timing import Timing, seconds
from calanus.forcing import read_forcing


def write_casts(path: Path, rows: int) -> None:
    """Made-up samples, a quarter of an hour apart."""
    time, chance = pd.date_range("1990", periods=rows, freq="15min"), np.random.default_rng(0)
    season = np.sin(2 * np.pi * time.dayofyear.to_numpy() / 365)
    columns = {
        "date": time,
        "depth": chance.integers(0, 100, rows),
        "temperature": chance.normal(8 - 4 * season, 0.5),
        "chlorophyll": chance.lognormal(season, 0.5),
    }
    pd.DataFrame(columns).to_csv(path, index=False, float_format="%.3f")


def measure() -> list[Timing]:
    timings = []
    for rows in 285_000, 2_850_000:
        with tempfile.TemporaryDirectory() as folder:
            write_casts(path := Path(folder) / "casts.csv", rows)
            ours = seconds(partial(read_forcing, path), 2)
            plain = seconds(partial(pd.read_csv, path), 2)
            tracemalloc.start()
            read_forcing(path)
            _, peak = tracemalloc.get_traced_memory()
            tracemalloc.stop()
            work = f"{path.stat().st_size / 1e6:.0f} MB of CSV, in {peak / 1e6:.0f} MB of memory"
        timings.append(Timing(work, ours, 3 * plain, plain, "pandas.read_csv, with its defaults"))
    return timings
