"""An average year of each decade: what drives the model, and what it is fitted to."""

from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from calanus.biology import DAYS_PER_YEAR
from calanus.models.gulf_of_maine import curves, observations, rates
from calanus.models.gulf_of_maine.observations import DECADES, monthly_means
from calanus.models.gulf_of_maine.parameters import Parameters
from calanus.models.gulf_of_maine.scenarios import FITTED

WEEKS = 52
DAYS = np.arange(DAYS_PER_YEAR) + 0.5  # each noon


class Seasons(NamedTuple):
    """Each has a row for the 1980s and one for the 1990s, and most have a column for each day."""

    temperature: np.ndarray  # °C
    food: np.ndarray  # colour index
    c4: np.ndarray  # m⁻³
    c5_demand: np.ndarray  # G H: the most that herring can eat, m⁻³ d⁻¹
    c6_demand: np.ndarray
    late: np.ndarray  # observed C5 + C6, m⁻³
    late_by_month: np.ndarray  # its twelve monthly means
    start: np.ndarray  # C5 on 1 January, m⁻³


def midpoints(p: Parameters) -> np.ndarray:
    """The middle of each step of the integrator, in days."""
    return (np.arange(DAYS_PER_YEAR * p.steps_per_day) + 0.5) / p.steps_per_day


def c4_share(days: np.ndarray, p: Parameters) -> np.ndarray:
    """The share of C1–C4 that is C4."""
    fitted = observations.table("c4_share_curves")
    return curves.through_points(fitted.day.to_numpy(), fitted[p.stage_source].to_numpy(), days)


def food_curve(rows: pd.DataFrame, days: np.ndarray, p: Parameters) -> np.ndarray:
    """The colour index through the year. Where a curve overshoots below zero, it is cut off."""
    if p.food_curve == "linear":
        food = curves.monthly_lines(monthly_means(rows), days)
    elif p.food_curve == "harmonics":
        food = curves.harmonics(rows, days)
    else:
        smoother = curves.log_spline if p.food_curve == "log_spline" else curves.smoothing_spline
        food = smoother(rows, days, p.food_knots)
    return food if p.negative_food else np.maximum(food, 0)


def abundance_curve(rows: pd.DataFrame, days: np.ndarray, p: Parameters) -> np.ndarray:
    """A taxon through the year, drawn as for C5–C6. The spline is through logarithms."""
    means = monthly_means(rows, p.late_average, p.log_offset)
    if p.late_curve == "linear":
        return curves.monthly_lines(means, days)
    return np.exp(curves.monthly_spline(np.log(means), days))


def by_decade(rows: pd.DataFrame) -> list[pd.DataFrame]:
    return [rows[rows.decade.to_numpy() == decade] for decade in DECADES]


def average_years(
    p: Parameters, days: np.ndarray, survey: pd.DataFrame | None = None
) -> dict[str, Seasons]:
    """The seasons on these days under each contrast, from the real survey or a resampled one."""
    survey = observations.survey(p.keep_june_1994) if survey is None else survey
    colour, early, late = (survey[survey.series == name] for name in ("colour", "early", "late"))
    water = observations.temperatures(p.temperature_source)
    means = partial(monthly_means, log_offset=p.log_offset)

    def temperature_curve(rows: pd.DataFrame) -> np.ndarray:
        return curves.monthly_spline(means(rows), days)

    young = [curves.monthly_lines(means(rows, p.early_average), days) for rows in by_decade(early)]
    season = curves.monthly_lines(rates.herring_season(p), days)
    herring = rates.herring_density(np.reshape(rates.herring_stock(p), (2, 1)), season, p)
    apart = Seasons(
        temperature=np.array([temperature_curve(rows) for rows in by_decade(water)]),
        food=np.array([food_curve(rows, days, p) for rows in by_decade(colour)]),
        c4=rates.c4_density(c4_share(days, p), np.array(young)),
        c5_demand=np.reshape(rates.herring_ration(p.c5_weight, p), (2, 1)) * herring,
        c6_demand=np.reshape(rates.herring_ration(p.c6_weight, p), (2, 1)) * herring,
        late=np.array([abundance_curve(rows, days, p) for rows in by_decade(late)]),
        late_by_month=np.array([means(rows, p.late_average) for rows in by_decade(late)]),
        start=np.array([means(rows, p.start_average)[0] for rows in by_decade(late)]),
    )
    return {
        "all_differ": apart,
        "food_same": apart._replace(
            food=_twice(food_curve(colour, days, p)),
            temperature=_twice(temperature_curve(water))
            if p.pool_temperature
            else apart.temperature,
        ),
        "fish_same": apart._replace(
            c5_demand=_twice(apart.c5_demand.mean(axis=0)),
            c6_demand=_twice(apart.c6_demand.mean(axis=0)),
        ),
    }


def surveyed_years(p: Parameters) -> dict[str, Seasons]:
    """`average_years` of the real survey, at each step. They are shared: do not change them."""
    return _surveyed_years(p.changed(**dict.fromkeys(FITTED, 1)))  # which leave the seasons alone


@lru_cache(maxsize=64)
def _surveyed_years(p: Parameters) -> dict[str, Seasons]:
    return average_years(p, midpoints(p))


def _twice(curve: np.ndarray) -> np.ndarray:
    return np.array([curve, curve])
