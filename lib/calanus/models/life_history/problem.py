"""The decision problem as tables: the states, the options, and each step's gains and risks.

Fitness and numbers are vectors over the same states: every node of the grid for animals that were
awake in the last step, every node again for those that were dormant, then the young stages.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from calanus.biology import STAGES
from calanus.compiling import equation
from calanus.models.life_history import rates
from calanus.models.life_history.parameters import FEMALE_SOMA, FIRST_SOMA, Parameters
from calanus.models.life_history.rates import DEEP, SUBSURFACE, SURFACE
from calanus.models.life_history.water import Water

YOUNG_STAGES = STAGES.index("C4")
FIRST_FEEDING = STAGES.index("N4")


class Grid(NamedTuple):
    """The nodes of Fig 1, column by column from no fat upward."""

    column_soma: np.ndarray
    first: np.ndarray  # each column's first node
    top: np.ndarray  # each column's highest level of fat
    soma: np.ndarray  # of each node
    fat: np.ndarray


class Options(NamedTuple):
    """What an animal may do in a step. Of two equally good options it takes the earlier."""

    habitat: np.ndarray
    dormant: np.ndarray
    stored: np.ndarray  # share of a surplus that goes to fat: γ, or 1 − α for a female
    spent: np.ndarray  # share of her fat that a female turns into eggs: ε


class Year(NamedTuple):
    """What the water offers. Gains and chances are for one step."""

    gain: np.ndarray  # by day, habitat and column
    survival: np.ndarray  # from predators, by step and habitat
    young_survival: np.ndarray  # by day
    moulting: np.ndarray  # by day and young stage


class Problem(NamedTuple):
    """All that the backward and forward passes need."""

    grid: Grid
    options: Options
    year: Year
    p: Parameters

    @property
    def states(self) -> int:
        return 2 * len(self.grid.soma) + YOUNG_STAGES


def pose(p: Parameters, water: Water) -> Problem:
    """The problem that these animals face in this water."""
    grid = make_grid(p)
    return Problem(grid, _options(p), _year(grid, water, p), p)


def make_grid(p: Parameters) -> Grid:
    """The states that C4, C5 and females can be in."""
    soma = np.linspace(FIRST_SOMA, FEMALE_SOMA, round((FEMALE_SOMA - FIRST_SOMA) / p.soma_step) + 1)
    nearest_level = np.floor(rates.fat_ceiling(soma, p) / p.fat_step + 0.5 + 1e-9)
    top = np.maximum(1, nearest_level).astype(np.int64)
    fat = p.fat_step * np.concatenate([np.arange(levels) for levels in top + 1])
    return Grid(soma, np.cumsum(top + 1) - (top + 1), top, np.repeat(soma, top + 1), fat)


def _options(p: Parameters) -> Options:
    levels = np.linspace(0, 1, p.decision_levels)
    most_spent = 1 - (1 - p.fat_to_eggs_limit) ** (1 / p.steps_per_day)
    awake = (DEEP, SUBSURFACE, SURFACE) if p.deep_refuge else (SUBSURFACE, SURFACE)
    places = [(DEEP, True), *((habitat, False) for habitat in awake)]
    allocations = list(product(levels, np.unique(most_spent * levels)))
    rows = [(*place, *allocation) for place, allocation in product(places, allocations)]
    return Options(*map(np.array, zip(*rows, strict=True)))


def _year(grid: Grid, water: Water, p: Parameters) -> Year:
    days, step = len(water.food), 1 / p.steps_per_day
    gain = np.empty((days, 3, len(grid.column_soma)))
    food, temperature = water.food[..., None], water.temperature[..., None]
    gain[:, :DEEP] = rates.net_gain(grid.column_soma, food, temperature, p)
    gain[:, DEEP] = -p.routine_metabolism * grid.column_soma  # δ enters in the fat budget

    season = rates.seasonal_risk(np.arange(1, days + 1), days)
    risk = np.full((days * p.steps_per_day, 3), p.deep_mortality)
    exposure = np.outer(season, rates.diel_risk(p))
    risk[:, :DEEP] = np.outer(exposure, [p.surface_mortality, p.subsurface_mortality])

    feeds = np.arange(YOUNG_STAGES) >= FIRST_FEEDING
    moulting = rates.moulting_rate(food[:, SURFACE], temperature[:, SURFACE], feeds, p)
    young_survival = np.exp(-p.young_mortality * season * step)
    return Year(gain * step, np.exp(-risk * step), young_survival, -np.expm1(-moulting * step))


@equation
def between(position: float, top: int) -> tuple[int, float]:
    """The grid line below a position, clipped to 0…`top`, and the weight of the line above.

    An animal that lands between lines goes to one or the other, with these chances.
    """
    position = min(max(position, 0.0), top)
    below = min(int(position), top - 1)
    return below, position - below
