"""Every equation can be replaced, and no short cut of the fast model outlives its assumptions."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from xarray.testing import assert_allclose as assert_alike

from calanus import CalanusError
from calanus.models import diapause_cues
from calanus.models.diapause_cues import experiments, rates
from calanus.models.diapause_cues.water import site_water
from calanus.models.replacing import equations
from tests.models.diapause_cues import plain

ORIGINALS = equations("diapause_cues")
# Each change breaks what a short cut could assume: deep water has seasons, causes of death do not
# add up, light and development both end diapause, gonads ripen at many rates, and so on.
CHANGED = {
    "early_development": lambda t: np.multiply.outer(t + 1, rates.COEFFICIENTS) * 0.6,
    "c5_development": lambda t, p: 0.0071 * np.exp(0.23 * t),
    "temperature_at_depth": lambda z, surface, deep, p: surface - z / 173,
    "fecundity": lambda food: 20 * food / (food + 30),
    "starvation": lambda food, p: 0.3 / (1 + food),
    "predation": lambda n, p: 0.01 + 1e-4 * np.sqrt(n),
    "surface_mortality": lambda hunger, eaten, p: 0.01 + np.sqrt(hunger**2 / 9 + eaten**2),
    "deep_mortality": lambda p: 0.002,
    "dives": lambda light, next_light, food, p: (light < 15) | (food > 80),
    "pace_at_depth": lambda p: 0.23,
    "light_wakes": lambda light, next_light, p: (next_light > light) & (light > 1),
    "development_wakes": lambda c, p: (c > 11.9) | ((c > 11.6) & (c < 11.61)),
    "gonad_ripening": lambda food, p: 0.4 * food / (food + 50),
}
SMALL = {"time_step": 1, "years": 2, "winter_chlorophyll": 0.11}


def assert_agrees(changes, strategy):
    p = diapause_cues.CASES["malangen"].parameters.changed(**SMALL, strategy=strategy)
    ours = diapause_cues.run("malangen", p, rates=changes)
    total, deep, *by_stage = plain.run_with(ORIGINALS | changes, site_water("malangen", p), p)
    assert_allclose(ours.abundance_history, total, rtol=1e-8)
    assert_allclose(ours.dormant, deep[-365:], 1e-8, 1e-8)
    assert_allclose(ours.stage_abundance, np.transpose(by_stage)[-365:], 1e-8, 1e-8)
    assert not np.allclose(total, diapause_cues.run("malangen", p).abundance_history)


@pytest.mark.parametrize("name", ORIGINALS)
def test_a_changed_equation_agrees_with_the_plain_model(name, uncompiled):
    assert_agrees({name: CHANGED[name]}, "I")


def test_an_animal_that_waits_for_light_can_moult_at_depth(uncompiled):
    assert_agrees({"pace_at_depth": lambda p: 0.9}, "D")


def test_replaced_by_themselves_the_equations_change_nothing_when_compiled():
    for strategy in "DI":
        same = experiments.transect(strategy, "FG" if strategy == "I" else "LE", [12], **SMALL)
        control = same.dims[-1]
        assert_alike(experiments.transect(strategy, control, [12], **SMALL, rates=ORIGINALS), same)


def test_gonads_cannot_unripen():
    with pytest.raises(CalanusError, match="gonad_ripening must not be negative"):
        diapause_cues.run(rates={"gonad_ripening": lambda food, p: food - 10})
