"""Maximum likelihood on a rough surface.

L is smooth in Tc and q, but has many hollows and plateaus in the thresholds, where a search from
one start seldom finds the best. So we scan pairs of thresholds, fit Tc and q at each, and then
free all four from the most promising pairs. Every start descends at once, as one batch of trials.
"""

from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd

from calanus.errors import CalanusError, unknown
from calanus.models.experimenting import experiment
from calanus.models.gulf_of_maine import observations
from calanus.models.gulf_of_maine.likelihood import SAMPLE_SIZES, Misfit, criteria
from calanus.models.gulf_of_maine.parameters import Parameters
from calanus.models.gulf_of_maine.scenarios import FITTED, SCENARIOS
from calanus.models.gulf_of_maine.seasons import Seasons, surveyed_years

FOOD_LEVELS = np.linspace(0, 1, 18) ** 1.5  # the scan's quantiles of food, closer where it is poor
FINALISTS = 16  # pairs from which all four parameters are freed
NUDGE = 1e-5  # for derivatives
SHORTEST_MOVE, LONGEST_MOVE = 3e-4, 1.0  # a trial rests once its move is shorter
LEAST_DAMPING = 1e-4  # L can be flat in the thresholds
STARTS = {"none": [], "low": ["low"], "high": ["high"], "both": ["low", "high"]}


@experiment
def fit(*, from_printed: str = "none", **settings: Any) -> pd.DataFrame:
    """Fit all nine scenarios by maximum likelihood, and compare them.

    Parameters
    ----------
    from_printed : str
        The food rules whose fit starts at the thesis's own values and only goes downhill from
        there, as an ordinary optimiser does: "low", "high", "both" or "none". For the others, the
        whole range of the thresholds is searched.
    **settings
        Values of the parameters that are not fitted, by name or by the thesis's symbol.
    rates : dict, optional
        Your own functions in place of some of `rates`, by name.

    Returns
    -------
    pandas.DataFrame
        A row for each case: its fitted parameters, the negative log-likelihood ``L``, their number
        ``k``, ``BIC``, ``delta_BIC``, ``AICc``, ``delta_AICc`` and the Akaike ``weight``.

    Examples
    --------
    >>> fit().AICc.idxmin()
    'low_all_differ'
    """
    p = unfitted(settings)
    if from_printed not in STARTS:
        raise unknown("value of from_printed", str(from_printed), STARTS)
    local = STARTS[from_printed]
    return compared({c: fit_case(c, p, SCENARIOS[c].rule in local) for c in SCENARIOS}, p)


def unfitted(settings: dict[str, Any]) -> Parameters:
    """The parameters for a fit, which refuses a value for any that it is to find."""
    if fitted := [name for name in Parameters.by_name(settings) if name in FITTED]:
        raise CalanusError(f"{fitted[0]} is fitted, so it cannot be set. To set it, use run.")
    return Parameters().changed(**settings)


def misfit_of(case: str, p: Parameters, years: dict[str, Seasons] | None = None) -> Misfit:
    """A case's L as a function of the fitted parameters, on the real survey or on other years."""
    rule, contrast = SCENARIOS[case]
    return Misfit((years or surveyed_years(p))[contrast], rule, p)


@lru_cache(maxsize=1024)
def fit_case(case: str, p: Parameters, from_printed: bool) -> np.ndarray:
    """Tc, q, Cl, Ch and L of one case."""
    misfit = misfit_of(case, p)
    if from_printed:
        printed = observations.printed_fits().loc[[case], list(FITTED)].to_numpy()
        best = _polish(misfit, _descend(misfit, printed, free=2, rounds=20))
    else:
        best = most_likely(misfit)
    return np.append(best, misfit(best[None]))


def fit_years(years: dict[str, Seasons], p: Parameters) -> pd.DataFrame:
    """`fit`, on other seasons than those of the whole survey."""
    found = {}
    for case in SCENARIOS:
        best = most_likely(misfit := misfit_of(case, p, years))
        found[case] = np.append(best, misfit(best[None]))
    return compared(found, p)


def compared(found: dict[str, np.ndarray], p: Parameters) -> pd.DataFrame:
    """The table that `fit` returns, from each case's Tc, q, Cl, Ch and L."""
    fits = pd.DataFrame(found, [*FITTED, "L"]).T.rename_axis("case")
    k = pd.Series({case: len(SCENARIOS[case].fitted) for case in found})
    fits.loc[k < len(FITTED), list(FITTED[2:])] = np.nan
    return fits[list(FITTED)].join(criteria(fits.L, k, SAMPLE_SIZES[p.compared_by]))


def most_likely(misfit: Misfit) -> np.ndarray:
    """Tc, q, Cl and Ch at the least L. The fixed rule does not fit the last two."""
    if misfit.rule == "fixed":
        return _fit_rates(misfit, np.array([misfit.p.low_threshold, misfit.p.high_threshold]))
    food = misfit.drivers.food
    levels = np.append(np.quantile(food, FOOD_LEVELS), [food.min() - 0.5, 2 * food.max()])
    pairs = np.sort(levels)[np.transpose(np.triu_indices(len(levels)))]
    scanned = profile(misfit, pairs, rounds=3)
    finalists = scanned[np.argsort(misfit(scanned), kind="stable")[:FINALISTS]]
    return _polish(misfit, finalists)


def _polish(misfit: Misfit, trials: np.ndarray) -> np.ndarray:
    """The best trial that is reached from these when all four parameters are free."""
    polished = _descend(misfit, trials, free=4, rounds=25)
    best = polished[np.argmin(misfit(polished))]
    return np.append(best[:2], np.sort(best[2:]))


def profile(misfit: Misfit, thresholds: np.ndarray, rounds: int = 10) -> np.ndarray:
    """For each row of Cl and Ch, the trial with the best Tc and q."""
    typical = _fit_rates(misfit, np.median(thresholds, axis=0))
    starts = np.column_stack([np.tile(typical[:2], (len(thresholds), 1)), thresholds])
    return _descend(misfit, starts, free=2, rounds=rounds)


def _fit_rates(misfit: Misfit, thresholds: np.ndarray) -> np.ndarray:
    """The best trial at one pair of thresholds, from starts that lie far apart."""
    starts = np.array([[tc, q, *thresholds] for tc in (6, 12) for q in (300, 3000)], dtype=float)
    ends = _descend(misfit, starts, free=2, rounds=20)
    return ends[np.argmin(misfit(ends))]


def _descend(misfit: Misfit, trials: np.ndarray, free: int, rounds: int) -> np.ndarray:
    """Levenberg–Marquardt from every trial at once, in the first `free` of ln Tc, ln q, Cl, Ch."""
    ranges = np.array([Parameters.declarations()[name].within for name in FITTED]).T
    nudges = NUDGE * np.eye(free + 1, 4, k=-1)

    def moved(points: np.ndarray, move: np.ndarray) -> np.ndarray:
        rates = points[..., :2] * np.exp(move[..., :2])
        return np.concatenate([rates, points[..., 2:] + move[..., 2:]], axis=-1)

    def products(points: np.ndarray) -> np.ndarray:
        """For each point, the inner products of its errors (first) and their derivatives."""
        errors = misfit.surprises(moved(points[:, None], nudges).reshape(-1, 4))
        errors = np.ascontiguousarray(errors.T).reshape(len(points), free + 1, -1)
        errors[:, 1:] = (errors[:, 1:] - errors[:, :1]) / NUDGE
        return errors @ errors.transpose(0, 2, 1)

    trials, known = trials.copy(), products(trials)
    damping, move = np.full(len(trials), 0.1), np.zeros_like(trials)
    for _ in range(rounds):
        curvature = known[:, 1:, 1:] + damping[:, None, None] * np.eye(free)
        move[:, :free] = -np.linalg.solve(curvature, known[:, 1:, :1])[..., 0]
        move /= np.maximum(np.abs(move).max(axis=1, keepdims=True) / LONGEST_MOVE, 1)
        going = np.flatnonzero(np.abs(move).max(axis=1) > SHORTEST_MOVE)
        if not going.size:
            break
        proposals = np.clip(moved(trials[going], move[going]), *ranges)
        found = products(proposals)
        better = found[:, 0, 0] < known[going, 0, 0]
        trials[going[better]], known[going[better]] = proposals[better], found[better]
        damping[going] = np.maximum(damping[going] * np.where(better, 0.4, 10), LEAST_DAMPING)
    return trials
