"""The water that the cases run on. data/lipid_dormancy/README.md gives the sources."""

from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import brentq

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

CAST_DEPTHS = np.arange(2.5, 300, 5)


@cache
def anticosti_gyre() -> Forcing:
    """The mean year at the Anticosti Gyre (49.72° N, 66.25° W), as half-monthly profiles to 300 m.

    Its surface values are those of the top 5 m, and its deep temperature is that at 200 m.

    >>> round(anticosti_gyre().deep_temperature.mean().item())
    5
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
def two_years(version: str) -> tuple[Forcing, ...]:
    """1999 and 2000, in one of three versions. None of them is the paper's own water.

    ``casts`` is rebuilt from monthly means of the casts at the paper's two stations.
    ``casts_food_only`` has that chlorophyll, with the temperature of the mean year.
    ``reconstruction`` is the mean year, scaled to the blooms that the paper's text describes.

    >>> [year.name for year in two_years("casts")]
    ['casts of 1999', 'casts of 2000']
    """
    if version == "reconstruction":
        return tuple(map(reconstructed, BLOOMS))
    months = pd.read_csv(FOLDER / "casts.csv")
    days = months.day + DAYS_PER_YEAR * (months.year - 1999)
    shifts, chlorophyll = (
        np.array([profile(month) for month in months.itertuples()]).T
        for profile in (_temperature_shift, _chlorophyll_profile)
    )
    mean, years = anticosti_gyre().profiles_at(NOONS, CAST_DEPTHS), []
    for i, year in enumerate(BLOOMS):
        shift, food = (
            np.column_stack([np.interp(NOONS + i * DAYS_PER_YEAR, days, row) for row in by_depth])
            for by_depth in (shifts, chlorophyll)
        )
        temperature = np.maximum(-1.8, mean.temperature + shift * (version == "casts"))
        profiles = replace(mean, temperature=temperature, chlorophyll=food)
        years.append(_daily(profiles, f"{version} of {year}"))
    return tuple(years)


def _chlorophyll_profile(month: Any) -> np.ndarray:
    """A bell curve with the month's peak, at its depth, and with its total in the top 100 m."""

    def bell(width: float) -> np.ndarray:
        return month.peak_chlorophyll * np.exp(-(((CAST_DEPTHS - month.peak_depth) / width) ** 2))

    def excess(width: float) -> float:
        return 100 * bell(width)[CAST_DEPTHS < 100].mean() - month.total_chlorophyll

    return bell(brentq(excess, 0.1, 1000))


def _temperature_shift(month: Any) -> np.ndarray:
    """What gives the mean year this month's temperatures at the surface and in the top 50 m.

    It is the sum of two shifts, which fade to nothing at 20 m and at 60 m.
    """

    def measured(profiles: np.ndarray) -> np.ndarray:
        return np.array([profiles[:, 0], profiles[:, CAST_DEPTHS < 50].mean(axis=1)])

    shapes = np.maximum(0, 1 - CAST_DEPTHS / np.array([[20], [60]]))
    usual = measured(anticosti_gyre().profiles_at(month.day, CAST_DEPTHS).temperature)[:, 0]
    gaps = np.array([month.surface_temperature, month.upper_temperature]) - usual
    return np.linalg.solve(measured(shapes), gaps) @ shapes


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
    return _daily(profiles, f"Anticosti Gyre, reconstruction of {year}")


def _daily(profiles: Profiles, name: str) -> Forcing:
    gyre = anticosti_gyre()
    return replace(
        gyre,
        day=NOONS,
        temperature=profiles.temperature[:, 0],
        chlorophyll=profiles.chlorophyll[:, 0],
        deep_temperature=gyre.deep_temperature_at(NOONS),
        profiles=profiles,
        name=name,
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
