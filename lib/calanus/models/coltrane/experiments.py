"""The paper's grids of runs, and the summaries that it draws from them."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from calanus.errors import CalanusError
from calanus.files import DATA
from calanus.models import sweep
from calanus.models.coltrane.cases import CASES
from calanus.models.coltrane.cohort import SPAWNING_DAYS

ANALOG_WIDTH = 0.3  # an analog's adult mass is within this share of the species'


def _steps(first: float, last: float, step: float) -> np.ndarray:
    return np.linspace(first, last, round((last - first) / step) + 1).round(8)


def _grid(case: str, vary: dict[str, Any], settings: dict[str, Any]) -> xr.Dataset:
    """A sweep on one core, in which a setting replaces the axis of the same name."""
    axes = {name: values for name, values in vary.items() if name not in settings}
    grid = sweep("coltrane", case, vary=axes, workers=1, **settings)
    if failure := max(grid.error.values.flat):
        raise CalanusError(failure)
    return grid.drop_vars("error")


def global_grid(**settings: Any) -> xr.Dataset:
    """The 1,710 populations of Figs 4–6."""
    vary = {
        "development_rate": [0.01, 0.007, 0.005],
        "surface_temperature": _steps(-2, 16, 1),
        "bloom_width": _steps(5, 150, 5),
    }
    return _grid("global", vary, settings)


def bering_grid(**settings: Any) -> xr.Dataset:
    """The 1,287 populations of Fig 7."""
    vary = {"mean_temperature": _steps(0, 8, 0.25), "ice_retreat_day": _steps(0, 190, 5)}
    return _grid("bering", vary, settings)


def disko_mortality_grid(**settings: Any) -> xr.Dataset:
    """The 132 populations of Fig 9."""
    vary = {
        "mortality": _steps(0.06, 0.09, 0.01),
        "development_rate": _steps(0.004, 0.012, 0.00025),
    }
    return _grid("disko_phi", vary, settings)


def disko_community(**settings: Any) -> pd.DataFrame:
    """The 3,809 populations of Figs 10–12, one to a row."""
    vary = {"development_rate": _steps(0.004, 0.01, 0.0005), "first_egg_day": _steps(0, 1460, 5)}
    community = _grid("disko_er", vary, settings).to_dataframe().reset_index()
    return community.assign(
        viable=community.lifetime_eggs > 1, cycle_years=(community.generation_length / 365).round()
    )


def observed_sizes() -> pd.DataFrame:
    """Adult sizes from the literature, µg C."""
    return pd.read_csv(DATA / "coltrane" / "sizes.csv")


def north_atlantic_mass(temperature: np.ndarray) -> np.ndarray:
    """Adult carbon, µg, from length (Wilson et al. 2015; Runge et al. 2006), for 4–12 °C."""
    prosome_length = 2.87 - 0.036 * temperature  # mm
    return np.exp(1.48 + 3.57 * np.log(prosome_length))


def disko_species() -> pd.DataFrame:
    """The three species of Disko Bay, smallest first."""
    sizes = observed_sizes()
    return sizes[sizes.source == "Swalethorp et al. 2011"].set_index("species")


def analogs(community: pd.DataFrame) -> dict[str, pd.DataFrame]:
    """For each species of Disko Bay, the viable populations of about its size."""
    return {
        str(species): community[
            community.viable & (abs(community.adult_mass / mass - 1) < ANALOG_WIDTH)
        ]
        for species, mass in disko_species().total_mass.items()
    }


def mean_spawning(populations: pd.DataFrame, **settings: Any) -> pd.Series:
    """The mean eigenvector n of some populations, by spawning day (Fig 11)."""
    traits = populations[["development_rate", "first_egg_day"]].to_dict("records")
    case = CASES["disko_er"]
    runs = (case.solve(case.parameters.changed(**settings, **each), None) for each in traits)
    return pd.DataFrame([run["spawning_weight"] for run in runs], columns=SPAWNING_DAYS).mean()


def bering_years(**settings: Any) -> pd.DataFrame:
    """Real years on the south-eastern shelf, from substitute series, with their fitness F1."""
    years = pd.read_csv(DATA / "coltrane" / "bering_years.csv", index_col="year")
    runs = sweep("coltrane", "bering", table=years, workers=1, **settings)
    return years.assign(fitness_one_year=runs.fitness_one_year.values)


def size_q10(grid: xr.Dataset) -> tuple[float, float]:
    """Adult structure at 0 °C and its fall over 10 °C, fitted to viable populations (Fig 4)."""
    viable = grid.to_dataframe().reset_index().query("fitness_total >= 1")
    if viable.surface_temperature.nunique() < 2:
        return np.nan, np.nan
    slope, intercept = np.polyfit(viable.surface_temperature, np.log(viable.structure_best), 1)
    return np.exp(intercept), np.exp(-10 * slope)


def threshold(fitness: xr.DataArray, along: xr.DataArray) -> xr.DataArray:
    """The smallest value of `along` at which fitness reaches replacement; NaN if it never does."""
    return along.where(fitness >= 1).min(along.dims)
