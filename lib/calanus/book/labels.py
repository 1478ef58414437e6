"""The label of an axis or a colour, wherever in the figure a reader would find it."""

from collections.abc import Sequence
from typing import Any

from matplotlib.category import StrCategoryLocator
from matplotlib.colorbar import Colorbar
from matplotlib.ticker import FixedLocator

from calanus.book.text import one_line


def axis_label(ax: Any, which: str) -> str:
    """The label of ``"x"`` or ``"y"``: the panel's own, a neighbour's or the figure's.

    >>> from matplotlib.figure import Figure
    >>> top, bottom = Figure().subplots(2, sharex=True)
    >>> _ = bottom.set_xlabel("Time (d)")
    >>> axis_label(top, "x")
    'Time (d)'
    """
    shared = getattr(ax, f"get_shared_{which}_axes")().get_siblings(ax)
    others = [other for other in ax.figure.axes if other is not ax]
    others.sort(key=lambda other: not _in_line(ax, other, which))
    alike = [o for o in others if o in shared or _repeats_axis(ax, o, which)]
    label = ""
    for each in ax, *alike:
        if given := getattr(each, "data_labels", {}).get(which):
            return given
        if label := getattr(each, f"get_{which}label")():
            break
    label = one_line(label or getattr(ax.figure, f"get_sup{which}label")())
    if which == "x" and any(hasattr(each, "counts_days") for each in shared):
        return f"{label} (days since 1 January)" if label else "Days since 1 January"
    return _with_key(label, getattr(ax, f"{which}axis"))


def colour_label(artist: Any, ax: Any, bars: Sequence[Colorbar]) -> str:
    """The label of the artist's colour bar, or of one that has the same colours and range."""
    if given := getattr(ax, "data_labels", {}).get("value"):
        return given
    same = [
        bar
        for bar in bars
        if bar.cmap == artist.get_cmap() and bar.mappable.get_clim() == artist.get_clim()
    ]

    def distance(bar: Colorbar) -> float:
        if ax in getattr(bar.ax, "_colorbar_info", {}).get("parents", []):
            return 0
        return abs(bar.ax.get_position().get_points() - ax.get_position().get_points()).sum()

    if not (bar := artist.colorbar or min(same, key=distance, default=None)):
        return ""
    axis = bar.ax.yaxis if bar.orientation == "vertical" else bar.ax.xaxis
    titles = (bar.ax.get_title(side) for side in ("left", "center"))
    label = axis.get_label_text() or bar.ax.get_xlabel() or "".join(titles)
    return _with_key(one_line(label), axis)


def _in_line(ax: Any, other: Any, which: str) -> bool:
    """Whether two panels of a grid are in one column (for x) or in one row (for y)."""
    ours, theirs = ax.get_subplotspec(), other.get_subplotspec()
    if not (ours and theirs) or ours.get_gridspec() is not theirs.get_gridspec():
        return False
    return ours.colspan == theirs.colspan if which == "x" else ours.rowspan == theirs.rowspan


def _repeats_axis(ax: Any, other: Any, which: str) -> bool:
    """Whether another panel stands in line and has the same limits. A twin has its own axis."""
    limits = [getattr(each, f"get_{which}lim")() for each in (ax, other)]
    twinned = len(ax._twinned_axes.get_siblings(ax)) > 1
    return _in_line(ax, other, which) and not twinned and limits[0] == limits[1]


def _with_key(label: str, axis: Any) -> str:
    """Where ticks stand for categories, the label with a key such as [0 = egg; 1 = N1]."""
    if not isinstance(axis.get_major_locator(), FixedLocator | StrCategoryLocator):
        return label
    places = axis.get_majorticklocs()
    words = [one_line(str(word)) for word in axis.get_major_formatter().format_ticks(places)]
    ticks = [(place, word) for place, word in zip(places, words, strict=True) if word]
    if all(_is_the_number(word, place) for place, word in ticks):
        return label
    return f"{label} [{'; '.join(f'{place:g} = {word}' for place, word in ticks)}]".strip()


def _is_the_number(word: str, place: float) -> bool:
    try:
        return abs(float(word.replace(",", "").replace("−", "-")) - place) <= 0.01 * abs(place)
    except ValueError:
        return "mathdefault" in word  # matplotlib's own powers of ten
