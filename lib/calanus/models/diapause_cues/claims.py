"""Our side of each claim of Hind et al. (2000). ``data/diapause_cues`` has the paper's."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from calanus.biology import STAGES
from calanus.models.diapause_cues import experiments, portraits, rates
from calanus.models.diapause_cues.cases import run
from calanus.models.diapause_cues.experiments import ON_TIME, TARGET_ONSETS
from calanus.models.diapause_cues.parameters import AS_PRINTED, Parameters
from calanus.models.diapause_cues.water import site_months
from calanus.models.findings import Finding, Findings, Statement

Settings = dict[str, Any]

#: The generations that the paper reads from its Fig 5, by strategy and site.
PRINTED_GENERATIONS: Mapping[str, Mapping[str, set[int]]] = {
    "M": {"mike": {1}, "iceland": {2}, "famita": {4, 5}, "malangen": {3}},
    "I": {"mike": {1}, "iceland": {2}, "famita": {4, 5}, "malangen": {4}},
}
NORTH, DATED = ["mike", "iceland"], ["mike", "famita", "malangen"]
RECONSTRUCTED, FAMINE = {"food_source": "reconstruction"}, {"food_source": "famine"}
NO_DIVING = {"entry_daylength": 0, "critical_food": 0}


def findings(**settings: Any) -> Findings:
    """Every finding, with these settings throughout. Each claim chooses its own strategy.

    >>> next(findings())[0]
    'c1_duration'
    """
    settings = Parameters.checked(settings)
    settings.pop("strategy", None)
    yield from _inputs(settings)
    yield from _persistence(settings)
    yield from _limits(settings)
    yield from _daylength(settings)
    yield from _development(settings)


def _onsets(runs: xr.Dataset, strategy: str) -> pd.Series:
    return runs.spawning_onset_day.sel(strategy=strategy).to_series()


def _generations(runs: xr.Dataset, strategy: str) -> pd.Series:
    return runs.generations_per_year.sel(strategy=strategy).to_series()


def _as_printed(runs: xr.Dataset, strategy: str) -> pd.Series:
    """Whether each site has the paper's number of generations."""
    counts, printed = _generations(runs, strategy), PRINTED_GENERATIONS[strategy]
    return pd.Series({site: counts[site] in printed[site] for site in printed})


def _inputs(settings: Settings) -> Findings:
    p, fjord = Parameters(**settings), site_months("malangen").temperature
    yield "c1_duration", 1 / rates.early_development(fjord.min())[STAGES.index("C1")]
    yield "life_cycle", experiments.generation_days(fjord.max(), p)

    warmth = np.linspace(0, 8.5, 851)
    cold_line, warm_line = (rates.c5_development(warmth, p.changed(c5_break=t)) for t in (8.5, 0))
    at_8, at_6 = (
        _onsets(experiments.canonical(**settings | reading), "M")["famita"]
        for reading in ({"c5_break": 8}, dict(AS_PRINTED))
    )
    agrees = Statement(
        f"day {at_8:.0f} and day {at_6:.0f}", abs(at_8 - 120) <= 14 < abs(at_6 - 120)
    )
    yield "c5_break", Finding(warmth[np.argmax(cold_line >= warm_line)], evidence=agrees)

    crowded = settings | {"crowding": p.crowding / 10}
    usual, other = (experiments.canonical(**each) for each in (settings, crowded))
    before, after = (
        experiments.limits("D", "entry_daylength", **each).low["a"] for each in (settings, crowded)
    )
    shift = np.fmax.reduce(abs(usual.spawning_onset_day - other.spawning_onset_day).values.ravel())
    is_same = usual.generations_per_year.equals(other.generations_per_year) and before == after
    found = f"onsets move {shift:.1f} d; the lowest LE goes from {before:g} to {after:g} h"
    yield "crowding_only_scales", Statement(found, is_same and shift <= 7)


def _all_persist(runs: xr.Dataset) -> Statement:
    return Statement(f"{runs.persists.sum():d} of {runs.persists.size}", runs.persists.all())


def _locks_on(settings: Settings) -> Statement:
    variations: list[Settings] = [{}, {"years": 6}, {"start_day": 165}]
    runs = [experiments.canonical(**settings | each).sel(strategy="I") for each in variations]
    moved = np.ptp([each.spawning_onset_day for each in runs], axis=0)
    locked = (moved <= 1) & runs[0].repeats.values
    return Statement(f"{locked.sum()} of 4 sites", locked.all())


def _persistence(settings: Settings) -> Findings:
    runs, awake = (experiments.canonical(**settings | each) for each in ({}, NO_DIVING))
    yield "all_persist", Finding.of(_all_persist, runs, control=awake)
    no_cue = settings | {"critical_food": 0, "winter_chlorophyll": 0.2}
    yield "i_locks_on", Finding.of(_locks_on, settings, control=no_cue)

    diving = runs.sel(strategy="D", site="famita")
    years = diving.egg_history.sel(time=slice(365, None)).values.reshape(-1, 365)
    drift = np.abs(years - years[-1]).max() / max(years[-1].max(), 1)
    yield "stable_cycle", Statement(f"within {drift:.1%}", diving.persists and drift < 0.1)
    staying = run("famita", **settings | {"strategy": "D", "entry_daylength": 0})
    last_seen = staying.time.where(staying.abundance_history >= 1).max().item() + 1
    found = f"last above 1 m⁻² on day {last_seen % 365:.0f} of year {last_seen // 365 + 1:.0f}"
    yield "no_diving", Statement("it persists" if staying.persists else found, last_seen < 365 + 90)


def _is_robust(strategy: str, settings: Settings) -> Statement:
    controls = portraits.CONTROLS[strategy]
    ends = np.hstack([experiments.limits(strategy, each, **settings) for each in controls])
    moved = np.abs(ends / ends[0] - 1).max()
    found = "a window closes" if np.isnan(moved) else f"limits move up to {moved:.0%}"
    return Statement(found, moved <= 0.25)


def _limits(settings: Settings) -> Findings:
    def limit(strategies: str, control: str, end: str, other_food: Settings) -> Finding:
        def ends(given: Settings) -> list[float]:
            return [experiments.limits(each, control, **given)[end]["a"] for each in strategies]

        return Finding.of(ends, settings, evidence=settings | other_food)

    yield "lasting_entry_limit", limit("D", "entry_daylength", "low", RECONSTRUCTED)
    yield "d_exit_limit", limit("D", "exit_daylength", "low", FAMINE)
    yield "m_exit_limit", limit("M", "exit_daylength", "low", FAMINE)
    yield "food_limit", limit("MI", "critical_food", "high", RECONSTRUCTED)
    yield "slowest_pace", experiments.limits("I", "dormant_development", **settings).low["a"]
    yield "fastest_pace", limit("I", "dormant_development", "high", {"winter_chlorophyll": 0.002})
    for strategy in "DM":
        public, *invented = (
            _is_robust(strategy, settings | food) for food in ({}, RECONSTRUCTED, FAMINE)
        )
        yield f"{strategy.lower()}_limits_robust", Finding(public, alternatives=invented)
    yield "i_limits_robust", _is_robust("I", settings)


def _too_many(counts: pd.Series) -> Statement:
    return Statement(counts[NORTH].values, (counts[NORTH] > [1, 2]).all())


def _always_misses_malangen(strategies: str, settings: Settings) -> Statement:
    free = {name: x for name, x in settings.items() if name not in experiments.MAP_CUES}
    fjord = [experiments.onset_map(each, **free).sel(site="malangen") for each in strategies]
    earliest = np.fmin.reduce([each.spawning_onset_day.min() for each in fjord])
    return Statement(
        f"day {earliest:.0f} at the earliest", earliest > TARGET_ONSETS["malangen"] + ON_TIME
    )


def _daylength(settings: Settings) -> Findings:
    public, tuned = (experiments.canonical(**settings | food) for food in ({}, RECONSTRUCTED))
    d, m = _onsets(public, "D"), _onsets(public, "M")
    yield "d_onsets", d[DATED]
    yield "m_onsets", m[DATED]
    yield "d_earliest_onset", d.min()
    between = all(x["famita"] <= x["iceland"] <= x["malangen"] for x in (d, m))
    yield "iceland_between", Statement([d["iceland"], m["iceland"]], between)

    counts, m_counts = _generations(public, "D"), _generations(public, "M")
    m_tuned = _generations(tuned, "M")
    yield "d_generations", counts.drop(NORTH)
    also = [_generations(tuned, "D")]
    yield "d_too_many", Finding.of(_too_many, counts, control=m_tuned, alternatives=also)
    yield "m_generations_north", Finding(m_counts[NORTH], evidence=m_tuned[NORTH])
    elsewhere = _as_printed(public, "M").drop(NORTH).all()
    yield "m_generations_elsewhere", Statement(m_counts.drop(NORTH).values, elsewhere)
    missed = Finding(
        _always_misses_malangen("DM", settings),
        control=_always_misses_malangen("I", settings | RECONSTRUCTED),
        alternatives=[_always_misses_malangen("DM", settings | RECONSTRUCTED)],
    )
    yield "daylength_misses_malangen", missed


def _has_the_generations(runs: xr.Dataset) -> Statement:
    return Statement(_generations(runs, "I").values, _as_printed(runs, "I").all())


def _has_the_pattern(runs: xr.Dataset) -> Statement:
    onsets = _onsets(runs, "I")
    wide = np.ptp(onsets) > 2 * max(np.ptp(_onsets(runs, each)) for each in "DM")
    order = ", ".join(onsets.dropna().sort_values().index.str.title())
    return Statement(f"{np.ptp(onsets):.0f} d; {order}", wide and (np.diff(onsets) < 0).all())


def _is_realistic(runs: xr.Dataset) -> Statement:
    on_time = (_onsets(runs, "I") - pd.Series(TARGET_ONSETS)).abs() <= ON_TIME
    realistic = on_time & _as_printed(runs, "I")
    return Statement(f"{realistic.sum()} sites", realistic.all())


def _development(settings: Settings) -> Findings:
    public, tuned = (experiments.canonical(**settings | food) for food in ({}, RECONSTRUCTED))
    yield "i_generations", Finding.of(_has_the_generations, public, evidence=tuned)
    yield "i_onsets", Finding(_onsets(public, "I"), evidence=_onsets(tuned, "I"))
    yield "i_onset_pattern", Finding.of(_has_the_pattern, public, evidence=tuned)
    by_daylength = tuned.sel(strategy=["D"]).assign_coords(strategy=["I"])  # to take the same test
    yield "main_claim", Finding.of(_is_realistic, public, control=by_daylength, evidence=tuned)
