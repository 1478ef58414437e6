"""An invented station with a known cycle, sampled with noise for four years."""

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose

DATES = pd.Timestamp("2014-01-03") + pd.to_timedelta(
    np.random.default_rng(1).integers(5, 12, 180).cumsum(), "D"
)
DAY = DATES.day_of_year.to_numpy()
SPOILT = (np.random.default_rng(2).random(len(DAY)) < 0.4) & (DAY > 90) & (DAY < 280)


def truth(day):
    return {
        "temp": 9 - 6 * np.cos((day - 40) * 2 * np.pi / 365),
        "chl": 0.5 + 4 * np.exp(-(((day - 115) / 35) ** 2)),
    }


def visits(seed=0, **more):
    chance, true = np.random.default_rng(seed), truth(DAY)
    temp, chl = chance.normal(true["temp"], 0.25), true["chl"] * chance.lognormal(0, 0.08, len(DAY))
    return pd.DataFrame({"date": DATES, "temp": temp.round(2), "chl": chl.round(3)}).assign(**more)


GOOD = visits()
FAULTY = GOOD.assign(temp=GOOD.temp + 8 * SPOILT, chl=GOOD.chl + 9 * SPOILT)


def marks(good, bad):
    """A mark for each row of `FAULTY`."""
    return np.where(SPOILT, np.resize(bad, len(DAY)), np.resize(good, len(DAY)))


def two_kinds(column, first, second):
    """Each visit has a good row, then a colder and poorer one."""
    other = visits(1, temp=lambda v: v.temp - 4, chl=lambda v: v.chl * 0.3)
    both = pd.concat([GOOD.assign(**{column: first}), other.assign(**{column: second})])
    return both.sort_values("date", kind="stable")


def assert_is_true(forcing):
    true = truth(forcing.day + 1)
    assert_allclose(forcing.temperature, true["temp"], atol=0.6)
    assert_allclose(forcing.chlorophyll, true["chl"], atol=0.25, rtol=0.15)
