"""The four models: how each takes a forcing, and how its year is read from a run."""

from collections.abc import Callable, Mapping
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from calanus.biology import DAYS_PER_YEAR
from calanus.comparison.outcomes import DAYS, Year
from calanus.forcing import Forcing
from calanus.forcing.cycle import FADING_DEPTH, MIXED_LAYER_DEPTH
from calanus.models import coltrane, diapause_cues, life_history, lipid_dormancy
from calanus.models.coltrane import cohort
from calanus.models.coltrane.potential import best_chain
from calanus.models.life_history.water import HABITAT_SHARES, PAPER_YEAR, water_for
from calanus.models.lipid_dormancy.habitats import CELL, DEPTHS

Results = Mapping[str, Any]
Solve = Callable[[Any, Forcing], Results]

# The three population models return these under the same names.
FLOWS = "egg_production", "active", "dormant", "entering_dormancy", "leaving_dormancy"
QUICK_STEP = 15  # min, for the lipid model's extra runs
NUDGE = 1e-9  # of the first stock: only chaos can turn this into a difference of 1 %


def _steady(run: Results, growth: float, first_day: int) -> list[Any]:
    """A year's `FLOWS` without the growth since its first day, so that its two ends meet."""
    elapsed = (DAYS - first_day) % DAYS_PER_YEAR / DAYS_PER_YEAR
    trend = growth**elapsed if growth > 0 else 1
    return [run[name] / trend for name in FLOWS]


def _life_history(solve: Solve, p: life_history.Parameters, forcing: Forcing) -> Year:
    run = solve(p, forcing)
    start, end, _ = run["year_end_abundance"]
    flows = _steady(run, end / start if start else 0, water_for(p, forcing).midwinter)
    return Year(run["annual_multiplier"], run["generations_per_year"], *flows)


def _diapause_cues(solve: Solve, p: diapause_cues.Parameters, forcing: Forcing) -> Year:
    # Crowding holds any lasting population at a multiplier of 1, so growth is measured without it.
    run, uncrowded = solve(p, forcing), solve(p.changed(crowding=0), forcing)
    multiplier = _yearly_growth(uncrowded, years=2)  # two, since some populations alternate
    flows = _steady(run, _yearly_growth(run, years=1), 0)
    return Year(multiplier, run["generations_per_year"], *flows)


def _yearly_growth(run: Results, years: int) -> float:
    """The mean over the last years of a run of the cue model."""
    abundance = run["abundance_history"]
    years = min(years, (len(abundance) - 1) // DAYS_PER_YEAR)
    earlier = abundance[-1 - years * DAYS_PER_YEAR]
    return (abundance[-1] / earlier) ** (1 / years) if earlier > 0 else 0.0


def _lipid_dormancy(solve: Solve, p: lipid_dormancy.Parameters, forcing: Forcing) -> Year:
    run = solve(p, forcing)
    first_day = int(run["time"][0])
    last_year = {name: np.roll(run[name][-DAYS_PER_YEAR:], first_day) for name in FLOWS}
    flows = _steady(last_year, run["annual_multiplier"], first_day)
    twin = solve(p.changed(initial_stock=p.initial_stock * (1 + NUDGE)), forcing)
    ours, its = (each["dormant"][-DAYS_PER_YEAR:] for each in (run, twin))
    chaotic = bool(run["persists"] and np.abs(its - ours).max() > 0.01 * ours.max())
    return Year(*_lipid_growth(solve, p, forcing), *flows)._replace(chaotic=chaotic)


def _lipid_growth(
    solve: Solve, p: lipid_dormancy.Parameters, forcing: Forcing
) -> tuple[float, float]:
    """The multiplier and the generations of a population too sparse for cannibalism.

    The model keeps no lineages. But if every female lays s times as many eggs, a year of g
    generations grows s to the power g times as much. Runs at half and double the rate give g.
    """
    step = max(p.time_step, QUICK_STEP) if p.copepodite_speed <= 1 else p.time_step
    sparse = p.changed(cannibalism=0, early_mortality=p.sparse_early_mortality, time_step=step)
    runs = (solve(sparse.changed(spawning_rate=s * p.spawning_rate), forcing) for s in (0.5, 1, 2))
    half, full, double = np.nan_to_num([run["annual_multiplier"] for run in runs])  # NaN: died out
    return full, np.log(double / half) / np.log(4) if half and double else np.nan


def _coltrane(solve: Solve, p: coltrane.Parameters, forcing: Forcing) -> Year:
    """The best chain of generations, each from one egg, with its years laid over each other."""
    run = solve(p, forcing)
    chain = best_chain(run["fitness"], p)
    habitat, life = cohort.prepare_habitat(forcing, p), cohort.blank_life(p)
    flows = np.zeros((len(FLOWS), DAYS_PER_YEAR))
    for date, length in chain:
        lived, _ = cohort.live(date, habitat, p.record, life, 1, False)
        lived = lived[: length * p.steps_per_interval]
        alive, awake = np.exp(lived[:, cohort.LOG_SURVIVAL]), lived[:, cohort.ACTIVE]
        age, waking = p.time_step * np.arange(len(lived)), np.diff(awake, prepend=1)
        day = (cohort.SPAWNING_DAYS[date] + age).astype(int) % DAYS_PER_YEAR
        by_step = age == 0, *(alive * each for each in (awake, 1 - awake, waking < 0, waking > 0))
        flows += [np.bincount(day, each, DAYS_PER_YEAR) for each in by_step]
    year = Year(run["fitness_per_year"], len(chain) / p.years, *flows)
    return year._replace(unbroken=year.generations > 2 and not year.dormant.any())


class Rival(NamedTuple):
    """One model in the comparison. The last four fields are phrases for `assumptions`."""

    title: str
    paper: str
    package: ModuleType
    case: str
    read: Callable[[Solve, Any, Forcing], Year]
    deep_water: str
    column: str
    multiplier: str
    generations: str

    @property
    def parameters(self) -> Any:
        """The paper's values."""
        return self.package.CASES[self.case].parameters

    def year(self, p: Any, forcing: Forcing) -> Year:
        """Run it. Plain results are used, since labelling them would outlast the quicker models."""
        return self.read(self.package.CASES[self.case].solve, p, forcing)


_CUES = diapause_cues.CASES["mike"].parameters

RIVALS = {
    "life_history": Rival(
        "Optimal life", "Fiksen & Carlotti 1998", life_history, "basic", _life_history,
        deep_water="not used: diapause costs the same at any temperature",
        column=f"the surface, a layer with {HABITAT_SHARES[1]:.0%} of its food and °C, the deep",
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
        multiplier=f"growth in the last year without cannibalism, at steps of {QUICK_STEP} min",
        generations="the power by which that growth follows the rate of spawning (a rough count)"),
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
        low, high = rival.package.VALID_TEMPERATURES
        own_year = f"; the paper has {PAPER_YEAR}" if rival.package is life_history else ""
        columns[rival.title] = {
            "Paper": rival.paper,
            "Carbon per chlorophyll": food,
            "Year": f"{DAYS_PER_YEAR} days{own_year}",
            "Deep temperature": rival.deep_water,
            "Water column": rival.column,
            "Valid at the surface": f"{low:g} to {high:g} °C".replace("-", "−"),
            "Multiplier": rival.multiplier,
            "Generations": rival.generations,
        }
    return pd.DataFrame(columns).reset_index(names="Model")
