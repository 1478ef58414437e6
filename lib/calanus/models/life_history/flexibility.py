"""Table 3: what it costs to keep the usual behaviour in an unusual second year."""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from calanus.errors import unknown
from calanus.models.life_history.backward import Plan, optimise, plan_year
from calanus.models.life_history.forward import FLOWS, founder, project_year
from calanus.models.life_history.measures import measured
from calanus.models.life_history.parameters import Parameters
from calanus.models.life_history.problem import Problem, pose
from calanus.models.life_history.water import HABITAT_SHARES, water_for

DESCENDED = 180  # a day by which nearly every animal is in diapause


class Change(NamedTuple):
    """How the surface differs in the second year."""

    added_mortality: float = 0.0
    food_factor: float = 1.0
    warming: float = 0.0


#: The rows of Table 3.
CHANGES = {
    "mortality + 0.01": Change(added_mortality=0.01),
    "mortality + 0.02": Change(added_mortality=0.02),
    "mortality + 0.04": Change(added_mortality=0.04),
    "mortality − 0.02": Change(added_mortality=-0.02),
    "food × 2": Change(food_factor=2),
    "food × 0.75": Change(food_factor=0.75),
    "temperature + 2": Change(warming=2),
    "temperature − 2": Change(warming=-2),
}
FOOD_CHANGES = {name: change for name, change in CHANGES.items() if change.food_factor != 1}

#: Ways to read the paper's account of the experiment. Each departs from the first in one thing.
READINGS = {
    "ours": "the subsurface changes in step, and animals foresee the odd year",
    "surface_alone": "the subsurface does not change",
    "no_foresight": "the first year is lived as usual",
    "lasting": "the change lasts through the third year",
    "horizon": "every plan ends with Eqs 3 and 5, after the third year",
}


def fixed_over_flexible(
    p: Parameters, changes: Mapping[str, Change] = CHANGES, reading: str = "ours"
) -> pd.Series:
    """For each change, final abundance with the usual policy over that with the best.

    It is NaN if the population dies out even in usual years.
    """
    if reading not in READINGS:
        raise unknown("reading", reading, READINGS)
    usual = pose(p, water_for(p))
    if reading == "horizon":
        habits = _plan_years([usual] * 3, np.ones(usual.states))
    else:
        habits = [_usual_plan(p)] * 3
    after_one = _follow([usual], habits, founder(usual))

    ratios = {}
    for name, change in changes.items():
        odd = _changed(p, change, reading == "surface_alone")
        years = [usual, odd, odd if reading == "lasting" else usual]
        last = optimise(odd)[0] if reading == "lasting" else habits[2]
        second = plan_year(odd, last.fitness[0])
        first = habits[0] if reading == "no_foresight" else plan_year(usual, second.fitness[0])
        fixed = _follow(years[1:], habits[1:], after_one).sum()
        flexible = _follow(years, [first, second, last], founder(usual)).sum()
        ratios[name] = fixed / flexible if flexible else np.nan
    return pd.Series(ratios) * (np.nan if _dies_out(p) else 1)


def winter_starvation(p: Parameters, change: Change) -> tuple[float, float]:
    """The share of the summer's stock that starves before the next bloom, after an odd spring.

    The first share is with fixed behaviour, and the second with flexible behaviour.
    """
    usual, habit, odd = pose(p, water_for(p)), _usual_plan(p), _changed(p, change, False)
    start = _follow([usual], [habit], founder(usual))

    def starved_share(plan: Plan) -> float:
        second = project_year(odd, plan, start, keep_diary=True)
        third = project_year(usual, habit, second.numbers[-1], keep_diary=True)
        winter = np.concatenate([second.flows[DESCENDED:], third.flows[: round(p.bloom_day)]])
        return winter[..., FLOWS.index("starved")].sum() / second.numbers[DESCENDED].sum()

    if _dies_out(p):
        return np.nan, np.nan
    return starved_share(habit), starved_share(plan_year(odd, habit.fitness[0]))


def abundance_at_horizon(p: Parameters) -> float:
    """Abundance after three years if everything alive then has fitness 1, as Eqs 3 and 5 say."""
    usual = pose(p, water_for(p))
    plans = _plan_years([usual] * 3, np.ones(usual.states))
    return float(_follow([usual] * 3, plans, founder(usual)).sum())


def _dies_out(p: Parameters) -> bool:
    return bool(measured(p)["dies_out"])


@lru_cache(maxsize=8)
def _usual_plan(p: Parameters) -> Plan:
    return optimise(pose(p, water_for(p)))[0]


def _changed(p: Parameters, change: Change, surface_alone: bool) -> Problem:
    reach = np.array([1, 0 if surface_alone else 1])
    water = water_for(p)
    food = water.food * change.food_factor**reach
    temperature = water.temperature + change.warming * reach * HABITAT_SHARES
    risks = [p.surface_mortality, p.subsurface_mortality]
    surface, subsurface = np.maximum(risks + change.added_mortality * reach * HABITAT_SHARES, 0)
    riskier = p.changed(surface_mortality=surface, subsurface_mortality=subsurface)
    return pose(riskier, water._replace(food=food, temperature=temperature))


def _plan_years(years: list[Problem], final_fitness: np.ndarray) -> list[Plan]:
    plans: list[Plan] = []
    for year in reversed(years):
        plans.insert(0, plan_year(year, plans[0].fitness[0] if plans else final_fitness))
    return plans


def _follow(years: list[Problem], plans: list[Plan], numbers: np.ndarray) -> np.ndarray:
    for year, plan in zip(years, plans, strict=False):
        numbers = project_year(year, plan, numbers).numbers[-1]
    return numbers
