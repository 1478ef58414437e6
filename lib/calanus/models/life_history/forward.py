"""The population that follows a plan (Eqs 7 and 8, and the matrix that the paper leaves out)."""

from typing import NamedTuple

import numpy as np

from calanus.compiling import compiled
from calanus.models.life_history import rates
from calanus.models.life_history.backward import Plan
from calanus.models.life_history.parameters import FIRST_SOMA, Parameters
from calanus.models.life_history.problem import YOUNG_STAGES, Grid, Options, Problem, Year, between

FOUNDER_SOMA, FOUNDER_FAT = 75.0, 52.0  # "one CV of median size and reserves"
CONDITION_EDGES = (0.25, 0.5)  # fat over body mass, between the groups of Fig 9
NOBODY = 1e-200  # fewer are dropped, since arithmetic near underflow is slow

# What the diary sums: numbers of animals, then their carbon, then carbon moved in the step.
ENTRIES = ("number", "fell dormant", "woke", "starved", "soma", "fat",
           "to soma", "to fat", "to eggs", "deficit", "fat to eggs")  # fmt: skip


class Projection(NamedTuple):
    """A year of a population."""

    numbers: np.ndarray  # by state, at each midnight from the year's first to its last
    diary: np.ndarray  # by step, late stage, condition, habitat and entry; it may have no steps


def founder(problem: Problem) -> np.ndarray:
    """One dormant C5."""
    grid, p = problem.grid, problem.p
    column = round((FOUNDER_SOMA - FIRST_SOMA) / p.soma_step)
    below, up = between(FOUNDER_FAT / p.fat_step, grid.top[column])
    state = len(grid.soma) + grid.first[column] + below
    numbers = np.zeros(problem.states)
    numbers[state : state + 2] = 1 - up, up
    return numbers


def project_year(
    problem: Problem, plan: Plan, start: np.ndarray, *, keep_diary: bool = False
) -> Projection:
    """Follow these animals for a year. The plan may have been made for other water."""
    grid, options, year, p = problem
    numbers = np.empty((len(year.gain) + 1, problem.states))
    numbers[0] = start
    diary = np.zeros((len(plan.choice) if keep_diary else 0, 3, 3, 3, len(ENTRIES)))
    stage = rates.late_stage(grid.soma)
    condition = np.digitize(grid.fat / (grid.soma + grid.fat), CONDITION_EDGES)
    _work_forward(grid, options, year, p.record, plan.choice, stage, condition, numbers, diary)
    return Projection(numbers, diary)


@compiled
def _work_forward(
    grid: Grid,
    options: Options,
    year: Year,
    p: Parameters,
    choice: np.ndarray,
    late_stage: np.ndarray,
    condition: np.ndarray,
    numbers: np.ndarray,
    diary: np.ndarray,
) -> None:
    column_soma, first, top = grid.column_soma, grid.first, grid.top
    nodes, last_column = len(grid.soma), len(column_soma) - 1
    egg = 2 * nodes
    now, later = numbers[0].copy(), numbers[0].copy()
    for step in range(len(choice)):
        day = step // p.steps_per_day
        later[:] = 0.0
        laid = 0.0

        for was_dormant in range(2):
            for column, soma in enumerate(column_soma):
                option = -1
                for level in range(top[column] + 1):
                    node = first[column] + level
                    state = np.uint64(was_dormant * nodes + node)
                    animals = now[state]
                    if animals < NOBODY:
                        continue
                    if choice[step, state] != option:  # neighbours mostly choose alike
                        option = choice[step, state]
                        habitat, dormant = options.habitat[option], options.dormant[option]
                        stored, spent = options.stored[option], options.spent[option]
                        gain = year.gain[day, habitat, column]
                        survival = year.survival[step, habitat]
                        to_soma, to_fat, to_eggs = rates.allocate(soma, gain, stored)
                        left, right_share = between(column + to_soma / p.soma_step, last_column)
                        kept, added = rates.fat_budget(soma, to_fat, spent, dormant, was_dormant, p)
                        shift = added / p.fat_step
                    fat = level * p.fat_step
                    laid += animals * (to_eggs + spent * fat)
                    uneaten = animals * survival
                    alive = uneaten if level else uneaten * rates.spared_starvation(gain, p)
                    for side in range(2):
                        share = right_share if side else 1 - right_share
                        if share:
                            below, up = between(kept * level + shift, top[left + side])
                            target = nodes * dormant + first[left + side] + below
                            later[np.uint64(target)] += alive * share * (1 - up)
                            later[np.uint64(target + 1)] += alive * share * up
                    if len(diary):
                        deficit = max(-to_fat, 0.0) * (p.diapause_metabolism if dormant else 1.0)
                        each = (1.0, 1.0 * (dormant > was_dormant), 1.0 * (dormant < was_dormant),
                                (uneaten - alive) / animals, soma, fat, to_soma, max(to_fat, 0.0),
                                to_eggs, deficit, spent * fat)  # fmt: skip
                        for entry, amount in enumerate(each):
                            diary[step, late_stage[node], condition[node], habitat, entry] += (
                                animals * amount
                            )

        exposure = year.young_survival[day] if p.new_eggs_at_risk else 1.0
        later[egg] = exposure * rates.daughters(laid, p)
        for stage in range(YOUNG_STAGES):
            alive = year.young_survival[day] * now[egg + stage]
            older = egg + stage + 1 if stage + 1 < YOUNG_STAGES else 0
            later[older] += alive * year.moulting[day, stage]
            later[egg + stage] += alive * (1 - year.moulting[day, stage])

        now, later = later, now
        if (step + 1) % p.steps_per_day == 0:
            for index in range(len(now)):
                numbers[day + 1, index] = now[index]
