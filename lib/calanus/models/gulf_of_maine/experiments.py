"""The thesis's tables, and our tests of how firm its conclusion is.

An experiment takes settings by name or by symbol, and ``rates=``, as `run` does.
"""

from collections.abc import Iterable, Sequence
from importlib import import_module
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from calanus.compiling import REPLACEMENT
from calanus.errors import CalanusError
from calanus.models.experimenting import experiment
from calanus.models.face import find_case
from calanus.models.gulf_of_maine import fitting, likelihood, nulls, observations
from calanus.models.gulf_of_maine.cases import CASES, run
from calanus.models.gulf_of_maine.fitting import fit, misfit_of, unfitted
from calanus.models.gulf_of_maine.observations import printed_fits
from calanus.models.gulf_of_maine.parameters import Parameters
from calanus.models.gulf_of_maine.scenarios import FITTED, SCENARIOS, THESIS_WINNER
from calanus.models.gulf_of_maine.seasons import DAYS, average_years, midpoints, surveyed_years

#: Other ways of reading the thesis, each a small change from ours.
VARIANTS: dict[str, dict[str, Any]] = {
    "Both series arithmetic": {"late_average": "arithmetic", "start_average": "arithmetic"},
    "Both arithmetic, no June 1994": {
        "late_average": "arithmetic",
        "start_average": "arithmetic",
        "keep_june_1994": False,
    },
    "Both series geometric": {"early_average": "geometric"},
    "Both geometric, log spline": {"early_average": "geometric", "food_curve": "log_spline"},
    "Arithmetic January start": {"start_average": "arithmetic"},
    "Add 1 per m³ before logs": {"log_offset": "per_m3"},
    "No June 1994": {"keep_june_1994": False},
    "C5–C6 joined by lines": {"late_curve": "linear"},
    "Food as a log spline": {"food_curve": "log_spline"},
    "Log spline with 12 knots": {"food_curve": "log_spline", "food_knots": 12},
    "Food joined by lines": {"food_curve": "linear"},
    "Food as three harmonics": {"food_curve": "harmonics"},
    "Jordan Basin temperature": {"temperature_source": "jordan"},
    "Gulf-wide temperature": {"temperature_source": "ersst"},
    "Food Same pools food alone": {"pool_temperature": False},
    "Share of C4 from Halifax": {"stage_source": "halifax"},
    "Few herring in winter": {"winter_herring": 0.1},
    "Errors with an SD of 0.42": {"assumed_sd": 0.42},
    "1980s herring as printed": {"printed_herring": True},
    "Eq 2.4 as printed": {"mortality_exponent": 1},
}
#: Of the food curves that we tried, this comes closest to Table 2.5 when a fit starts from print.
CLOSEST = VARIANTS["Log spline with 12 knots"]
#: One step a day is ample for L, where an experiment makes many fits.
QUICK = {"steps_per_day": 1}


@experiment
def decade_differences(**settings: Any) -> pd.DataFrame:
    """Table 2.1: Student's t for the 1980s less the 1990s, beside the printed values.

    >>> decade_differences().t["late", 1].round(2).item()
    8.07
    """
    p = Parameters(**settings)
    water = observations.temperatures(p.temperature_source).assign(series="temperature")
    ours = observations.decade_tests(pd.concat([observations.survey(p.keep_june_1994), water]))
    printed = observations.table("printed_tests").set_index(["series", "quarter"])
    return printed.add_prefix("printed_").join(ours)


@experiment
def printed_runs(**settings: Any) -> dict[str, xr.Dataset]:
    """Each case at the parameters of Table 2.4, with those of the settings that it uses.

    >>> printed_runs(z=7)["fixed_all_differ"].negative_log_likelihood.round().item()
    88.0
    """
    return {case: run(case, **used_by(case, settings)) for case in CASES}


@experiment
def refitted_runs(**settings: Any) -> dict[str, xr.Dataset]:
    """Each case at the parameters that `fit` finds.

    >>> refitted_runs()["low_all_differ"].negative_log_likelihood.round().item()
    75.0
    """
    fits = fit(**settings)
    return {c: run(c, **used_by(c, settings), **fitted_settings(fits, c)) for c in CASES}


def used_by(case: str, settings: dict[str, Any]) -> dict[str, Any]:
    """Those of the settings that a case takes.

    >>> used_by("fixed_all_differ", {"ph": 0.8, "z": 6})
    {'z': 6}
    """
    return {name: x for name, x in settings.items() if name in Parameters.spellings(case)}


@experiment
def with_null_models(**settings: Any) -> pd.DataFrame:
    """The nine fits and four null models, which are constants with or without an annual sine.

    The columns are those of `fit`, with differences and weights taken among the nine alone.
    ``error`` is the root mean square of the residuals, in log10 units, and ``explained`` is the
    share of the survey's variance that is explained.

    >>> with_null_models().AICc.idxmin()
    'two_constants_and_sine'
    """
    p, fits = unfitted(settings), fit(**settings)
    observed = misfit_of(THESIS_WINNER, p).observed
    errors = {
        case: misfit_of(case, p).residuals(fitting.fit_case(case, p, False)[None, :4])[..., 0]
        for case in CASES
    } | {null: nulls.fitted(null, observed, p) - observed for null in nulls.NULLS}
    misfits = {
        null: likelihood.negative_log_likelihood(likelihood.surprises(errors[null], p), p)
        for null in nulls.NULLS
    }
    k = [constants + sines for _, constants, sines in nulls.NULLS.values()]
    rivals = likelihood.criteria(
        pd.Series(misfits), np.array(k), likelihood.SAMPLE_SIZES[p.compared_by]
    ).drop(columns="weight")
    for criterion in "BIC", "AICc":
        rivals[f"delta_{criterion}"] = rivals[criterion] - fits[criterion].min()
    squares = pd.Series({name: np.mean(each**2) for name, each in errors.items()})
    table = pd.concat([fits, rivals]).rename_axis("case")
    return table.assign(error=np.sqrt(squares), explained=1 - squares / observed.var())


@experiment
def null_curve(**settings: Any) -> xr.DataArray:
    """C5 + C6 per m³ in the null model that has a constant for each decade and one annual sine.

    >>> null_curve().dims
    ('decade', 'day')
    """
    p = Parameters(**settings)
    logs = nulls.fitted(nulls.BEST_NULL, misfit_of(THESIS_WINNER, p).observed, p, DAYS)
    return xr.DataArray(10**logs, {"decade": list(observations.DECADES), "day": DAYS})


@experiment
def held_out_errors(**settings: Any) -> pd.Series:
    """The error of each scenario and null model on years that it was not fitted to.

    Each is fitted to the odd years and tested on the even ones, and then the other way round. A
    scenario is driven by the test years' own food, C4 and January stock. The error is the root mean
    square of the residuals, in log10 units.

    >>> held_out_errors().idxmin()
    'two_constants_and_sine'
    """
    p = unfitted(QUICK | settings)
    survey = observations.survey(p.keep_june_1994)
    halves = [average_years(p, midpoints(p), survey[survey.year % 2 == odd]) for odd in (0, 1)]
    errors: dict[str, list[np.ndarray]] = {name: [] for name in [*CASES, *nulls.NULLS]}
    for training, testing in halves, halves[::-1]:
        for case in CASES:
            seen, unseen = misfit_of(case, p, training), misfit_of(case, p, testing)
            errors[case].append(unseen.residuals(fitting.most_likely(seen)[None]))
        for null in nulls.NULLS:
            errors[null].append(nulls.fitted(null, seen.observed, p) - unseen.observed)
    return pd.Series({name: np.sqrt(np.mean(np.square(each))) for name, each in errors.items()})


@experiment
def exchanged_food(**settings: Any) -> pd.DataFrame:
    """`fit`, when each decade is given the food of the other. It is a control for the food rules.

    >>> exchanged_food().AICc.idxmin() == "low_all_differ"
    False
    """
    p = unfitted(QUICK | settings)
    years = surveyed_years(p)
    return fitting.fit_years({n: y._replace(food=y.food[::-1]) for n, y in years.items()}, p)


@experiment
def other_readings(
    labels: Sequence[str] = tuple(VARIANTS), *, from_printed: str = "none", **settings: Any
) -> pd.DataFrame:
    """ΔAICc of each case (columns) under each of `VARIANTS`, with all nine fitted again.

    >>> other_readings(["Both series geometric"]).idxmin(axis=1).item()
    'high_all_differ'
    """
    fits = {x: fit(from_printed=from_printed, **QUICK | settings | VARIANTS[x]) for x in labels}
    return pd.DataFrame({label: each.delta_AICc for label, each in fits.items()}).T


@experiment
def resampled_years(
    draws: int, seed: int = 0, *, recompute: bool = False, **settings: Any
) -> pd.DataFrame:
    """ΔAICc of each case (columns) when each decade's years are drawn again, with replacement.

    At the default settings, the first 100 draws are read from a file unless you ask to `recompute`.

    >>> resampled_years(3).shape
    (3, 9)
    """
    if not isinstance(draws, int) or not 1 <= draws <= 100_000:
        raise CalanusError(f"resamples must be a whole number from 1 to 100,000, not {draws!r}.")
    p = unfitted(QUICK | settings)
    is_usual = seed == 0 and p == unfitted(QUICK) and not REPLACEMENT.get()
    if is_usual and not recompute and draws <= len(stored := observations.table("resampled")):
        return stored[:draws]
    random, survey = np.random.default_rng(seed), observations.survey(p.keep_june_1994)
    surveys = (observations.resample_years(survey, random) for _ in range(draws))
    fits = (fitting.fit_years(average_years(p, midpoints(p), each), p) for each in surveys)
    return pd.DataFrame([each.delta_AICc for each in fits], range(draws))


@experiment
def likelihood_surface(case: str, levels: Sequence[float], **settings: Any) -> xr.DataArray:
    """L over both thresholds, with Tc and q fitted again at every pair. It is NaN where Cl > Ch.

    >>> likelihood_surface("low_all_differ", [0.1, 0.6]).count().item()
    3
    """
    find_case(CASES, case)
    misfit, grid = misfit_of(case, unfitted(QUICK | settings)), np.sort(levels).astype(float)
    low, high = np.triu_indices(len(grid))
    surface = np.full((len(grid), len(grid)), np.nan)
    surface[high, low] = misfit(fitting.profile(misfit, grid[np.transpose([low, high])]))
    return xr.DataArray(surface, {"high_threshold": grid, "low_threshold": grid}, name="L")


def not_fitted(settings: dict[str, Any]) -> dict[str, Any]:
    """The settings that a fit can take, by name.

    >>> not_fitted({"Tc": 9, "z": 6})
    {'mortality_exponent': 6.0}
    """
    return {name: x for name, x in Parameters.checked(settings).items() if name not in FITTED}


def fitted_settings(fits: pd.DataFrame, case: str) -> dict[str, float]:
    """A case's fitted parameters, as `run` takes them.

    >>> list(fitted_settings(printed_fits(), "fixed_all_differ"))
    ['critical_temperature', 'half_saturation']
    """
    return {name: fits.loc[case, name] for name in SCENARIOS[case].fitted}


def within_rules(values: pd.Series) -> pd.Series:
    """Each case's excess over the best of its own rule (Table 2.6).

    >>> within_rules(printed_fits().AICc).round(2)["fixed_food_same"].item()
    3.11
    """
    return values - values.groupby(lambda case: SCENARIOS[case].rule).transform("min")


def lead(delta_aicc: pd.DataFrame | pd.Series) -> Any:
    """By how much the thesis's winner beats its best rival, in each row. Negative if it loses.

    >>> round(float(lead(printed_fits().AICc)), 2)
    20.88
    """
    cases = delta_aicc.T
    return cases.drop(THESIS_WINNER).min() - cases.loc[THESIS_WINNER]


def mortality_table(runs: dict[str, xr.Dataset]) -> pd.DataFrame:
    """Each decade's mean background mortality, and the mean of the two peaks, in d⁻¹ (Table 2.7).

    >>> mortality_table({"best": run()}).c5_peak.round(1).item()
    3.3
    """
    rows: dict[str, dict[str, float]] = {case: {} for case in runs}
    for case, result in runs.items():
        for stage in "c5", "c6":
            rate = result[f"{stage}_death_rate"].to_numpy()
            columns = (f"{stage}_{each}" for each in ("1980s", "1990s", "peak"))
            rows[case] |= zip(columns, [*rate.mean(axis=1), rate.max(axis=1).mean()], strict=True)
    return pd.DataFrame.from_dict(rows, orient="index")


def decade_change(result: xr.Dataset) -> np.ndarray:
    """log10 of the 1990s over the 1980s on each day: a row for the model, and one for the survey.

    >>> (10 ** -decade_change(run()).mean(axis=1)).round(1)
    array([2.5, 3.9])
    """
    stocks = np.array([result.late_stages, result.observed])
    return np.log10(stocks[:, 1] / stocks[:, 0])


def implied_peak_temperature(p: Parameters) -> pd.Series:
    """The temperature at which Eq 2.4 gives each printed peak of mortality, in °C.

    >>> implied_peak_temperature(Parameters()).round(1)["low_all_differ"].item()
    18.5
    """
    printed = printed_fits()
    heat = (printed.c5_peak / p.c5_mortality - p.cold_mortality) / (1 - p.cold_mortality)
    return printed.critical_temperature * heat ** (1 / p.mortality_exponent)


def spells(condition: Iterable[bool]) -> list[tuple[int, int]]:
    """The first and last day of each unbroken run, with 1 January as day 1.

    >>> spells([True, True, False, True])
    [(1, 2), (4, 4)]
    """
    edges = np.flatnonzero(np.diff(np.array([False, *condition, False])))
    return [(int(first) + 1, int(last)) for first, last in edges.reshape(-1, 2)]


def days_when(condition: Iterable[bool]) -> str:
    """`spells` in words.

    >>> days_when([False, True, True])
    'days 2–3'
    """
    runs = ", ".join(f"{first}–{last}" for first, last in spells(condition))
    return f"days {runs}" if runs else "no day"


def autocorrelation(residuals: xr.DataArray, lags: Iterable[int]) -> np.ndarray:
    """The correlation of residuals so many weeks apart within a decade.

    >>> autocorrelation(xr.DataArray([[1, -1, 1, -1]]), [0, 1])
    array([ 1.  , -0.75])
    """
    centred = residuals.to_numpy() - residuals.mean().item()
    weeks = centred.shape[1]
    products = [np.sum(centred[:, lag:] * centred[:, : weeks - lag]) for lag in lags]
    return np.array(products) / np.sum(centred**2)


def discounted(fits: pd.DataFrame, independent: float) -> pd.DataFrame:
    """The criteria if the 104 weekly residuals were worth only so many independent ones.

    >>> discounted(printed_fits(), 24).weight.round(2).max().item() < 0.9
    True
    """
    return likelihood.criteria(fits.L * independent / likelihood.RESIDUALS, fits.k)


def __getattr__(name: str) -> Any:
    """Notebooks from version 1.0.0 look here for the functions in `older`."""
    if (
        not name.startswith("_")
        and name in (older := import_module(f"{__package__}.older")).__all__
    ):
        return getattr(older, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
