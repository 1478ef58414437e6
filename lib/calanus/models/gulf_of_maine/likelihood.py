"""How well a scenario fits (Section 2.4.3)."""

import numpy as np
import pandas as pd

from calanus.biology import DAYS_PER_MONTH, Values
from calanus.models.gulf_of_maine import integrator
from calanus.models.gulf_of_maine.parameters import Parameters
from calanus.models.gulf_of_maine.seasons import WEEKS, Seasons

RESIDUALS = 2 * WEEKS
#: The days on which the periods that are compared start and end.
EDGES = {"weeks": 7 * np.arange(WEEKS + 1), "months": np.append(0, np.cumsum(DAYS_PER_MONTH))}
#: n in the criteria. The thesis counts the weeks of one decade.
SAMPLE_SIZES = {"weeks": WEEKS, "months": 24}


class Misfit:
    """One rule on one set of seasons. Its methods take a row of Tc, q, Cl and Ch for each trial."""

    def __init__(self, seasons: Seasons, rule: str, p: Parameters) -> None:
        self.rule, self.p = rule, p
        self.drivers = integrator.prepare(seasons, rule, p)
        self.observed = observed_logs(seasons, p)

    def residuals(self, trials: np.ndarray) -> np.ndarray:
        """log10 of model over observation, by decade, period and trial."""
        c5, c6 = integrator.integrate(self.drivers, trials, self.p, EDGES[self.p.compared_by])
        logs = np.log(np.add(c5, c6, out=c5), out=c5)  # in place, because the arrays are large
        logs *= 1 / np.log(10)
        logs -= self.observed[..., None]
        return logs

    def surprises(self, trials: np.ndarray) -> np.ndarray:
        """The independent parts of the residuals, with a column for each trial."""
        return surprises(self.residuals(trials), self.p)

    def __call__(self, trials: np.ndarray) -> np.ndarray:
        """L for each trial."""
        return negative_log_likelihood(self.surprises(trials), self.p)


def observed_logs(seasons: Seasons, p: Parameters) -> np.ndarray:
    """log10 of the survey's C5 + C6 by decade and period: what a fit tries to match."""
    if p.compared_by == "months":
        return np.log10(seasons.late_by_month)
    whole_weeks = seasons.late[:, : WEEKS * 7 * p.steps_per_day]
    return np.log10(whole_weeks).reshape(2, WEEKS, -1).mean(axis=2)


def surprises(residuals: np.ndarray, p: Parameters) -> np.ndarray:
    """Each residual less what the one before foretold. Decade and period become one axis."""
    if rho := p.residual_correlation:
        first, later = np.sqrt(1 - rho**2) * residuals[:, :1], residuals[:, 1:]
        residuals = np.concatenate([first, later - rho * residuals[:, :-1]], axis=1)
    return residuals.reshape(-1, *residuals.shape[2:])


def negative_log_likelihood(errors: np.ndarray, p: Parameters) -> Values:
    """L of normal errors, which run along the first axis.

    Their variance is the most likely one, unless `assumed_sd` is set.

    >>> negative_log_likelihood(np.array([1.0, 2, 0, 1]), Parameters()).round(3).item()
    6.487
    """
    mean_square = np.mean(errors**2, axis=0)
    variance = mean_square if p.assumed_sd is None else p.assumed_sd**2
    first_periods = -np.log(1 - p.residual_correlation**2)
    return len(errors) / 2 * (np.log(2 * np.pi * variance) + mean_square / variance) + first_periods


def criteria(misfit: pd.Series, k: Values, n: int = WEEKS) -> pd.DataFrame:
    """AICc, BIC and weights from each scenario's L (Eqs 2.9–2.12, with the sign of L corrected).

    >>> criteria(pd.Series([76.44, 86.88]), 4).AICc.round(2).tolist()
    [161.73, 182.61]
    """
    aicc = 2 * misfit + 2 * k + 2 * k * (k + 1) / (n - k - 1)
    bic = 2 * misfit + k * np.log(n)
    support = np.exp(-(aicc - aicc.min()) / 2)
    return pd.DataFrame({
        "L": misfit,
        "k": k,
        "BIC": bic,
        "delta_BIC": bic - bic.min(),
        "AICc": aicc,
        "delta_AICc": aicc - aicc.min(),
        "weight": support / support.sum(),
    })  # fmt: skip
