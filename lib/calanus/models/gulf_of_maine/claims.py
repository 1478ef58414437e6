"""Our side of each claim of the thesis's Chapter 2, which ``claims.toml`` states."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from scipy import stats

from calanus.models.findings import Finding, Findings, Statement
from calanus.models.gulf_of_maine import experiments, observations, rates
from calanus.models.gulf_of_maine.cases import run
from calanus.models.gulf_of_maine.experiments import (
    CLOSEST,
    QUICK,
    VARIANTS,
    days_when,
    lead,
    not_fitted,
    printed_runs,
    within_rules,
)
from calanus.models.gulf_of_maine.fitting import fit
from calanus.models.gulf_of_maine.likelihood import criteria
from calanus.models.gulf_of_maine.nulls import BEST_NULL
from calanus.models.gulf_of_maine.parameters import Parameters
from calanus.models.gulf_of_maine.scenarios import FITTED, RULES, SCENARIOS, THESIS_WINNER
from calanus.models.gulf_of_maine.seasons import DAYS, by_decade

Settings = dict[str, Any]
Runs = dict[str, xr.Dataset]

CASES_OF = {rule: [c for c, each in SCENARIOS.items() if each.rule == rule] for rule in RULES}
FISH_SAME = [case for case in SCENARIOS if case.endswith("fish_same")]
ARITHMETIC, GEOMETRIC = VARIANTS["Both series arithmetic"], VARIANTS["Both series geometric"]
ARITHMETIC_START, LOG_SPLINE = (
    VARIANTS["Arithmetic January start"],
    VARIANTS["Food as a log spline"],
)
ADD_ONE = VARIANTS["Add 1 per m³ before logs"]
PRINTED_SD = 0.42
ROUNDING = 0.025  # L is printed to 0.01. The criteria double that, and differences double it again


def findings(**settings: Any) -> Findings:
    """Every finding. Setting Tc, q, Cl or Ch changes only the runs at the printed parameters."""
    named = Parameters.checked(settings)
    for_fits = not_fitted(named)
    yield from _ranking(for_fits)
    yield from _accuracy(for_fits)
    yield from _fitted_values(for_fits)
    yield from _residuals(for_fits)
    yield from _decades_compared(named)
    yield from _staying(named)
    yield from _mortality(printed_runs(**named))
    yield from _survey(for_fits)
    yield from _forcing(run(**experiments.used_by(THESIS_WINNER, named)))
    yield from _herring(Parameters(**for_fits))
    yield from _arithmetic(observations.printed_fits())


def _labels(cases: Any) -> str:
    return "; ".join(SCENARIOS[case].label for case in dict.fromkeys(cases))


def _wins(fits: pd.DataFrame) -> Statement:
    best = [fits.AICc.idxmin(), fits.BIC.idxmin()]
    return Statement(_labels(best), best == [THESIS_WINNER] * 2)


def _needs_herring(fits: pd.DataFrame) -> Statement:
    gaps = within_rules(fits.AICc)[FISH_SAME]
    return Statement(gaps, gaps.min() > 10)


def _needs_food(fits: pd.DataFrame) -> Statement:
    gap = fits.AICc["low_food_same"] - fits.AICc[THESIS_WINNER]
    return Statement(gap, gap > 10)


def _is_second(fits: pd.DataFrame) -> Statement:
    second = fits.AICc.sort_values().index[1]
    return Statement(_labels([second]), second == "low_fish_same")


def _all_differ_is_best(fits: pd.DataFrame) -> Statement:
    gaps = within_rules(fits.AICc).filter(like="all_differ")
    return Statement(gaps, (gaps == 0).all())


def _food_before_fish(fits: pd.DataFrame) -> Statement:
    pair = fits.AICc[["low_fish_same", "low_food_same"]]
    return Statement(pair, pair.is_monotonic_increasing)


def _exchanged_herring(p: Parameters) -> Settings:
    return {
        "herring_biomass_1980s": p.herring_biomass_1990s,
        "herring_biomass_1990s": p.herring_biomass_1980s,
        "herring_weight_1980s": p.herring_weight_1990s,
        "herring_weight_1990s": p.herring_weight_1980s,
    }


def _ranking(settings: Settings) -> Findings:
    fits, closest = fit(**settings), fit(from_printed="both", **settings | CLOSEST)
    exchanged = experiments.exchanged_food(**settings)
    yield "best_scenario", Finding.of(_wins, fits, control=exchanged)
    yield "food_needed", Finding.of(_needs_food, fits, control=exchanged)
    collapse = fit(**QUICK | settings | _exchanged_herring(Parameters(**settings)))
    yield "herring_needed", Finding.of(_needs_herring, fits, control=collapse)
    yield "lead", Finding.of(lambda each: lead(each.AICc), fits, evidence=closest)
    yield "runner_up", Finding.of(_is_second, fits, evidence=closest)
    yield "food_before_fish", Finding.of(_food_before_fish, fits, evidence=closest)
    on_plateau = fit(from_printed="high", **settings)
    yield "all_differ_best", Finding.of(_all_differ_is_best, fits, evidence=on_plateau)
    ahead = fits.AICc.iloc[:5] < fits.AICc[CASES_OF["fixed"]].min()
    yield "food_beats_fixed", Statement(ahead.sum(), ahead.all())
    worst = fits.AICc.nlargest(2).index
    yield "worst", Statement(_labels(worst), {*worst} == {*FISH_SAME[1:]})
    known_sd = fit(from_printed="both", **settings | CLOSEST | {"assumed_sd": PRINTED_SD})
    for rule, rival in {"low": closest, "high": closest, "fixed": known_sd}.items():
        losers = [case for case in CASES_OF[rule] if case != THESIS_WINNER]
        ours, other = (each.L[losers] - each.L[THESIS_WINNER] for each in (fits, rival))
        yield f"likelihood_gaps_{rule}", Finding(ours, evidence=other)


def _accuracy(settings: Settings) -> Findings:
    pair = [THESIS_WINNER, BEST_NULL]
    model, null = experiments.with_null_models(**settings).explained[pair]
    readings = settings, QUICK | settings | ARITHMETIC
    seen = [experiments.with_null_models(**each).error[BEST_NULL] for each in readings]
    unseen = experiments.held_out_errors(**settings)[pair].to_numpy()
    shown = Statement(
        f"{seen[0]:.2f} and {seen[1]:.2f}; on unseen years {unseen[1]:.2f} against {unseen[0]:.2f}",
        max(seen) < PRINTED_SD and unseen[1] < unseen[0],
    )
    modelled, surveyed = experiments.decade_change(
        experiments.refitted_runs(**settings)[THESIS_WINNER]
    )
    miss, null_miss = np.sqrt(np.mean((modelled - surveyed) ** 2)), surveyed.std()
    found = Statement(
        f"{model:.0%} against {null:.0%}; errors of {miss:.2f} against {null_miss:.2f}",
        model >= null or miss < null_miss,
    )
    yield "accurate", Finding(found, evidence=shown)


def _fitted_values(settings: Settings) -> Findings:
    def from_printed(change: Settings) -> pd.DataFrame:
        return fit(from_printed="both", **settings | change)

    fits, literal = fit(**settings), from_printed(ARITHMETIC_START)
    others = {"low": from_printed(CLOSEST), "high": literal, "fixed": fits}
    for rule, cases in CASES_OF.items():
        ours, other = (each.critical_temperature[cases] for each in (fits, others[rule]))
        yield f"fitted_temperature_{rule}", Finding(ours, evidence=other)
    food_rules = CASES_OF["low"] + CASES_OF["high"]
    ours, other = (each.half_saturation[food_rules] for each in (fits, literal))
    yield "half_saturation_food", Finding(ours, evidence=other)
    yield "half_saturation_fixed", fits.half_saturation[CASES_OF["fixed"]]
    others = {
        "low": from_printed(LOG_SPLINE | {"food_knots": 8}),
        "high": fit(from_printed="high", **settings),
    }
    for rule, rival in others.items():
        ours, other = (x.loc[CASES_OF[rule], list(FITTED[2:])].to_numpy() for x in (fits, rival))
        yield f"thresholds_{rule}", Finding(ours, evidence=other)


def _is_normal(result: xr.Dataset) -> Statement:
    chance = stats.shapiro(result.residual.values.ravel()).pvalue
    return Statement(chance, chance > 0.05)


def _residuals(settings: Settings) -> Findings:
    def winner(change: Settings) -> xr.Dataset:
        return experiments.refitted_runs(**QUICK | settings | change)[THESIS_WINNER]

    ours = experiments.refitted_runs(**settings)[THESIS_WINNER]
    yield "residual_mean", ours.residual_mean
    yield "residual_spread", Finding(ours.residual_sd, evidence=winner(ADD_ONE).residual_sd)
    yield "residuals_normal", Finding.of(_is_normal, ours, evidence=winner(ARITHMETIC_START))


def _is_lower(result: xr.Dataset) -> np.ndarray:
    """For each day, whether the model has fewer late stages in the 1990s than in the 1980s."""
    return np.less(*result.late_stages.values[::-1])


def _herring_give_the_pattern(runs: Runs) -> Statement:
    shares = [_is_lower(result).mean() for case, result in runs.items() if case not in FISH_SAME]
    return Statement(shares, min(shares) > 0.5)


def _food_alone(runs: Runs) -> Statement:
    low, *others = (_is_lower(runs[case]).mean() for case in FISH_SAME)
    return Statement([low, *others], low > 0.5 >= max(others))


def _change(result: xr.Dataset) -> np.ndarray:
    """The 1990s over the 1980s in each quarter: a row for the model, and one for the survey."""
    return 10 ** experiments.decade_change(result)[:, :364].reshape(2, 4, -1).mean(axis=2)


def _herring_act_in_autumn(runs: Runs) -> Statement:
    effect = _change(runs[THESIS_WINNER])[0] / _change(runs["low_fish_same"])[0]
    return Statement(effect, effect.argmin() == 3)


def _spring_is_overdone(runs: Runs) -> Statement:
    model, survey = _change(runs[THESIS_WINNER])[:, 1]
    return Statement([model, survey], model < 0.75 * survey)


def _decades_compared(settings: Settings) -> Findings:
    runs = printed_runs(**settings)
    alike = [printed_runs(**settings | change) for change in (ARITHMETIC, GEOMETRIC)]
    unresponsive = printed_runs(**settings | {"high_share": 0.1, "low_share": 0.1})
    yield "food_alone", Finding.of(_food_alone, runs, control=unresponsive, alternatives=alike)
    yield (
        "herring_give_the_pattern",
        Finding.of(_herring_give_the_pattern, runs, alternatives=alike),
    )
    yield "herring_in_autumn", _herring_act_in_autumn(runs)
    smooth = printed_runs(**settings | LOG_SPLINE)
    yield "spring_overdone", Finding.of(_spring_is_overdone, runs, evidence=smooth)
    ours, other = (_is_lower(each["high_fish_same"]).argmin() for each in (runs, alike[1]))
    yield "high_early_deficit", Finding(ours, evidence=other)
    yield "fixed_early_deficit", _is_lower(runs["fixed_fish_same"]).argmin()
    later = [_is_lower(runs[case])[104:].sum() for case in FISH_SAME[1:]]
    yield "later_excess", Statement(later, max(later) <= 14)

    ours, other = (x[THESIS_WINNER].observed.values for x in (runs, alike[0]))
    ahead, in_spring = ours[1] > ours[0], (DAYS > 59) & (DAYS < 181)
    yield (
        "late_stages_fell",
        Statement(f"higher on {days_when(ahead)}", not ahead[~in_spring].any()),
    )
    yield "equal_by_day_100", Finding.of(lambda x: x[1, 99] / x[0, 99], ours, evidence=other)


def _is_raised(result: xr.Dataset) -> np.ndarray:
    return result.surface_share.values[1] > 0.11


def _a_tenth_stay(result: xr.Dataset) -> Statement:
    return Statement(f"more on {days_when(_is_raised(result))}", not _is_raised(result).any())


def _staying(settings: Settings) -> Findings:
    runs, smooth = printed_runs(**settings), printed_runs(**settings | LOG_SPLINE)
    for case in "low_all_differ", "low_food_same":
        yield f"share_{case}", Finding.of(_a_tenth_stay, runs[case], evidence=smooth[case])
    spell = np.flatnonzero(_is_raised(runs["low_fish_same"])) + 1
    yield "share_low_fish_same", [spell.min(), spell.max()] if len(spell) else [np.nan] * 2
    means = np.array([runs[c].surface_share.mean("day") for c in (THESIS_WINNER, "low_fish_same")])
    yield "more_stayed_in_1980s", Statement(means, all(means[:, 0] > means[:, 1]))
    richest = max(runs[case].food.max().item() for case in CASES_OF["high"])
    lowest = observations.printed_fits().low_threshold[CASES_OF["high"]].min()
    yield "high_thresholds_unreached", Statement(richest, richest < lowest)


def _mortality(runs: Runs) -> Findings:
    deaths = experiments.mortality_table(runs)
    for rule, cases in CASES_OF.items():
        yield f"mortality_{rule}", deaths.loc[cases].iloc[:, :3].to_numpy()
    yield "adult_mortality", deaths.c6_peak


def _survey(settings: Settings) -> Findings:
    tests = experiments.decade_differences(**settings)
    for series in "colour", "centropages", "oithona", "early", "late":
        yield f"t_{series}", tests.t[series]
    yield "temperature_t", tests.t["temperature"]
    yield "degrees_of_freedom", tests.df["late"]
    yield "colour_df", tests.df["colour"]
    survey = observations.survey(Parameters(**settings).keep_june_1994)
    taxa = [by_decade(survey[survey.series == name]) for name in ("centropages", "oithona")]
    means = np.array([[observations.pooled(rows)[0] for rows in each] for each in taxa])
    yield "small_copepods", means[:, 1] / means[:, 0]


def _forcing(year: xr.Dataset) -> Findings:
    food, c4 = year.food.values, year.c4.values
    peaks, autumn, spring = DAYS[food.argmax(axis=1)], food[:, 273:].max(axis=1), food[:, :181]
    yield "earlier_bloom", Statement(peaks, peaks[1] < peaks[0])
    lengths = (spring > spring.max(axis=1, keepdims=True) / 2).sum(axis=1)
    yield "longer_bloom", Statement(lengths, lengths[1] > lengths[0])
    yield "autumn_bloom", Statement(autumn, autumn[1] > autumn[0])
    main_season = c4[:, 79:280].sum(axis=1) / c4.sum(axis=1)
    yield "c4_season", Statement(main_season, main_season.min() > 0.8)


def _herring(p: Parameters) -> Findings:
    stock, most = rates.herring_stock(p.changed(printed_herring=False)), rates.herring_season(p)[6]
    same_recipe = Statement(stock[1], round(stock[1], 2) == 0.07)
    yield "herring_1980s", Finding(stock[0], evidence=same_recipe)
    yield "herring_1990s", stock[1] * rates.herring_season(p)[[0, 6]]
    doubled = Statement(most * stock[1], round(most * stock[1], 2) == 0.14)
    yield "herring_summer_1980s", Finding(most * rates.PRINTED_HERRING_1980S, evidence=doubled)
    yield "herring_rise", p.herring_biomass_1990s / p.herring_biomass_1980s


def _arithmetic(printed: pd.DataFrame) -> Findings:
    """Print against print: no model runs here."""
    ours, columns = criteria(printed.L, printed.k), ["BIC", "delta_BIC", "AICc"]
    worst = (ours[columns] - printed[columns]).abs().to_numpy().max()
    weights_agree = np.allclose(np.log(ours.weight), np.log(printed.weight), rtol=0, atol=0.2)
    yield "criteria_follow", Statement(worst, worst <= ROUNDING and weights_agree)

    gap = printed.AICc["low_fish_same"] - printed.AICc[THESIS_WINNER]
    as_bic = Statement(gap, abs(gap - printed.delta_BIC["low_fish_same"]) <= ROUNDING)
    yield "arithmetic_delta_AICc", Finding(ours.delta_AICc, evidence=as_bic)
    as_added = Statement(ours.AICc.iloc[0], worst <= ROUNDING)
    yield (
        "sign_of_likelihood",
        Finding(criteria(-printed.L, printed.k).AICc.iloc[0], evidence=as_added),
    )

    within = pd.DataFrame({
        "within_L": ours.L,
        "within_delta_BIC": within_rules(ours.BIC),
        "within_delta_AICc": within_rules(ours.AICc),
    })  # fmt: skip
    wrong = ((within - printed[within.columns]).abs() > ROUNDING).to_numpy().sum()
    found = Statement(f"{wrong} cells do not", not wrong)
    yield "table_2_6_follows", Finding(found, evidence=Statement(worst, worst <= ROUNDING))

    linear, steep = (
        experiments.implied_peak_temperature(Parameters(mortality_exponent=z)).filter(
            regex="differ|fish"
        )
        for z in (1, 7)
    )
    one_summer = Statement([steep.min(), steep.max()], np.ptp(steep) < 0.1 and steep.max() < 30)
    found = Statement(linear.min(), linear.max() < 30)
    yield "printed_exponent", Finding(found, evidence=one_summer)
    c5, c6 = (printed[[f"{s}_1980s", f"{s}_1990s"]].to_numpy() for s in ("c5", "c6"))
    miss = np.abs(c5 * Parameters().c6_mortality / Parameters().c5_mortality - c6).max()
    yield "adult_mean_mortality", Statement(miss, miss <= 0.005 + 0.005 / 15)
