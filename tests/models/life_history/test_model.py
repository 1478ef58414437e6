"""The rates, the results of a run, users' water, and bad input.

Numbers called independent come from a separate implementation of the same equations and choices.
They check the code, and are not observations.
"""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from calanus import CalanusError
from calanus.forcing import Forcing
from calanus.models import life_history, sweep
from calanus.models.life_history import experiments, features, flexibility, rates
from calanus.models.life_history.grid import make_grid

P = life_history.Parameters()
COARSE = {"steps_per_day": 2, "fat_step": 8}
DAYS = np.arange(365)


def bloom(shift=0, temperature=9.0, **more):
    chlorophyll = 0.3 + 10 * np.exp(-(((DAYS - 110) / 45) ** 2))
    return Forcing(
        day=DAYS, temperature=temperature, chlorophyll=np.roll(chlorophyll, shift), **more
    )


@pytest.fixture(scope="module")
def basic():
    return life_history.run("basic")


def test_rates_equal_independent_values():
    soma, food, temperature = np.array([[15, 40, 105, 110], [200, 125, 100, 50], [10, 5, 4, 10]])
    gains = rates.net_gain(soma, food, temperature, P)
    assert_allclose(gains, [4.4943743, 1.6002669, -0.88466826, -4.4], rtol=1e-6)
    assert_allclose(rates.moulting_rate(50, 5, True, P), 0.12369336, rtol=1e-6)
    assert_allclose(rates.diel_risk(P)[:3], [0.75587263, 1.199057, 1.4549297], rtol=1e-6)
    assert_allclose(experiments.eggs_per_day(200, 10, P), 40.433414, rtol=1e-6)
    times = experiments.development_times(np.array([5.0]), P)
    assert_allclose(times[["C1", "C5"]], [[22.920233, 41.837379]], rtol=1e-5)
    assert len(make_grid(P).soma) == 473


def test_the_basic_run_equals_independent_values(basic):
    assert_allclose(basic.annual_multiplier, 0.99843816, rtol=1e-4)
    assert_allclose(basic.year_end_abundance, [0.97496988, 1.0047476, 1.0016235], rtol=1e-3)
    assert_allclose(basic.egg_fitness[[0, 29, 59]], [0.004365, 0.01298, 0.003613], rtol=1e-3)
    assert_array_equal(features.egg_peaks(basic) + 1, [30, 48, 82])


def test_the_experiments_equal_independent_values():
    ratios = flexibility.fixed_over_flexible(P)
    assert_allclose(
        ratios, [0.959, 0.8267, 0.4732, 0.8008, 0.1281, 0.2782, 0.6708, 0.64], rtol=2e-3
    )
    assert_allclose(flexibility.abundance_at_horizon(P), 36.601755, rtol=1e-4)


def test_flows_account_for_the_dormant_stock():
    run = life_history.run(m3=0, k4=0, **COARSE)
    net = (run.entering_dormancy - run.leaving_dormancy).values
    assert net.max() > 0
    assert_allclose(np.diff(run.dormant), net[:-1], atol=1e-10 * run.dormant.max().item())
    assert_allclose(run.active + run.dormant, run.abundance.sum("stage"))


def test_a_season_with_room_for_one_generation_counts_one():
    assert life_history.run(m1=0.06).generations_per_year == pytest.approx(1, abs=0.01)


def test_growth_converges_at_first_order_in_the_time_step():
    runs = sweep(
        "life_history", "basic", vary={"steps_per_day": [6, 12, 24]}, fat_step=8, workers=1
    )
    first, second = np.diff(np.log(runs.annual_multiplier))
    assert 0.35 < second / first < 0.65
    assert np.ptp(runs.descent_day.values) <= 5


def test_the_policy_is_what_the_population_does(basic):
    policy = life_history.policy("basic")
    founder = policy.isel(node=((policy.soma == 75) & (policy.fat == 52)).argmax("node"))
    assert founder.fitness.sel(day=0, was_dormant=True) == pytest.approx(1)
    assert (founder.best_habitat.sel(day=slice(0, 20), was_dormant=True) == 3).all()
    assert (policy.share_of_fat_laid.where(policy.soma < 110, 0) == 0).all()
    assert_allclose(policy.young_fitness.sel(young_stage="egg"), basic.egg_fitness)


def test_counting_eggs_instead_of_descendants_is_worse(basic):
    run = life_history.run(criterion="lifetime_eggs")
    assert run.final_abundance < basic.final_abundance / 10 and run.dies_out


@pytest.mark.parametrize(
    "settings",
    [
        {"bloom_food": 0},
        {"young_mortality": 0.3},
        {"mn": 0.5, "delta": 0.001},  # the founder lives on for years, but leaves no young
        {"m1": 0.3, "m2": 0.3, "m3": 0.3, "mn": 0.5, "k4": 1, "bloom_food": 0},
    ],
)
def test_a_dying_population_has_no_dates_and_no_generations(settings, basic):
    names = ["generations_per_year", "spawning_start_day", "descent_day", "ascent_day"]
    run = life_history.run(**settings, **COARSE)
    assert run.dies_out and run[names].to_dataarray().isnull().all()
    assert not basic.dies_out and basic[names].to_dataarray().notnull().all()


def test_females_can_be_made_to_wake_before_they_spawn():
    for allowed in True, False:
        policy = life_history.policy(spawn_in_diapause=allowed, **COARSE)
        assert (policy.goes_dormant & (policy.share_of_fat_laid > 0)).any() == allowed


def test_a_replaced_metabolism_feels_the_deep_temperature():
    rates = {"metabolism": lambda soma, eaten, temperature, p: 0.02 * soma * 1.07**temperature}
    cold, warm = (
        life_history.run(forcing=bloom(deep_temperature=deep), rates=rates, **COARSE)
        for deep in (0, 8)
    )
    assert cold.annual_multiplier > 1.2 * warm.annual_multiplier


def test_the_south_is_the_north_half_a_year_later():
    north = life_history.run(forcing=bloom(latitude=60), **COARSE)
    south = life_history.run(forcing=bloom(182, latitude=-60), **COARSE)
    assert north.sizes["day"] == 365
    assert_allclose(south.annual_multiplier, north.annual_multiplier, rtol=1e-9)
    assert_allclose(south.egg_production, np.roll(north.egg_production, 182), rtol=1e-6)
    assert north.ascent_day < 110 < north.descent_day == south.descent_day - 182


def test_food_is_chlorophyll_times_carbon():
    run = life_history.run(forcing=bloom(), carbon_per_chlorophyll=30, **COARSE)
    assert_allclose(run.food.max(), 30 * 10.3, rtol=1e-3)


@pytest.mark.parametrize("temperature", [-3, 30, 45])
@pytest.mark.parametrize("chlorophyll", [0, 20])
def test_extreme_water_runs(temperature, chlorophyll):
    water = Forcing(day=[0], temperature=temperature, chlorophyll=chlorophyll)
    run = life_history.run(forcing=water, **COARSE)
    assert np.isfinite(run.annual_multiplier) and np.isfinite(run.abundance).all()
    assert (run.annual_multiplier > 1) == (chlorophyll > 0 and temperature > 0)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"delta": 2}, r"diapause_metabolism \(delta\) must be a number from 0.001 to 1"),
        ({"p3": 40}, "must be above feeding_threshold"),
        ({"soma_step": 3}, "soma_step must divide 5"),
        ({"steps_per_day": 2.5}, "whole number from 1 to 48"),
        ({"criterion": "R0"}, "descendants, lifetime_eggs"),
    ],
)
def test_bad_parameters_are_named(settings, message):
    with pytest.raises(CalanusError, match=message):
        life_history.run(**settings)
