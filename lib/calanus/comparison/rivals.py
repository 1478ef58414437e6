"""The four models: how each takes a forcing, and how its year is read from a run."""

from collections.abc import Callable
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from calanus.biology import DAYS_PER_YEAR
from calanus.comparison.outcomes import Year, pulses
from calanus.forcing import Forcing
from calanus.forcing.cycle import FADING_DEPTH, MIXED_LAYER_DEPTH
from calanus.models import coltrane, diapause_cues, life_history, lipid_dormancy
from calanus.models.coltrane import cohort
from calanus.models.coltrane.potential import best_chain
from calanus.models.life_history.water import HABITAT_SHARES, PAPER_YEAR
from calanus.models.lipid_dormancy.habitats import CELL, DEPTHS

FLOWS = Year._fields[2:]  # the three population models return these under the same names


def _life_history(p: life_history.Parameters, forcing: Forcing) -> Year:
    run = life_history.run(parameters=p, forcing=forcing)
    flows = (run[name].values for name in FLOWS)
    return Year(run.annual_multiplier.item(), run.generations_per_year.item(), *flows)


def _diapause_cues(p: diapause_cues.Parameters, forcing: Forcing) -> Year:
    run = diapause_cues.run(parameters=p, forcing=forcing)
    # Crowding holds any lasting population at a multiplier of 1, so growth is measured without it.
    uncrowded = diapause_cues.run(parameters=p, forcing=forcing, crowding=0)
    multiplier = _yearly_growth(uncrowded.abundance_history.values)
    generations = run.generations.item() if run.persists else np.nan
    return Year(multiplier, generations, *(run[name].values for name in FLOWS))


def _yearly_growth(abundance: np.ndarray) -> float:
    """The mean over the last two years, since some populations alternate."""
    years = min(2, (len(abundance) - 1) // DAYS_PER_YEAR)
    earlier = abundance[-1 - years * DAYS_PER_YEAR]
    return (abundance[-1] / earlier) ** (1 / years) if earlier > 0 else 0.0


def _lipid_dormancy(p: lipid_dormancy.Parameters, forcing: Forcing) -> Year:
    run = lipid_dormancy.run("column", p, forcing=forcing)
    last: xr.Dataset = run[[*FLOWS, "arriving"]].isel(time=slice(-DAYS_PER_YEAR, None))
    last = last.roll(time=int(last.time[0]) % DAYS_PER_YEAR)
    multiplier = np.nan_to_num(run.annual_multiplier.item())  # NaN if it had already died out
    generations = pulses(last.arriving.sel(stage="C6f").values)
    return Year(multiplier, generations, *(last[name].values for name in FLOWS))


def _coltrane(p: coltrane.Parameters, forcing: Forcing) -> Year:
    """The best chain of generations, each from one egg, with its years laid over each other."""
    run = coltrane.run("global", p, forcing=forcing)
    chain = best_chain(run.fitness.values, p)
    habitat, life = cohort.prepare_habitat(forcing, p), cohort.blank_life(p)
    flows = np.zeros((len(FLOWS), DAYS_PER_YEAR))
    for date, length in chain:
        lived = cohort.live(date, habitat, p.record, life, False)
        lived = lived[: length * p.steps_per_interval]
        alive, awake = np.exp(lived[:, cohort.LOG_SURVIVAL]), lived[:, cohort.ACTIVE]
        age, waking = p.time_step * np.arange(len(lived)), np.diff(awake, prepend=1)
        day = (cohort.SPAWNING_DAYS[date] + age).astype(int) % DAYS_PER_YEAR
        by_step = age == 0, *(alive * each for each in (awake, 1 - awake, waking < 0, waking > 0))
        flows += [np.bincount(day, each, DAYS_PER_YEAR) for each in by_step]
    return Year(run.fitness_per_year.item(), len(chain) / p.years, *flows)


class Rival(NamedTuple):
    """One model in the comparison. The last four fields are phrases for `assumptions`."""

    title: str
    paper: str
    package: ModuleType
    case: str
    year: Callable[[Any, Forcing], Year]
    deep_water: str
    column: str
    multiplier: str
    generations: str

    @property
    def parameters(self) -> Any:
        """The paper's values."""
        return self.package.CASES[self.case].parameters


_CUES = diapause_cues.CASES["mike"].parameters

RIVALS = {
    "life_history": Rival(
        "Optimal life", "Fiksen & Carlotti 1998", life_history, "basic", _life_history,
        deep_water="not used: diapause costs the same at any temperature",
        column=f"the surface, a layer with {HABITAT_SHARES[1]:.0%} of its food and °C, and the deep",
        multiplier="long-run growth under the best policy",
        generations="births along the lineages that last"),
    "diapause_cues": Rival(
        "Cues", "Hind et al. 2000", diapause_cues, "mike", _diapause_cues,
        deep_water=f"its annual mean sets the pace of diapause (strategy {_CUES.strategy})",
        column=f"the surface, and a refuge at {_CUES.winter_depth:g} m whatever the sea's depth",
        multiplier=f"growth at the end of {_CUES.years} years, with crowding switched off",
        generations="peaks of eggs; if spawning never stops, egg-to-adult times"),
    "lipid_dormancy": Rival(
        "Lipid", "Maps et al. 2010", lipid_dormancy, "column", _lipid_dormancy,
        deep_water="part of the column; sleepers burn lipid at a fixed rate",
        column=f"{len(DEPTHS)} cells of {CELL:g} m, from the profiles",
        multiplier="growth of C5 and adults in the last year, cannibalism included",
        generations="peaks of new females"),
    "coltrane": Rival(
        "Coltrane", "Banas et al. 2016", coltrane, "global", _coltrane,
        deep_water="day by day, it sets the cost and the pace of diapause",
        column="the surface, and the deep",
        multiplier="yearly fitness of the best chain of spawning dates",
        generations="links in that chain"),
}  # fmt: skip

#: What `Forcing` supplies where a file is silent.
WITHOUT_DEPTHS = (
    f"Where a file has no depths, surface values hold to {MIXED_LAYER_DEPTH:g} m. Below that, food "
    f"fades to nothing and temperature to the deep value, by 1/e in each {FADING_DEPTH:g} m. "
    "Without a deep temperature, the year's coldest at the surface is used."
)


def assumptions() -> pd.DataFrame:
    """How each model takes a forcing at its paper's parameters, with a column for each."""
    columns = {}
    for rival in RIVALS.values():
        carbon = getattr(rival.parameters, "carbon_per_chlorophyll", None)
        food = "none: it eats chlorophyll"
        if carbon:
            source = rival.parameters.declarations()["carbon_per_chlorophyll"].source
            food = f"{carbon:g} g g⁻¹, {'our choice' if source == 'ours' else 'from the paper'}"
        own_year = f"; the paper has {PAPER_YEAR}" if rival.package is life_history else ""
        columns[rival.title] = {
            "Paper": rival.paper,
            "Carbon per chlorophyll": food,
            "Year": f"{DAYS_PER_YEAR} days{own_year}",
            "Deep temperature": rival.deep_water,
            "Water column": rival.column,
            "Valid at the surface": "{:g} to {:g} °C".format(*rival.package.VALID_TEMPERATURES),
            "Multiplier": rival.multiplier,
            "Generations": rival.generations,
        }
    return pd.DataFrame(columns).reset_index(names="Model")
