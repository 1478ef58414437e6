"""Curves that wrap round the year."""

from collections.abc import Callable
from functools import cache

import numpy as np
import pandas as pd
from scipy.interpolate import CubicSpline
from scipy.special import kl_div

from calanus.biology import DAYS_PER_YEAR, MID_MONTH

KNOTS = 10  # of a smoothing spline; the first and last coincide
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


def smoothing_spline(rows: pd.DataFrame, days: np.ndarray, knots: int = KNOTS) -> np.ndarray:
    """A cubic spline whose curvature is penalised as generalised cross-validation prefers.

    It is the fit to the single samples behind rows of `day`, `n`, `mean` and `sd`, with each
    sample placed on its row's day. It can fall below zero.
    """
    day, n, mean, sd = (rows[column].to_numpy() for column in ("day", "n", "mean", "sd"))
    basis, penalties = _penalised_basis(knots)
    design = basis(day)
    information = design.T * n @ design
    inverses = np.linalg.inv(information + penalties)
    heights = inverses @ (design.T * n @ mean)
    squares = (heights @ design.T - mean) ** 2 @ n + (n - 1) @ sd**2
    freedom = n.sum() - np.einsum("kij,ji->k", inverses, information)
    return basis(days) @ heights[np.argmin(squares / freedom**2)]


def log_spline(rows: pd.DataFrame, days: np.ndarray, knots: int = KNOTS) -> np.ndarray:
    """As `smoothing_spline`, but for the logarithm of the mean, so that it stays positive.

    This is an additive model with a log link, and a variance in proportion to the mean. It is
    fitted by reweighted least squares. Cross-validation leaves out whole rows, which are cruises.
    """
    day, n, mean = (rows[column].to_numpy() for column in ("day", "n", "mean"))
    basis, penalties = _penalised_basis(knots)
    design, penalties = basis(day), penalties[::4]  # a coarser choice, since each takes longer
    products = (design[:, :, None] * design[:, None, :]).reshape(len(day), -1)
    heights = np.full(penalties.shape[:2], np.log(np.average(mean, weights=n)))
    for _ in range(100):
        logs = heights @ design.T
        fitted = np.exp(logs)
        information = (n * fitted @ products).reshape(penalties.shape)
        pull = n * (fitted * logs + mean - fitted) @ design
        move = np.linalg.solve(information + penalties, pull[..., None])[..., 0] - heights
        heights += np.clip(move, -2, 2)
        if np.abs(move).max() < 1e-4:
            break
    deviance = 2 * kl_div(mean, np.exp(heights @ design.T)) @ n
    used = np.trace(np.linalg.solve(information + penalties, information), axis1=1, axis2=2)
    return np.exp(basis(days) @ heights[np.argmin(deviance / (len(day) - used) ** 2)])


@cache
def _penalised_basis(knots: int) -> tuple[Callable[[np.ndarray], np.ndarray], np.ndarray]:
    """Splines on evenly spaced knots, and the cost of their curvature at each of `PENALTIES`."""
    basis = _spline_basis(tuple(np.linspace(0, DAYS_PER_YEAR, knots)[:-1]))
    bends = basis(np.arange(DAYS_PER_YEAR) + 0.5, nu=2)
    return basis, PENALTIES[:, None, None] * (bends.T @ bends)


@cache
def _spline_basis(knots: tuple[float, ...]) -> CubicSpline:
    """For each knot, the periodic spline that is 1 there and 0 at the others."""
    heights = np.eye(len(knots))
    closed = np.vstack([heights, heights[0]])
    return CubicSpline([*knots, knots[0] + DAYS_PER_YEAR], closed, bc_type="periodic")
