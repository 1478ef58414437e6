"""The states of Fig 1, and how an animal that lands between them is shared out."""

from typing import Any, NamedTuple

import numpy as np

from calanus.models.life_history import rates
from calanus.models.life_history.parameters import FEMALE_SOMA, FIRST_SOMA, Parameters


class Grid(NamedTuple):
    """The nodes of Fig 1, column by column from no fat upward."""

    column_soma: np.ndarray
    first: np.ndarray  # each column's first node
    top: np.ndarray  # each column's highest level of fat
    soma: np.ndarray  # of each node
    fat: np.ndarray
    column: np.ndarray


def make_grid(p: Parameters) -> Grid:
    """The states that C4, C5 and females can be in."""
    soma = np.linspace(FIRST_SOMA, FEMALE_SOMA, round((FEMALE_SOMA - FIRST_SOMA) / p.soma_step) + 1)
    nearest_level = np.floor(rates.fat_ceiling(soma, p) / p.fat_step + 0.5 + 1e-9)
    top = np.maximum(1, nearest_level).astype(np.int64)
    fat = p.fat_step * np.concatenate([np.arange(levels) for levels in top + 1])
    column = np.repeat(np.arange(len(soma)), top + 1)
    return Grid(soma, np.cumsum(top + 1) - (top + 1), top, soma[column], fat, column)


def between(position: Any, top: Any) -> tuple[Any, Any]:
    """The grid line below a position, which is clipped to 0…`top`, and the weight of the next line.

    An animal that lands between two lines goes to one or the other, with these chances.
    """
    position = np.minimum(np.maximum(position, 0.0), top)
    below = np.minimum(position.astype(np.int64), top - 1)
    return below, position - below
