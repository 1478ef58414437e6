"""The standard pictures of Coltrane: a population, and one cohort's life."""

import numpy as np
import xarray as xr
from matplotlib.figure import Figure

from calanus.book import style

CYCLE_COLOURS = {1: style.BLUE, 2: style.ORANGE, 3: style.PURPLE, 4: style.INK}


def draw(result: xr.Dataset) -> Figure:
    """A run's eggs by spawning day. Of ``lives``, the selected cohort, or else the fittest."""
    if "time" not in result.dims:
        return _population(result)
    if "spawning_day" in result.dims:
        result = result.isel(
            spawning_day=result.egg_fitness.fillna(0).max("time").argmax("spawning_day")
        )
    return _life(result)


def _population(run: xr.Dataset) -> Figure:
    figure, ax = style.panels(height=2.6)
    if "cohort_eggs" in run:
        ax.plot(run.spawning_day, run.cohort_eggs, label="lifetime eggs")
    else:
        for years in 1, 2:
            cycle = run.fitness.sel(age=365 * years).fillna(0)
            ax.plot(
                run.spawning_day, cycle, color=CYCLE_COLOURS[years], label=f"{years}-year cycle"
            )
    ax.axhline(1, color=style.GREY, lw=0.7, ls=":", label="replacement")
    ax.set(xlabel="Spawning day", ylabel="Eggs per egg")
    style.month_axis(ax)
    ax.legend(loc="upper right")
    return figure


def _life(life: xr.Dataset) -> Figure:
    """Up to the end of the third year, by which time hardly an animal of the cohort is left."""
    life = life.sel(time=slice(0, 3 * 365))
    years = life.time / 365
    figure, axes = style.panels(4, 1, height=5.6, sharex=True)
    prey, development, mass, survival = axes
    prey.fill_between(years, life.prey, color=style.FOOD, alpha=0.5, lw=0, label="_prey")
    development.plot(years, life.development, color=style.INK, label="_development")
    mass.plot(years, life.structure, color=style.BLUE, label="structure, S")
    if "reserves" in life:
        mass.plot(years, life.reserves, color=style.ORANGE, label="reserves, R")
    else:
        mass.plot(years, life.potential, color=style.ORANGE, label="potential, φ")
    survival.semilogy(years, np.exp(life.log_survival), color=style.INK, label="_survivorship")
    for ax in axes:
        ax.fill_between(
            years, 0, 1, where=life.active == 0, transform=ax.get_xaxis_transform(),
            color=style.PALE, lw=0, zorder=0, gid="decoration", label="diapause",
        )  # fmt: skip
    prey.set(ylabel="P (mg chl m⁻³)", ylim=0)
    development.set(ylabel="D (0 to 1)")
    mass.set(ylabel="Mass (µg C)")
    mass.legend(loc="upper left")
    survival.set(ylabel="N (share alive)", xlim=(0, years[-1]))
    survival.set_xlabel("Time since 1 January of the year of birth (years)")
    style.letter(axes, ["Prey", "Development", "Mass of one animal", "Survivorship"])
    return figure
