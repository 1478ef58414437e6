"""The picture of a station's samples behind its annual cycle."""

import textwrap
from itertools import cycle
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from calanus.biology import DAYS_PER_YEAR
from calanus.book import style
from calanus.files import replacing
from calanus.forcing import Station
from calanus.forcing.samples import KEPT, TOO_DEEP

MOST_DRAWN = 3000  # samples of one fate; more would only hide each other
_PANELS = {
    "temperature": ("Temperature (°C)", style.TEMPERATURE),
    "chlorophyll": ("Chlorophyll (mg m⁻³)", style.FOOD),
}
_TICKS = (1, 2, 5, 10, 20, 50, 100, 200, 500)
_DROPPED = (("x", style.BLUE), ("^", style.PURPLE), ("s", style.ORANGE), ("D", style.SKY))

CAPTION = (
    "Every sample at its day of the year, with the annual cycle made from those that were kept. A "
    "dropped value that is off the scale, or is not a measurement, is drawn on the edge of its "
    f"panel. At most {MOST_DRAWN:,} samples of each kind are drawn, chosen at random."
)
ALT = (
    "Temperature above and chlorophyll below, through the year. A line runs through the samples "
    "that were kept, and other symbols mark those that were dropped."
)


def samples_figure(station: Station) -> Figure:
    """Temperature and chlorophyll: the samples that were kept and dropped, and the cycle."""
    figure, axes = style.panels(2, height=4.9, sharex=True)
    for ax, (variable, (label, colour)) in zip(axes, _PANELS.items(), strict=True):
        line = getattr(station.forcing, variable)
        ax.plot(station.forcing.day + 0.5, line, color=style.INK, zorder=4, label="the cycle")
        _draw_samples(ax, station.samples[variable], colour)
        if variable == "chlorophyll" and (top := ax.get_ylim()[1]) > max(6 * line.max(), 10):
            ax.set_yscale("symlog", linthresh=1)  # or a few high values would flatten the rest
            ax.set_yticks([0, *(t for t in _TICKS if t < top)], minor=False)
            ax.yaxis.set_major_formatter("{x:g}")
            ax.set_ylim(-0.1, top)
            label += "\nlogarithmic above 1"
        ax.set_ylabel(label)
        style.month_axis(ax)
        ax.tick_params(axis="x", which="minor", labelbottom=True)
        legend = ax.legend(loc="upper left", bbox_to_anchor=(1.01, 1), handletextpad=0.4)
        for text in legend.get_texts():  # a reason may quote the user's name for a column
            text.set_parse_math(False)
    return figure


def _draw_samples(ax: Axes, samples: pd.DataFrame, colour: str) -> None:
    kept = samples.value[samples.fate == KEPT]
    margin = 0.15 * (np.ptp(kept) or 1)
    low, high = kept.min() - margin, kept.max() + margin
    low = max(low, -0.1) if colour == style.FOOD else low
    ax.set_ylim(low, high)
    symbols = cycle(_DROPPED)
    look: dict[str, Any]
    for fate, rows in samples.groupby("fate", observed=True):
        if fate == KEPT:
            look = {"marker": "o", "color": colour, "ms": 3, "mew": 0, "alpha": 0.55, "zorder": 2}
        elif str(fate).startswith(TOO_DEEP):
            look = {"marker": "o", "color": "#BBBBBB", "ms": 2.5, "mew": 0, "zorder": 1}
        else:
            marker, edge = next(symbols)
            look = {"marker": marker, "mec": edge, "mfc": "none", "mew": 0.8, "zorder": 3}
        drawn = rows.sample(min(len(rows), MOST_DRAWN), random_state=0).dropna(subset="date")
        day = np.minimum(drawn.date.dt.day_of_year, DAYS_PER_YEAR) - 0.5
        label = textwrap.fill(f"{fate}\xa0({len(rows):,})", 26)
        (dots,) = ax.plot(day, drawn.value.fillna(low).clip(low, high), ls="", label=label, **look)
        dots.set(clip_on=False, in_layout=False)


def save_samples(station: Station, path: Path) -> None:
    """Write the picture to a PNG, PDF or SVG file."""
    with style.applied(), replacing(path) as draft:
        figure = samples_figure(station)
        try:
            style.save(figure, draft, dpi=150)
        finally:
            plt.close(figure)
