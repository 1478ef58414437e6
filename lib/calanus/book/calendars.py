"""Draw and tabulate what `calanus.comparison.compare` returns.

No text of a user's enters a figure, where a ``$`` or a missing glyph would garble it.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from calanus.book import style, text
from calanus.comparison.outcomes import OUTCOMES
from calanus.comparison.rivals import RIVALS

LABELS = {
    "persists": "Persists",
    "annual_multiplier": "Annual multiplier",
    "spawning_day": "Spawning starts",
    "entry_day": "Enters dormancy",
    "exit_day": "Leaves dormancy",
    "generations": "Generations",
    "winter_eggs": "Winter eggs",
}
MODEL_COLOURS = dict(
    zip(RIVALS, [style.BLUE, style.ORANGE, style.GREEN, style.PURPLE], strict=True)
)

EGGS, DORMANT = style.STAGE_COLOURS["egg"], "#B7A6CC"
# The marker of each date, and how far it stands below its row's line.
MARKS = {"spawning_day": ("o", -0.14), "entry_day": ("v", 0.16), "exit_day": ("^", 0.16)}
REACH = 0.42  # of the space between rows, for the most eggs or for all dormant


def draw_water(ax: Axes, compared: xr.Dataset) -> Axes:
    """Temperature on the left axis and chlorophyll on the right, which is returned."""
    day, food = compared.day, ax.twinx()
    food.fill_between(
        day, compared.chlorophyll, color=style.FOOD, alpha=0.25, lw=0, label="_chlorophyll"
    )
    food.set_ylabel("Chlorophyll (mg m⁻³)", color=style.FOOD)
    food.set_ylim(bottom=0)
    food.spines["right"].set_visible(True)
    ax.plot(day, compared.temperature, color=style.TEMPERATURE, label="surface")
    ax.plot(day, compared.deep_temperature, color=style.DEEP_TEMPERATURE, label="deep")
    ax.set_ylabel("Temperature (°C)")
    style.month_axis(ax)
    return food


def draw_calendars(
    ax: Axes, compared: xr.Dataset, observed: Mapping[str, float] | None = None
) -> None:
    """A row for each model: eggs above its line, dormancy below, and its three dates."""
    titles = []
    for row, model in enumerate(compared.model.values):
        one, title = compared.sel(model=model), RIVALS[model].title
        for name, reach, colour in (
            ("egg_production", -REACH, EGGS),
            ("dormant_share", REACH, DORMANT),
        ):
            edge = row + reach * one[name].fillna(0)
            ax.fill_between(one.day, row, edge, color=colour, lw=0.6, label=f"{title}: {name}")
        _mark_dates(ax, row, one, style.INK if one.persists else "white", title)
        fate = "failed" if one.error.item() else "persists" if one.persists else "dies out"
        titles.append(f"{title}\n({fate})")
    if observed:
        ax.axhspan(-1.35, -0.65, color=style.PALE, linewidth=0, gid="decoration")
        _mark_dates(ax, -1, observed, style.VERMILION, "Observed")
    rows = range(-1 if observed else 0, len(titles))
    ax.set_yticks(rows, ["Observed"] * bool(observed) + titles)
    ax.set_ylim(rows[-1] + 0.55, rows[0] - 0.55)
    ax.tick_params(axis="y", length=0)
    ax.spines["left"].set_visible(False)
    style.month_axis(ax)
    ax.grid(axis="x", color=style.PALE, linewidth=0.5)
    ax.set_axisbelow(True)


def _mark_dates(ax: Axes, row: int, dates: Any, face: str, whose: str) -> None:
    for name, (marker, offset) in MARKS.items():
        look = {"mfc": face, "mec": style.INK, "mew": 0.8, "ms": 6, "clip_on": False}
        if np.isfinite(day := float(dates[name])):
            ax.plot(day, row + offset, marker, label=f"{whose}: {name}", **look)  # type: ignore[arg-type]


def calendar_key(figure: Figure) -> None:
    """The legend of `draw_calendars`, below the figure."""
    key: list[Any] = [
        Patch(color=EGGS, label="Eggs laid"),
        Patch(color=DORMANT, label="Share dormant"),
    ]
    key += [
        Line2D([], [], ls="", marker=marker, ms=6, color=style.INK, label=LABELS[name])
        for name, (marker, _) in MARKS.items()
    ]
    figure.legend(handles=key, loc="outside lower center", ncols=len(key), columnspacing=1.2)


def station_figure(compared: xr.Dataset, observed: Mapping[str, float] | None = None) -> Figure:
    """The water, above the models' calendars."""
    figure, (top, bottom) = style.panels(2, height=4.9, height_ratios=[1, 2.3])
    draw_water(top, compared)
    top.legend(loc="lower left", bbox_to_anchor=(0, 0.95), ncols=2)
    draw_calendars(bottom, compared, observed)
    calendar_key(figure)
    return figure


def worded(compared: xr.Dataset) -> pd.DataFrame:
    """The outcomes as a reader would say them, with a row for each model."""
    rows = []
    for one in compared[[*OUTCOMES, "error"]].to_dataframe().reset_index().to_dict("records"):
        spawns = np.isfinite(one["winter_eggs"])
        words = {name: style.date(one[name]) for name in MARKS} | {
            "persists": "failed" if one["error"] else text.number(one["persists"]),
            "annual_multiplier": text.number(one["annual_multiplier"], 2),
            "generations": text.number(round(one["generations"], 1)),
            "winter_eggs": f"{one['winter_eggs']:.0%}" if spawns else "–",
        }
        if spawns and np.isnan(one["spawning_day"]):
            words["spawning_day"] = "all year"
        rows.append({"Model": RIVALS[one["model"]].title} | {LABELS[n]: words[n] for n in OUTCOMES})
    return pd.DataFrame(rows)


def remarks(by_model: xr.DataArray) -> list[str]:
    """Each warning or error that is not empty, after its model's title."""
    return [f"{RIVALS[str(m)].title}: {said}" for m, said in by_model.to_series().items() if said]


def definitions() -> pd.DataFrame:
    """What each outcome means, from its declaration."""
    rows = [(LABELS[name], outcome.meaning) for name, outcome in OUTCOMES.items()]
    return pd.DataFrame(rows, columns=["Outcome", "Meaning"])
