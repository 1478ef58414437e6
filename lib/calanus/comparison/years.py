"""Fit every model to one station's counts, and judge each on the years that it has not seen."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr
from scipy.special import stdtr

from calanus.comparison import contest, designs
from calanus.comparison.census import CASE
from calanus.comparison.designs import CONTENDERS
from calanus.comparison.rivals import RIVALS
from calanus.errors import CalanusError
from calanus.forcing import Forcing
from calanus.models.face import load_model

RUNS = 512
SLOWER = {"lipid_dormancy": 4, "life_history": 4}  # these get so many times fewer sets
FEWEST_SETS = 32  # below this, every model gets the same number
FEWEST_MONTHS, FEWEST_YEARS = 6, 3  # for a verdict
CHANCE = 0.05  # of naming any winner when no model is better than the baselines
BASELINES = {"annual_mean": "annual_mean", "other_years": "monthly_mean"}


class Trial(NamedTuple):
    """The result of `fit_station`. `by_year` has each predictor's score in each year left out."""

    counts: xr.DataArray
    scores: pd.DataFrame
    by_year: pd.DataFrame
    fits: dict[str, contest.Fit]
    sets: pd.DataFrame  # how many were tried, and how many persist
    errors: dict[str, str]


def fit_station(forcing: Forcing, counts: xr.DataArray, runs: int = RUNS, **options: Any) -> Trial:
    """Run each model's design in this water, and score it against each year's counts.

    The `options`, such as `workers` and `progress`, go to `run_design`.
    """
    waters, ran, errors = {"station": forcing}, {}, {}
    for name in CONTENDERS:
        sets = max(runs // SLOWER.get(name, 1), min(runs, FEWEST_SETS))
        try:
            design = designs.run_design(name, waters, sets, days=counts.day, **options)
            ran[name] = design, designs.run_published(name, waters, counts.day)
        except CalanusError as error:
            errors[name] = str(error)
    return judged(ran, counts)._replace(errors=errors)


def judged(ran: dict[str, tuple[xr.Dataset, xr.Dataset]], counts: xr.DataArray) -> Trial:
    """Score each model's design, and its run at the paper's values."""
    several_years = len(counts) > 1
    fits = {name: contest.fit(design, counts) for name, (design, _) in ran.items()}
    published = {name: contest.shares_of(paper, counts)[0] for name, (_, paper) in ran.items()}
    fitted = {name: fit.shares.values for name, fit in fits.items()}
    fitted["annual_mean"], held_out = contest.annual_mean(counts), {}
    if several_years:
        fitted["other_years"], baselines = contest.monthly_mean(counts), contest.baselines(counts)
        held_out = {name: contest.predict_left_out(ran[name][0], counts).values for name in ran}
        held_out |= {name: baselines[kind].values for name, kind in BASELINES.items()}

    def by_year(shares: np.ndarray) -> xr.DataArray:
        return contest.score(counts.copy(data=np.broadcast_to(shares, counts.shape)), counts)

    columns = {"published": published, "fitted": fitted, "held_out": held_out}
    scores = pd.DataFrame(
        {
            column: {name: contest.overall(by_year(s)) for name, s in predicted.items() if s.any()}
            for column, predicted in columns.items()
        },
        index=pd.Index([*CONTENDERS, *BASELINES], name="predictor"),
        dtype=float,
    )
    yearly = pd.DataFrame({name: by_year(s).to_series() for name, s in held_out.items()})
    sets = {name: (d.sizes["set"], int(d.persists.sum())) for name, (d, _) in ran.items()}
    tried = pd.DataFrame.from_dict(sets, orient="index", columns=["tried", "persist"])
    return Trial(counts, scores, yearly, fits, tried, {})


def beats(trial: Trial, name: str, baseline: str) -> bool:
    """Whether a model's lead over the years passes a one-sided t test, allowing for six tries."""
    gains = (trial.by_year[baseline] - trial.by_year[name]) * trial.counts.weight.values
    t = gains.mean() / max(gains.sem(), 1e-12)
    return bool(stdtr(len(gains) - 1, -t) < CHANCE / len(CONTENDERS))


def verdict(trial: Trial) -> list[str]:
    """In words, whether any model beats the baselines, or why that cannot be judged."""
    years, months = len(trial.counts), int(trial.counts.notnull().any(["year", "stage"]).sum())
    limits = []
    if years == 1:
        limits.append(
            "The counts are from one year, so no year can be left out, and skill cannot be judged. "
            "The fitted scores flatter the models, because they come from the counts that chose "
            "the parameters."
        )
    if months < FEWEST_MONTHS:
        limits.append(
            f"The counts cover only {months} of the 12 months, so the seasonal cycle cannot be "
            f"judged. That needs at least {FEWEST_MONTHS}. The other months are not tested."
        )
    if not trial.sets.persist.any():
        limits.append("No model keeps a population alive in this water, so none could be fitted.")
    if limits:
        return limits
    held_out = trial.scores.held_out
    models = held_out[list(CONTENDERS)].dropna().sort_values()
    ahead = [name for name in models.index if models[name] < held_out[list(BASELINES)].min()]
    figures = (
        f"On years left out, the best model is {_titles(models.index[:1])}, with a score of "
        f"{models.iloc[0]:.3f}. The annual mean scores {held_out.annual_mean:.3f}, and the same "
        f"month in the other years {held_out.other_years:.3f}. Lower is better."
    )
    if not ahead:
        return ["No model beats both baselines.", figures]
    lead = f"The score is lower than both baselines for {_titles(ahead)}"
    if years < FEWEST_YEARS:
        return [f"{lead}, but with two years it cannot be judged whether that is chance.", figures]
    if sure := [name for name in ahead if all(beats(trial, name, each) for each in BASELINES)]:
        return [f"Both baselines are beaten by {_titles(sure)}, by more than chance.", figures]
    return [f"No model clearly beats both baselines. {lead}, but that could be chance.", figures]


def _titles(names: pd.Index | list[str]) -> str:
    *others, last = (CONTENDERS[name].title for name in names)
    return f"{', '.join(others)} and {last}" if others else last


def settings_table(name: str, fit: contest.Fit) -> pd.DataFrame:
    """The best sets, with all else that ``calanus run --table`` needs in order to repeat them."""
    model = CONTENDERS[name].model
    case = load_model(model).CASES[CASE[model]].parameters.as_dict()
    ours = RIVALS[model].parameters.as_dict()
    fixed = {n: value for n, value in ours.items() if value != case[n]} | {**CONTENDERS[name].fixed}
    return fit.sets.assign(**{n: value for n, value in fixed.items() if n not in fit.sets})
