"""How well a scenario fits (Section 2.4.3)."""

import numpy as np
import pandas as pd

from calanus.biology import Values
from calanus.models.gulf_of_maine import integrator
from calanus.models.gulf_of_maine.parameters import Parameters
from calanus.models.gulf_of_maine.seasons import WEEKS, Seasons

RESIDUALS = 2 * WEEKS


class Misfit:
    """One rule on one set of seasons. Its methods take a row of Tc, q, Cl and Ch for each trial."""

    def __init__(self, seasons: Seasons, rule: str, p: Parameters) -> None:
        self.rule, self.p = rule, p
        self.drivers = integrator.prepare(seasons, rule, p)
        whole_weeks = seasons.late[:, : WEEKS * 7 * p.steps_per_day]
        self.observed = np.log10(whole_weeks).reshape(2, WEEKS, -1).mean(axis=2)

    def residuals(self, trials: np.ndarray) -> np.ndarray:
        """log10 of model over observation, by decade, week and trial."""
        c5, c6 = integrator.integrate(self.drivers, trials, self.p, days=7)
        return np.log(c5 + c6) / np.log(10) - self.observed[..., None]

    def surprises(self, trials: np.ndarray) -> np.ndarray:
        """Each residual less what the week before foretold, with a column for each trial."""
        errors = self.residuals(trials)
        if rho := self.p.residual_correlation:
            errors[:, 1:] -= rho * errors[:, :-1]
            errors[:, 0] *= np.sqrt(1 - rho**2)
        return errors.reshape(RESIDUALS, -1)

    def __call__(self, trials: np.ndarray) -> np.ndarray:
        """L, the negative log-likelihood of normal errors with their most likely variance."""
        variance = np.mean(self.surprises(trials) ** 2, axis=0)
        first_weeks = -np.log(1 - self.p.residual_correlation**2)
        return RESIDUALS / 2 * (np.log(2 * np.pi * variance) + 1) + first_weeks


def criteria(misfit: pd.Series, k: Values, n: int = WEEKS) -> pd.DataFrame:
    """AICc, BIC and weights from each scenario's L (Eqs 2.9–2.12, with the sign of L corrected)."""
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
