"""The numbers that a figure shows, read back from the figure itself."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import Collection, PathCollection, QuadMesh
from matplotlib.contour import ContourSet
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon, Rectangle, StepPatch
from matplotlib.quiver import Quiver

from calanus.book.labels import axis_label, colour_label
from calanus.book.text import one_line

COLUMNS = ["panel", "series", "part", "x", "y", "value", "x_label", "y_label", "value_label"]
Points = tuple[Any, Any, Any]  # x, y, and the value that colour or a contour shows

UNNAMED = "unnamed "
_AUTOMATIC = re.compile(r"_(no_?legend_?|(child|container|line|collection|image)\d+)?|None|")


def plotted_numbers(figure: Figure) -> pd.DataFrame:
    """One row for each point of each line, scatter, bar, band, mesh and contour.

    A series is named by its label (less a leading underscore, which keeps it out of the legend),
    or else by its colour bar. Artists whose gid is ``decoration`` are left out.

    >>> figure = Figure()
    >>> _ = figure.subplots().plot([1, 2], [3, 4], label="_eggs")
    >>> plotted_numbers(figure)[["series", "x", "y"]].values.tolist()
    [['eggs', 1.0, 3.0], ['eggs', 2.0, 4.0]]
    """
    texts, blocks = [], []
    every: list[Any] = [ax for top in figure.axes for ax in (top, *top.child_axes)]
    bars = [ax._colorbar for ax in every if _is_colourbar(ax)]
    panels = [ax for ax in every if not _is_colourbar(ax)]
    for panel, ax in enumerate(panels, start=1):
        artists = [*ax.lines, *ax.collections, *ax.images, *ax.patches]
        groups, labels = _group_names(ax), (axis_label(ax, "x"), axis_label(ax, "y"))
        for part, artist in enumerate(a for a in artists if a.get_gid() != "decoration"):
            for points in _points(artist):
                block = _in_data_units(points, artist, ax)
                if np.isnan(block).all() and not _name(artist):
                    continue
                name = groups.get(artist) or _name(artist)
                colour = "" if np.isnan(block[2]).all() else colour_label(artist, ax, bars) or name
                series = name or colour.partition(" [")[0] or UNNAMED + type(artist).__name__
                texts.append((panel, series, part, *labels, colour))
                blocks.append(block)
    table = pd.DataFrame(texts, columns=[*COLUMNS[:3], *COLUMNS[6:]])
    table = table.loc[table.index.repeat([block.shape[1] for block in blocks])]
    x, y, value = np.hstack([np.empty((3, 0)), *blocks])
    return table.assign(x=x, y=y, value=value).reset_index(drop=True)[COLUMNS]


def as_csv(numbers: pd.DataFrame) -> str:
    """What `plotted_numbers` returns, to eight digits. pandas would quote each label in each row.

    >>> row = [1, "a,b", 0, 1 / 3, 2, np.nan, "x", "y", ""]
    >>> print(as_csv(pd.DataFrame([row], columns=COLUMNS)))
    panel,series,part,x,y,value,x_label,y_label,value_label
    1,"a,b",0,0.33333333,2,,x,y,
    <BLANKLINE>
    """

    def quoted(cell: Any) -> str:
        return '"{}"'.format(cell.replace('"', '""')) if re.search('[",]', str(cell)) else str(cell)

    lines = [",".join(COLUMNS) + "\n"]
    points, parts = numbers[COLUMNS[3:6]].to_numpy(), numbers[["panel", "part"]].to_numpy()
    starts = np.flatnonzero(np.diff(parts, axis=0, prepend=-1).any(axis=1))
    for row, block in zip(numbers.iloc[starts].values, np.split(points, starts)[1:], strict=True):
        before, after = (",".join(map(quoted, cells)) for cells in (row[:3], row[6:]))
        digits = ("%.8g,%.8g,%.8g\n" * len(block) % tuple(block.ravel().tolist())).replace(
            "nan", ""
        )
        lines += [f"{before},{point},{after}\n" for point in digits.splitlines()]
    return "".join(lines)


def unexplained(numbers: pd.DataFrame) -> list[str]:
    """What a reader of these numbers would have to guess: unnamed series and unlabelled axes.

    >>> figure = Figure()
    >>> _ = figure.subplots().plot([1, 2], [3, 4], label="eggs")
    >>> unexplained(plotted_numbers(figure))
    ['panel 1: the x axis has no label', 'panel 1: the y axis has no label']
    """
    gaps = []
    for panel, rows in numbers.groupby("panel"):
        for series in (name for name in rows.series.unique() if name.startswith(UNNAMED)):
            own = rows[rows.series == series]
            gaps.append(
                f"panel {panel}: {own.part.nunique()} {series}, the first of which starts at "
                f"x = {own.x.iloc[0]:.4g}, y = {own.y.iloc[0]:.4g}"
            )
        for axis in "xy":
            if rows[axis].notna().any() and not rows[f"{axis}_label"].iloc[0]:
                gaps.append(f"panel {panel}: the {axis} axis has no label")
    return gaps


def _name(artist: Any) -> str:
    label = str(artist.get_label())
    return "" if _AUTOMATIC.fullmatch(label) else one_line(label.removeprefix("_"))


def _group_names(ax: Axes) -> dict[Artist, str]:
    """Bars and error bars take the name of their group, or of its one named member."""
    names: dict[Artist, str] = {}
    for group in ax.containers:
        members = group.get_children()
        name = next(filter(None, map(_name, [group, *members])), "")
        names |= {member: _name(member) or name for member in members}
    return names


def _in_data_units(points: Points, artist: Artist, ax: Axes) -> np.ndarray:
    """Rows of x, y and value. A line or band across a whole panel has no place along it."""
    filled: Any = (np.ma.filled(np.ma.asarray(v, dtype=float), np.nan) for v in points)
    block = np.array([np.ravel(each) for each in np.broadcast_arrays(*filled)])
    transform = Artist.get_transform(artist)
    for row, across in enumerate([ax.get_yaxis_transform(), ax.get_xaxis_transform()]):
        if transform is across or transform is ax.transAxes:
            block[row] = np.nan
    return block


def _is_colourbar(ax: Artist) -> bool:
    return hasattr(ax, "_colorbar")


def _points(artist: Artist) -> Iterator[Points]:
    values: Any
    if isinstance(artist, Line2D):
        x, y = np.transpose(artist.get_xydata())
        yield x, y, np.nan
    elif isinstance(artist, PathCollection | Quiver):
        x, y = np.transpose(artist.get_offsets())
        colours = artist.get_array()
        yield x, y, np.nan if colours is None else colours
    elif isinstance(artist, QuadMesh):
        places, values = np.asarray(artist.get_coordinates()), np.ma.asarray(artist.get_array())
        if values.shape[:2] != places.shape[:2]:  # corners, not centres
            places = (places[:-1, :-1] + places[1:, 1:]) / 2
        yield places[..., 0], places[..., 1], values.mean(axis=2) if values.ndim == 3 else values
    elif isinstance(artist, AxesImage):
        values = np.ma.asarray(artist.get_array())
        left, right, bottom, top = artist.get_extent()
        first, last = (top, bottom) if artist.origin == "upper" else (bottom, top)
        x = np.linspace(left, right, 2 * values.shape[1] + 1)[1::2]
        y = np.linspace(first, last, 2 * values.shape[0] + 1)[1::2]
        yield x, y[:, None], values.mean(axis=2) if values.ndim == 3 else values
    elif isinstance(artist, Collection):
        paths = artist.get_paths()
        levels: Any = artist.levels if isinstance(artist, ContourSet) else artist.get_array()
        if levels is None or len(levels) < len(paths):
            levels = [np.nan] * len(paths)
        if paths:
            x, y = np.concatenate([np.asarray(path.vertices) for path in paths]).T
            yield x, y, np.repeat(levels[: len(paths)], [len(path) for path in paths])
    elif isinstance(artist, Rectangle):
        x, y = artist.get_xy()
        yield [x, x + artist.get_width()], [y, y + artist.get_height()], np.nan
    elif isinstance(artist, Polygon):
        x, y = np.transpose(artist.get_xy())
        yield x, y, np.nan
    elif isinstance(artist, StepPatch):
        heights, edges, _ = artist.get_data()
        yield (edges[:-1] + edges[1:]) / 2, heights, np.nan
