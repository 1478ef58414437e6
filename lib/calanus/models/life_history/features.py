"""Measures of a run, for holding it to the paper's words. Days count from 0 on 1 January."""

import numpy as np
import pandas as pd
import xarray as xr

from calanus.biology import Values
from calanus.models.life_history import rates
from calanus.models.life_history.parameters import FEMALE_SOMA, Parameters
from calanus.models.life_history.water import Water
from calanus.phenology import clear_peaks

# Months of the 360-day year.
MARCH, APRIL, SUMMER = slice(60, 89), slice(90, 119), slice(150, 239)
WINTER = slice(300, 359)  # November and December
LATE_SPRING = slice(105, 134)  # mid-April to mid-May
MIDYEAR = 180
FEW = 1e-6  # a group is taken as absent below this share of the biomass
STRONG = 0.5  # migration is strong when this share of a group's biomass migrates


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
    strong = (migration(run, "late_stage") >= STRONG).to_pandas()
    return pd.Series({**strong.sum(), "C5_in_summer": strong.C5.loc[SUMMER].sum()})


def bloom_days(run: xr.Dataset) -> slice:
    """The peak of food, and five days on either side."""
    peak = int(run.food.idxmax())
    return slice(peak - 5, peak + 5)


def egg_peaks(run: xr.Dataset) -> np.ndarray:
    """The days of the maxima in eggs that stand out by a fiftieth of the highest."""
    eggs = run.abundance.sel(stage="egg").values
    return np.array(list(clear_peaks(np.asarray(eggs), eggs.max() / 50)), int)


def descent_days(run: xr.Dataset, by: str) -> pd.Series:
    """The first day from April on with most of a stage or condition at depth (Figs 9 and 10)."""
    deep = habitat_shares(run, by).sel(habitat="deep").mean("hour")
    return (deep.sel(day=slice(APRIL.start, None)) > 0.5).to_pandas().apply(first_day)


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


def summary(run: xr.Dataset) -> dict[str, float]:
    """What the paper's sensitivity tests speak of."""
    winter = run.abundance.isel(day=-1)
    midyear = run[["numbers", "total_soma", "total_fat"]].isel(day=MIDYEAR)
    body = mean_body(midyear, ["C4", "C5", "C6"])
    midnight, noon = (share.to_pandas() for share in at_surface(run))
    lean = run.biomass.sel(day=WINTER, condition="lean").sum(["day", "hour", "late_stage"])
    return {
        "multiplier": run.annual_multiplier.item(),
        "abundance": run.final_abundance.item(),
        "generations": run.generations_per_year.item(),
        "egg_peaks": len(egg_peaks(run)),
        "march_migration": (midnight - noon).loc[MARCH].mean(),
        "migrating_days": int((midnight - noon >= STRONG).sum()),
        "winter_females": ratio(winter.sel(stage="C6"), winter.sum()).item(),
        "soma": body.soma.item(),
        "fat": body.fat.item(),
        "c5_fat": mean_body(midyear, ["C5"]).fat.item(),
        "descent_day": run.descent_day.item(),
        "starved": ratio(run.starved.sum(), winter.sum()).item(),
        "lean_up_in_winter": 1 - ratio(lean.sel(habitat="deep"), lean.sum()).item(),
        "bloom_at_surface": noon.loc[bloom_days(run)].mean(),
        "late_spring_at_surface": noon.loc[LATE_SPRING].mean(),
    }


def more_cautious(one: pd.Series, other: pd.Series) -> pd.Series:
    """Whether one summary has fewer generations than another, and more migration in March."""
    return (one.generations < other.generations) & (one.march_migration > other.march_migration)
