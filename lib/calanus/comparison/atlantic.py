"""The North Atlantic in boxes, each run as a sea of its own (data/one_ocean/README.md)."""

from functools import cache
from typing import Any

import pandas as pd
import xarray as xr

from calanus.biology import MID_MONTH
from calanus.comparison.census import census, parameters_for
from calanus.comparison.outcomes import OUTCOMES
from calanus.comparison.rivals import RIVALS
from calanus.comparison.running import outcomes_of
from calanus.comparison.stations import FOLDER
from calanus.errors import CalanusError
from calanus.forcing import Forcing

BOX_HEIGHT, BOX_WIDTH = 3, 6  # degrees


@cache
def boxes(winter_chlorophyll: float) -> dict[tuple[float, float], Forcing]:
    """The water of each box, by its centre. Months too dark to measure get the given mg m⁻³."""
    table = pd.read_csv(FOLDER / "boxes.csv", index_col=["latitude", "longitude"])
    table = table.drop(columns="month").fillna({"chlorophyll": winter_chlorophyll})
    return {
        centre: Forcing(day=MID_MONTH, **months, latitude=centre[0])
        for centre, months in table.groupby(level=[0, 1])
    }


def persistence(model: str, winter_chlorophyll: float, **settings: Any) -> xr.DataArray:
    """1 where a model's population persists and 0 where it does not; NaN where no box is."""
    lasts = {
        centre: census(model, parameters_for(model, forcing, settings), forcing).persists
        for centre, forcing in boxes(winter_chlorophyll).items()
    }
    return pd.Series(lasts, dtype=float).rename_axis(["latitude", "longitude"]).to_xarray()


def outcomes_by_box(model: str, winter_chlorophyll: float, **settings: Any) -> xr.Dataset:
    """One model's outcomes, and whether it was `warned`, on the grid; NaN where no box is."""
    rival, rows = RIVALS[model], {}
    p = rival.parameters.changed(**settings)
    for centre, forcing in boxes(winter_chlorophyll).items():
        found = outcomes_of(rival, p, forcing)
        if found["error"]:
            raise CalanusError(f"{model} failed in the box at {centre}: {found['error']}")
        rows[centre] = {name: found[name] for name in OUTCOMES} | {"warned": found["warning"] != ""}
    table = pd.DataFrame.from_dict(rows, orient="index", dtype=float)
    return table.rename_axis(["latitude", "longitude"]).to_xarray()
