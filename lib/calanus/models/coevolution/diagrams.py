"""Bifurcation diagrams in the plane of the cost a and the grazing rate G, by continuation."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
import pandas as pd

from calanus.errors import CalanusError
from calanus.models.coevolution import cycles, equilibria
from calanus.models.coevolution.continuation import Curve, Lost, Point, differenced
from calanus.models.coevolution.cycles import COST, DEFENCE, GRAZING
from calanus.models.coevolution.parameters import Parameters

LONGEST_STEP = 0.03
SMALLEST_FOLD = 0.05  # the depth of cycle at which a fold is taken to have met its Bautin point


@dataclass(frozen=True)
class Diagram:
    """The curves of one model. Each is a table of a and G, in order along the curve.

    Attributes
    ----------
    extinction, undefended_hopf : float
        The G below which predators die out, and above which the equilibrium with x = 0 is unstable.
    transcritical, loss : DataFrame
        Where the prey's trait is lost at equilibrium, and on the cycle.
    hopf, bautin : DataFrame
        The Hopf curve with its Lyapunov coefficient, and the points at which that changes sign.
    folds : list of DataFrame
        The folds of limit cycles: the thesis's SNLC.
    """

    extinction: float
    undefended_hopf: float
    transcritical: pd.DataFrame
    hopf: pd.DataFrame
    bautin: pd.DataFrame
    folds: list[pd.DataFrame]
    loss: pd.DataFrame

    def limits(self, G: np.ndarray) -> pd.DataFrame:
        """At each G, the costs that bound the regions. Infinity means never.

        Stable cycles exist from `onset` to `end`, and the prey's trait takes part up to `loss`.
        The equilibrium is unstable from `hopf` to `hopf_end`.
        """
        hopf, hopf_end = _span([self.hopf], G)
        onset, last = _span([self.hopf, self.loss, *self.folds], G)
        loss = _span([self.loss, *self.folds], G)[1]
        # Beyond the G of its two ends, a Hopf curve is crossed twice or not at all.
        unbounded = (self.undefended_hopf < G) & (self.hopf.G.iloc[-1] + 1e-9 > G)
        limits = {
            "onset": onset,
            "hopf": hopf,
            "loss": np.where(unbounded, loss, last),
            "hopf_end": np.where(unbounded, np.inf, hopf_end),
            "end": np.where(unbounded, np.inf, last),
        }
        return pd.DataFrame(limits, index=G).fillna(np.inf)

    def areas(self, most_cost: float, lowest: float, highest: float) -> pd.Series:
        """The areas, in a window, with a stable cycle, an unstable equilibrium, a cycling trait."""
        edges = np.linspace(lowest, highest, 1001)
        at = self.limits((edges[1:] + edges[:-1]) / 2).clip(upper=most_cost)
        widths = {
            "cycling": at.end - at.onset,
            "unstable": at.hopf_end - at.hopf,
            "trait": at.loss - at.onset,
        }
        return pd.DataFrame(widths).mean() * (highest - lowest)


def _span(curves: list[pd.DataFrame], G: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The least and the greatest cost at which some curves cross each G; NaN if none does."""
    lines = [np.column_stack([each.a, each.G]) for each in curves]
    a0, G0, a1, G1 = np.vstack([np.hstack([line[:-1], line[1:]]) for line in lines]).T[..., None]
    with np.errstate(divide="ignore", invalid="ignore"):
        share = (G - G0) / (G1 - G0)
        costs = np.where(np.abs(share - 0.5) <= 0.5 + 1e-9, a0 + share * (a1 - a0), np.nan)
    return np.fmin.reduce(costs, initial=np.nan), np.fmax.reduce(costs, initial=np.nan)


def _trace(
    curve: Curve,
    start: Point,
    bounds: dict[int, tuple[float, float]],
    step: float = LONGEST_STEP / 4,
    vanished: Callable[[np.ndarray], bool] = lambda at: False,
) -> list[Point]:
    """The points of a curve until a coordinate reaches a bound, or its cycle has vanished."""
    points = [start]
    for before, after in curve.follow(start, step, LONGEST_STEP):
        for coordinate, (low, high) in bounds.items():
            if not low <= (value := after.at[coordinate]) <= high:
                return [*points, curve.reach(before, after, coordinate, np.clip(value, low, high))]
        points.append(after)
        if vanished(after.at):
            break
    return points


def _corner(variable: bool, p: Parameters, top: float) -> equilibria.Equilibrium:
    """The Hopf point with x = 0, where the Hopf, transcritical and trait-loss curves meet."""
    if not (G := equilibria.undefended_hopf_grazing(p, variable)) < top:
        raise CalanusError(f"Undefended prey do not cycle at any grazing rate up to {top:g}.")
    return equilibria.with_defence(0.0, G, variable, p)


def _hopf_curve(variable: bool, p: Parameters, top: float) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The Hopf curve, followed in x and ln G, and its Bautin points."""

    def state(point: Point) -> equilibria.Equilibrium:
        return equilibria.with_defence(point.at[0], np.exp(point.at[1]), variable, p)

    def lyapunov(point: Point) -> float:
        return equilibria.lyapunov_coefficient(state(point), variable, p) if point.at[0] else np.nan

    def table(points: list[Point]) -> pd.DataFrame:
        rows = [(*state(point)[-2:], lyapunov(point)) for point in points]
        return pd.DataFrame(rows, columns=["a", "G", "lyapunov"], dtype=float)

    curve = Curve(
        differenced(lambda at: equilibria.hopf_test(at[0], np.exp(at[1]), variable, p)), [0, 1]
    )
    start = curve.settle(np.array([0, np.log(_corner(variable, p, top).G)]), np.array([1.0, 0]))
    start.at[0] = 0
    points = _trace(curve, start, {0: (0, np.inf), 1: (-np.inf, np.log(top))}, step=1e-3)
    hopf = table(points)
    changes = np.flatnonzero(hopf.lyapunov * hopf.lyapunov.shift(-1) < 0)
    return hopf, table([curve.locate(points[i], points[i + 1], lyapunov) for i in changes])


def _table(points: list[Point]) -> pd.DataFrame:
    return pd.DataFrame(np.exp([point.at[[COST, GRAZING]] for point in points]), columns=["a", "G"])


def _loss_curve(variable: bool, p: Parameters, top: float) -> pd.DataFrame:
    """The cycles with x = 0 on which a little defence would neither spread nor fade."""
    corner, curve = _corner(variable, p, top), cycles.curve(variable, p, [COST, GRAZING])
    start = cycles.newborn(curve, corner, variable, p)
    table = _table(_trace(curve, start, {GRAZING: (-np.inf, np.log(top))}))
    return pd.concat([pd.DataFrame([corner])[["a", "G"]], table], ignore_index=True)


def _fold_curve(
    seed: Point, bautin: pd.DataFrame, variable: bool, p: Parameters, top: float
) -> pd.DataFrame:
    """The curve through one fold. It ends at the top, at the loss curve or at a Bautin point."""

    def vanished(at: np.ndarray) -> bool:
        return cycles.depth(at, variable, p) < SMALLEST_FOLD

    curve = cycles.curve(variable, p, [DEFENCE, COST]).folds(COST, GRAZING)
    bounds = {DEFENCE: (0, np.inf), GRAZING: (-np.inf, np.log(top))}
    start, halves = curve.settle(seed.at, np.eye(len(seed.at))[GRAZING]), []
    for way in -1, 1:
        points = _trace(curve, Point(start.at, way * start.tangent), bounds, vanished=vanished)
        half = _table(points)
        if vanished(points[-1].at) and len(bautin):
            ends = bautin[["a", "G"]]
            half.loc[len(half)] = ends.loc[((ends - half.iloc[-1]) ** 2).sum(axis=1).idxmin()]
        halves.append(half)
    return pd.concat([halves[0][:0:-1], halves[1]], ignore_index=True)


def _fold_curves(
    bautin: pd.DataFrame, variable: bool, p: Parameters, top: float
) -> list[pd.DataFrame]:
    """Every curve of folds met by branches near the top, and between each two Bautin points."""
    levels = sorted([_corner(variable, p, top).G, *bautin.G, top])
    curves: list[pd.DataFrame] = []
    for G in [*((low + high) / 2 for low, high in pairwise(levels)), 0.99 * top]:
        for branch in cycles.branches(variable, p.changed(grazing=G)):
            if not branch.complete:
                raise Lost
            for seed in branch.folds:
                known = _span(curves, np.array([G])) if curves else np.nan
                if not np.isclose(known, np.exp(seed.at[COST]), rtol=1e-3).any():
                    curves.append(_fold_curve(seed, bautin, variable, p, top))
    return curves


@lru_cache(maxsize=64)
def diagram(variable: bool, p: Parameters, top: float, *, with_cycles: bool = True) -> Diagram:
    """One model's diagram for G up to `top`. Without cycles it has no folds and no loss curve."""
    try:
        hopf, bautin = _hopf_curve(variable, p, top)
        folds = _fold_curves(bautin, variable, p, top) if with_cycles else []
        loss = _loss_curve(variable, p, top) if with_cycles else hopf[:0]
    except Lost:
        raise CalanusError(f"A curve could not be followed up to G = {top:g}.") from None
    G = np.linspace(extinction := equilibria.extinction_grazing(p, variable), top, 200)
    transcritical = pd.DataFrame({"a": equilibria.with_defence(0, G, variable, p).a, "G": G})
    return Diagram(extinction, hopf.G[0], transcritical, hopf, bautin, folds, loss)
