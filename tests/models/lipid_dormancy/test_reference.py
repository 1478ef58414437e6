"""The model against independent values, a plain implementation and closed forms."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from calanus.forcing import Forcing, Profiles
from calanus.models.lipid_dormancy import AS_IN_1_0, Parameters, habitats, rates, run
from calanus.models.lipid_dormancy.cases import winter_stock
from calanus.models.lipid_dormancy.integrator import integrate
from tests.models.lipid_dormancy import plain

P = Parameters()
STAGE = P.stage_table().loc
REFERENCE = json.loads((Path(__file__).parent / "reference/reference.json").read_text("utf-8"))


def check(kind, ours):
    expected = [row for row in REFERENCE["values"] if row["kind"] == kind]
    for row, value in zip(expected, ours, strict=True):
        assert float(value) == pytest.approx(row["value"], rel=row["rel_tol"]), row["what"]


def test_formulas():
    masses = [(8, 350, "C1"), (8, 25, "C4"), (1.3, 220, "C5"), (4, 40, "C6f")]
    growths = [(8, 40, "N3"), (8, 350, "C1"), (4, 25, "C3"), (3, 100, "C5")]
    check("formula", [
        *(rates.moulting_mass(t, f, STAGE[stage], P) for t, f, stage in masses),
        *(rates.growth(t, f, STAGE[stage]) for t, f, stage in growths),
        rates.female_production(8, 100, P),
        rates.room_to_grow(1.05, 1),
        rates.unfed_moulting(8, STAGE["egg"]),
        rates.unfed_moulting(4, STAGE["N1–2"]),
        rates.moulting(1, 1, P) / 24,
        rates.waking(0.6 / 1.6, P) / 24,
        rates.dormant_share(0.6, P),
        rates.dormant_share(0.52, P.changed(thresh=0.5)),
    ])  # fmt: skip


def test_box():
    rearings = [(12, 350), (8, 350), (8, 40), (8, 25), (4, 350)]
    stages = run("box", alloc=0).median_day.sel(stage=["N3", "C1", "C6f"])
    check("box", [*(run("box", T=t, F=f).days_to_c5 for t, f in rearings), *stages])


def test_cohort():
    cohort = run("cohort", F=350, bloom_food=0)
    check("cohort", [100 * cohort.dormant_share, cohort.entry_day, cohort.dormancy_length])


def test_first_winter():
    spring = run(years=1).isel(time=slice(150))
    mass = spring.carbon.sel(stage="C5d")[60] / spring.dormant[60]
    exits = spring.leaving_dormancy.values
    days = np.flatnonzero(exits > 1e-6)[0] + 1, exits.argmax() + 1
    check("winter", [spring.dormant[60], mass, *days, spring.number.sel(stage="C6f").max()])
    assert spring.dormant[60] == pytest.approx(15_000 * np.exp(-0.002 * 60), rel=1e-6)
    assert mass == pytest.approx(200 - 0.005 * 100 * 60, rel=1e-5)


def test_column_on_the_daily_climatology(originals):
    table = pd.read_csv(originals / "models/lipid_dormancy/data/ag_climatology.csv")
    temperature, chlorophyll = (
        [np.interp(habitats.DEPTHS, day.depth_m, day[name]) for _, day in table.groupby("yearday")]
        for name in ("temperature_C", "chl_mg_m3")
    )
    profiles = Profiles(depth=habitats.DEPTHS, temperature=temperature, chlorophyll=chlorophyll)
    noons = np.arange(365) + 0.5
    water = Forcing(day=noons, temperature=0, chlorophyll=0, profiles=profiles, latitude=50)
    year = run(forcing=water, years=1, **AS_IN_1_0)
    mass = year.carbon.sel(stage="C5d")[-1] / year.dormant[-1]
    check("column", [year.entry_day, year.final_stock, mass])


@pytest.mark.parametrize("day", [80, 170, 230, 290])
def test_a_day_matches_the_plain_implementation(day):
    water = habitats.water_column(P)
    world = habitats.column_habitat(water, P), habitats.column_swimming(water, P), P
    states, _ = integrate(winter_stock(P), *world, range(day + 1))
    expected = plain.advance(states[-2], water.temperature[day], water.food[day], P)
    for ours, theirs in zip(states[-1], expected, strict=True):
        assert (np.abs(ours - theirs).sum(axis=0) <= 1e-4 * theirs.sum(axis=0) + 1e-3).all()


def test_the_numbers_of_version_1_0_0_can_be_had():
    old = run(**AS_IN_1_0)
    np.testing.assert_allclose(old.winter_stock, [17_338.764964, 20_945.721527], rtol=1e-5)
    assert (old.entry_day, old.exit_day) == (227, 87)


def test_steps_converge():
    coarse, paper, fine = (run(years=1, time_step=step).final_stock.item() for step in (20, 5, 2))
    assert abs(paper - fine) < abs(coarse - fine) / 2
    assert paper == pytest.approx(fine, rel=0.01)
