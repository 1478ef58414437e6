"""Conservation, bad input, and other people's water."""

import numpy as np
import pytest

from calanus.errors import CalanusError
from calanus.forcing import Forcing
from calanus.models import sweep
from calanus.models.lipid_dormancy import (
    CASES,
    VALID_TEMPERATURES,
    Parameters,
    anticosti_gyre,
    habitats,
    rates,
    run,
)
from calanus.models.lipid_dormancy.integrator import integrate
from calanus.models.lipid_dormancy.stages import C5, DORMANT

DAYS = np.arange(0, 365, 5.0)
SEASON = np.cos(2 * np.pi * (DAYS - 220) / 365)


def assert_sound(result):
    for name in "number", "carbon", "lipid", "arriving":
        assert (result[name] >= 0).all(), name
    assert (result.lipid <= result.carbon * (1 + 1e-12)).all()
    change = np.diff(result.carbon.sum("stage")) / np.diff(result.time)
    budget = result.carbon_gained - result.carbon_died - result.carbon_burnt
    scale = result.carbon.sum("stage").max().item()
    np.testing.assert_allclose(change, budget[:-1], rtol=0, atol=1e-11 * scale)


@pytest.mark.parametrize("speeds_at", ["faces", "centres"])
def test_swimming_conserves_numbers_and_carbon(speeds_at):
    p = Parameters(fastest_moulting=0.1, dormant_metabolism=0, speeds_at=speeds_at)
    water = habitats.water_column(p)
    habitat = habitats.column_habitat(water, p)
    frozen = habitat._replace(rate=0 * habitat.rate, mortality=np.zeros(14), breeding=False)
    # Too light to moult, and too fat to wake
    start = np.random.default_rng(1).uniform(1, 100, (14, 60, 1)) * [1, 0.1, 0]
    start[C5 : DORMANT + 1, :, 2] = 0.6 * start[C5 : DORMANT + 1, :, 1]
    states, _ = integrate(start, frozen, habitats.column_swimming(water, p), p, range(200, 230))
    np.testing.assert_allclose(states[-1].sum(axis=1), start.sum(axis=1), rtol=1e-12)
    assert states.min() >= 0
    dormant = states[-1, DORMANT, :, 0]
    assert np.average(habitats.DEPTHS, weights=dormant) == pytest.approx(200, abs=5)


@pytest.mark.parametrize("case", CASES)
def test_carbon_budget_closes_and_nothing_is_negative(case):
    assert_sound(run(case))


def test_a_box_keeps_its_cohort():
    np.testing.assert_allclose(run("box").number.sum("stage"), 100, rtol=1e-11)


def test_flows_account_for_the_dormant_stock():
    result = run(years=1, dormant_mortality=0)
    net = result.entering_dormancy - result.leaving_dormancy
    assert result.final_stock == pytest.approx(15_000 + net.sum().item(), rel=1e-10)


@pytest.mark.parametrize("seed", range(8))
def test_any_parameters_in_any_water_stay_sound(seed):
    draw = np.random.default_rng(seed)
    water = Forcing(
        day=DAYS,
        temperature=draw.uniform(2, 28) + 4 * SEASON,
        chlorophyll=draw.lognormal(0, 1.5, DAYS.size),
    )
    result = run(
        forcing=water,
        years=1,
        time_step=20,
        alloc=draw.uniform(0, 1),
        thresh=draw.uniform(0.01, 1),
        dormant_metabolism=draw.uniform(0, 0.1),
        residual_lipid=draw.uniform(0, 1),
        cannibalism=draw.uniform(0, 0.01),
        eggs=draw.choice(["rise", "stay", "sink"]),
        migrants_feed=draw.choice(["chlorophyll_maximum", "local", "surface"]),
    )
    assert_sound(result)
    assert (result.concentration >= 0).all()


@pytest.mark.parametrize("settings", [{"time_step": 30}, {"time_step": 15, "copepodite_speed": 3}])
def test_a_step_too_long_for_the_swimmers_is_refused(settings):
    with pytest.raises(CalanusError, match=r"time step of \d+ min is too long"):
        run(**settings)


@pytest.mark.parametrize(
    ("case", "settings", "message"),
    [
        ("column", {"alloc": 1.2}, r"lipid_allocation \(alloc\) must be a number from 0 to 1"),
        ("column", {"time_step": 7}, "divide 60"),
        ("column", {"T": 4}, "no column setting"),
        ("column", {"water": "reconstruction", "forcing": anticosti_gyre()}, "takes no forcing"),
        ("box", {"F": -1}, r"food \(F\)"),
    ],
)
def test_bad_settings_are_named(case, settings, message):
    with pytest.raises(CalanusError, match=message):
        run(case, **settings)


def test_moulting_masses_rise_from_stage_to_stage_at_any_temperature():
    p = Parameters()
    stages = p.stage_table().loc["N3":"C5"].to_records()
    temperature = np.linspace(-3, 45, 97)[:, None, None]
    masses = rates.moulting_mass(temperature, np.array([[0], [40], [350]]), stages, p)
    assert (masses > 0).all()
    assert (np.diff(masses) > 0).all()


def test_warm_water_is_reported():
    limit = VALID_TEMPERATURES[1]
    assert run("box", T=limit).days_too_warm == 0
    warm = run("box", T=20)
    assert warm.days_too_warm == 365
    assert 0 < warm.days_to_c5 < 19
    assert_sound(warm)


def test_starving_or_frozen_cohorts_never_arrive():
    assert np.isnan(run("box", F=5).days_to_c5)
    assert np.isnan(run("box", T=0).days_to_c5)


@pytest.mark.parametrize("latitude", [-50, None])
def test_the_south_is_the_north_half_a_year_later(latitude):
    north = Forcing(day=DAYS, temperature=7 + 5 * SEASON, chlorophyll=2 + SEASON, latitude=50)
    later = DAYS + 2
    south = Forcing(
        day=later,
        temperature=north.temperature_at(later - 182),
        chlorophyll=north.chlorophyll_at(later - 182),
        latitude=latitude,
    )
    here, there = (run(forcing=water, years=1, time_step=20) for water in (north, south))
    np.testing.assert_allclose(there.dormant, here.dormant, rtol=1e-6, atol=1e-6)
    assert there.exit_day == here.exit_day + 182


def test_the_printed_female_equation_stops_spawning():
    assert run(years=1, time_step=20, females_grow=False).egg_production[100:].sum() == 0


def test_an_empty_ocean_stays_empty():
    empty = run(years=1, initial_stock=0)
    assert empty.final_stock == 0
    assert np.isnan([empty.annual_multiplier, empty.entry_day, empty.exit_day]).all()


@pytest.mark.parametrize(
    "hardship", [{"female_mortality": 0.5}, {"dormant_mortality": 0.02}, {"a8": 0.005, "years": 4}]
)
def test_a_dying_population_has_no_dates(hardship):
    dying = run(time_step_minutes=20, **hardship)
    assert not dying.persists
    assert np.isnan([dying.peak_entry_day, dying.peak_exit_day, dying.entry_day]).all()


def test_a_few_dormant_stragglers_have_no_dates():
    box = run("box", alloc=0.6, thresh=0.46)
    assert 0 < box.dormant_share < 0.01
    assert np.isnan([box.median_entry_day, box.dormancy_length]).all()


def test_a_target_depth_is_no_wall():
    year = run(years=1, time_step_minutes=20)
    assert year.persists
    dormant = year.concentration.sel(stage="C5d")[-1]
    assert dormant.sel(depth=slice(200, 300)).sum() / dormant.sum() == pytest.approx(0.5, abs=0.02)


def test_sweeps_take_the_symbols():
    days = sweep("lipid_dormancy", "box", vary={"T": [4, 12]}, F=350, workers=1).days_to_c5
    assert days[0] > 2 * days[1]


@pytest.mark.parametrize("case", CASES)
def test_no_result_is_named_as_a_parameter(case):
    assert not set(CASES[case].outputs) & set(Parameters.spellings())
