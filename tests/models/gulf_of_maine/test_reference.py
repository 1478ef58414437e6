"""Against a separate implementation (`reference/README.md`), and against the single samples."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from calanus.models import gulf_of_maine
from calanus.models.gulf_of_maine import CASES, Parameters, curves, experiments, observations, rates
from calanus.models.gulf_of_maine.likelihood import criteria
from calanus.models.gulf_of_maine.seasons import DAYS, by_decade

REFERENCE = json.loads((Path(__file__).parent / "reference/reference.json").read_bytes())
COLUMNS = {
    "colour": "phytoplankton color index",
    "centropages": "centropages typicus",
    "oithona": "oithona spp.",
    "early": "calanus i-iv",
    "late": "calanus finmarchicus v-vi",
}
p = Parameters()


@pytest.fixture(scope="module")
def samples(originals):
    rows = pd.read_csv(originals / "models/gulf_of_maine/data/gom_cpr_noaa_1961_2013.csv")
    return rows[rows.year.between(1980, 1999)]


def test_t_tests_equal_those_on_the_single_samples(samples):
    ours = experiments.decade_differences()
    for series, column in COLUMNS.items():
        for quarter, rows in samples.dropna(subset=column).groupby((samples.month + 2) // 3):
            test = stats.ttest_ind(rows[column][rows.year < 1990], rows[column][rows.year >= 1990])
            found = ours.loc[(series, quarter), ["t", "df", "p"]].astype(float)
            assert_allclose(found, [test.statistic, test.df, test.pvalue], rtol=1e-5)


def test_the_food_curve_is_close_to_that_of_the_single_samples(samples):
    rows = samples.dropna(subset=COLUMNS["colour"])
    day = pd.to_datetime(rows[["year", "month", "day"]]).dt.day_of_year - 0.5
    single = pd.DataFrame({"day": day, "n": 1, "mean": rows[COLUMNS["colour"]], "sd": 0})
    summarised = by_decade(observations.survey().query("series == 'colour'"))
    for (_, each), ours in zip(single.groupby(rows.year // 10), summarised, strict=True):
        expected = curves.smoothing_spline(each, DAYS)
        assert_allclose(curves.smoothing_spline(ours, DAYS), expected, atol=0.05)


@pytest.mark.parametrize("smoother", [curves.smoothing_spline, curves.log_spline, curves.harmonics])
def test_the_smoothers_find_a_wave_in_noise(smoother):
    wave = 2 + np.cos(2 * np.pi * DAYS / 365)
    noisy = wave + np.random.default_rng(0).normal(0, 0.1, 365)
    rows = pd.DataFrame({"day": DAYS, "n": 4, "mean": noisy, "sd": 0.2})
    assert_allclose(smoother(rows, DAYS), wave, atol=0.06)


def test_without_a_penalty_the_log_spline_is_a_poisson_regression(monkeypatch):
    rows = observations.survey().query("series == 'colour'")
    basis, penalties = curves._penalised_basis(10)
    monkeypatch.setattr(curves, "_penalised_basis", lambda knots: (basis, 0 * penalties))
    errors = rows["mean"] - curves.log_spline(rows, rows.day)
    assert_allclose((rows.n * errors) @ basis(rows.day), 0, atol=1e-5)  # the likelihood's gradient


def test_survey_statistics():
    tests, survey = experiments.decade_differences(), observations.survey()
    for series, expected in REFERENCE["tests"].items():
        assert_allclose(tests.loc[series][["t", "df"]], expected, rtol=1e-6)
    for series, average in ("early", "arithmetic"), ("late", "geometric"):
        decades = by_decade(survey[survey.series == series])
        means = [observations.monthly_means(rows, average) for rows in decades]
        assert_allclose(means, REFERENCE[f"{series}_{average}"], rtol=1e-6)
    assert survey.n.min() >= 3


def test_a_month_without_samples_is_interpolated():
    rows = pd.DataFrame({"month": [6, 8], "n": 5, "mean": [1.0, 3.0]})
    assert_allclose(observations.monthly_means(rows)[5:8], [1, 2, 3], rtol=0.01)


def test_rates():
    durations = [rates.stage_duration(stage, np.array([5, 10, 18])) for stage in ("C4", "C5")]
    assert_allclose(np.transpose(durations), REFERENCE["durations"])
    assert_allclose(rates.herring_stock(p), REFERENCE["herring"])
    rations = [rates.herring_ration(weight, p) for weight in (p.c5_weight, p.c6_weight)]
    assert_allclose(np.transpose(rations), REFERENCE["rations"])


def test_criteria():
    printed = experiments.printed_fits()
    ours = criteria(printed.L, printed.k)
    assert_allclose(ours[["BIC", "AICc", "weight"]], REFERENCE["criteria"])


def test_runs_at_the_printed_parameters():
    runs = {case: gulf_of_maine.run(case) for case in CASES}
    misfits = [result.negative_log_likelihood for result in runs.values()]
    assert_allclose(misfits, REFERENCE["printed_L"], rtol=0.02)
    assert_allclose(experiments.mortality_table(runs).iloc[:, :3], REFERENCE["mortality"], 0.01)


def test_refits():
    fits = gulf_of_maine.fit()
    assert_allclose(fits.L, REFERENCE["refitted_L"], rtol=0.02)
    assert_allclose(fits.iloc[6:, :2], REFERENCE["fixed_fits"], rtol=0.03)
    for case in CASES:
        again = gulf_of_maine.run(case, **experiments.fitted_settings(fits, case))
        assert_allclose(again.negative_log_likelihood, fits.L[case])
