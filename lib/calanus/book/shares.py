"""Draw and tabulate stage shares, and the fits to them."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from calanus.book import style, text
from calanus.comparison.contest import Fit
from calanus.comparison.designs import ALL_CONTENDERS, CONTENDERS
from calanus.comparison.years import Trial

TITLES = {name: contender.title for name, contender in ALL_CONTENDERS.items()}
TITLES |= {"annual_mean": "Annual mean", "other_years": "Same month in other years"}
MONTHS = np.arange(1, 13)

CAPTION = """The share of each stage by month: in the counts (the mean of all years), and in each
model after fitting to all years. Months without counts are blank in the first panel, and are not
scored. Each title gives the score on years left out, where there is one."""
ALT = "Stacked bars of the stages' shares by month, for the counts and for each fitted model."


def _colour(group: str) -> str:
    """Stages that were counted together take the colour of the oldest."""
    return style.STAGE_COLOURS[group.split("+")[-1]]


def draw_shares(ax: Any, shares: xr.DataArray, whose: str) -> None:
    """Stack the stages' shares, with a step for each month and the youngest at the bottom."""
    base, edges = np.zeros(len(MONTHS)), np.arange(0.5, 13)
    for group, share in zip(
        shares.stage.values, shares.transpose("stage", ...).values, strict=True
    ):
        top = base + share
        look = {"color": _colour(group), "linewidth": 0, "label": f"_{whose}: {group}"}
        ax.fill_between(np.repeat(edges, 2)[1:-1], np.repeat(base, 2), np.repeat(top, 2), **look)
        base = top
    ax.set(xlim=(0.5, 12.5), ylim=(0, 1))


def share_panels(rows: int, columns: int, height: float, stages: Any) -> tuple[Figure, Any]:
    """Panels for `draw_shares`, with a key below. Ticks are slow, so only the edges get any."""
    figure, axes = style.panels(rows, columns, height=height, squeeze=False)
    for ax in axes.flat:
        ax.set(xticks=[], yticks=[])
    for ax in axes[-1]:
        ax.set_xticks(MONTHS, list("JFMAMJJASOND"), size=8 if columns < 5 else 6.5)
        ax.tick_params(axis="x", length=0)
    for ax in axes[:, 0]:
        ax.set_yticks([0, 0.5, 1], ["0", "½", "1"])
    style.data_labels(axes, x="Month (1 is January)", y="Share, stacked from the youngest stage")
    key = [Patch(color=_colour(group), label=group) for group in np.asarray(stages)]
    figure.legend(handles=key, loc="lower center", ncols=len(key), borderaxespad=0.1)
    edges = {"bottom": 0.52 / height, "top": 1 - 0.28 / height, "hspace": 0.3, "wspace": 0.07}
    style.margins(figure, left=0.075, right=0.99, **edges)
    return figure, axes


def fits_figure(trial: Trial) -> Figure:
    """The counts, their annual mean, and every model that could be fitted."""
    counts = trial.counts
    mean = counts.mean("year")
    panels = {"Counts": mean, "annual_mean": mean * 0 + mean.mean("month")}
    panels |= {name: fit.shares[0] for name, fit in trial.fits.items()}
    figure, axes = share_panels(4, 2, 6.2, counts.stage)
    for ax, name in zip(axes.flat, ["Counts", "annual_mean", *CONTENDERS], strict=True):
        title, score = TITLES.get(name, name), trial.scores.held_out.get(name, np.nan)
        if name in panels and panels[name].notnull().any():
            draw_shares(ax, panels[name], title)
            ax.set_title(f"{title}: {score:.3f}" if np.isfinite(score) else title)
        else:
            ax.set_title(f"{title}: no fit")
    figure.supylabel("Share of the animals", x=0.005)
    return figure


def worded_scores(trial: Trial) -> pd.DataFrame:
    """The scores as a reader would say them."""
    names = {"published": "Paper's values", "fitted": "Fitted", "held_out": "Years left out"}
    table = trial.scores.map(lambda s: f"{s:.3f}" if np.isfinite(s) else "–").rename(columns=names)
    sets = {name: f"{row.persist} of {row.tried}" for name, row in trial.sets.iterrows()}
    table["Sets that persist"] = [sets.get(name, "–") for name in table.index]
    return table.rename(TITLES).reset_index(names="Predictor")


def worded_ranges(fits: Mapping[str, Fit]) -> pd.DataFrame:
    """Each parameter's range before and after fitting, and whether the counts identify it."""

    def span(low: float, high: float) -> str:
        return f"{text.number(low, 3)} to {text.number(high, 3)}"

    rows = [
        {
            "Model": TITLES[name] if row.Index == fit.ranges.index[0] else "",
            "Parameter": row.Index,
            "Searched": span(row.low, row.high),
            "Best sets": span(row.best_low, row.best_high),
            "Identified": "too few sets"
            if pd.isna(row.identified)
            else text.number(row.identified),
        }
        for name, fit in fits.items()
        if len(fit.sets)
        for row in fit.ranges.itertuples()
    ]
    return pd.DataFrame(rows)
