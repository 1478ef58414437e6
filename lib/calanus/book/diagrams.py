"""Boxes and arrows, for flow diagrams drawn in code."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.text import Text

from calanus.book.style import BLUE, INK, data_labels


def canvas(ax: Axes, width: float, height: float) -> None:
    """Clear an axes to draw on, with the origin at its lower left.

    >>> from matplotlib.figure import Figure
    >>> ax = Figure().subplots()
    >>> canvas(ax, 10, 3)
    >>> ax.axison
    False
    """
    ax.set(xlim=(0, width), ylim=(0, height))
    ax.set_axis_off()
    data_labels(ax, x="Place across the diagram", y="Place up the diagram")


def box(ax: Axes, x: float, y: float, text: str, colour: str = BLUE, size: float = 8) -> Text:
    """A rounded box that fits its text, centred on a point.

    >>> from matplotlib.figure import Figure
    >>> ax = Figure().subplots()
    >>> box(ax, 1, 2, "Eggs").get_position()
    (1, 2)
    """
    frame = {"boxstyle": "round,pad=0.5", "facecolor": to_rgba(colour, 0.13), "edgecolor": colour}
    return ax.text(x, y, text, ha="center", va="center", size=size, bbox=frame)


def arrow(ax: Axes, start: Text, end: Text, label: str = "", bend: float = 0, **look: Any) -> None:
    """An arrow between the edges of two boxes. A positive `bend` bows it to its right.

    >>> from matplotlib.figure import Figure
    >>> ax = Figure().subplots()
    >>> arrow(ax, box(ax, 0, 0, "Eggs"), box(ax, 1, 0, "Nauplii"), "hatch")
    >>> ax.texts[-1].get_text()
    'hatch'
    """
    (x0, y0), (x1, y1) = start.get_position(), end.get_position()
    line = {"arrowstyle": "-|>", "color": INK, "linewidth": 0.9, "shrinkA": 2, "shrinkB": 2}
    ends = {"patchA": start.get_bbox_patch(), "patchB": end.get_bbox_patch()}
    curve = {"connectionstyle": f"arc3,rad={bend}"}
    ax.annotate("", (x1, y1), (x0, y0), arrowprops=line | ends | curve | look, zorder=4)
    if label:
        x, y = (x0 + x1 + bend * (y1 - y0)) / 2, (y0 + y1 - bend * (x1 - x0)) / 2
        backing = {"facecolor": "white", "edgecolor": "none", "pad": 1}
        ax.text(x, y, label, ha="center", va="center", size=7, bbox=backing, zorder=5)
