"""The paper's experiments, and the summaries that it draws from them.

An experiment takes settings by name or by symbol, and ``rates=``, as `run` does. If you set a
parameter that the experiment varies, it is held at your value.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from calanus.errors import CalanusError
from calanus.models import sweep
from calanus.models.coltrane.cases import CASES, lives, run, testbed
from calanus.models.coltrane.cohort import SPAWNING_DAYS
from calanus.models.coltrane.observations import (
    bering_abundance,
    bering_conditions,
    disko_species,
    north_atlantic_mass,  # noqa: F401  # notebooks from version 1.0.0 look for these two here
    observed_sizes,  # noqa: F401
)
from calanus.models.coltrane.parameters import Parameters
from calanus.models.experimenting import experiment

ANALOG_WIDTH = 0.3  # an analog's adult mass is within this share of the species'
WARM_YEAR = {"mean_temperature": 6.2, "ice_retreat_day": 0}  # the case's own year is an icy one


def _steps(first: float, last: float, step: float) -> np.ndarray:
    return np.linspace(first, last, round((last - first) / step) + 1).round(8)


#: What the authors' program varies in each case.
GRIDS = {
    "global": {
        "development_rate": np.array([0.01, 0.007, 0.005]),
        "surface_temperature": _steps(-2, 16, 1),
        "bloom_width": _steps(5, 150, 5),
    },
    "bering": {"mean_temperature": _steps(0, 8, 0.25), "ice_retreat_day": _steps(0, 190, 5)},
    "disko_phi": {
        "mortality": _steps(0.06, 0.09, 0.01),
        "development_rate": _steps(0.004, 0.012, 0.00025),
    },
    "disko_er": {
        "development_rate": _steps(0.004, 0.01, 0.0005),
        "first_egg_day": _steps(0, 1460, 5),
    },
}


def settings_by_grid(settings: Mapping[str, Any]) -> dict[str, dict[str, Any]]:
    """For each case, those of the settings that it uses and that its grid does not vary.

    >>> settings_by_grid({"m0": 0.07, "t_ice": 90, "ice_algae": 8})["bering"]
    {'mortality': 0.07, 'ice_algae': 8.0}
    """
    named = Parameters.checked(settings)
    return {
        case: {n: x for n, x in named.items() if n in Parameters.spellings(case) and n not in grid}
        for case, grid in GRIDS.items()
    }


def _runs(case: str, vary: Mapping[str, Any], settings: Mapping[str, Any]) -> xr.Dataset:
    axes = {name: values for name, values in vary.items() if name not in settings}
    runs = sweep("coltrane", case, vary=axes, workers=1, **settings)
    if failure := max(runs.error.values.flat):
        raise CalanusError(failure)
    return runs.drop_vars("error")


@experiment
def example_population(**settings: Any) -> xr.Dataset:
    """The population of Figure 3: the results of `run`, and the `lives` of its cohorts.

    >>> example_population(T0=1).maturing_cohorts.item()
    14
    """
    settings = {"egg_sizing_temperature": 8} | settings  # as in the authors' script for the figure
    return run("global", **settings).assign(lives("global", **settings))


@experiment
def global_grid(**settings: Any) -> xr.Dataset:
    """The 1,710 populations of Figures 4 to 6.

    >>> dict(global_grid(u0=0.007, T0=0).sizes)
    {'bloom_width': 30}
    """
    return _runs("global", GRIDS["global"], settings)


@experiment
def bering_grid(**settings: Any) -> xr.Dataset:
    """The 1,287 populations of Figure 7.

    >>> dict(bering_grid(T0_mean=4).sizes)
    {'ice_retreat_day': 39}
    """
    return _runs("bering", GRIDS["bering"], settings)


@experiment
def bering_years(**settings: Any) -> pd.DataFrame:
    """Real years on the south-eastern shelf, with the model's F1 and the observed abundance.

    >>> bering_years().loc[2008, ["fitness_one_year", "abundance"]].round(1).tolist()
    [1.9, 29934.0]
    """
    years = bering_conditions()
    varied = years.drop(columns=list(settings), errors="ignore")
    runs = sweep("coltrane", "bering", table=varied, workers=1, **settings)
    fitness = runs.fitness_one_year.fillna(0).values
    return years.assign(fitness_one_year=fitness, abundance=bering_abundance()["mean"])


@experiment
def swapped_drivers(**settings: Any) -> pd.DataFrame:
    """F1 with the prey of an icy or a warm Bering Sea year (rows) in the water of each (columns).

    >>> swapped_drivers().round(2)
          icy  warm
    icy  1.78  1.61
    warm 0.05  0.78
    """
    years = {
        "icy": testbed("bering", **settings),
        "warm": testbed("bering", **settings | WARM_YEAR),
    }

    def fitness(prey: str, water: str) -> float:
        mixed = replace(years[water], chlorophyll=years[prey].chlorophyll)
        return run("bering", forcing=mixed, **settings).fitness_one_year.fillna(0).item()

    return pd.DataFrame({water: {prey: fitness(prey, water) for prey in years} for water in years})


@experiment
def disko_mortality_grid(**settings: Any) -> xr.Dataset:
    """The 132 populations of Figure 9.

    >>> dict(disko_mortality_grid(m0=0.08).sizes)
    {'development_rate': 33}
    """
    return _runs("disko_phi", GRIDS["disko_phi"], settings)


@experiment
def disko_community(**settings: Any) -> pd.DataFrame:
    """The 3,809 populations of Figures 10 to 12, one to a row.

    A population is `viable` by the paper's test (Eq 36), and `persists` if it also does not shrink
    (λ ≥ 1). Of several that differ only in a `first_egg_day` that has no effect, one is `distinct`.

    >>> disko_community(u0=0.009, t_egg=780)[["viable", "persists", "cycle_years"]].values.tolist()
    [[True, False, 2.0]]
    """
    runs = _runs("disko_er", GRIDS["disko_er"], settings)
    held = {name: [settings[name]] for name in GRIDS["disko_er"] if name in settings}
    community = runs.expand_dims(held).to_dataframe().reset_index()
    viable = community.lifetime_eggs > 1
    return community.assign(
        viable=viable,
        persists=viable & (community.eigenvalue >= 1),
        distinct=~community.duplicated(["development_rate", "lifetime_eggs", "adult_mass"], "last"),
        cycle_years=(community.generation_length / 365).round(),
    )


def analogs(community: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """For each species of Disko Bay, the viable populations of about its size.

    >>> [len(rows) for rows in analogs(disko_community(u0=0.009, t_egg=780)).values()]
    [0, 1, 0]
    """
    return {
        str(species): community[
            community.viable & (abs(community.adult_mass / mass - 1) < ANALOG_WIDTH)
        ]
        for species, mass in disko_species().total_mass.items()
    }


@experiment
def mean_spawning(populations: pd.DataFrame, **settings: Any) -> pd.Series:
    """The mean eigenvector n of some populations, by spawning day (Figure 11).

    >>> print(mean_spawning(disko_community(u0=0.009, t_egg=0)).idxmax())
    165.0
    """
    traits = populations[["development_rate", "first_egg_day"]].itertuples(index=False)
    case = CASES["disko_er"]
    p = case.parameters.changed(**settings)
    runs = (case.solve(p.changed(u0=rate, t_egg=day), None) for rate, day in traits)
    return pd.DataFrame([each["spawning_weight"] for each in runs], columns=SPAWNING_DAYS).mean()


@experiment
def strategy_searches(**settings: Any) -> xr.Dataset:
    """The authors' greedy search for the best strategy and an exact one, in 90 of the oceans.

    >>> strategy_searches(T0=8, dt_prime=90).fitness_per_year.diff("strategy_search").item() > 0
    True
    """
    settings.pop("strategy_search", None)
    oceans = {"surface_temperature": range(-2, 17, 2), "bloom_width": range(30, 151, 15)}
    return _runs("global", {"strategy_search": ["greedy", "exact"], **oceans}, settings)


class SizeFit(NamedTuple):
    """Adult structure at 0 °C, in µg C, and the factor by which it falls over 10 °C."""

    at_zero: float
    q10: float


def size_q10(grid: xr.Dataset) -> SizeFit:
    """Adult structure against temperature, fitted to the viable populations (Figure 4).

    >>> print(f"{size_q10(global_grid(u0=0.007, dt_prime=100)).q10:.1f}")
    1.8
    """
    viable = grid.to_dataframe().reset_index().query("fitness_total >= 1")
    if viable.surface_temperature.nunique() < 2:
        return SizeFit(np.nan, np.nan)
    slope, intercept = np.polyfit(viable.surface_temperature, np.log(viable.structure_best), 1)
    return SizeFit(np.exp(intercept), np.exp(-10 * slope))


def threshold(fitness: xr.DataArray, along: xr.DataArray) -> xr.DataArray:
    """The smallest value of `along` at which fitness reaches 1; NaN if it never does.

    >>> shelf = bering_grid(T0_mean=4)
    >>> threshold(shelf.fitness_one_year, shelf.ice_retreat_day).item()
    100.0
    """
    return along.where(fitness >= 1).min(along.dims)
