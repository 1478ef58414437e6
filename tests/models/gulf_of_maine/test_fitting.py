"""The likelihood and its optimiser."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import linalg, optimize, stats

from calanus.models import gulf_of_maine
from calanus.models.gulf_of_maine import Parameters, experiments, fitting, nulls, observations
from calanus.models.gulf_of_maine.scenarios import SCENARIOS
from calanus.models.gulf_of_maine.seasons import by_decade

QUICK = Parameters(steps_per_day=1)


def misfit_of(case):
    return fitting.misfit_of(case, QUICK)


@pytest.mark.parametrize(
    ("case", "truth"),
    [
        ("low_all_differ", [10.5, 1500, 0.3, 0.6]),
        ("low_food_same", [8, 500, 0.9, 0.95]),
        ("low_fish_same", [13, 4000, 0.25, 1.2]),
        ("high_all_differ", [12, 900, 0.5, 1.5]),
        ("high_fish_same", [9, 2500, 0.35, 0.4]),
        ("fixed_all_differ", [14, 300, 0.314, 0.317]),
    ],
)
def test_known_parameters_are_recovered(case, truth):
    misfit, truth = misfit_of(case), np.array([truth], dtype=float)
    misfit.observed += misfit.residuals(truth)[..., 0]
    misfit.observed += np.random.default_rng(0).normal(0, 0.002, (2, 52))
    found = fitting.most_likely(misfit)
    assert_allclose(found, truth[0], rtol=0.03)


@pytest.mark.parametrize("case", list(SCENARIOS)[:6])
def test_differential_evolution_finds_nothing_better(case):
    misfit = misfit_of(case)
    top = 1.5 if case.startswith("low") else 10
    rival = optimize.differential_evolution(
        lambda trials: misfit(trials.T),
        [(5, 16), (300, 6000), (-1, top), (-1, top)],
        strategy="rand1bin",
        maxiter=120,
        tol=1e-5,
        vectorized=True,
        updating="deferred",
        polish=False,
        seed=1,
    )
    assert misfit(fitting.most_likely(misfit)[None])[0] < rival.fun + 0.1


@pytest.mark.parametrize("rho", [0, 0.9])
def test_the_likelihood_is_the_multivariate_normal(rho):
    result = gulf_of_maine.run(residual_correlation=rho)
    errors, shape = result.residual.values, linalg.toeplitz(rho ** np.arange(52))
    variance = np.sum(errors.T * np.linalg.solve(shape, errors.T)) / errors.size
    expected = -stats.multivariate_normal(cov=variance * shape).logpdf(errors).sum()
    assert_allclose(result.negative_log_likelihood, expected)


def test_the_surface_bottoms_out_near_the_fit():
    misfit = misfit_of("low_all_differ")
    least = misfit(fitting.most_likely(misfit)[None])[0]
    surface = experiments.likelihood_surface("low_all_differ", np.linspace(0, 1, 21))
    assert least - 0.01 < surface.min() < least + 0.3
    assert np.isnan(surface.sel(low_threshold=1, high_threshold=0))


def test_the_stored_resamplings_are_those_of_the_model():
    again = experiments.resampled_years(2, recompute=True)
    assert_allclose(experiments.resampled_years(2), again, atol=0.05)
    assert not np.allclose(*again.values)
    assert not np.allclose(experiments.resampled_years(1, z=6), again[:1], atol=0.05)


def test_an_assumed_sd_gives_the_normal_density():
    result = gulf_of_maine.run(assumed_sd=0.42)
    expected = -stats.norm(0, 0.42).logpdf(result.residual).sum()
    assert_allclose(result.negative_log_likelihood, expected)


def test_by_months_the_model_meets_the_24_monthly_means():
    result = gulf_of_maine.run(compared_by="months")
    month = pd.date_range("2001-01-01", periods=365).month
    modelled = result.late_stages.to_pandas().T.groupby(month).mean().T.values
    late = by_decade(observations.survey().query("series == 'late'"))
    errors = np.log10(modelled / [observations.monthly_means(x, "geometric") for x in late])
    expected = -stats.norm(0, np.sqrt(np.mean(errors**2))).logpdf(errors).sum()
    assert_allclose(result.negative_log_likelihood, expected)


def test_a_fit_from_the_printed_values_stays_on_the_plateau_of_high_food():
    local, best = gulf_of_maine.fit(from_printed="high"), gulf_of_maine.fit()
    assert_allclose(local.low_threshold[3:6], experiments.printed_fits().low_threshold[3:6])
    assert (local.L[3:6] > best.L[3:6] + 1).all()
    assert_allclose(local.L[:3], best.L[:3])


def test_the_null_model_is_an_ordinary_regression():
    logs = np.log10(gulf_of_maine.run().observed.values[:, :364]).reshape(104, 7).mean(axis=1)
    angle = np.tile(np.arange(3.5, 364, 7), 2) * 2 * np.pi / 365
    terms = np.column_stack([np.repeat(np.eye(2), 52, axis=0), np.sin(angle), np.cos(angle)])
    variance = np.linalg.lstsq(terms, logs)[1].item() / 104
    null = experiments.with_null_models().loc[nulls.BEST_NULL]
    assert_allclose(null.L, 52 * (np.log(2 * np.pi * variance) + 1), atol=0.05)
    assert_allclose([null.k, null.explained], [4, 1 - variance / logs.var()], rtol=1e-3)


def test_unseen_years_are_harder_to_match_than_those_that_were_fitted():
    assert (experiments.held_out_errors() > experiments.with_null_models().error).all()
