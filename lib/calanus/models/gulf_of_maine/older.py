"""Experiments in the form that notebooks downloaded from version 1.0.0 call."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from calanus.models.gulf_of_maine import experiments, fitting
from calanus.models.gulf_of_maine.likelihood import criteria
from calanus.models.gulf_of_maine.parameters import Parameters
from calanus.models.gulf_of_maine.scenarios import FITTED, SCENARIOS

__all__ = [
    "decade_tests",
    "q_at_printed_thresholds",
    "resampled",
    "threshold_surface",
    "variants",
    "with_correlated_errors",
]


def _settings(p: Parameters) -> dict[str, Any]:
    return experiments.not_fitted(p.as_dict())


def decade_tests(p: Parameters) -> pd.DataFrame:
    return experiments.decade_differences(**_settings(p))


def threshold_surface(case: str, levels: np.ndarray, p: Parameters) -> xr.DataArray:
    return experiments.likelihood_surface(case, tuple(levels), **_settings(p)).rename(None)


def variants(p: Parameters) -> pd.DataFrame:
    return experiments.other_readings(**_settings(p))


def resampled(p: Parameters, draws: int, seed: int = 0) -> pd.DataFrame:
    return experiments.resampled_years(draws, seed, **_settings(p))


def q_at_printed_thresholds(p: Parameters) -> pd.Series:
    """Each food scenario's q, when only it and Tc are fitted again."""
    thresholds = experiments.printed_fits()[list(FITTED[2:])].dropna()
    return thresholds.apply(
        lambda pair: fitting.profile(fitting.misfit_of(pair.name, p), np.array([pair]))[0, 1],
        axis=1,
    )


def with_correlated_errors(p: Parameters, correlations: Iterable[float]) -> pd.DataFrame:
    """The criteria with autoregressive errors. Each case keeps its best correlation."""
    fits = pd.concat(
        {rho: fitting.fit(**_settings(p.changed(rho=rho))) for rho in correlations},
        names=["correlation"],
    ).reset_index("correlation")
    best = fits.sort_values("L").groupby("case").head(1).loc[list(SCENARIOS)]
    return criteria(best.L, best.k + 1).assign(correlation=best.correlation)
