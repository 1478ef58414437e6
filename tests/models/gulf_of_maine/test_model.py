"""The integrator, against `solve_ivp` and analytic limits."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose

from calanus import CalanusError
from calanus.book import plot
from calanus.forcing import Forcing
from calanus.models import gulf_of_maine, sweep
from calanus.models.gulf_of_maine import CASES, Parameters, experiments, integrator, rates
from calanus.models.gulf_of_maine.likelihood import EDGES
from calanus.models.gulf_of_maine.scenarios import FITTED
from calanus.models.gulf_of_maine.seasons import DAYS, Seasons, average_years, midpoints
from tests.models.gulf_of_maine import plain


def weekly_error(case, expected, **settings):
    days = gulf_of_maine.run(case, **settings).late_stages.values[:, :364]
    return np.abs(days.reshape(2, 52, 7).mean(axis=2) / expected - 1).max()


@pytest.mark.parametrize("case", CASES)
def test_weekly_means_are_those_of_solve_ivp(case):
    expected = plain.weekly_means(case, CASES[case].parameters)
    assert weekly_error(case, expected) < 5e-3
    assert weekly_error(case, expected, steps_per_day=64) < 1e-4


def test_the_method_is_of_second_order_on_a_ramp():
    ramp = {"low_threshold": 0.5, "high_threshold": 2}
    p = CASES["high_all_differ"].parameters.changed(**ramp)
    expected = plain.weekly_means("high_all_differ", p, 1e-9)
    coarse, fine = (
        weekly_error("high_all_differ", expected, steps_per_day=n, **ramp) for n in (2, 8)
    )
    assert coarse / fine > 10


def steady(p, temperature, c4, herring, start):
    """C5 and C6 by day under constant conditions, with the 1990s' herring and the fixed rule."""
    demands = (herring * rates.herring_ration(w, p)[1] for w in (p.c5_weight, p.c6_weight))
    series = (
        np.full((2, len(midpoints(p))), float(x)) for x in (temperature, 0, c4, *demands, 1, 1)
    )
    drivers = integrator.prepare(Seasons(*series, np.full(2, float(start))), "fixed", p)
    trial = np.array([[getattr(p, name) for name in FITTED]])
    return integrator.integrate(drivers, trial, p, np.arange(366))[:, 0, :, 0]


def test_without_herring_the_stages_settle_where_supply_meets_loss():
    p = Parameters()
    (m5, m6), d5 = (
        rates.mortality(0.65 + 0.35 * (14 / 10.17) ** 7, p),
        rates.stage_duration("C5", 14),
    )
    c5 = 0.3 * 50 / rates.stage_duration("C4", 14) / (1 / d5 + m5)
    assert_allclose(steady(p, 14, 50, 0, 3)[:, -1], [c5, c5 / d5 / m6], rtol=1e-5)


def test_without_deaths_every_animal_is_kept():
    p = Parameters(c5_mortality=0, c6_mortality=0, steps_per_day=32)
    arrived = 3 + 0.3 * 50 / rates.stage_duration("C4", 8) * (np.arange(365) + 0.5)
    totals = steady(p, 8, 50, 0, 3).sum(axis=0)
    assert_allclose(totals, arrived, rtol=0, atol=1e-4)  # a step's mean is right to second order


def test_a_trial_does_not_depend_on_its_batch():
    p, random = Parameters(), np.random.default_rng(0)
    drivers = integrator.prepare(average_years(p, midpoints(p))["all_differ"], "low", p)
    trials = random.uniform([5, 100, 0, 1], [15, 5000, 1, 2], (19, 4))
    alone = [
        integrator.integrate(drivers, trial[None], p, EDGES["weeks"])[..., 0] for trial in trials
    ]
    assert_allclose(
        integrator.integrate(drivers, trials, p, EDGES["weeks"]), np.stack(alone, -1), rtol=1e-12
    )


def test_any_fitted_values_give_positive_densities():
    random = np.random.default_rng(1)
    for case in random.choice(list(CASES)[:6], 25):
        low, high = np.sort(random.uniform(-1, 4, 2))
        tc, q = 10 ** random.uniform([-1, 0], [2, 8])
        result = gulf_of_maine.run(str(case), Tc=tc, q=q, Cl=low, Ch=high)
        assert (result.c5 > 0).all() and (result.c6 > 0).all()
        assert np.isfinite(result.negative_log_likelihood)
        assert 0.1 - 1e-12 <= result.surface_share.min() <= result.surface_share.max() <= 0.9


def test_more_herring_leave_fewer_copepods_in_their_own_decade():
    usual, hunted = gulf_of_maine.run(), gulf_of_maine.run(herring_biomass_1990s=1.5e9)
    assert (hunted.late_stages[1] < usual.late_stages[1]).all()
    assert_allclose(hunted.late_stages[0], usual.late_stages[0])


def test_a_rule_that_never_switches_is_the_fixed_rule():
    never = gulf_of_maine.run("high_all_differ", Tc=10, q=900, Cl=9, Ch=9)
    fixed = gulf_of_maine.run("fixed_all_differ", Tc=10, q=900, p=0.1)
    assert_allclose(never.late_stages, fixed.late_stages)


def test_each_contrast_levels_only_what_it_names():
    years = average_years(Parameters(), np.arange(365.0))
    levelled = {
        contrast: {name for name, pair in year._asdict().items() if np.array_equal(*pair)}
        for contrast, year in years.items()
    }
    assert levelled == {
        "all_differ": set(),
        "food_same": {"food", "temperature"},
        "fish_same": {"c5_demand", "c6_demand"},
    }


@pytest.mark.parametrize("change", experiments.VARIANTS.values(), ids=experiments.VARIANTS)
def test_every_variant_changes_the_likelihood(change):
    usual, varied = (
        gulf_of_maine.run("low_food_same", Cl=0.2, Ch=0.6, **each) for each in ({}, change)
    )
    assert abs(usual.negative_log_likelihood - varied.negative_log_likelihood) > 1e-3


@pytest.mark.parametrize("curve", Parameters.declarations()["food_curve"].choices)
def test_food_is_never_negative(curve):
    for knots in 5, 10, 24:
        for year in average_years(Parameters(food_curve=curve, food_knots=knots), DAYS).values():
            assert 0 <= year.food.min() < year.food.max() < 6.5


def test_the_food_of_version_1_0_can_be_had():
    old = gulf_of_maine.run(**gulf_of_maine.AS_IN_1_0)
    assert_allclose([old.food.min(), old.negative_log_likelihood], [-0.06, 82.705], atol=0.006)


def test_a_log_spline_keeps_a_tenth_at_the_surface_throughout_the_1990s():  # as Section 2.5.3 says
    assert_allclose(gulf_of_maine.run(food_curve="log_spline").surface_share[1], 0.1)


def test_the_picture_shows_the_run_even_without_herring():
    result = gulf_of_maine.run(Cmax=0)
    figure = plot(result)
    drawn = {line.get_label(): line.get_ydata() for line in figure.axes[2].lines}
    assert_allclose(drawn["1990s, model"], result.late_stages[1])
    plt.close(figure)


def test_bad_settings_are_refused_by_name():
    with pytest.raises(CalanusError, match=r"low_threshold \(Cl\) must be at most.*0.317"):
        gulf_of_maine.run(Cl=1)
    with pytest.raises(CalanusError, match="no fixed_all_differ setting 'Cl'"):
        gulf_of_maine.run("fixed_all_differ", Cl=0.1)
    with pytest.raises(CalanusError, match="takes no forcing"):
        gulf_of_maine.run(forcing=Forcing(day=[0], temperature=5, chlorophyll=1))
    with pytest.raises(CalanusError, match="critical_temperature is fitted"):
        gulf_of_maine.fit(Tc=10)
    with pytest.raises(CalanusError, match="resamples must be a whole number from 1"):
        experiments.resampled_years(0)
    with pytest.raises(CalanusError, match="from_printed"):
        gulf_of_maine.fit(from_printed=True)


def test_a_sweep_takes_the_symbols():
    runs = sweep("gulf_of_maine", "low_all_differ", vary={"q": [900, 1736]}, Ch=0.317, workers=1)
    assert runs.negative_log_likelihood[1] == gulf_of_maine.run().negative_log_likelihood
