"""Curves that wrap round the year."""

from functools import cache

import numpy as np
import pandas as pd
from scipy.interpolate import CubicSpline

from calanus.biology import DAYS_PER_YEAR, MID_MONTH

KNOTS = 10  # of the smoothing spline; the first and last coincide
PENALTIES = np.geomspace(1e2, 1e10, 161)  # cross-validation chooses among these


def through_points(known_days: np.ndarray, values: np.ndarray, days: np.ndarray) -> np.ndarray:
    """Straight lines from point to point."""
    return np.interp(days, known_days, values, period=DAYS_PER_YEAR)


def monthly_lines(values: np.ndarray, days: np.ndarray) -> np.ndarray:
    """Straight lines between twelve values at mid-month."""
    return through_points(MID_MONTH, values, days)


def monthly_spline(values: np.ndarray, days: np.ndarray) -> np.ndarray:
    """The cubic spline through twelve values at mid-month."""
    return _spline_basis(tuple(MID_MONTH))(days) @ values


def harmonics(rows: pd.DataFrame, days: np.ndarray, count: int = 3) -> np.ndarray:
    """The least-squares sum of annual harmonics, from rows of `day`, `n` and `mean`."""

    def waves(day: np.ndarray) -> np.ndarray:
        angle = 2 * np.pi * np.outer(day, np.arange(count + 1)) / DAYS_PER_YEAR
        return np.hstack([np.cos(angle), np.sin(angle[:, 1:])])

    day, n, mean = (rows[column].to_numpy() for column in ("day", "n", "mean"))
    return waves(days) @ np.linalg.lstsq(waves(day) * n[:, None] ** 0.5, mean * n**0.5)[0]


def smoothing_spline(rows: pd.DataFrame, days: np.ndarray) -> np.ndarray:
    """A cubic spline whose curvature is penalised as generalised cross-validation prefers.

    It is the fit to the single samples behind rows of `day`, `n`, `mean` and `sd`, with each
    sample placed on its row's day.
    """
    day, n, mean, sd = (rows[column].to_numpy() for column in ("day", "n", "mean", "sd"))
    basis = _spline_basis(tuple(np.linspace(0, DAYS_PER_YEAR, KNOTS)[:-1]))
    design, bends = basis(day), basis(np.arange(DAYS_PER_YEAR) + 0.5, nu=2)
    information = design.T * n @ design
    inverses = np.linalg.inv(information + PENALTIES[:, None, None] * (bends.T @ bends))
    heights = inverses @ (design.T * n @ mean)
    squares = (heights @ design.T - mean) ** 2 @ n + (n - 1) @ sd**2
    freedom = n.sum() - np.einsum("kij,ji->k", inverses, information)
    return basis(days) @ heights[np.argmin(squares / freedom**2)]


@cache
def _spline_basis(knots: tuple[float, ...]) -> CubicSpline:
    """For each knot, the periodic spline that is 1 there and 0 at the others."""
    heights = np.eye(len(knots))
    closed = np.vstack([heights, heights[0]])
    return CubicSpline([*knots, knots[0] + DAYS_PER_YEAR], closed, bc_type="periodic")
