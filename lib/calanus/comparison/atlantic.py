"""The North Atlantic in boxes, each run as a sea of its own (data/one_ocean/README.md)."""

import pandas as pd
import xarray as xr

from calanus.biology import MID_MONTH
from calanus.comparison.outcomes import OUTCOMES
from calanus.comparison.running import compare
from calanus.comparison.stations import FOLDER
from calanus.forcing import Forcing

BOX_HEIGHT, BOX_WIDTH = 3, 6  # degrees
MAPPED = ("diapause_cues", "coltrane")


def boxes(winter_chlorophyll: float) -> dict[tuple[float, float], Forcing]:
    """The water of each box, by its centre. Months too dark to measure get the given mg m⁻³."""
    table = pd.read_csv(FOLDER / "boxes.csv", index_col=["latitude", "longitude"])
    table = table.drop(columns="month").fillna({"chlorophyll": winter_chlorophyll})
    return {
        centre: Forcing(day=MID_MONTH, **months, latitude=centre[0])
        for centre, months in table.groupby(level=[0, 1])
    }


def outcomes_by_box(winter_chlorophyll: float) -> xr.Dataset:
    """The outcomes of strategy I and of Coltrane, by latitude and longitude; NaN where no box is."""
    rows = {}
    for centre, forcing in boxes(winter_chlorophyll).items():
        compared = compare(forcing, models=MAPPED)
        for i, model in enumerate(MAPPED):
            rows[model, *centre] = {name: float(compared[name].values[i]) for name in OUTCOMES} | {
                "out_of_range": float(bool(compared.warning.values[i])),
                "failed": float(bool(compared.error.values[i])),
            }
    table = pd.DataFrame.from_dict(rows, orient="index")
    return table.rename_axis(["model", "latitude", "longitude"]).to_xarray()
