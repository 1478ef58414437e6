"""One look for every figure. The colours are Okabe and Ito's, safe for colour-blind readers."""

import datetime
from collections.abc import Iterable
from string import ascii_uppercase
from typing import Any

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
from cycler import cycler
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cbook import flatten
from matplotlib.figure import Figure

from calanus.biology import DAYS_PER_MONTH, DAYS_PER_YEAR, STAGES
from calanus.book import saving
from calanus.errors import unknown

WIDTH = 7.2  # inches: the width of the page's text

BLUE, VERMILION, GREEN, ORANGE = "#0072B2", "#D55E00", "#009E73", "#E69F00"
PURPLE, SKY, YELLOW = "#CC79A7", "#56B4E9", "#F0E442"
INK, GREY, PALE = "#222222", "#8A8A8A", "#E4E4E4"

TEMPERATURE, DEEP_TEMPERATURE, FOOD, OBSERVED = VERMILION, BLUE, GREEN, INK

_GREENS = ("#B9E0A5", "#96D193", "#6FC088", "#45AF7D", GREEN, "#00795A")

#: One colour for each life stage, and for the groups that chapters plot.
STAGE_COLOURS = {
    "egg": "#E6C229",
    **dict(zip(STAGES[1:7], _GREENS, strict=True)),
    **dict(zip(STAGES[7:11], ["#A9D8F5", "#7FC4EE", "#4FA9E0", "#2A8CC8"], strict=True)),
    "C5": "#005A94",
    "C6": VERMILION,
    "nauplii": GREEN,
    "copepodites": SKY,
    "dormant": "#4B2E6B",
    "female": VERMILION,
    "male": PURPLE,
}  # fmt: skip

#: Colour maps, by what they show.
THERMAL, ALGAE, DEPTH = (mpl.colormaps[name] for name in ("plasma", "YlGn", "YlGnBu"))
AMOUNT = mpl.colormaps["viridis"]

_SETTINGS: dict[Any, Any] = {
    "figure.figsize": (WIDTH, 3.2),
    "figure.constrained_layout.use": True,
    "figure.facecolor": "white",
    "figure.labelsize": 9,
    "font.size": 9,
    "text.color": INK,
    "axes.prop_cycle": cycler(color=[BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, INK]),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#555555",
    "axes.linewidth": 0.7,
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,  # searching for a free place takes a third of the drawing time
    "axes.labelsize": 9,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "lines.linewidth": 1.5,
    "lines.markersize": 4,
    "image.cmap": "viridis",
}


def use() -> None:
    """Make this style matplotlib's. Opening a `Chapter` does so."""
    mpl.rcParams.update(_SETTINGS)


def applied() -> Any:
    """A context in which this style holds, and after which the user's own holds again."""
    return mpl.rc_context(_SETTINGS)


def panels(
    rows: int = 1, columns: int = 1, *, height: float = 3.2, **options: Any
) -> tuple[Figure, Any]:
    """`matplotlib.pyplot.subplots` at the page's width. The height is in inches.

    >>> figure, axes = panels(2, 3, height=4)
    >>> axes.shape
    (2, 3)
    >>> plt.close()
    """
    return plt.subplots(rows, columns, figsize=(WIDTH, height), **options)


def margins(figure: Figure, **edges: float) -> None:
    """Set ``left``, ``hspace`` and the like directly. With many panels, fitting them is slow.

    >>> ax = Figure().subplots()
    >>> margins(ax.figure, left=0.2)
    >>> ax.get_gridspec().left
    0.2
    """
    figure.set_layout_engine("none")
    figure.axes[0].get_gridspec().update(**edges)  # type: ignore[union-attr]


def save(figure: Figure, target: Any, dpi: float, **options: Any) -> None:
    """`Figure.savefig`, laying the figure out only once. matplotlib would do it for each file.

    >>> import io
    >>> save(panels()[0], io.BytesIO(), 20, format="svg")
    >>> plt.close()
    """
    figure.set_dpi(dpi)
    if engine := figure.get_layout_engine():
        engine.execute(figure)
    saving.keep_layout(figure)
    with saving.no_automatic_layout():
        figure.savefig(target, dpi=dpi, **options)


def letter(axes: Any, titles: Iterable[str] = (), *, letters: str = ascii_uppercase) -> None:
    """Head each panel with its letter, and with a title if one is given.

    >>> ax = Figure().subplots()
    >>> letter(ax, ["Food"])
    >>> ax.get_title(mpl.rcParams["axes.titlelocation"]).endswith("Food")
    True
    """
    remaining = iter(titles)
    for ax, mark in zip(np.ravel(axes), letters, strict=False):
        ax.set_title(rf"$\mathbf{{{mark}}}$  {next(remaining, '')}")


def named(drawn: Any, name: str) -> Any:
    """Name whatever a plotting call returned, for the figure's CSV but not for its legend.

    Where the call takes a label, ``label="_name"`` does the same.

    >>> named(Figure().subplots().contour([[0, 1], [1, 2]]), "fitness").get_label()
    '_fitness'
    """
    parts = drawn.values() if isinstance(drawn, dict) else [drawn]
    for artist in flatten(parts, lambda part: not isinstance(part, list | tuple)):
        if isinstance(artist, Artist):
            artist.set_label(f"_{name}")
    return drawn


def data_labels(axes: Any, **labels: str) -> None:
    """Give ``x``, ``y`` or ``value`` (colour) a label that the CSV has and the figure does not.

    >>> data_labels(Figure().subplots(2), y="Depth (m)")
    """
    if wrong := labels.keys() - {"x", "y", "value"}:
        raise unknown("axis", min(wrong), ("x", "y", "value"))
    for ax in np.ravel(axes):
        ax.data_labels = getattr(ax, "data_labels", {}) | labels


def month_axis(ax: Axes, *, years: int = 1, days_per_year: int = DAYS_PER_YEAR) -> None:
    """Mark an x axis of days since 1 January with the months' initials.

    >>> ax = Figure().subplots()
    >>> month_axis(ax)
    >>> "".join(label.get_text() for label in ax.get_xticklabels(minor=True))
    'JFMAMJJASOND'
    """
    lengths = np.tile(DAYS_PER_MONTH, years) * days_per_year / DAYS_PER_YEAR
    edges = np.append(0, np.cumsum(lengths))
    ax.set_xticks(edges, [""] * len(edges))
    ax.set_xticks(edges[:-1] + lengths / 2, list("JFMAMJJASOND") * years, minor=True)
    ax.xaxis.remove_overlapping_locs = False
    ax.tick_params(axis="x", which="minor", length=0, pad=4)
    ax.set_xlim(0, edges[-1])
    ax.counts_days = True  # type: ignore[attr-defined]


def plain_log(axis: Any, ticks: Iterable[float]) -> None:
    """Label a logarithmic axis with ordinary numbers.

    >>> ax = Figure().subplots()
    >>> plain_log(ax.yaxis, [0.1, 1000])
    >>> [label.get_text() for label in ax.get_yticklabels()]
    ['0.1', '1,000']
    """
    values = list(ticks)
    axis.set_ticks(values, [f"{tick:,g}" for tick in values])
    axis.set_minor_formatter(mpl.ticker.NullFormatter())


def date(day: float) -> str:
    """Days since the start of 1 January as, say, ``17 Mar``; a dash for NaN.

    >>> date(75)
    '17 Mar'
    """
    if not np.isfinite(day):
        return "–"
    moment = datetime.date(2001, 1, 1) + datetime.timedelta(int(day % DAYS_PER_YEAR))
    return f"{moment.day} {moment:%b}"
