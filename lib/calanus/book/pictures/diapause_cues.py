"""The standard picture of the cue model: the last year of one population."""

import json

import xarray as xr
from matplotlib.figure import Figure

from calanus.book import style


def draw(year: xr.Dataset) -> Figure:
    """Food, the animals at the surface and in diapause, and their eggs."""
    figure, axes = style.panels(3, 1, height=4.6, sharex=True)
    style.margins(figure, left=0.1, right=0.81, bottom=0.06, top=0.945, hspace=0.32)
    food, animals, eggs = axes
    used, colours = json.loads(year.attrs["parameters"]), style.STAGE_COLOURS
    food.plot(year.day, year.food, color=style.FOOD, label="food, $F$")
    if used["strategy"] != "D":
        food.axhline(used["critical_food"], color=style.GREY, lw=0.8, ls="--", label="$F_G$")
    food.axhline(used["starvation_food"], color=style.VERMILION, lw=0.8, ls=":", label="$F_m$")
    animals.plot(year.day, year.active / 1000, color=colours["copepodites"], label="at the surface")
    animals.plot(year.day, year.dormant / 1000, color=colours["dormant"], label="in diapause")
    eggs.fill_between(year.day, year.eggs / 1000, color=colours["egg"], lw=0, label="eggs")
    for ax, label in zip(axes, ["mg C m⁻³", "1,000 m⁻²", "1,000 m⁻²"], strict=True):
        ax.set(ylabel=label, ylim=0)
        ax.legend(loc="center left", bbox_to_anchor=(1, 0.5))
    style.month_axis(eggs)
    for ax in food, animals:
        ax.tick_params(which="both", labelbottom=False)
    style.letter(axes, ["Food at the surface", "Animals of all stages", "Eggs"])
    return figure
