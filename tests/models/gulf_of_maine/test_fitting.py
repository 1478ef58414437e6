"""The likelihood and its optimiser."""

import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose
from scipy import linalg, optimize, stats

from calanus.models import gulf_of_maine
from calanus.models.gulf_of_maine import Parameters, experiments, fitting
from calanus.models.gulf_of_maine.likelihood import Misfit
from calanus.models.gulf_of_maine.scenarios import SCENARIOS
from calanus.models.gulf_of_maine.seasons import average_years, midpoints

QUICK = Parameters(steps_per_day=1)


def misfit_of(case, p=QUICK):
    rule, contrast = SCENARIOS[case]
    return Misfit(average_years(p, midpoints(p))[contrast], rule, p)


@pytest.mark.parametrize(
    ("case", "truth"),
    [
        ("low_all_differ", [10.5, 1500, 0.3, 0.6]),
        ("low_food_same", [8, 500, 0.9, 0.95]),
        ("low_fish_same", [13, 4000, 0.25, 1.2]),
        ("high_all_differ", [12, 900, 0.5, 1.5]),
        ("high_fish_same", [9, 2500, 0.35, 0.4]),
        ("fixed_all_differ", [14, 300, 0, 0]),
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
    surface = experiments.threshold_surface("low_all_differ", np.linspace(0, 1, 21), QUICK)
    assert least - 0.01 < surface.min() < least + 0.3
    assert np.isnan(surface.sel(low_threshold=1, high_threshold=0))


def test_resampling_is_seeded_and_draws_differ():
    two = experiments.resampled(QUICK, 2)
    assert_allclose(experiments.resampled(QUICK, 1), two[:1])
    assert not np.allclose(*two.values)


def test_autocorrelation_of_a_known_series():
    alternating = xr.DataArray(np.tile([1.0, -1.0], (2, 26)))
    assert_allclose(experiments.autocorrelation(alternating, [0, 1, 2]), [1, -51 / 52, 50 / 52])


def test_spells_are_numbered_from_day_one():
    assert experiments.spells([True, True, False, True]) == [(1, 2), (4, 4)]
    assert experiments.spells([False]) == []
