"""The decision problem as tables: the options, where each leads, and each step's risks.

Fitness and numbers are vectors over the same states: every node of the grid for animals that were
awake in the last step, every node again for those that were dormant, then the young stages. The
equations fill these tables once, as whole arrays, so that the compiled loops only read them.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from calanus.biology import STAGES
from calanus.models.life_history import rates
from calanus.models.life_history.grid import Grid, between, make_grid
from calanus.models.life_history.parameters import Parameters
from calanus.models.life_history.rates import DEEP, SUBSURFACE, SURFACE
from calanus.models.life_history.water import Water

YOUNG_STAGES = STAGES.index("C4")
FIRST_FEEDING = STAGES.index("N4")


class Options(NamedTuple):
    """What an animal may do in a step. Of two equally good options it takes the earlier."""

    habitat: np.ndarray
    dormant: np.ndarray
    stored: np.ndarray  # share of a surplus that goes to fat: γ, or 1 − α for a female
    spent: np.ndarray  # share of her fat that a female turns into eggs: ε
    first_node: np.ndarray  # the nodes from this one on have the option


class Moves(NamedTuple):
    """What follows when an animal at a node takes an option. It lands between four states."""

    left: np.ndarray  # the state just below it, in the column to its left
    left_up: np.ndarray  # the weight of the state above that one
    right: np.ndarray
    right_up: np.ndarray
    right_share: np.ndarray  # the weight of the column to its right
    unstarved: np.ndarray  # the chance that it does not starve
    daughters: np.ndarray


class Year(NamedTuple):
    """What the water offers. Carbon and chances are for one step."""

    offset: np.ndarray  # by day, option and `was_dormant`; add a node to get its place in `Moves`
    offered: np.ndarray  # by day and option; storing is not, if no animal has a surplus
    grows: np.ndarray  # by day and option: whether any animal leaves its column
    carbon: np.ndarray  # by day, option, column and use: soma, fat or eggs
    survival: np.ndarray  # from predators, by step and habitat
    young_survival: np.ndarray  # by day
    moulting: np.ndarray  # by day and young stage


class Problem(NamedTuple):
    """All that the backward and forward passes need."""

    grid: Grid
    options: Options
    moves: Moves
    year: Year
    p: Parameters

    @property
    def states(self) -> int:
        return 2 * len(self.grid.soma) + YOUNG_STAGES


def pose(p: Parameters, water: Water) -> Problem:
    """The problem that these animals face in this water."""
    grid, days = make_grid(p), len(water.food)
    options = _options(grid, p)
    shape = days, len(options.habitat)
    offset, carbon = np.empty((*shape, 2), np.int64), np.empty((*shape, len(grid.top), 3))
    offered, distinct = np.empty(shape, bool), _distinct_gains(grid, water, p)
    sizes = [len(distinct[z][0]) for z in options.habitat] * (len(grid.soma) - options.first_node)
    size, filled = sizes @ (1 + options.dormant), 0
    states, weights = np.empty((2, size), np.uint32), np.empty((5, size))
    moves = Moves(states[0], weights[0], states[1], *weights[1:])

    for option, (habitat, dormant, stored, spent, first) in enumerate(zip(*options, strict=True)):
        gain, row = distinct[habitat]
        uses = rates.allocate(grid.column_soma, gain, stored * (gain > 0))
        carbon[:, option] = np.stack(uses, axis=-1)[row]
        offered[:, option] = (gain > 0).any(axis=1)[row] | (stored == 0)
        for was_dormant in range(1 + dormant):  # the last step matters only to the cost of descent
            block = _moves(grid, first, gain, uses, spent, dormant, dormant and not was_dormant, p)
            for table, values in zip(moves, block, strict=True):
                table[filled : filled + sizes[option]].reshape(len(gain), -1)[:] = values
            offset[:, option, was_dormant:] = filled - first + row[:, None] * block.left.shape[1]
            filled += sizes[option]

    year = Year(
        offset, offered, np.asarray(carbon[..., 0].any(axis=2)), carbon, *_chances(water, p)
    )
    return Problem(grid, options, moves, year, p)


def _options(grid: Grid, p: Parameters) -> Options:
    levels = np.linspace(0, 1, p.decision_levels)
    most_spent = 1 - (1 - p.fat_to_eggs_limit) ** (1 / p.steps_per_day)
    awake = (DEEP, SUBSURFACE, SURFACE) if p.deep_refuge else (SUBSURFACE, SURFACE)
    places = [(DEEP, True), *((habitat, False) for habitat in awake)]
    spending = np.unique(most_spent * levels)
    rows = [
        (habitat, dormant, stored, spent, grid.first[-1] if spent else 0)
        for (habitat, dormant), stored, spent in product(places, levels, spending)
        if p.spawn_in_diapause or not (dormant and spent)
    ]
    return Options(*map(np.array, zip(*rows, strict=True)))


def _distinct_gains(grid: Grid, water: Water, p: Parameters) -> list[tuple[np.ndarray, np.ndarray]]:
    """For each habitat, a step's gains by row and column, and the row of each day.

    A run of days with the same gains, such as all the days without food, shares one row.
    """
    days, distinct = len(water.food), []
    foods = *water.food.T, np.zeros(days)
    temperatures = *water.temperature.T, np.broadcast_to(water.deep_temperature, days)
    for food, temperature in zip(foods, temperatures, strict=True):
        gain = rates.net_gain(grid.column_soma, food[:, None], temperature[:, None], p)
        is_new = np.append(True, np.diff(gain, axis=0).any(axis=1))
        distinct.append((gain[is_new] / p.steps_per_day, np.cumsum(is_new) - 1))
    return distinct


def _moves(
    grid: Grid,
    first_node: int,
    gain: np.ndarray,
    uses: tuple,
    spent: float,
    dormant: bool,
    descends: bool,
    p: Parameters,
) -> Moves:
    """The moves of one option, by row of `gain` and by node from `first_node` on."""
    soma, fat, column = grid.soma[first_node:], grid.fat[first_node:], grid.column[first_node:]
    to_soma, to_fat, to_eggs = uses

    def by_node(by_column: np.ndarray) -> np.ndarray:
        return by_column.take(column, axis=1)

    level = rates.next_fat(soma, fat, by_node(to_fat), spent, dormant, descends, p) / p.fat_step

    def landing(new_column: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        below, up = between(level, by_node(grid.top[new_column]))
        return by_node(grid.first[new_column] + dormant * len(grid.soma)) + below, up

    last = len(grid.top) - 1
    if to_soma.any():
        position = np.clip(np.arange(last + 1) + to_soma / p.soma_step, 0, last)
        left, share = between(position, last + 1)
        sides = *landing(left), *landing(np.minimum(left + 1, last)), by_node(share)
    else:
        stays = landing(np.arange(last + 1)[None])
        sides = *stays, *stays, np.zeros(1)
    unstarved = 1 - rates.chance(rates.starvation(fat, by_node(gain), p), p)
    return Moves(*sides, unstarved, rates.daughters(by_node(to_eggs) + spent * fat, p))


def _chances(water: Water, p: Parameters) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The last three tables of a `Year`."""
    days = len(water.food)
    season = rates.seasonal_risk(np.arange(1, days + 1), days)
    risk = rates.predation(np.arange(3), season[:, None, None], rates.diel_risk(p)[:, None], p)
    feeds = np.arange(YOUNG_STAGES) >= FIRST_FEEDING
    moulting = rates.moulting_rate(water.food[:, :1], water.temperature[:, :1], feeds, p)
    survival = 1 - rates.chance(risk.reshape(-1, 3), p)
    return (
        survival,
        1 - rates.chance(rates.young_predation(season, p), p),
        rates.chance(moulting, p),
    )
