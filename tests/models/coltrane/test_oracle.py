"""Against the authors' own program. `reference/README.md` says how its tables were made."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

from calanus.models import coltrane, sweep

REFERENCE = Path(__file__).parent / "reference"
OUR_NAME = {
    "delta_t": "season_length",
    "T_bar": "temperature_for_egg_size",
    "Wa_theory": "expected_adult_mass",
    "We_theory": "expected_egg_mass",
    "n_mature": "maturing_cohorts",
    "F1": "fitness_one_year",
    "t0_F1": "spawning_day_one_year",
    "S_F1": "structure_one_year",
    "Fhalf": "fitness_two_year",
    "t0_Fhalf": "spawning_day_two_year",
    "S_Fhalf": "structure_two_year",
    "F2": "fitness_two_generations",
    "t0_F2": "spawning_day_first_of_two",
    "t1_F2": "spawning_day_second_of_two",
    "F_total": "fitness_total",
    "F_per_year": "fitness_per_year",
    "F_per_gen": "fitness_per_generation",
    "gens_per_year": "generations_per_year",
    "t0_best": "spawning_day_best",
    "S_best": "structure_best",
    "n_tied": "tied_dates",
    "eigenvalue": "eigenvalue",
    "LEP": "lifetime_eggs",
    "Wa": "adult_mass",
    "We": "egg_mass",
    "generation_days": "generation_length",
    "capital_fraction": "capital_fraction",
    "reserve_fraction": "reserve_fraction",
    "D_first_diapause": "development_at_diapause",
    "t10": "spawning_day_10",
    "t50": "spawning_day_50",
    "t90": "spawning_day_90",
    "n_spawning": "spawning_cohorts",
    "LEP_max": "best_cohort_eggs",
}
FORWARD = {"t50_forward": "spawning_day_50", "LEP_forward": "lifetime_eggs"}


def oracle(case):
    table = pd.read_csv(REFERENCE / f"oracle_{case}.csv")
    return table, table.drop(columns=[*OUR_NAME, *FORWARD], errors="ignore")


@pytest.mark.parametrize("case", coltrane.CASES)
def test_every_value_of_the_authors_program(case):
    table, inputs = oracle(case)
    ours = sweep("coltrane", case, table=inputs, workers=1)
    for column in table.columns.intersection(OUR_NAME):
        # Among tied dates, rounding picks the one that the program reports.
        rows = table.n_tied == 1 if column in ("t0_best", "S_best") else slice(None)
        found = ours[OUR_NAME[column]].values
        assert_allclose(found[rows], table[column][rows], rtol=1e-8, err_msg=column)


def test_the_stable_distribution_of_the_authors_matrix():
    table, inputs = oracle("disko_er")
    ours = sweep("coltrane", "disko_er", table=inputs, spawning_weights="stable_distribution")
    defined = table.eigenvalue.notna()
    for column, name in FORWARD.items():
        assert_allclose(ours[name].values[defined], table[column][defined], rtol=1e-8)


def test_one_cohort_at_every_step():
    table = pd.read_csv(REFERENCE / "oracle_trajectory.csv")
    life = coltrane.lives("disko_er", u0=0.006, n_years=3, t_egg=835)
    life = life.sel(spawning_day=110, time=table.t.values)
    alive, spawning = table.F.notna(), table.R.notna()
    assert spawning.sum() > 1000
    states = {"a": "active", "D": "development", "S": "structure", "phi": "potential"}
    for column, name in (states | {"lnN": "log_survival", "F": "egg_fitness"}).items():
        assert_allclose(life[name].values[alive], table[column][alive], rtol=1e-8, err_msg=column)
    assert (life.reserves.notnull().values == spawning).all()
    for column, name in {"R": "reserves", "Einc": "income_eggs", "Ecap": "capital_eggs"}.items():
        assert_allclose(life[name].values[spawning], table[column][spawning], rtol=1e-8, atol=1e-10)


@pytest.mark.parametrize(
    ("label", "case", "settings"),
    [
        ("disko", "disko_phi", {}),
        ("bering_cold", "bering", {"T0_mean": 4.5, "t_ice": 105}),
        ("bering_warm", "bering", {"T0_mean": 6.2, "t_ice": 0}),
    ],
)
def test_testbeds(label, case, settings):
    table = pd.read_csv(REFERENCE / "oracle_forcing.csv")
    water = coltrane.testbed(case, **settings)
    assert_allclose(water.chlorophyll_at(table.day), table[f"{label}_P"], rtol=1e-8)
    assert_allclose(water.temperature_at(table.day), table[f"{label}_T_surface"], atol=1e-9)
    assert_allclose(water.deep_temperature_at(table.day), table[f"{label}_T_deep"], atol=1e-9)


def test_the_markers_of_the_authors_drawing_of_fig_3():
    markers = pd.read_csv(REFERENCE / "fig3_matlab_markers.csv")
    fitness = coltrane.run("global", Tbar=8).fitness
    ours = [fitness.sel(spawning_day=m.t0, age=365 * m.years) for m in markers.itertuples()]
    assert_allclose(np.array(ours), markers.F, atol=0.01)  # the drawing's resolution


@pytest.mark.parametrize(
    "spot", json.loads((REFERENCE / "reference.json").read_text(encoding="utf-8"))["cases"]
)
def test_departures_from_the_program_against_an_independent_implementation(spot):
    switches = {"cap_ratio": "cap_reserve_ratio", "hungry_eggs": "eggs_need_food"}
    changes = {switches.get(k, k): v for k, v in spot["changes_from_model_as_run"].items()}
    result = coltrane.run(spot["experiment"], **spot["inputs"], **changes)
    for column, expected in spot["outputs"].items():
        assert result[OUR_NAME[column]].item() == pytest.approx(expected, rel=1e-8), column
