"""The water of a run: the paper's four sites, or anyone's forcing."""

from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from calanus.biology import DAYS_PER_YEAR, MID_MONTH, daylength
from calanus.errors import CalanusError
from calanus.files import DATA
from calanus.forcing import Forcing
from calanus.models.diapause_cues.parameters import Parameters

LEAST_FOOD = 1e-6  # mg C m⁻³: Eq 5 is infinite at zero


class Site(NamedTuple):
    """A test site. The paper's text gives no positions, so those are ours."""

    title: str
    latitude: float
    longitude: float
    winter_depth: float
    deep_temperature: float


SITES = {
    "mike": Site("Mike", 66.0, 2.0, 600, 1),
    "iceland": Site("Iceland", 63.5, -22.5, 600, 1),
    "famita": Site("Famita", 57.5, 3.0, 60, 4),
    "malangen": Site("Malangen", 69.5, 18.4, 300, 6),
}

# Invented, not measured: mg C m⁻³ by day, between two days of midwinter at the assumed floor.
# Food passes 30 at the paper's onsets under strategy I, the seasons fit its counts of generations,
# and Mike peaks at its limit for FG.
RECONSTRUCTION = {
    "mike": {60: 5, 100: 14, 124: 30, 140: 84, 165: 30, 200: 22, 270: 15, 315: 5},
    "iceland": {60: 5, 104: 30, 135: 200, 175: 80, 200: 30, 270: 20, 315: 5},
    "famita": {50: 5, 94: 30, 120: 200, 160: 60, 250: 60, 285: 30, 325: 5},
    "malangen": {35: 5, 54: 30, 110: 150, 160: 70, 250: 60, 295: 30, 325: 5},
}
MIDWINTER = (15, 350)
# The food source "famine" is the reconstruction, but Famita has almost no food from December to
# February. This was tuned to the paper's lowest exit daylength.
FAMINE = {15: 0.5, 50: 0.5, 60: 0.5, 69: 5, 335: 0.5, 350: 0.5}


class Water(NamedTuple):
    """A year of surface water at the start of each step from 1 January, and the first day run."""

    temperature: np.ndarray
    food: np.ndarray
    daylength: np.ndarray
    deep_temperature: float
    start_day: int


def step_days(p: Parameters) -> np.ndarray:
    """The day of the year at the start of each step."""
    return np.arange(DAYS_PER_YEAR * p.steps_per_day) / p.steps_per_day


@cache
def site_months(site: str) -> pd.DataFrame:
    """Monthly means of public data (see data/diapause_cues/README.md)."""
    return pd.read_csv(DATA / "diapause_cues" / "site_months.csv", index_col="site").loc[site]


def food_knots(site: str, p: Parameters) -> tuple[np.ndarray, np.ndarray]:
    """The days on which a site's food is given, and the food on them."""
    floor = p.carbon_per_chlorophyll * p.winter_chlorophyll
    if p.food_source != "public":
        famine = FAMINE if (p.food_source, site) == ("famine", "famita") else {}
        knots = RECONSTRUCTION[site] | dict.fromkeys(MIDWINTER, floor) | famine
        days, food = np.transpose(sorted(knots.items()))
        return days, food
    months = site_months(site)
    measured = p.carbon_per_chlorophyll * months.chlorophyll.to_numpy()
    return MID_MONTH, measured + floor * months.unmeasured_share.to_numpy()


def site_water(site: str, p: Parameters) -> Water:
    """One of the four sites. Between knots temperature is linear and food log-linear."""
    days, place = step_days(p), SITES[site]
    knot_days, food = food_knots(site, p)
    return Water(
        np.interp(days, MID_MONTH, site_months(site).temperature, period=DAYS_PER_YEAR),
        np.exp(np.interp(days, knot_days, np.log(food), period=DAYS_PER_YEAR)),
        daylength(days, place.latitude),
        float(place.deep_temperature if p.deep_temperature is None else p.deep_temperature),
        p.start_day,
    )


def forced_water(forcing: Forcing, p: Parameters) -> Water:
    """Anyone's water, as the model needs it.

    Food is surface chlorophyll times `carbon_per_chlorophyll`, with no winter floor. The model's
    deep water is constant, so it gets the forcing's annual mean. The founders arrive on
    `start_day`, or half a year later in the south, and then wait for a day without starvation, so
    that a late spring does not pass for an uninhabitable sea. Without a latitude, which only
    strategy I can spare, water that is warmer in February than in August counts as southern.
    """
    days = step_days(p)
    if forcing.latitude is not None:
        light, southern = daylength(days, forcing.latitude), forcing.latitude < 0
    elif p.strategy == "I":
        february, august = forcing.temperature_at(MID_MONTH[[1, 7]])
        light, southern = np.full_like(days, np.nan), february > august
    else:
        raise CalanusError(f"Strategy {p.strategy} uses daylength: give the forcing a latitude.")
    food = np.maximum(p.carbon_per_chlorophyll * forcing.chlorophyll_at(days), LEAST_FOOD)
    spring = p.start_day + southern * (DAYS_PER_YEAR // 2)
    wait = np.argmax(np.roll(food[:: p.steps_per_day], -spring) >= p.starvation_food)
    deep = forcing.deep_temperature_at(days).mean()
    return Water(
        forcing.temperature_at(days),
        food,
        light,
        float(deep if p.deep_temperature is None else p.deep_temperature),
        int(spring + wait) % DAYS_PER_YEAR,
    )
