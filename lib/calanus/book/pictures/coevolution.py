"""The standard pictures of the coevolution model: a run in time, and its states against cost."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from calanus.book import style

LOOKS = {
    "N": {"color": style.GREEN, "label": "prey, N"},
    "P": {"color": style.INK, "label": "predators, P"},
    "x": {"color": style.GREEN, "ls": "--", "lw": 1, "label": "defence, x"},
    "y": {"color": style.INK, "ls": "--", "lw": 1, "label": "counter-defence, y"},
}


def draw(result: xr.Dataset) -> Figure:
    """The variables of a ``time_series``, or the equilibria and cycles of a ``run``."""
    figure, ax = style.panels(height=2.7)
    (draw_series if "time" in result.dims else draw_states)(ax, result)
    if ax.lines:
        figure.legend(loc="outside right center")
    return figure


def draw_series(ax: Axes, series: xr.Dataset) -> None:
    """Densities as solid lines, and traits as dashed ones."""
    for name, look in LOOKS.items():
        ax.plot(series.time, series[name], **look)  # type: ignore[arg-type]
    ax.set(xlabel="Time (scaled)", ylabel="Density or trait", xlim=(0, series.time[-1]))


def draw_states(ax: Axes, run: xr.Dataset) -> None:
    """The lowest density of prey against the cost. Unstable states are dotted."""
    ax.set(xlabel="Cost of defence, a", ylabel="Fewest prey, N")
    for state, prey, colour in [
        ("equilibrium", "equilibrium_prey", style.INK),
        ("cycle", "cycle_fewest_prey", style.BLUE),
    ]:
        if prey in run:
            cost, stable = run[f"{state}_cost"], run[f"{state}_stable"].values
            joined = stable | np.r_[False, stable[:-1]]
            ax.plot(cost, run[prey], ":", color=colour, label=f"unstable {state}")
            ax.plot(cost.where(joined), run[prey], color=colour, label=f"stable {state}")
    if np.isfinite(run.loss_cost):
        costs = run.loss_cost, max(run.transcritical_cost, 1.5 * run.loss_cost)
        fewest = [run.cycle_fewest_prey[-1]] * 2
        ax.plot(costs, fewest, color=style.ORANGE, label="cycle without defence")
