"""Stochastic dynamic programming: the best option in every state and step (Eqs 3–6)."""

from typing import NamedTuple

import numpy as np

from calanus.compiling import compiled, equation
from calanus.models.life_history import rates
from calanus.models.life_history.parameters import FEMALE_SOMA, Parameters
from calanus.models.life_history.problem import YOUNG_STAGES, Grid, Options, Problem, Year, between

TIE = 1 + 1e-12  # a later option must win by more than rounding error
SETTLED = 1e-4  # largest change of fitness in a year, over the largest fitness
PLAIN_YEARS, MOST_YEARS = 12, 60


class Plan(NamedTuple):
    """A year's best behaviour, and the fitness that it gives."""

    choice: np.ndarray  # an option for each step and each state of the grid
    fitness: np.ndarray  # by state, at each midnight from the year's first to its last
    egg_fitness: np.ndarray  # of an egg laid in each step


def plan_year(problem: Problem, final_fitness: np.ndarray) -> Plan:
    """Work back through one year from the fitness at its end."""
    grid, options, year, p = problem
    steps = len(year.survival)
    fitness = np.empty((len(year.gain) + 1, problem.states))
    fitness[-1] = final_fitness
    plan = Plan(np.zeros((steps, 2 * len(grid.soma)), np.uint8), fitness, np.empty(steps))
    _work_back(grid, options, year, p.record, p.criterion == "lifetime_eggs", *plan)
    return plan


def optimise(problem: Problem) -> tuple[Plan, bool]:
    """Repeat the year until the horizon is forgotten. Returns the plan, and whether it settled.

    Fitness then grows by the same factor each year in every state: the annual multiplier.
    """
    final = np.ones(problem.states)
    for years in range(MOST_YEARS):
        plan = plan_year(problem, final)
        first = plan.fitness[0]
        if problem.p.criterion == "descendants":
            first = first / first.max()
        if np.abs(first - final).max() <= SETTLED * first.max():
            return plan, True
        # A life cycle of two years would make plain repetition swing for ever.
        final = first if years < PLAIN_YEARS else (first + final) / 2
    return plan, False


@equation
def _interpolated(fitness: np.ndarray, first: int, top: int, position: float) -> float:
    """Fitness at a position in the column that starts at `first`. Unsigned indices are faster."""
    below, up = between(position, top)
    return (1 - up) * fitness[np.uint64(first + below)] + up * fitness[np.uint64(first + below + 1)]


@compiled
def _work_back(
    grid: Grid,
    options: Options,
    year: Year,
    p: Parameters,
    count_eggs: bool,
    choice: np.ndarray,
    fitness: np.ndarray,
    egg_fitness: np.ndarray,
) -> None:
    column_soma, first, top = grid.column_soma, grid.first, grid.top
    habitats, sleeps, stores, spends = options
    gains, survival, young_survival, moulting = year
    nodes, last_column = len(grid.soma), len(column_soma) - 1
    egg = 2 * nodes
    later, now = fitness[-1].copy(), fitness[-1].copy()
    for step in range(len(choice) - 1, -1, -1):
        day = step // p.steps_per_day
        egg_fitness[step] = 1.0 if count_eggs else later[egg]
        carbon_worth = rates.daughters(1.0, p) * egg_fitness[step]
        now[:] = -1.0

        for column in range(len(column_soma)):  # Eq 4
            soma = column_soma[column]
            for option in range(len(habitats)):
                habitat, dormant = habitats[option], sleeps[option]
                stored, spent = stores[option], spends[option]
                gain = gains[day, habitat, column]
                if (stored and gain <= 0) or (spent and soma < FEMALE_SOMA):
                    continue
                to_soma, to_fat, to_eggs = rates.allocate(soma, gain, stored)
                left, right_share = between(column + to_soma / p.soma_step, last_column)
                arrivals = nodes * dormant
                left_first, left_top = arrivals + first[left], top[left]
                right_first, right_top = arrivals + first[left + 1], top[left + 1]
                uneaten, unstarved = survival[step, habitat], rates.spared_starvation(gain, p)
                # The last step matters only to the toll on falling dormant, so any other option is
                # weighed once and offered to both kinds of animal.
                for was_dormant in range(2 if dormant else 1):
                    kept, added = rates.fat_budget(soma, to_fat, spent, dormant, was_dormant, p)
                    shift = added / p.fat_step
                    for level in range(top[column] + 1):
                        position = kept * level + shift
                        future = _interpolated(later, left_first, left_top, position)
                        if right_share:
                            right = _interpolated(later, right_first, right_top, position)
                            future = (1 - right_share) * future + right_share * right
                        worth = uneaten * future * (1.0 if level else unstarved)
                        worth += carbon_worth * (to_eggs + spent * p.fat_step * level)
                        state = np.uint64(was_dormant * nodes + first[column] + level)
                        if worth > now[state] * TIE:
                            now[state], choice[step, state] = worth, option
                        state += np.uint64(nodes)
                        if not dormant and worth > now[state] * TIE:
                            now[state], choice[step, state] = worth, option

        for stage in range(YOUNG_STAGES):  # Eq 6; C3 moults to the grid's first node
            older = later[egg + stage + 1] if stage + 1 < YOUNG_STAGES else later[0]
            moults = moulting[day, stage]
            future = moults * older + (1 - moults) * later[egg + stage]
            now[egg + stage] = young_survival[day] * future

        later, now = now, later
        if step % p.steps_per_day == 0:
            for each in range(len(later)):
                fitness[day, each] = later[each]
