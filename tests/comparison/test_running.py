import json
from dataclasses import replace

import numpy as np
import pytest

from calanus import CalanusError
from calanus.comparison import compare, rivals, scenarios, stations
from calanus.comparison.outcomes import DATES, DAYS, days_between
from calanus.files import DATA
from calanus.forcing import Forcing, read_forcing
from calanus.models import coltrane, diapause_cues, life_history, lipid_dormancy
from calanus.models.coltrane.potential import best_chain

QUICK = ["diapause_cues", "coltrane"]
RICHER = {"life_history": {"carbon_per_chlorophyll": 100}}


@pytest.fixture(scope="module")
def north():
    return read_forcing(DATA / "one_ocean/example_station.csv")


@pytest.fixture(scope="module")
def compared(north):
    return compare(north, settings=RICHER)


def test_every_model_runs_and_is_labelled(compared, north):
    assert compared.error.values.tolist() == [""] * 4
    assert compared.persists.all() and compared[list(DATES)].to_dataarray().notnull().all()
    assert all("units" in compared[name].attrs for name in compared.variables)
    assert json.loads(compared.parameters)["life_history"]["carbon_per_chlorophyll"] == 100
    alone = life_history.run(forcing=north, **RICHER["life_history"])
    assert compared.annual_multiplier.sel(model="life_history") == alone.annual_multiplier


def test_the_south_is_the_north_half_a_year_on(compared, north):
    names = "temperature", "chlorophyll"
    moved = {name: np.roll(getattr(north, name), 182) for name in names}
    south = compare(replace(north, **moved, latitude=-north.latitude), settings=RICHER)
    assert south.warning.values.tolist() == compared.warning.values.tolist()
    for name in DATES:  # Coltrane spawns only on every fifth day
        assert abs(days_between(compared[name] + 182, south[name])).max(skipna=False) <= 5
    np.testing.assert_allclose(south.generations_per_year, compared.generations, atol=0.3)
    np.testing.assert_allclose(
        np.log10(south.annual_multiplier / compared.annual_multiplier), 0, atol=0.1
    )


@pytest.mark.parametrize("station", ["halifax", "anticosti"])
def test_coltranes_chain_has_the_fitness_that_the_model_reports(station):
    p = coltrane.Parameters(half_saturation=0.5)
    run = coltrane.run("global", p, forcing=stations.water(station))
    chain = best_chain(run.fitness.values, p)
    assert sum(length for _, length in chain) == 73 * p.years
    product = np.prod([run.fitness.values[link] for link in chain])
    assert product == pytest.approx(run.fitness_total.item(), rel=1e-8)


@pytest.mark.parametrize(("pace", "lasts"), [(0.5, True), (0.02, False)])
def test_growth_when_rare_agrees_with_the_cue_papers_own_test(pace, lasts):
    food = 0.01 + 3 * np.exp(-(((DAYS - 150) / 40) ** 2))
    water = Forcing(day=DAYS, temperature=7, deep_temperature=1, chlorophyll=food, latitude=60)
    own = diapause_cues.run(forcing=water, Gamma=pace).persists.item()
    common = compare(water, models="diapause_cues", settings={"diapause_cues": {"Gamma": pace}})
    assert common.persists.item() == own == lasts


def test_the_lipid_model_has_about_one_generation_at_home():
    home = compare(stations.water("anticosti"), models=["lipid_dormancy"])
    assert 0.75 < home.generations.item() < 1.5


def test_a_failing_model_loses_no_other(north, compared, monkeypatch):
    broken = rivals.RIVALS["diapause_cues"]._replace(read=lambda *_: 1 / 0)
    monkeypatch.setitem(rivals.RIVALS, "diapause_cues", broken)
    runs = compare(north, models=QUICK)
    assert runs.error.values.tolist() == ["ZeroDivisionError: division by zero", ""]
    assert runs.spawning_day[0].isnull() and not runs.persists[0]
    assert runs.spawning_day[1] == compared.spawning_day.sel(model="coltrane")


def test_a_chaotic_run_brings_a_warning_and_a_steady_one_does_not(compared):
    assert ["chaotic" in each for each in compared.warning.values] == [False, False, True, False]
    assert not any(compared.warning.drop_sel(model="lipid_dormancy").values)
    gyre = replace(lipid_dormancy.waters.anticosti_gyre(), latitude=49.7)
    at_home = compare(gyre, models=["lipid_dormancy"])
    assert at_home.persists.item()
    assert at_home.warning.item() == ""


def test_warnings_name_each_models_own_limit(north):
    cues, colt = compare(scenarios.altered(north, warming=5.5), models=QUICK).warning.values
    assert cues == "" and "above its upper limit of 16 °C" in colt
    cues, colt = compare(scenarios.altered(north, warming=-4.5), models=QUICK).warning.values
    assert colt == "" and "below its lower limit of 0 °C" in cues
    assert (
        "sign of latitude" in compare(replace(north, latitude=-61), models=QUICK).warning[0].item()
    )


@pytest.mark.parametrize(("temperature", "chlorophyll"), [(-1.8, 0), (29, 30)])
def test_extreme_water_gives_a_result_or_a_reason(temperature, chlorophyll):
    water = Forcing(day=[0], temperature=temperature, chlorophyll=chlorophyll, latitude=0)
    runs = compare(water)
    assert (runs.annual_multiplier.notnull() == (runs.error == "")).all()
    if not chlorophyll:
        assert not runs.persists.any() and (runs.error == "").all()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"models": ["coltrain"]}, "Did you mean coltrane"),
        ({"models": []}, "at least one"),
        ({"settings": {"lipid": {}}}, "no life-cycle model 'lipid'"),
        ({"settings": {"coltrane": {"Ks": -1}}}, "half_saturation"),
    ],
)
def test_bad_options_are_refused(north, options, message):
    with pytest.raises(CalanusError, match=message):
        compare(north, **options)


def test_a_forcing_with_a_latitude_is_needed(north):
    with pytest.raises(CalanusError, match="need a latitude"):
        compare(replace(north, latitude=None))
    with pytest.raises(CalanusError, match="must be a Forcing"):
        compare("station.csv")


@pytest.mark.slow
def test_unfitted_dates_miss_by_about_three_months_as_the_report_says():
    misses = []
    for name in stations.STATIONS:
        seen = stations.observed_calendar(stations.counts(name), stations.water(name))
        run = compare(stations.water(name))
        if name == "anticosti":  # where the lipid model was fitted
            run = run.drop_sel(model="lipid_dormancy")
        misses += [days_between(seen[date], run[date].values) for date in DATES]
    print(mean := np.nanmean(np.abs(np.concatenate(misses))))
    assert 70 < mean < 110
