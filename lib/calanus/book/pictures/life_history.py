"""The standard pictures of the life-history model: a population's year, and the policy."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from calanus.book import style
from calanus.models.life_history import features

HABITATS = {
    "Surface": style.ORANGE,
    "Subsurface": style.SKY,
    "Deep": style.STAGE_COLOURS["dormant"],
}

#: The colours of the codes of `features.daily_habits`, in their order.
HABITS = {
    "Surface": style.ORANGE,
    "Migrates daily": style.GREEN,
    "Subsurface": style.SKY,
    "Diapause": style.STAGE_COLOURS["dormant"],
}

#: The groups of stages that are drawn, each with the stage whose colour it takes.
GROUPS = {
    "Eggs": (["egg"], "egg"),
    "Nauplii": ([f"N{n}" for n in range(1, 7)], "nauplii"),
    "C1–C3": (["C1", "C2", "C3"], "C1"),
    "C4": (["C4"], "C4"),
    "C5": (["C5"], "C5"),
    "Females": (["C6"], "C6"),
}


def draw(result: xr.Dataset) -> Figure:
    """A run's food, numbers and depths. Of a ``policy``, where each state should go."""
    return _policy(result) if "best_habitat" in result else _year(result)


def paint(ax: Axes, x: Any, y: Any, codes: Any, colours: dict[str, str], name: str) -> list[Patch]:
    """Draw a map of codes, which count through `colours` from 0, and return its key."""
    palette, last = ListedColormap(list(colours.values())), len(colours) - 0.5
    ax.pcolormesh(
        x, y, codes, cmap=palette, vmin=-0.5, vmax=last, rasterized=True, label=f"_{name}"
    )
    style.data_labels(ax, value=", ".join(f"{code}: {word}" for code, word in enumerate(colours)))
    return [Patch(color=colour, label=word) for word, colour in colours.items()]


def _year(run: xr.Dataset) -> Figure:
    figure, axes = style.panels(3, 1, height=5, sharex=True, height_ratios=[1, 2, 1.4])
    food, numbers, depth = axes
    food.fill_between(run.day, run.food, color=style.FOOD, alpha=0.5, lw=0, label="_food")
    food.set(ylabel="Food (µg C L⁻¹)", ylim=0)
    most = run.abundance.sum("stage").max().item() or 1
    numbers.set(ylabel="Animals per founder", yscale="log", ylim=(most / 1e4, most))
    for name, (stages, like) in GROUPS.items():
        animals = run.abundance.sel(stage=stages).sum("stage")
        numbers.plot(run.day, animals, color=style.STAGE_COLOURS[like], label=name)
    shares = features.habitat_shares(run).mean("hour").fillna(0)
    depth.stackplot(
        run.day, shares.T[::-1], labels=[*HABITATS][::-1], colors=[*HABITATS.values()][::-1]
    )
    depth.set(ylabel="Share of biomass", ylim=(0, 1))
    for ax in numbers, depth:
        ax.legend(loc="center left", bbox_to_anchor=(1, 0.5), reverse=ax is depth)
    style.month_axis(depth, days_per_year=run.sizes["day"])
    style.letter(
        axes, ["Food at the surface", "Numbers", "Habitat of C4 to adults, mean of the day"]
    )
    return figure


def _policy(policy: xr.Dataset) -> Figure:
    habits = features.daily_habits(policy)
    figure, axes = style.panels(3, 1, height=4.6, sharex=True)
    animals = {30: "C4 of 30 µg C", 75: "C5 of 75 µg C", 110: "Female"}
    for ax, (soma, name) in zip(axes, animals.items(), strict=True):
        column = np.isclose(policy.soma, soma)
        key = paint(ax, policy.day + 0.5, policy.fat[column], habits[:, column].T, HABITS, name)
        ax.set_ylabel("Fat (µg C)")
    style.month_axis(axes[-1], days_per_year=policy.sizes["day"])
    style.letter(axes, animals.values())
    figure.legend(handles=key, loc="outside lower center", ncols=len(key))
    return figure
