"""The North Atlantic in boxes, each run as a sea of its own (data/one_ocean/README.md)."""

from typing import Any

import pandas as pd
import xarray as xr

from calanus.biology import MID_MONTH
from calanus.comparison.outcomes import OUTCOMES
from calanus.comparison.running import compare
from calanus.comparison.stations import FOLDER
from calanus.errors import CalanusError
from calanus.forcing import Forcing

BOX_HEIGHT, BOX_WIDTH = 3, 6  # degrees


def boxes(winter_chlorophyll: float) -> dict[tuple[float, float], Forcing]:
    """The water of each box, by its centre. Months too dark to measure get the given mg m⁻³."""
    table = pd.read_csv(FOLDER / "boxes.csv", index_col=["latitude", "longitude"])
    table = table.drop(columns="month").fillna({"chlorophyll": winter_chlorophyll})
    return {
        centre: Forcing(day=MID_MONTH, **months, latitude=centre[0])
        for centre, months in table.groupby(level=[0, 1])
    }


def outcomes_by_box(model: str, winter_chlorophyll: float, **settings: Any) -> xr.Dataset:
    """One model's outcomes, and whether it was `warned`, on the grid; NaN where no box is."""
    rows = {}
    for centre, forcing in boxes(winter_chlorophyll).items():
        compared = compare(forcing, models=[model], settings={model: settings})
        if error := compared.error.item():
            raise CalanusError(f"{model} failed in the box at {centre}: {error}")
        rows[centre] = {name: compared[name].item() for name in OUTCOMES}
        rows[centre]["warned"] = bool(compared.warning.item())
    table = pd.DataFrame.from_dict(rows, orient="index", dtype=float)
    return table.rename_axis(["latitude", "longitude"]).to_xarray()
