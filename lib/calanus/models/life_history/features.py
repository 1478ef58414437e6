"""The series that the figures draw from a run or a policy. Days count from 0 on 1 January."""

import numpy as np
import pandas as pd
import xarray as xr

from calanus.biology import Values
from calanus.models.life_history import rates
from calanus.models.life_history.measures import CONDITIONS, FEW, LATE_STAGES, peaks, summary
from calanus.models.life_history.parameters import FEMALE_SOMA, Parameters
from calanus.models.life_history.water import Water

MARCH, SUMMER = slice(60, 89), slice(150, 239)  # in the year of 360 days


def ratio(part: xr.DataArray, whole: xr.DataArray, least: Values = 0) -> xr.DataArray:
    """`part` over `whole`; NaN where the whole is no more than `least`."""
    return part / whole.copy(data=np.where(whole.values > least, whole.values, np.nan))


def habitat_shares(run: xr.Dataset, by: str | None = None) -> xr.DataArray:
    """The share of C4–adult biomass in each habitat, by day, hour and perhaps `by`."""
    others = [dim for dim in ("late_stage", "condition") if dim != by]
    biomass = run.biomass.sum(others, skipna=False)
    group = biomass.sum("habitat", skipna=False)
    return ratio(biomass, group, FEW * group.values.sum(axis=-1, keepdims=True) if by else 0)


def mean_habitat(run: xr.Dataset, by: str) -> xr.DataArray:
    """The habitat's number, 1 to 3, averaged over biomass as in Figs 9 and 10."""
    return habitat_shares(run, by) @ xr.DataArray([1, 2, 3], dims="habitat")


def at_surface(run: xr.Dataset, by: str | None = None) -> tuple[xr.DataArray, xr.DataArray]:
    """The share of biomass at the surface at midnight, and at noon."""
    surface = habitat_shares(run, by).isel(habitat=rates.SURFACE, drop=True)
    return surface.isel(hour=0, drop=True), surface.isel(hour=run.sizes["hour"] // 2, drop=True)


def migration(run: xr.Dataset, by: str | None = None) -> xr.DataArray:
    """The share of biomass at the surface at midnight, less that at noon."""
    midnight, noon = at_surface(run, by)
    return midnight - noon


def migrating_days(run: xr.Dataset) -> pd.Series:
    """Days of strong migration by each stage, and by C5 in summer."""
    found = summary(run)
    return pd.Series({name: found[f"{name}_migrates"] for name in (*LATE_STAGES, "C5_in_summer")})


def egg_peaks(run: xr.Dataset) -> np.ndarray:
    """The days of the clear maxima in eggs. A population that dies out has none."""
    return np.array([], int) if run.dies_out else peaks(run.abundance.sel(stage="egg"))


def descent_days(run: xr.Dataset, by: str) -> pd.Series:
    """The first day from April on with most of a stage or condition at depth (Figs 9 and 10)."""
    found, groups = summary(run), CONDITIONS if by == "condition" else LATE_STAGES
    return pd.Series({name: found[f"{name}_descends"] for name in groups})


def mean_body(run: xr.Dataset, stages: list[str]) -> xr.Dataset:
    """Mean soma and fat of these stages, by day."""
    chosen = run.sel(late_stage=stages)
    number = chosen.numbers.mean("hour").sum(["late_stage", "condition", "habitat"])
    totals = {"soma": chosen.total_soma, "fat": chosen.total_fat}
    return xr.Dataset({name: ratio(x.sum("late_stage"), number) for name, x in totals.items()})


def allocation(run: xr.Dataset, stages: list[str]) -> xr.Dataset:
    """Each day's shares of the carbon that these stages move: to soma, fat and eggs, or burnt."""
    uses = ["gain_to_eggs", "gain_to_fat", "gain_to_soma", "deficit"]
    flows = run[uses].sel(late_stage=stages).sum("late_stage")
    whole = flows.to_dataarray().sum("variable")
    return flows / whole.where(whole > 0)


def eggs_per_female(run: xr.Dataset, p: Parameters) -> tuple[xr.DataArray, xr.DataArray]:
    """Eggs of both sexes that the mean female lays each day, from food and from fat."""
    females = run.sel(late_stage="C6", drop=True)
    eggs_per_carbon = (FEMALE_SOMA / p.egg_mass / females.total_soma.where(lambda x: x > 0)).fillna(
        0
    )
    return females.gain_to_eggs * eggs_per_carbon, females.fat_to_eggs * eggs_per_carbon


def daily_habits(policy: xr.Dataset) -> np.ndarray:
    """Where an animal that is awake goes, by day and node.

    The codes 0 to 3 are: the surface, daily migration, the subsurface, diapause.
    """
    awake = policy.sel(was_dormant=False)
    night, noon = (awake.sel(hour=hour, method="ffill") for hour in (0, 12))
    up_at_night, up_at_noon = night.best_habitat == 1, noon.best_habitat == 1
    return np.select([up_at_night & up_at_noon, up_at_night, ~night.goes_dormant], range(3), 3)


def daily_policy(policy: xr.Dataset, water: Water, p: Parameters) -> tuple[np.ndarray, np.ndarray]:
    """The `daily_habits`, and what an animal that is awake builds at midnight, by day and node.

    The second codes, 0 to 4, are: soma, fat, eggs, eggs from fat, no surplus.
    """
    night = policy.sel(was_dormant=False, hour=0)
    habitat, soma = night.best_habitat.values - 1, policy.soma.values
    food, temperature = (np.take_along_axis(x, np.minimum(habitat, 1), 1) for x in water[:2])
    no_surplus = (habitat == rates.DEEP) | (rates.net_gain(soma, food, temperature, p) <= 0)
    uses = [night.share_of_fat_laid > 0, no_surplus, night.share_stored > 0, soma >= FEMALE_SOMA]
    return daily_habits(policy), np.select(uses, [3, 4, 1, 2], 0)


def first_day(condition: xr.DataArray | pd.Series) -> float:
    """The first day on which something holds; NaN if it never does."""
    return float(condition.idxmax()) if condition.any() else np.nan


def more_cautious(one: pd.Series, other: pd.Series) -> pd.Series:
    """Whether one summary has fewer generations than another, and more migration in March."""
    return (one.generations < other.generations) & (one.march_migration > other.march_migration)
