"""The numbers that a figure shows, read back from the figure itself."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.collections import Collection, PathCollection, QuadMesh
from matplotlib.contour import ContourSet
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle, StepPatch

COLUMNS = ["panel", "series", "part", "x", "y", "value"]
Points = tuple[Any, Any, Any]  # x, y, and the value that colour or a contour shows


def plotted_numbers(figure: Figure) -> pd.DataFrame:
    """One row for each point of each line, scatter, bar, band, mesh and contour.

    A series is named by its legend label, or else by its kind. Artists whose gid is
    ``decoration`` are left out.
    """
    tables = []
    panels = [ax for top in figure.axes for ax in (top, *top.child_axes) if not _is_colourbar(ax)]
    for panel, ax in enumerate(panels, start=1):
        artists = [*ax.lines, *ax.collections, *ax.images, *ax.patches]
        for part, artist in enumerate(a for a in artists if a.get_gid() != "decoration"):
            label = str(artist.get_label())
            series = label if label and not label.startswith("_") else type(artist).__name__
            for points in _points(artist):
                filled: Any = (np.ma.filled(np.ma.asarray(v, dtype=float), np.nan) for v in points)
                x, y, value = map(np.ravel, np.broadcast_arrays(*filled))
                tables.append(
                    pd.DataFrame(
                        dict(zip(COLUMNS, (panel, series, part, x, y, value), strict=True))
                    )
                )
    return pd.concat(tables, ignore_index=True) if tables else pd.DataFrame(columns=COLUMNS)


def _is_colourbar(ax: Artist) -> bool:
    return hasattr(ax, "_colorbar")


def _points(artist: Artist) -> Iterator[Points]:
    values: Any
    if isinstance(artist, Line2D):
        x, y = np.transpose(artist.get_xydata())
        yield x, y, np.nan
    elif isinstance(artist, PathCollection):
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
        levels: Any = artist.levels if isinstance(artist, ContourSet) else [np.nan] * len(paths)
        if paths:
            x, y = np.concatenate([np.asarray(path.vertices) for path in paths]).T
            yield x, y, np.repeat(levels[: len(paths)], [len(path) for path in paths])
    elif isinstance(artist, Rectangle):
        x, y = artist.get_xy()
        yield [x, x + artist.get_width()], [y, y + artist.get_height()], np.nan
    elif isinstance(artist, StepPatch):
        heights, edges, _ = artist.get_data()
        yield (edges[:-1] + edges[1:]) / 2, heights, np.nan
