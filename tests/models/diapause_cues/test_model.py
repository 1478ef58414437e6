"""Independent values, limits, budgets and other people's water."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.optimize import brentq

from calanus import CalanusError
from calanus.biology import BELEHRADEK_TO_STAGE, belehradek_days
from calanus.book import plot
from calanus.forcing import Forcing
from calanus.models import diapause_cues, sweep
from calanus.models.diapause_cues import Parameters, experiments, portraits, rates, run, seasons

DAYS = np.arange(365.0)
seeded = settings(derandomize=True, deadline=None, max_examples=25, database=None)


def bloom(peak_day=150, latitude=60, temperature=7.0, winter=0.03):
    distance = (DAYS - peak_day + 182) % 365 - 182
    chlorophyll = winter + 3 * np.exp(-((distance / 45) ** 2))
    return Forcing(day=DAYS, temperature=temperature, chlorophyll=chlorophyll, latitude=latitude)


def test_rates_match_values_worked_from_the_paper():
    p = Parameters()
    durations = 1 / rates.c5_development(np.array([1, 4, 6, 8, 12]), p)
    assert_allclose(durations, [96.93, 60.12, 35.58, 11.26, 7.52])
    assert_allclose(1 / rates.c5_development(6, p.changed(**diapause_cues.AS_PRINTED)), 13.13)
    to_c5 = (1 / rates.early_development(np.array([4, 8, 12]))).sum(axis=1)
    assert_allclose(to_c5, [65.808317, 36.911844, 26.351363], rtol=1e-6)
    assert_allclose(rates.fecundity(np.array([5, 30, 84])), [4.362901, 9.210102, 14.149117], 1e-6)
    assert_allclose(rates.starvation(np.array([2, 5, 50]), p), [0.91629073, 0, 0])
    assert_allclose(experiments.pace_for_round_trip(365), 0.27208421)


@pytest.mark.parametrize("temperature", [4, 8])
def test_early_stages_match_the_laboratory_times_of_campbell(temperature):
    to_c3 = (1 / rates.early_development(temperature))[:9].sum()
    assert_allclose(to_c3, belehradek_days(BELEHRADEK_TO_STAGE[9], temperature), rtol=0.03)


def test_growth_in_constant_water_solves_the_euler_lotka_equation():
    water = Forcing(day=[0], temperature=10, chlorophyll=2)
    total = run(forcing=water, phi=0, years=4, time_step=0.05).abundance_history
    delay = experiments.generation_days(10, Parameters())
    gross = brentq(lambda r: rates.fecundity(80) * np.exp(-r * delay) - r, 0.01, 1)
    observed = np.polyfit(total.time[-700:], np.log(total[-700:]), 1)[0]
    assert_allclose(observed, gross - 0.01, rtol=0.01)


def test_sleepers_are_conserved_without_mortality():
    year = run("iceland", mb=0, time_step=1)
    assert year.dormant.max() > 100
    net = (year.entering_dormancy - year.leaving_dormancy)[1:]
    assert_allclose(year.dormant.diff("day"), net, atol=1e-6)


def test_the_return_follows_the_dive_by_the_round_trip():
    year = run(forcing=bloom(), Tb=1, Gamma=0.4)
    first_down, first_up = (
        year[flow].idxmax().item() for flow in ("entering_dormancy", "leaving_dormancy")
    )
    assert abs((first_up - first_down) % 365 - experiments.round_trip_days(0.4)) < 3


def test_shorter_steps_converge():
    steps = 1, 0.5, 0.25, 0.125, 0.0625
    peaks = [run(strategy="D", Delta=step).peak_abundance.item() for step in steps]
    errors = np.abs(np.subtract(peaks[:-1], peaks[-1]))
    assert all(np.diff(errors) < 0)
    assert errors[2] < 0.02 * peaks[-1]


@seeded
@given(
    st.sampled_from("DMI"),
    st.floats(-3, 45),
    st.floats(-90, 90),
    st.floats(0, 364),
    st.floats(0, 2),
)
def test_any_water_gives_finite_numbers(strategy, temperature, latitude, peak_day, winter):
    year = run(forcing=bloom(peak_day, latitude, temperature, winter), strategy=strategy, Delta=1)
    for name in "eggs", "active", "dormant", "egg_production", "entering_dormancy":
        assert (np.isfinite(year[name]) & (year[name] >= 0)).all()
    assert np.isfinite(year.generations_per_year) == (year.spawning != "none")
    assert_allclose(year.stage_abundance.sum("stage"), year.active + year.dormant, 1e-7, 1e-7)
    assert np.isfinite(year.spawning_onset_day) == (year.spawning == "seasonal")


@pytest.mark.parametrize(("strategy", "latitude"), [("D", -60), ("M", -60), ("I", None)])
def test_the_south_is_the_north_half_a_year_later(strategy, latitude):
    warmth = 7 + 2 * np.cos(2 * np.pi * (DAYS - 220) / 365)
    north = run(forcing=bloom(170, 60, warmth), strategy=strategy)
    south = run(forcing=bloom(352, latitude, np.roll(warmth, 182)), strategy=strategy)
    assert north.spawning == south.spawning == "seasonal"
    assert abs(south.spawning_onset_day - north.spawning_onset_day - 182) <= 1
    assert south.generations_per_year == north.generations_per_year


def test_a_late_spring_does_not_starve_the_founders():
    year = run(forcing=bloom(peak_day=250, winter=0), Tb=1, Gamma=0.35)
    assert year.time[0] == 170  # the first day with 5 mg C m⁻³
    assert year.persists


def test_endless_spawning_has_no_onset():
    year = run(forcing=Forcing(day=[0], temperature=10, chlorophyll=2))
    assert year.spawning == "all year"
    assert np.isnan(year.spawning_onset_day)
    assert_allclose(
        year.generations_per_year, 365 / experiments.generation_days(10, Parameters()), 0.02
    )


@pytest.mark.parametrize(("temperature", "chlorophyll"), [(8, 0), (-1.5, 2)])
def test_barren_or_freezing_water_is_extinct(temperature, chlorophyll):
    year = run(forcing=Forcing(day=[0], temperature=temperature, chlorophyll=chlorophyll))
    assert not year.persists
    assert_no_season(year)


def assert_no_season(year):
    assert year.spawning == "none"
    assert np.isnan([year.spawning_onset_day, year.generations_per_year]).all()


def test_the_idle_year_of_a_two_year_cycle_has_no_season():
    breeding, idle = (run("mike", Gamma=0.17, years=years) for years in (5, 6))
    assert idle.eggs.max() < 1e-20
    assert_no_season(idle)
    assert breeding.spawning == "seasonal"
    assert [(year.persists, year.repeats) for year in (breeding, idle)] == [(True, False)] * 2
    assert run("mike").repeats


def test_a_population_that_is_dying_out_does_not_persist():
    dying = run("mike", strategy="D", LE=7.5)
    assert dying.peak_abundance > 1
    assert dying.annual_growth < 0.2
    assert not dying.persists
    assert_no_season(dying)


@pytest.mark.parametrize("strategy", "DMI")
def test_the_stages_add_up_to_the_totals(strategy):
    year = run("iceland", strategy=strategy)
    stages = year.stage_abundance
    assert_allclose(stages.sum("stage"), year.active + year.dormant, rtol=1e-9)
    assert_allclose(stages.sel(stage="egg"), year.eggs, 1e-9, 1e-9)
    assert (stages.sel(stage=["C5", "C6"]).sum("stage") >= year.dormant + year.adults - 1e-6).all()


def test_the_old_names_give_the_same_results():
    year = run()
    assert year.onset_day == year.spawning_onset_day
    assert year.generations == year.generations_per_year


def test_a_season_may_span_new_year():
    eggs = np.roll(sum(np.exp(-(((DAYS - peak) / 8) ** 2)) for peak in (50, 100, 150)), -100)
    assert seasons.season(eggs, np.full(365, 50), 1) == ("seasonal", 298, 3)


def test_daylengths_that_never_come_are_unattainable():
    peaks = portraits.at_all_sites("D", [6.2, 6.3, 17.8], [12], time_step=1).sel(hardship="a")
    assert np.isnan(peaks.sel(site="famita")).values.tolist() == [[True, False, True]]
    assert np.isfinite(peaks.sel(site="malangen")).all()


def test_a_window_is_the_longest_stretch_that_persists():
    peaks = portraits.at_all_sites("I", [30], [0.1, 0.2, 0.3, 0.4, 0.5], time_step=1).squeeze()
    peaks[:] = [5, 0, 5, 5, 5]
    peaks.loc["famita", "b", 0.5] = 0
    peaks.loc["mike", "d"] = np.nan
    expected = [[0.3, 0.5], [0.3, 0.4], [0.3, 0.5], [np.nan, np.nan]]
    assert_allclose(experiments.window(peaks), expected)


def test_a_season_of_set_length_has_that_many_days_above_the_critical_food():
    food = experiments.set_season("famita", 150)["food"]
    assert abs((food > 30).sum() - 150) <= 1
    assert_allclose(food[:40], run("famita").food[:40])


def test_a_sweep_takes_the_papers_symbols():
    cues = {"LE": 11, "LX": 13, "FG": 25, "Gamma": 0.4, "Fm": 6, "R": 20}
    runs = sweep("diapause_cues", "famita", vary={"strategy": list("DMI")}, workers=1, **cues)
    assert (runs.error == "").all()
    assert (
        runs.spawning_onset_day.sel(strategy="M")
        == run("famita", strategy="M", **cues).spawning_onset_day
    )
    assert not set(runs.data_vars) & set(Parameters.declarations())


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ({"Gamma": 2}, r"dormant_development \(Gamma\) must be a number from 0 to 1"),
        ({"strategy": "X"}, "strategy must be one of D, M, I"),
        ({"time_step": 0.3}, "time_step must divide one day"),
        ({"strategy": "D", "forcing": bloom(latitude=None)}, "latitude"),
    ],
)
def test_bad_settings_are_named(setting, message):
    with pytest.raises(CalanusError, match=message):
        run(**setting)


def test_the_old_reading_of_reserves_gives_the_numbers_of_version_1_0():
    early = {"strategy": "D", "LX": 2, "Fm": 10}  # these animals return as C5, into the famine
    old = run("malangen", **early, **diapause_cues.AS_IN_1_0).peak_abundance
    assert_allclose(old, 343256.34, rtol=1e-6)
    assert run("malangen", **early).peak_abundance < old / 2


def test_a_map_of_onsets_agrees_with_single_runs():
    mapped = experiments.onset_map("M", LX=10, time_step=1).sel(site="famita").squeeze()
    single = [
        run("famita", strategy="M", LX=10, FG=x, Delta=1) for x in mapped.critical_food.values
    ]
    assert_allclose(mapped.spawning_onset_day, [each.spawning_onset_day for each in single])


def test_the_picture_of_an_extinct_population_can_be_drawn():
    assert len(plot(run(FG=100, time_step=1)).axes) == 3
