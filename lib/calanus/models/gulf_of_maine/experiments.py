"""The thesis's tables, and our tests of how firm its conclusion is."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
import xarray as xr

from calanus.errors import CalanusError
from calanus.models.gulf_of_maine import fitting, observations
from calanus.models.gulf_of_maine.likelihood import RESIDUALS, Misfit, criteria
from calanus.models.gulf_of_maine.parameters import Parameters
from calanus.models.gulf_of_maine.scenarios import FITTED, SCENARIOS
from calanus.models.gulf_of_maine.seasons import average_years, midpoints

THESIS_WINNER = "low_all_differ"

#: Other ways of reading the thesis, each a small change from ours.
VARIANTS: dict[str, dict] = {
    "Both series arithmetic": {"late_average": "arithmetic", "start_average": "arithmetic"},
    "Both arithmetic, no June 1994": {
        "late_average": "arithmetic",
        "start_average": "arithmetic",
        "keep_june_1994": False,
    },
    "Both series geometric": {"early_average": "geometric"},
    "Arithmetic January start": {"start_average": "arithmetic"},
    "Add 1 per m³ before logs": {"log_offset": "per_m3"},
    "No June 1994": {"keep_june_1994": False},
    "C5–C6 joined by lines": {"late_curve": "linear"},
    "Food joined by lines": {"food_curve": "linear"},
    "Food as three harmonics": {"food_curve": "harmonics"},
    "Jordan Basin temperature": {"temperature_source": "jordan"},
    "Gulf-wide temperature": {"temperature_source": "ersst"},
    "Food Same pools food alone": {"pool_temperature": False},
    "Share of C4 from Halifax": {"stage_source": "halifax"},
    "Few herring in winter": {"winter_herring": 0.1},
    "1980s herring as printed": {"printed_herring": True},
    "Eq 2.4 as printed": {"mortality_exponent": 1},
}


def printed_fits() -> pd.DataFrame:
    """Tables 2.4–2.7 as printed, with a row for each case."""
    printed = observations.table("printed_fits").set_index("scenario")
    return printed.assign(k=[len(SCENARIOS[name].fitted) for name in printed.index])


def fitted_settings(fits: pd.DataFrame, case: str) -> dict[str, float]:
    """A case's fitted parameters, as `run` takes them."""
    return {name: fits.loc[case, name] for name in SCENARIOS[case].fitted}


def decade_tests(p: Parameters) -> pd.DataFrame:
    """Table 2.1, beside the printed values."""
    water = observations.temperatures(p.temperature_source).assign(series="temperature")
    ours = observations.decade_tests(pd.concat([observations.survey(p.keep_june_1994), water]))
    printed = observations.table("printed_tests").set_index(["series", "quarter"])
    return printed.add_prefix("printed_").join(ours)


def within_rules(values: pd.Series) -> pd.Series:
    """Each case's excess over the best of its own rule (Table 2.6)."""
    return values - values.groupby(lambda case: SCENARIOS[case].rule).transform("min")


def mortality_table(runs: dict[str, xr.Dataset]) -> pd.DataFrame:
    """Each decade's mean background mortality, and the mean of the two peaks (Table 2.7)."""
    rows: dict[str, dict[str, float]] = {case: {} for case in runs}
    for case, result in runs.items():
        for stage in "c5", "c6":
            rate = result[f"{stage}_death_rate"].to_numpy()
            columns = (f"{stage}_{each}" for each in ("1980s", "1990s", "peak"))
            rows[case] |= zip(columns, [*rate.mean(axis=1), rate.max(axis=1).mean()], strict=True)
    return pd.DataFrame.from_dict(rows, orient="index")


def implied_peak_temperature(p: Parameters) -> pd.Series:
    """The temperature at which Eq 2.4 gives each printed peak of mortality, °C."""
    printed = printed_fits()
    heat = (printed.c5_peak / p.c5_mortality - p.cold_mortality) / (1 - p.cold_mortality)
    return printed.critical_temperature * heat ** (1 / p.mortality_exponent)


def spells(condition: Iterable[bool]) -> list[tuple[int, int]]:
    """The first and last day of each unbroken run, with 1 January as day 1."""
    edges = np.flatnonzero(np.diff(np.array([False, *condition, False])))
    return [(int(first) + 1, int(last)) for first, last in edges.reshape(-1, 2)]


def _misfit(case: str, p: Parameters) -> Misfit:
    scenario = SCENARIOS[case]
    return Misfit(average_years(p, midpoints(p))[scenario.contrast], scenario.rule, p)


def q_at_printed_thresholds(p: Parameters) -> pd.Series:
    """Each food scenario's q, when only it and Tc are refitted."""
    thresholds = printed_fits()[list(FITTED[2:])].dropna()
    return thresholds.apply(
        lambda pair: fitting.profile(_misfit(pair.name, p), np.array([pair]))[0, 1], axis=1
    )


def threshold_surface(case: str, levels: np.ndarray, p: Parameters) -> xr.DataArray:
    """L over both thresholds, with Tc and q refitted at every pair. NaN where Cl > Ch."""
    misfit = _misfit(case, p)
    low, high = np.triu_indices(len(levels))
    surface = np.full((len(levels), len(levels)), np.nan)
    surface[high, low] = misfit(fitting.profile(misfit, levels[np.transpose([low, high])]))
    return xr.DataArray(surface, {"high_threshold": levels, "low_threshold": levels})


def variants(p: Parameters) -> pd.DataFrame:
    """ΔAICc of each case (columns) under each of `VARIANTS`, with all nine refitted."""
    fits = {label: fitting.fit_all(p.changed(**change)) for label, change in VARIANTS.items()}
    return pd.DataFrame({label: each.delta_AICc for label, each in fits.items()}).T


def resampled(p: Parameters, draws: int, seed: int = 0) -> pd.DataFrame:
    """ΔAICc of each case (columns) in each resampling of the survey's years."""
    if not isinstance(draws, int) or not 1 <= draws <= 100_000:
        raise CalanusError(f"resamples must be a whole number from 1 to 100,000, not {draws!r}.")
    random, survey = np.random.default_rng(seed), observations.survey(p.keep_june_1994)
    surveys = (observations.resample_years(survey, random) for _ in range(draws))
    return pd.DataFrame([fitting.fit_all(p, each).delta_AICc for each in surveys], range(draws))


def lead(delta_aicc: pd.DataFrame) -> pd.Series:
    """By how much the thesis's winner beats its best rival, in each row. Negative if it loses."""
    return delta_aicc.drop(columns=THESIS_WINNER).min(axis=1) - delta_aicc[THESIS_WINNER]


def autocorrelation(residuals: xr.DataArray, lags: Iterable[int]) -> np.ndarray:
    """The correlation of residuals so many weeks apart within a decade."""
    centred = residuals.to_numpy() - residuals.mean().item()
    weeks = centred.shape[1]
    products = [np.sum(centred[:, lag:] * centred[:, : weeks - lag]) for lag in lags]
    return np.array(products) / np.sum(centred**2)


def discounted(fits: pd.DataFrame, independent: float) -> pd.DataFrame:
    """The criteria if the residuals were worth only so many independent ones.

    The penalties stay the thesis's.
    """
    return criteria(fits.L * independent / RESIDUALS, fits.k)


def with_correlated_errors(p: Parameters, correlations: Iterable[float]) -> pd.DataFrame:
    """The criteria when errors are first-order autoregressive.

    Each case is refitted at each correlation and keeps its best, which counts as a parameter.
    """
    fits = pd.concat(
        {rho: fitting.fit_all(p.changed(residual_correlation=rho)) for rho in correlations},
        names=["correlation"],
    ).reset_index("correlation")
    best = fits.sort_values("L").groupby("case").head(1).loc[list(SCENARIOS)]
    return criteria(best.L, best.k + 1).assign(correlation=best.correlation)
