"""Null models: curves with no biology in them, against which a scenario's fit can be judged."""

import numpy as np

from calanus.biology import DAYS_PER_YEAR
from calanus.models.gulf_of_maine.likelihood import EDGES, surprises
from calanus.models.gulf_of_maine.parameters import Parameters

#: Each null model's label, its number of constants, and its number of sine terms.
NULLS = {
    "constant": ("One constant", 1, 0),
    "two_constants": ("A constant for each decade", 2, 0),
    "constant_and_sine": ("One constant and a sine", 1, 2),
    "two_constants_and_sine": ("Two constants and a sine", 2, 2),
}
BEST_NULL = "two_constants_and_sine"  # it has four parameters, as the food rules do


def terms(null: str, days: np.ndarray) -> np.ndarray:
    """The curves that a null model adds together, by decade, day and parameter."""
    _, constants, sines = NULLS[null]
    angle = 2 * np.pi * np.array([days, days]) / DAYS_PER_YEAR
    later = np.array([[0], [1]]) + 0 * angle
    levels, waves = [np.ones_like(angle), later], [np.sin(angle), np.cos(angle)]
    return np.stack(levels[:constants] + waves[:sines], axis=-1)


def fitted(
    null: str, observed: np.ndarray, p: Parameters, days: np.ndarray | None = None
) -> np.ndarray:
    """The most likely curve through `observed` logarithms, in their periods or on some days."""
    edges = EDGES[p.compared_by]
    middles = (edges[1:] + edges[:-1]) / 2
    sizes = np.linalg.lstsq(surprises(terms(null, middles), p), surprises(observed, p))[0]
    return terms(null, middles if days is None else days) @ sizes
