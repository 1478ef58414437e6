"""Stochastic dynamic programming: the best option in every state and step (Eqs 3–6)."""

from typing import NamedTuple

import numpy as np

from calanus.compiling import compiled
from calanus.models.life_history import rates
from calanus.models.life_history.problem import YOUNG_STAGES, Moves, Options, Problem, Year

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
    grid, options, moves, year, p = problem
    steps = len(year.survival)
    fitness = np.empty((len(year.moulting) + 1, problem.states))
    fitness[-1] = final_fitness
    plan = Plan(np.zeros((steps, 2 * len(grid.soma)), np.uint8), fitness, np.empty(steps))
    nodes = len(grid.soma)
    scratch = (
        fitness[-1].copy(),
        np.empty(nodes),
        np.empty(3 * nodes),
        np.zeros(3 * nodes, np.uint8),
    )
    _work_back(options, moves, year, p.criterion == "lifetime_eggs", *plan, *scratch)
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
            first = first / (first.max() or 1)
        if np.abs(first - final).max() <= SETTLED * first.max():
            return plan, True
        # A life cycle of two years would make plain repetition swing for ever.
        final = first if years < PLAIN_YEARS else (first + final) / 2
    return plan, False


@compiled
def _work_back(
    options: Options,
    moves: Moves,
    year: Year,
    count_eggs: bool,
    choice: np.ndarray,
    fitness: np.ndarray,
    egg_fitness: np.ndarray,
    later: np.ndarray,
    future: np.ndarray,
    best: np.ndarray,
    best_option: np.ndarray,
) -> None:
    """Fill in the plan. Indices are unsigned, and loops are kept simple, because that is faster.

    The last four arrays are working space. `best` has three blocks of nodes: the best fitness from
    entering diapause, from staying in it, and from being awake.
    """
    left, left_up, right, right_up, right_share, unstarved, daughters = moves
    one, nodes = np.uint64(1), np.uint64(len(future))
    egg = awake = nodes + nodes
    steps_per_day = len(choice) // len(year.moulting)
    for step in range(len(choice) - 1, -1, -1):
        day = step // steps_per_day
        egg_worth = egg_fitness[step] = 1.0 if count_eggs else later[egg]
        for place in range(len(best)):
            best[place] = -1.0

        for option in range(len(options.habitat)):  # Eq 4
            if not year.offered[day, option]:
                continue
            dormant, first = options.dormant[option], np.uint64(options.first_node[option])
            survival, grows = year.survival[step, options.habitat[option]], year.grows[day, option]
            for was_dormant in range(2 if dormant else 1):
                offset = np.uint64(year.offset[day, option, was_dormant])
                block = np.uint64(was_dormant) * nodes if dormant else awake
                for node in range(first, nodes):
                    low, up = left[offset + node], left_up[offset + node]
                    future[node] = (1 - up) * later[low] + up * later[low + one]
                if grows:
                    for node in range(first, nodes):
                        low, up = right[offset + node], right_up[offset + node]
                        beside = (1 - up) * later[low] + up * later[low + one]
                        share = right_share[offset + node]
                        future[node] = (1 - share) * future[node] + share * beside
                for node in range(first, nodes):
                    alive, laid = survival * unstarved[offset + node], daughters[offset + node]
                    worth = rates.fitness(laid, egg_worth, alive, future[node])
                    so_far, option_so_far = best[block + node], best_option[block + node]
                    wins = worth > so_far * TIE
                    best[block + node] = worth if wins else so_far
                    best_option[block + node] = np.uint8(option) if wins else option_so_far

        for stage in range(YOUNG_STAGES):  # Eq 6; C3 moults to the grid's first node
            here = egg + np.uint64(stage)
            older = later[here + one] if stage + 1 < YOUNG_STAGES else later[0]
            survival, moulting = year.young_survival[day], year.moulting[day, stage]
            later[here] = rates.young_fitness(survival, moulting, later[here], older)

        for was_dormant in range(2):
            block = np.uint64(was_dormant) * nodes
            for node in range(nodes):
                asleep, active = best[block + node], best[awake + node]
                if_asleep, if_active = best_option[block + node], best_option[awake + node]
                wakes = active > asleep * TIE
                later[block + node] = active if wakes else asleep
                choice[step, block + node] = if_active if wakes else if_asleep

        if step % steps_per_day == 0:
            for state in range(len(later)):
                fitness[day, state] = later[state]
