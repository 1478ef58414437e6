"""The standard picture of the Gulf of Maine model: an average year of each decade."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from calanus.book import style
from calanus.models.gulf_of_maine.seasons import DAYS

DECADES = {"1980s": (style.BLUE, "-"), "1990s": (style.VERMILION, "--")}
BAND = {"lw": 4, "alpha": 0.3, "ls": "-"}  # the look of a curve that lies behind the others


def draw_decades(ax: Axes, curves: Any, label: str = "{}", **look: Any) -> None:
    """Draw a daily curve for each decade. The decade's name takes the place of {} in the label."""
    for curve, (decade, (colour, dashes)) in zip(np.asarray(curves), DECADES.items(), strict=True):
        line: dict[str, Any] = {"color": colour, "ls": dashes} | look
        ax.plot(DAYS, curve, label=label.format(decade), **line)


def density_axis(ax: Axes, low: float, high: float) -> None:
    """Make the y axis logarithmic, with a tick at each power of ten."""
    ax.set(yscale="log", ylim=(low, high))
    style.plain_log(ax.yaxis, [x for x in 10.0 ** np.arange(-4, 6) if low <= x <= high])
    ax.set_yticks([], minor=True)  # slow to draw


def draw(year: xr.Dataset) -> Figure:
    """The C4 that stay at the surface, the losses of C5, and the late stages beside the survey."""
    figure, axes = style.panels(3, 1, height=5.2, sharex=True, height_ratios=[1, 1.2, 1.5])
    style.margins(figure, left=0.09, right=0.76, bottom=0.055, top=0.95, hspace=0.3)
    supply, losses, stock = axes
    draw_decades(supply, year.c4, "{}, all", **BAND)
    draw_decades(supply, year.c4 * year.surface_share, "{}, staying")
    supply.set(ylabel="C4 (m⁻³)", ylim=0)
    draw_decades(losses, year.c5_death_rate, "{}, other causes", **BAND)
    draw_decades(losses, year.c5_predation, "{}, herring")
    losses.set_ylabel("Deaths (d⁻¹)")
    draw_decades(stock, year.observed, "{}, survey", **BAND)
    draw_decades(stock, year.late_stages, "{}, model")
    stock.set_ylabel("C5 + C6 (m⁻³)")
    for ax in losses, stock:
        values = np.concatenate([line.get_ydata() for line in ax.lines])
        highest = max(values.max(), 1)
        density_axis(ax, values[values > 1e-6 * highest].min(initial=0.1) / 1.5, highest * 1.5)
    for ax in axes:
        ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))
        ax.tick_params(which="both", labelbottom=ax is stock)
    style.month_axis(stock)
    style.letter(axes, ["C4, and those that stay at the surface", "Deaths of C5", "Late stages"])
    return figure
