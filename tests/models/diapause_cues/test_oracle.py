"""The fast model against the plain one."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from calanus.models import diapause_cues
from calanus.models.diapause_cues import CASES, population, portraits
from calanus.models.diapause_cues.water import site_water
from tests.models.diapause_cues import plain


def random_settings(seed):
    random = np.random.default_rng(seed)
    site = random.choice(list(CASES))
    return site, {
        "strategy": "DMI"[seed % 3],
        "LE": random.uniform(0, 20),
        "LX": random.uniform(2, 22),
        "FG": random.uniform(1, 70),
        "Gamma": random.uniform(0, 1),
        "Fm": random.uniform(2, 15),
        "R": random.choice([0, 30, random.uniform(0, 60)]),
        "mb": random.uniform(0.002, 0.03),
        "Zw": random.uniform(20, 900),
        "Tb": random.uniform(-1, 12),
        "reserves_for_c5": seed % 4 == 0,
        "c5_break": random.choice([6, 8]),
        "food_source": random.choice(["public", "reconstruction", "famine"]),
        "winter_chlorophyll": 10 ** random.uniform(-2.5, -0.7),
        "time_step": 0.25 if seed < 6 else 0.5 if seed < 15 else 1,
    }


def test_maxima_agree_on_random_settings():
    verdicts = []
    for seed in range(90):
        site, settings = random_settings(seed)
        p = CASES[site].parameters.changed(**settings)
        ours, expected = diapause_cues.run(site, p), plain.peak_abundance(site_water(site, p), p)
        assert ours.persists <= (expected >= 1), settings
        assert_allclose(ours.peak_abundance, expected, rtol=1e-9, atol=1e-9, err_msg=str(settings))
        verdicts.append(expected >= 1)
    assert 20 < sum(verdicts) < 75  # both verdicts were put to the test


@pytest.mark.parametrize("strategy", "DMI")
def test_daily_series_agree(strategy):
    p = CASES["malangen"].parameters.changed(strategy=strategy, time_step=0.5)
    ours = diapause_cues.run("malangen", p)
    total, eggs, deep = plain.run(site_water("malangen", p), p).reshape(3, -1, 2).mean(axis=2)
    assert_allclose(ours.abundance_history, total, rtol=1e-9)
    assert_allclose(ours.egg_history, eggs, rtol=1e-9, atol=1e-9)
    assert_allclose(ours.dormant, deep[-365:], rtol=1e-9, atol=1e-9)


@pytest.mark.parametrize("strategy", "DMI")
def test_every_row_of_a_portrait_agrees(strategy):
    peaks = portraits.figure(strategy, size=4, time_step=1).sel(site="iceland")
    pixels = peaks.to_series().dropna()
    assert len(pixels) >= 16
    for (hardship, *values), ours in pixels.items():
        food, days = portraits.HARDSHIPS[hardship]
        cues = dict(zip(peaks.dims[1:], values, strict=True))
        p = CASES["iceland"].parameters.changed(strategy=strategy, Fm=food, R=days, Delta=1, **cues)
        assert_allclose(ours, plain.peak_abundance(site_water("iceland", p), p), 1e-9, 1e-9)


def test_the_series_for_survival_is_the_exponential():
    x = np.linspace(-0.2, 0.2, 401)
    assert_allclose([population._exp(each) for each in x], np.exp(x), rtol=1e-15)
