"""Site maps, drawn from ETOPO relief (see data/maps/README.md)."""

from collections.abc import Mapping

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke
from matplotlib.ticker import FuncFormatter, MaxNLocator

from calanus.book.style import INK, VERMILION, data_labels
from calanus.errors import CalanusError
from calanus.files import DATA

GRIDS = ("shelf", "atlantic", "north")  # finest first
DEPTHS = (-12_000, -1000, -200, 0)  # m: the edges of the shades of sea
SEA, LAND, COAST = ("#C3DCEC", "#D9EAF4", "#EFF6FB"), "#E9E3D5", "#9A917F"


def site_map(
    ax: Axes,
    longitudes: tuple[float, float],
    latitudes: tuple[float, float],
    sites: Mapping[str, tuple[float, float]] | None = None,
) -> None:
    """Draw land, the sea shaded at 200 and 1,000 m, and named sites.

    Parameters
    ----------
    longitudes, latitudes : tuple
        The window, in degrees east (west may run past −180) and north (from 35).
    sites : mapping
        The longitude and latitude of each.

    Notes
    -----
    Land lies above whatever is drawn at matplotlib's default order for meshes, and so masks it.

    Examples
    --------
    >>> from matplotlib.figure import Figure
    >>> ax = Figure().subplots()
    >>> site_map(ax, (-30, 30), (54, 72), {"Mike": (2, 66)})
    >>> [text.get_text() for text in ax.texts]
    ['Mike']
    """
    relief = _relief(longitudes, latitudes)
    grid = relief.longitude, relief.latitude, relief
    relief_layers = (
        ax.contourf(*grid, DEPTHS, colors=SEA, zorder=0),
        ax.contourf(*grid, [0, 9000], colors=[LAND], zorder=1.5),
        ax.contour(*grid, [0], colors=COAST, linewidths=0.4, zorder=1.5),
    )
    for layer in relief_layers:
        layer.set_gid("decoration")
    for name, place in (sites or {}).items():
        ax.plot(
            *place, "o", color=VERMILION, markeredgecolor="white", markersize=7, label=f"_{name}"
        )
        halo = [withStroke(linewidth=2.5, foreground="white")]
        options = {"ha": "center", "size": 8, "color": INK, "path_effects": halo}
        ax.annotate(name, place, (0, 6), textcoords="offset points", **options)  # type: ignore[arg-type]

    ax.set(xlim=longitudes, ylim=latitudes, aspect=1 / np.cos(np.radians(np.mean(latitudes))))
    data_labels(ax, x="Longitude (°E)", y="Latitude (°N)")
    ax.spines[:].set_visible(True)
    for axis, label in (ax.xaxis, _longitude_label), (ax.yaxis, lambda y, _: f"{y:g}°N"):
        axis.set_major_locator(MaxNLocator(6, steps=[1, 2, 3, 5, 10]))
        axis.set_major_formatter(FuncFormatter(label))


def _longitude_label(longitude: float, _position: int) -> str:
    east = (longitude + 180) % 360 - 180
    return f"{abs(east):g}°{'' if east in (0, -180) else 'E' if east > 0 else 'W'}"


def _relief(longitudes: tuple[float, float], latitudes: tuple[float, float]) -> xr.DataArray:
    """The window, from the finest grid that covers it."""
    for name in GRIDS:
        with np.load(DATA / "maps" / f"{name}.npz") as stored:
            coords = {axis: stored[axis] for axis in ("latitude", "longitude")}
            relief = xr.DataArray(stored["elevation"], coords)
        if name == "north":  # it circles the globe
            west = relief.assign_coords(longitude=relief.longitude - 360)
            relief = xr.concat([west, relief], "longitude")
        window = {"longitude": longitudes, "latitude": latitudes}
        if all(relief[a][0] <= low and high <= relief[a][-1] for a, (low, high) in window.items()):
            return relief.sel({a: slice(low - 1, high + 1) for a, (low, high) in window.items()})
    raise CalanusError(
        f"There is no relief for {longitudes} °E, {latitudes} °N: it covers 35–89 °N."
    )
