"""The standard pictures of the lipid model: a cohort in a box, and a population in the column."""

from typing import Any

import xarray as xr
from matplotlib.figure import Figure

from calanus.biology import DAYS_PER_YEAR
from calanus.book import style

#: A colour for each of the model's stages.
COLOURS = style.STAGE_COLOURS | {
    "N1–2": style.STAGE_COLOURS["N1"],
    "C5d": style.STAGE_COLOURS["dormant"],
    "C6f": style.STAGE_COLOURS["female"],
    "C6m": style.STAGE_COLOURS["male"],
}
GROUPS = {
    "C1 to C4": (["C1", "C2", "C3", "C4"], COLOURS["C2"]),
    "active C5": (["C5"], COLOURS["C5"]),
    "dormant C5": (["C5d"], COLOURS["C5d"]),
    "adults": (["C6f", "C6m"], COLOURS["C6f"]),
}


def draw(result: xr.Dataset) -> Figure:
    """The numbers in each group of stages, above the carbon and the lipid of the mean C5."""
    in_column = "year" in result.dims
    result = result if in_column else result.isel(time=slice(None, None, 6))
    figure, (numbers, masses) = style.panels(2, 1, height=4.4, sharex=True)
    for name, (stages, colour) in GROUPS.items():
        numbers.plot(
            result.time, result.number.sel(stage=stages).sum("stage"), c=colour, label=name
        )
    c5 = result[["number", "carbon", "lipid"]].sel(stage=["C5", "C5d"]).sum("stage")
    number = c5.number.where(c5.number > max(0.005 * c5.number.max().item(), 0.01))
    masses.plot(c5.time, c5.carbon / number, color=style.INK, label="all carbon")
    masses.plot(c5.time, c5.lipid / number, color=style.ORANGE, label="lipid")
    numbers.set(ylabel="Animals m⁻²" if in_column else "Animals", ylim=0)
    masses.set(ylabel="Mass (µg C)", ylim=0)
    _time_axis(masses, result)
    for ax in numbers, masses:
        ax.legend(loc="upper left", bbox_to_anchor=(1, 1))
    style.letter([numbers, masses], ["Abundance", "The mean C5, active or dormant"])
    return figure


def _time_axis(ax: Any, result: xr.Dataset) -> None:
    years = -(-int(result.time[-1] + 1) // DAYS_PER_YEAR)
    if result.attrs["case"] == "box" or years > 3:
        ax.set_xlabel("Time (d)")
    else:
        style.month_axis(ax, years=years)
