"""The population that follows a plan (Eqs 7 and 8, and the matrix that the paper leaves out)."""

from typing import NamedTuple

import numpy as np

from calanus.compiling import compiled
from calanus.models.life_history import rates
from calanus.models.life_history.backward import Plan
from calanus.models.life_history.grid import Grid, between
from calanus.models.life_history.parameters import FIRST_SOMA
from calanus.models.life_history.problem import YOUNG_STAGES, Moves, Options, Problem, Year

FOUNDER_SOMA, FOUNDER_FAT = 75.0, 52.0  # "one CV of median size and reserves"
CONDITION_EDGES = (0.25, 0.5)  # fat over body mass, between the groups of Fig 9
NOBODY = 1e-200  # fewer are dropped, since arithmetic near underflow is slow

# What the diary sums: first for each step, and then for each day. Carbon is in µg.
STOCKS = "number", "soma", "fat"
FLOWS = ("fell dormant", "woke", "starved", "to soma", "to fat", "to eggs", "deficit",
         "fat to eggs")  # fmt: skip


class Projection(NamedTuple):
    """A year of a population."""

    numbers: np.ndarray  # by state, at each midnight from the year's first to its last
    stocks: np.ndarray  # by step, group, habitat and entry; a group is a late stage and a condition
    flows: np.ndarray  # by day, group and entry
    eggs: np.ndarray  # the daughters laid in each step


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
    """Follow these animals for a year. The plan may have been made for other water.

    Without `keep_diary`, the projection's stocks and flows are empty.
    """
    grid, options, moves, year, p = problem
    steps, days = len(plan.choice), len(year.moulting)
    projection = Projection(
        np.empty((days + 1, problem.states)),
        np.zeros((steps * keep_diary, 9, 3, len(STOCKS))),
        np.zeros((days * keep_diary, 9, len(FLOWS))),
        np.zeros(steps),
    )
    projection.numbers[0] = start
    condition = np.digitize(grid.fat / (grid.soma + grid.fat), CONDITION_EDGES)
    group = (3 * rates.late_stage(grid.soma) + condition).astype(np.uint32)
    readings = p.diapause_metabolism, p.new_eggs_at_risk
    scratch = projection.numbers[0].copy(), np.zeros(problem.states)
    _work_forward(grid, options, moves, year, plan.choice, group, *readings, *projection, *scratch)
    return projection


@compiled
def _work_forward(
    grid: Grid,
    options: Options,
    moves: Moves,
    year: Year,
    choice: np.ndarray,
    group: np.ndarray,
    diapause_metabolism: float,
    new_eggs_at_risk: bool,
    numbers: np.ndarray,
    stocks: np.ndarray,
    flows: np.ndarray,
    eggs: np.ndarray,
    now: np.ndarray,
    later: np.ndarray,
) -> None:
    left, left_up, right, right_up, right_share, unstarved, daughters = moves
    one, nodes = np.uint64(1), np.uint64(len(group))
    egg, steps_per_day = 2 * len(group), len(choice) // len(year.moulting)
    for step in range(len(choice)):
        day, laid = np.uint64(step // steps_per_day), 0.0
        for was_dormant in range(2):
            block = np.uint64(was_dormant) * nodes
            for node in range(nodes):
                animals = now[block + node]
                if animals < NOBODY:
                    continue
                option = choice[step, block + node]
                habitat = np.uint64(options.habitat[option])
                move = np.uint64(year.offset[day, option, was_dormant]) + node
                laid += animals * daughters[move]
                uneaten = animals * year.survival[step, habitat]
                alive = to_left = uneaten * unstarved[move]
                if year.grows[day, option]:
                    to_right = alive * right_share[move]
                    to_left = alive - to_right
                    later[right[move]] += to_right * (1 - right_up[move])
                    later[right[move] + one] += to_right * right_up[move]
                later[left[move]] += to_left * (1 - left_up[move])
                later[left[move] + one] += to_left * left_up[move]

                if len(stocks):
                    kind, column = group[node], np.uint64(grid.column[node])
                    dormant, to_fat = options.dormant[option], year.carbon[day, option, column, 1]
                    deficit = max(-to_fat, 0.0) * (diapause_metabolism if dormant else 1.0)
                    stocks[step, kind, habitat, 0] += animals
                    stocks[step, kind, habitat, 1] += animals * grid.soma[node]
                    stocks[step, kind, habitat, 2] += animals * grid.fat[node]
                    if dormant != was_dormant:
                        flows[day, kind, was_dormant] += animals
                    flows[day, kind, 2] += uneaten - alive
                    flows[day, kind, 3] += animals * year.carbon[day, option, column, 0]
                    flows[day, kind, 4] += animals * max(to_fat, 0.0)
                    flows[day, kind, 5] += animals * year.carbon[day, option, column, 2]
                    flows[day, kind, 6] += animals * deficit
                    flows[day, kind, 7] += animals * options.spent[option] * grid.fat[node]

        survival, eggs[step] = year.young_survival[day], laid
        later[egg] = laid * (survival if new_eggs_at_risk else 1.0)
        for stage in range(YOUNG_STAGES):  # C3 moults to the grid's first node
            stay, moult = rates.young_survivors(
                now[egg + stage], survival, year.moulting[day, stage]
            )
            later[egg + stage] += stay
            later[egg + stage + 1 if stage + 1 < YOUNG_STAGES else 0] += moult

        for state in range(len(now)):
            now[state], later[state] = later[state], 0.0
        if (step + 1) % steps_per_day == 0:
            for state in range(len(now)):
                numbers[day + one, state] = now[state]
