"""The numbers by which a run is held to the paper's words.

Days count from 0 on 1 January, and each month has 30 of them. A chapter measures some hundred
runs, so this module works on plain arrays.
"""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np

from calanus.models.life_history.cases import CASES
from calanus.models.life_history.census import quantile_day
from calanus.models.life_history.parameters import Parameters
from calanus.models.life_history.rates import DEEP, SURFACE
from calanus.phenology import clear_peaks

Results = Mapping[Any, Any]  # a run, or the plain results that it is made of

MARCH, APRIL, MAY, JUNE, JULY, SEPTEMBER, NOVEMBER = 60, 90, 120, 150, 180, 240, 300
LATE_STAGES, CONDITIONS = ("C4", "C5", "C6"), ("lean", "medium", "fat")
FEW = 1e-6  # a group is taken as absent below this share of the biomass
STRONG = 0.5  # migration is strong when this share of a group's biomass migrates

#: What still has a meaning when a population dies out. The other measures are then NaN.
OF_THE_DYING = (
    "dies_out", "multiplier", "abundance", "after_two_years", "c5_fat", "bloom_migration",
)  # fmt: skip


@lru_cache(maxsize=512)
def measured(p: Parameters) -> dict[str, float]:
    """The `summary` of the run with these parameters. Each run is made only once."""
    return summary(CASES["basic"].solve(p, None))


def summary(run: Results) -> dict[str, float]:
    """Everything that the paper says of a run, as numbers."""
    bloom = int(np.argmax(np.asarray(run["food"])))
    with np.errstate(divide="ignore", invalid="ignore"):
        found = _numbers(run, bloom) | _depths(run, bloom) | _budgets(run, bloom)
    kept = OF_THE_DYING if run["dies_out"] else found
    return {name: float(value) if name in kept else np.nan for name, value in found.items()}


def peaks(series: Any) -> np.ndarray:
    """The days of the maxima that stand out by a fiftieth of the highest."""
    values = np.asarray(series)
    return np.array(list(clear_peaks(values, values.max() / 50)), int)


def _first(holds: np.ndarray, start: int = 0) -> float:
    """The first day from `start` on which something holds; NaN if there is none."""
    return start + int(holds[start:].argmax()) if holds[start:].any() else np.nan


def _numbers(run: Results, bloom: int) -> dict[str, Any]:
    abundance, egg_fitness = np.asarray(run["abundance"]), np.asarray(run["egg_fitness"])
    total = abundance.sum(axis=1)
    shares = np.nan_to_num(abundance / total[:, None])
    return {
        "dies_out": run["dies_out"],
        "multiplier": run["annual_multiplier"],
        "abundance": run["final_abundance"],
        "after_two_years": run["year_end_abundance"][1],
        "generations": run["generations_per_year"],
        "descent_day": run["descent_day"],
        "spawning_ends": quantile_day(run["egg_production"], 0.99),
        "egg_peaks": len(peaks(abundance[:, 0])),
        "late_stage_peaks": len(peaks(shares[:, -2:].sum(axis=1))),
        "winter_c5": shares[-1, -2],
        "winter_females": shares[-1, -1],
        "starved": np.asarray(run["starved"]).sum() / total[-1],
        "fastest_loss_day": 1 + np.diff(np.log(total)).argmin(),
        "best_egg_lead": bloom - egg_fitness.argmax(),
        "egg_fitness_in_may": egg_fitness[MAY] / egg_fitness.max(),
    }


def _depths(run: Results, bloom: int) -> dict[str, Any]:
    biomass = np.asarray(run["biomass"])
    by_stage, by_condition = np.einsum("dhscz->sdhz", biomass), np.einsum("dhscz->cdhz", biomass)
    groups = np.concatenate([by_stage.sum(axis=0)[None], by_stage, by_condition])
    whole = groups @ np.ones((3, 1))
    shares = groups / np.where(whole > FEW * whole[0], whole, np.nan)
    midnight, noon = shares[:, :, 0, SURFACE], shares[:, :, biomass.shape[1] // 2, SURFACE]
    migration, deep = midnight - noon, shares[..., DEEP].mean(axis=2)
    strong = migration >= STRONG
    by_month = migration[0, :360].reshape(12, 30).mean(axis=1)
    lean = by_condition[0, NOVEMBER:].sum(axis=(0, 1))
    spring = by_condition[:, MARCH:JUNE].sum(axis=(1, 2))
    in_bloom, descent = slice(max(bloom - 5, 0), bloom + 6), int(np.nan_to_num(run["descent_day"]))
    found = {
        "bloom_at_surface": noon[0, in_bloom].mean(),
        "bloom_migration": migration[0, in_bloom].mean(),
        "most_migration": migration[0, in_bloom.stop : descent].max(initial=0),
        "last_migration": migration[0].take(range(descent - 15, descent), mode="wrap").mean(),
        "late_spring_at_surface": noon[0, APRIL + 15 : MAY + 15].mean(),
        "march_migration": by_month[2],
        "busiest_month": 1 + by_month.argmax() if by_month.max() > 0.01 else np.nan,
        "migrating_days": strong[0].sum(),
        "C5_in_summer_migrates": strong[2, JUNE:SEPTEMBER].sum(),
        "lean_up_in_winter": 1 - lean[DEEP] / lean.sum(),
        "lean_at_surface": spring[0, SURFACE] / spring[0].sum(),
        "fat_at_surface": spring[2, SURFACE] / spring[2].sum(),
    }
    for index, group in enumerate(LATE_STAGES + CONDITIONS, start=1):
        found[f"{group}_migrates"] = strong[index].sum()
        found[f"{group}_descends"] = _first(deep[index] > 0.5, APRIL)
    return found


def _budgets(run: Results, bloom: int) -> dict[str, Any]:
    numbers = np.asarray(run["numbers"])
    number = np.einsum("dhscz->ds", numbers) / numbers.shape[1]
    names = "total_soma", "total_fat", "gain_to_soma", "gain_to_fat", "gain_to_eggs", "deficit"
    soma, fat, *flows = (np.asarray(run[name]) for name in names)
    to_fat, to_eggs, moved = flows[1], flows[2], np.sum(flows, axis=0)
    fat_laid = np.asarray(run["fat_to_eggs"])[:, 2]
    females_fat, young_fat = fat[:, 2] / number[:, 2], fat[:, :2].sum(1) / number[:, :2].sum(1)
    switch = _first(to_fat[:, 2] > 0.5 * moved[:, 2], bloom)
    laying = (to_eggs[:, 2] + fat_laid) / number[:, 2]  # µg C for each female, each day
    fed = _first(np.sum(flows[:3], axis=(0, 2)) > 0.5 * moved.sum(axis=1))
    return {
        "soma": soma[JULY].sum() / number[JULY].sum(),
        "fat": fat[JULY].sum() / number[JULY].sum(),
        "c5_fat": fat[JULY, 1] / number[JULY, 1],
        "spare_fat": (fat.sum(axis=1) / number.sum(axis=1))[int(fed)] if fed >= 0 else np.nan,
        "fat_laid_early": fat_laid[: bloom + 1].sum() / fat_laid.sum(),
        "females_lead": _first(young_fat < young_fat[0] / 2)
        - _first(females_fat < females_fat[0] / 2),
        "storing_day": _first(to_fat[:, :2].sum(1) > 0.1 * moved[:, :2].sum(1), bloom),
        "switching_day": switch,
        "rise_in_laying": laying[MARCH + 15 : APRIL].mean() / laying[MARCH : MARCH + 15].mean() - 1,
    }
