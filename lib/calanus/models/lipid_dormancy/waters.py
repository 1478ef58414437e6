"""The water that the cases run on. data/lipid_dormancy/README.md gives the sources."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd

from calanus.biology import DAYS_PER_YEAR, MID_MONTH
from calanus.files import DATA
from calanus.forcing import Forcing, Profiles
from calanus.models.lipid_dormancy.parameters import Parameters

FOLDER = DATA / "lipid_dormancy"
NOONS = np.arange(DAYS_PER_YEAR) + 0.5

# The highest chlorophyll in the column (mg m⁻³) on some days, as the paper's text describes it.
BLOOMS = {1999: {130: 19.0, 227: 4, 288: 4}, 2000: {130: 2.8, 227: 0.9, 258: 6}}
BLOOM_REACH = 30  # days either side
ANOMALY_DEPTH = 30  # m


@cache
def anticosti_gyre() -> Forcing:
    """The mean year at the Anticosti Gyre (49.72° N, 66.25° W), as half-monthly profiles to 300 m.

    Its surface values are those of the top 5 m, and its deep temperature is that at 200 m.
    """
    table = pd.read_csv(FOLDER / "water.csv").pivot(index="day", columns="depth")
    profiles = Profiles(
        depth=table.temperature.columns,
        temperature=table.temperature,
        chlorophyll=table.chlorophyll,
    )
    return Forcing(
        day=table.index,
        temperature=profiles.temperature[:, 0],
        chlorophyll=profiles.chlorophyll[:, 0],
        deep_temperature=table.temperature[200],
        profiles=profiles,
        latitude=49.72,
        name="Anticosti Gyre",
    )


@cache
def reconstructed(year: int) -> Forcing:
    """A sketch of 1999 or 2000, not data: the mean year with that year's blooms and warmth."""
    gyre = anticosti_gyre()
    assert gyre.profiles is not None
    mean = gyre.profiles_at(NOONS, gyre.profiles.depth)
    scale = np.ones(DAYS_PER_YEAR)
    for day, peak in BLOOMS[year].items():
        nearness = np.maximum(0, 1 - np.abs(NOONS - NOONS[day]) / BLOOM_REACH)
        scale *= (peak / mean.chlorophyll[day].max()) ** nearness
    monthly = pd.read_csv(FOLDER / "surface_anomaly.csv", index_col=["year", "month"]).anomaly
    anomaly = np.interp(NOONS, MID_MONTH, monthly[year].reindex(range(1, 13), fill_value=0))
    warming = np.outer(anomaly, np.maximum(0, 1 - mean.depth / ANOMALY_DEPTH))
    profiles = replace(
        mean, temperature=mean.temperature + warming, chlorophyll=mean.chlorophyll * scale[:, None]
    )
    return replace(
        gyre,
        day=NOONS,
        temperature=profiles.temperature[:, 0],
        chlorophyll=profiles.chlorophyll[:, 0],
        deep_temperature=gyre.deep_temperature_at(NOONS),
        profiles=profiles,
        name=f"Anticosti Gyre, reconstruction of {year}",
    )


def schematic_season(p: Parameters) -> Forcing:
    """Our guess at Fig 3A: above 0 °C by day 90, 6–8 °C in summer, and a bloom in spring."""
    food = p.food + p.bloom_food * np.exp(-0.5 * ((NOONS - p.bloom_day) / 20) ** 2)
    return Forcing(
        day=NOONS,
        temperature=4 + 4 * np.cos(2 * np.pi * (NOONS - 234) / DAYS_PER_YEAR),
        chlorophyll=food / p.carbon_per_chlorophyll,
        name="schematic season",
    )
