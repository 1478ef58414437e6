from dataclasses import replace

import numpy as np
import pytest

from calanus import CalanusError
from calanus.comparison import census, fates, ideas, sites, stage_shares
from calanus.comparison.outcomes import DAYS
from calanus.forcing import Forcing
from calanus.models import coltrane, diapause_cues, life_history, lipid_dormancy
from calanus.models.coltrane.stages import STAGE_STARTS

WATER = sites.water("anticosti")
COPEPODITES = ["C1", "C2", "C3", "C4", "C5", "C6"]


def numbers(model, **settings):
    p = census.parameters_for(model, WATER, settings)
    return census.census(model, p, WATER).numbers[:, :6]


def test_the_cue_models_stages_add_up_to_its_totals():
    run = diapause_cues.run(forcing=WATER, strategy="D")
    young = run.stage_abundance[:, :7].sum("stage")
    ours = numbers("diapause_cues", strategy="D").sum(axis=1)
    np.testing.assert_allclose(ours + young, run.active + run.dormant, rtol=1e-9)


def test_the_lipid_models_stages_add_up_to_its_totals():
    quick = {"time_step": 20}
    run = lipid_dormancy.run(forcing=WATER, **quick).isel(time=slice(-365, None))
    young = run.number.sel(stage=slice("egg", "N6")).sum("stage")
    ours = numbers("lipid_dormancy", **quick)
    np.testing.assert_allclose(ours.sum(axis=1) + young, run.active + run.dormant, rtol=1e-9)
    np.testing.assert_allclose(ours[:, 4], run.number.sel(stage="C5") + run.dormant)


def test_the_optimal_lifes_stages_add_up_to_its_totals():
    quick = {"steps_per_day": 2, "fat_step": 16, "carbon_per_chlorophyll": 200}
    run = life_history.run(forcing=WATER, **quick)
    young = run.abundance.sel(stage=slice("egg", "N6")).sum("stage")
    ours = numbers("life_history", **quick).sum(axis=1)
    np.testing.assert_allclose(ours + young, run.active + run.dormant, rtol=1e-9)


def test_coltranes_stages_add_up_to_the_survivors_of_its_cohorts():
    settings = {"forcing": WATER, "Ks": 0.5, "t_egg": 100, "years": 3, "time_step": 1}
    weights = coltrane.run("disko_er", spawning_weights="stable_distribution", **settings)
    lives = coltrane.lives("disko_er", **settings)
    alive = np.exp(lives.log_survival).where(lives.reserves.notnull()) * weights.spawning_weight
    ours = coltrane.population(**settings).stage_abundance

    def by_day(animals):
        return np.bincount(lives.time.astype(int) % 365, animals.sum("spawning_day"))

    np.testing.assert_allclose(ours.sum("stage"), by_day(alive), rtol=1e-9)
    adults = by_day(alive.where(lives.development >= 1))
    np.testing.assert_allclose(ours.sel(stage="C6"), adults, rtol=1e-9, atol=1e-15)
    p = coltrane.Parameters()  # the paper's own values for N3, C1 and C3
    marks = [p.first_feeding, p.first_storage, p.first_diapause]
    assert STAGE_STARTS[[3, 7, 9]] == pytest.approx(marks, abs=0.005)


def test_shares_are_the_numbers_over_their_sum_and_say_whether_they_last():
    shares, counted = stage_shares("coltrane", WATER, Ks=0.3), numbers("coltrane", Ks=0.3)
    assert shares.dims == ("day", "stage") and shares.stage.values.tolist() == COPEPODITES
    np.testing.assert_allclose(shares, counted / counted.sum(axis=1, keepdims=True))
    assert shares.persists and not stage_shares("coltrane", WATER).persists
    barren = stage_shares("coltrane", replace(WATER, chlorophyll=0))
    assert barren.isnull().all() and not barren.persists


def test_the_south_has_the_same_shares_half_a_year_on():
    moved = {
        name: getattr(WATER, f"{name}_at")(DAYS - 182)
        for name in ("temperature", "chlorophyll", "deep_temperature")
    }
    south = Forcing(day=DAYS, **moved, latitude=-WATER.latitude)
    quick = {"time_step": 20, "timing_spread": 20}
    here, there = (stage_shares("lipid_dormancy", water, **quick) for water in (WATER, south))
    np.testing.assert_allclose(there, here.roll(day=182), atol=0.02)


def test_a_replaced_equation_reaches_the_shares():
    def early(daylength, next_daylength, food, p):
        return (next_daylength < daylength) & (daylength < 15)

    replaced = stage_shares("diapause_cues", WATER, strategy="D", rates={"dives": early})
    np.testing.assert_allclose(replaced, stage_shares("diapause_cues", WATER, strategy="D", LE=15))
    assert "early" in replaced.rates


def test_each_idea_does_what_it_says():
    plain = stage_shares("diapause_cues", WATER, strategy="D", LE=15).sel(day=0)
    with_c4 = stage_shares("diapause_cues", WATER, strategy="D", LE=15, dormant_c4=0.25).sel(day=0)
    np.testing.assert_allclose((with_c4 - plain)[3], plain.sel(stage="C5") / 4, atol=0.01)
    pulse = np.outer(DAYS == 5, np.ones(7))
    spread = ideas.as_counted(pulse, DAYS, 0, 20)[:, 0]
    assert spread.sum() == pytest.approx(1)
    assert spread @ ideas.days_between(5, DAYS) ** 2 == pytest.approx(20**2)
    summer = 40 * WATER.chlorophyll_at(np.arange(151, 273)).mean()
    relative = census.parameters_for("diapause_cues", WATER, {"relative_food": 0.5})
    assert relative.critical_food == pytest.approx(summer / 2)


@pytest.mark.parametrize(
    ("model", "settings", "message"),
    [
        ("coltrain", {}, "Did you mean coltrane"),
        ("coltrane", {"relative_food": 1}, "strategy M or I"),
        ("coltrane", {"dormant_c4": 2}, "dormant_c4 must be"),
        ("diapause_cues", {"FG": -1}, "critical_food"),
    ],
)
def test_bad_settings_are_refused(model, settings, message):
    with pytest.raises(CalanusError, match=message):
        stage_shares(model, WATER, **settings)


def test_the_cause_of_dying_out_is_the_change_that_saves_the_population():
    lean = Forcing(day=[0], temperature=8, chlorophyll=0.6, latitude=50)
    assert "too little food" in (said := fates.why_it_dies("diapause_cues", lean))
    assert "ripen only above 0.75 mg m⁻³ of chlorophyll, which is passed on 0 days" in said
    frozen = replace(lean, temperature=-1, chlorophyll=2)
    assert "too cold" in fates.why_it_dies("diapause_cues", frozen)
    assert "No single cause" in fates.why_it_dies("diapause_cues", replace(lean, chlorophyll=0))
