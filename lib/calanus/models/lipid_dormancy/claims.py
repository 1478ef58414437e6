"""Our side of each claim of Maps et al. (2010). ``claims.toml`` has the paper's side.

The paper's water is lost, and its text leaves choices open. So each claim about the column is put
to the six runs of `experiments.versions`. One of them, the second reading on the casts, is always
the evidence for a difference that comes from our reading.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from calanus.biology import DAYS_PER_YEAR
from calanus.models.findings import Finding, Findings, Statement
from calanus.models.lipid_dormancy import (
    experiments,
    habitats,
    observations,
    rates,
    studies,
    timing,
)
from calanus.models.lipid_dormancy.cases import run
from calanus.models.lipid_dormancy.observations import as_sampled
from calanus.models.lipid_dormancy.parameters import VERSIONS_OF_THE_YEARS, Parameters

APRIL, MAY, JUNE, AUGUST = range(90, 120), range(120, 151), range(151, 181), range(212, 243)
LIMITING_FOOD = 50  # µg C l⁻¹, as the paper's Methods say
C5_LENGTH = 2.6  # mm
CONDITION = ["c5_carbon_ug", "c5_lipid_fraction"]


def findings(**settings: Any) -> Findings:
    """Every finding, with these settings in each case that uses them."""
    given = experiments.settings_by_case(settings)
    p = experiments.paper_years(**given["column"])
    yield from _inputs(p)
    yield from _boxes(given["box"], given["cohort"])
    yield from _column(p)
    yield from _optimisation(p)
    yield from _sensitivity(p)


def _by_year(series: Any) -> np.ndarray:
    return np.asarray(series).reshape(2, DAYS_PER_YEAR)


def _inputs(p: Parameters) -> Findings:
    c4_c5 = p.stage_table().loc[["C4", "C5"]].to_records()
    limited, starved = (
        100 * (1 - rates.moulting_mass(8, food, c4_c5, p) / (c4_c5.a1 + 8 * c4_c5.a2))
        for food in (LIMITING_FOOD, 0)
    )
    as_printed = Statement(starved, np.allclose(starved, [25, 50]))
    yield "food_cut_at_50", Finding(limited, evidence=as_printed)
    yield "body_lengths", p.stage_table().speed["C5"] / 3.6 / C5_LENGTH

    water = habitats.water_column(p)
    days = np.arange(2 * DAYS_PER_YEAR) % len(water.food)
    yield "august_temperature", _by_year(water.migrants_temperature[days])[:, AUGUST].mean(axis=1)
    at_peak = _by_year(water.temperature[days, water.richest_cell[days]])[:, AUGUST].mean(axis=1)
    yield "august_warmth", Statement(at_peak, abs(at_peak[0] - 3) <= 0.75 and at_peak[1] > 8)
    richest_month = observations.monthly().loc["C6f"].set_index("month")["mean"].idxmax()
    yield "counted_female_peak", Statement(f"month {richest_month}", richest_month == 5)
    yield "counted_onset", observations.dormancy_dates().onset + 0.5
    yield "counted_emergence", observations.dormancy_dates().emergence + 0.5

    def june_over_may(version: str) -> Statement:
        water = habitats.water_column(p.changed(water=version))
        warmth, food = (field[:, :2].mean(axis=1) for field in (water.temperature, water.food))
        growth = _by_year(rates.growth(warmth, food, p.stage_table().loc["N3"]))
        ratio = growth[:, JUNE].mean(axis=1) / growth[:, MAY].mean(axis=1)
        return Statement(ratio, ratio.mean() > 2)

    casts, *others = VERSIONS_OF_THE_YEARS
    yield "june_growth", Finding.of(june_over_may, casts, evidence=casts, alternatives=others)


def _boxes(for_box: dict[str, Any], for_cohort: dict[str, Any]) -> Findings:
    yield "development_times", experiments.development_times(**for_box)
    times = experiments.stage_times(**for_box).model.unstack("temperature")
    shares = times / times.loc["C6f"]
    spread = (shares.max(axis=1) / shares.min(axis=1) - 1).max(skipna=False)
    yield "equiproportional", Statement(f"within {spread:.0%}", spread <= 0.1)
    new_c5 = run("box", **for_box | {"temperature": 8, "food": 350}).arriving.sel(stage="C5")
    span = timing.day_of_share(new_c5, 0.9) - timing.day_of_share(new_c5, 0.1)
    yield "synchrony", Statement(f"{span:.1f} d", span < 2)

    cohort = run("cohort", **for_cohort)
    readings = experiments.cohort_readings(**for_cohort)
    other_foods = readings.query("fastest_moulting == 24")
    for key, ours, others in [
        ("cohort_share", 100 * cohort.dormant_share.item(), other_foods.share),
        ("cohort_entry", cohort.median_entry_day.item(), other_foods.entry),
        ("cohort_length", cohort.dormancy_length.item(), other_foods.to_median),
    ]:
        yield key, Finding(ours, evidence=ours, alternatives=others.tolist())
    near = (abs(readings.share / 58.2 - 1) <= 0.1) & (abs(readings.entry - 174) <= 7)
    count = (near & (abs(readings.to_median - 120) <= 7)).sum()
    yield "cohort_together", Statement(f"{count} of {len(readings)}", count > 0)


def _pulses(column: xr.Dataset) -> tuple[np.ndarray, np.ndarray]:
    """The days and the shares of the pulses of entry, each by year and pulse."""
    both = np.array([timing.entry_pulses(timing.year_of(column, year)) for year in (0, 1)])
    return both[..., 0], both[..., 1]


def near_the_observed_dates(column: xr.Dataset) -> Statement:
    """The worst miss, in days, of both years' first entry and exit. Up to 30 days passes.

    >>> bool(near_the_observed_dates(experiments.column(dormant_metabolism=0)).holds)
    False
    """
    observed = observations.dormancy_dates()
    onsets = observed.onset - (observed.index == 2000)  # the model has no leap day
    ours = np.array([*_pulses(column)[0][:, 0], *timing.exit_beginnings(column)])
    worst = np.abs(ours + 0.5 - [*onsets, *observed.emergence]).max()
    return Statement(worst, worst <= 30)


def _winter_condition(column: xr.Dataset) -> Statement:
    months = observations.beside_observed(as_sampled(column), CONDITION)
    winter = months.query("month >= 10 or month <= 3")
    worst = 100 * (winter.simulated / winter["mean"] - 1).abs().max(skipna=False)
    fall_missed = []
    for _, rows in winter.groupby(level=0):  # the first year's months, and then the second's
        october, march = rows.query("month == 10").iloc[0], rows.query("month == 3").iloc[1]
        fall = october[["simulated", "mean"]] - march[["simulated", "mean"]]
        fall_missed.append(100 * abs(fall["simulated"] / fall["mean"] - 1))
    misses = np.array([worst, np.max(fall_missed)])
    return Statement(misses, all(misses <= 25))


def _days_side_by_side(column: xr.Dataset) -> Statement:
    seen = as_sampled(column)
    mixed = (seen.C5d / seen.C5).between(0.1, 0.9) & (seen.C5 >= observations.FEWEST_COUNTED)
    days = _by_year(mixed).sum(axis=1)
    return Statement(days, days.min() >= 30)


def _second_pulse_gains(column: xr.Dataset) -> Statement:
    lead = np.diff(-_pulses(column)[1][:, 1:]).ravel()
    return Statement(lead, lead[0] < 0 < lead[1])


def _later_in_2000(column: xr.Dataset) -> Statement:
    delay = np.diff(_pulses(column)[0][:, 1:], axis=0).ravel()
    return Statement(delay, all((delay > 0) & (delay <= [7 + 14, 14 + 14])))


def _first_pulse_leads(column: xr.Dataset) -> Statement:
    shares = _pulses(column)[1]
    return Statement(shares[:, 0], all(shares[:, 0] >= np.fmax.reduce(shares, axis=1)))


def _steady_stock(column: xr.Dataset) -> Statement:
    first, second = column.winter_stock.values
    return Statement([first, second], abs(second - first) < 0.1 * first)


def _females_in_april(column: xr.Dataset) -> Statement:
    spring = _by_year(as_sampled(column).C6f)[:, :182]
    peaks = np.where(spring.max(axis=1) >= observations.FEWEST_COUNTED, spring.argmax(1), np.nan)
    return Statement(peaks + 1, all(day in APRIL for day in peaks))


def _new_females(column: xr.Dataset) -> Statement:
    arriving = column.arriving.sel(stage="C6f")
    days = [timing.day_of_share(arriving[i + 181 : i + 365], 0.05) - i for i in (0, 365)]
    return Statement(np.add(days, 1), all(day in AUGUST for day in days))


def _young_peak(column: xr.Dataset) -> Statement:
    peak = as_sampled(column).C1_3[:DAYS_PER_YEAR].max()
    return Statement(peak, 0.75 * 20_000 <= peak <= 1.25 * 30_000)


def _young_peak_day(column: xr.Dataset) -> float:
    young = as_sampled(column).C1_3[:DAYS_PER_YEAR]
    return young.idxmax() + 1 if young.max() >= observations.FEWEST_COUNTED else np.nan


def _over_the_hauls(column: xr.Dataset, stages: str, when: str) -> float:
    months = observations.beside_hauls(as_sampled(column), [stages]).query(when)
    return (months.n * months.simulated).sum() / (months.n * months["mean"]).sum()


def _too_many_c5(column: xr.Dataset) -> Statement:
    ratio = _over_the_hauls(column, "C5", "month == 8")
    return Statement(ratio, ratio > 1)


def _too_few_young(column: xr.Dataset) -> Statement:
    ratio = _over_the_hauls(column, "C1_3", "year == 2000 and 3 <= month <= 6")
    return Statement(ratio, ratio < 1)


def _mostly_dormant(column: xr.Dataset) -> Statement:
    seen = as_sampled(column)
    least = 100 * _by_year(seen.C5d / seen.C5)[:, AUGUST.stop :].min()
    return Statement(least, least > 50)


def _december_shortfall(column: xr.Dataset) -> float:
    december = observations.hauls().loc["C5"].query("year == 2000 and month == 12").iloc[0]
    highest = december["mean"] + december.sd / np.sqrt(2)  # of that month's two hauls
    return highest - column.dormant.values[DAYS_PER_YEAR + int(december.day)]


def _winter_loss(column: xr.Dataset) -> float:
    dormant = column.sel(stage="C5d").isel(time=timing.FIRST_WINTER)
    enough = max(0.1 * dormant.number.max().item(), observations.FEWEST_WEIGHED)
    mass = (dormant.carbon / dormant.number.where(dormant.number > enough)).to_series()
    return 100 * (1 - mass.min() / mass.max())


def _summer_gap(column: xr.Dataset) -> float:
    lightest = pd.Series(_by_year(as_sampled(column).c5_carbon_ug)[:, 151:212].ravel()).min()
    summer = observations.monthly().loc["c5_carbon_ug"].query("6 <= month <= 7")
    return summer["mean"].min() - lightest


def _column(p: Parameters) -> Findings:
    runs = experiments.versions(p)
    first, second, *others = runs.values()

    def in_six(test: Callable[[xr.Dataset], Any], control: xr.Dataset | None = None) -> Finding:
        rest = [second, *others]
        return Finding.of(test, first, control=control, evidence=second, alternatives=rest)

    def control(**change: Any) -> xr.Dataset:
        return experiments.column(p, **change)

    yield "phenology", in_six(near_the_observed_dates, control=control(residual_lipid=0))
    yield "winter_condition", in_six(_winter_condition, control=control(dormant_metabolism=0))
    yield "side_by_side", in_six(_days_side_by_side, control=control(lipid_allocation=0))
    yield "years_differ", in_six(_second_pulse_gains)

    yield "exit_begins_1999", timing.exit_beginnings(first)[0] + 1
    yield "exit_begins_2000", in_six(lambda run: timing.exit_beginnings(run)[1] + 1)
    yield "first_entry", in_six(lambda run: _pulses(run)[0][:, 0] + 1)
    yield "later_entries", in_six(lambda run: _pulses(run)[0][:, 1:] + 1)
    yield "later_in_2000", in_six(_later_in_2000)
    yield "entry_shares", in_six(lambda run: _pulses(run)[1])
    yield "first_pulse_leads", in_six(_first_pulse_leads)
    yield "mostly_dormant", in_six(_mostly_dormant)

    yield "steady_stock", in_six(_steady_stock)
    yield "december_shortfall", in_six(_december_shortfall)
    yield "females_in_april", in_six(_females_in_april)
    yield "new_females", in_six(_new_females)
    yield "young_peak", in_six(_young_peak)
    yield "young_peak_day", in_six(_young_peak_day)
    yield "spring_young_2000", in_six(_too_few_young)
    yield "summer_c5", in_six(_too_many_c5)
    yield "winter_loss", in_six(_winter_loss)
    yield "summer_mass", in_six(_summer_gap)


def _optimisation(p: Parameters) -> Findings:
    scores = studies.search(p)["product"]
    best = scores["first"].idxmin(), scores["second"].idxmin()
    for key, first, second in zip(["best_allocation", "best_threshold"], *best, strict=True):
        yield key, Finding(first, evidence=second, alternatives=[second])


def _against_the_base_run(p: Parameters) -> pd.DataFrame:
    table, base = experiments.sensitivity(p), timing.outline(experiments.column(p))
    stock = base["second_stock"] if base["second_stock"] >= 1 else np.nan
    return table.assign(delay=table.exit - base["exit"], stock=table.second_stock / stock)


def _sensitivity(p: Parameters) -> Findings:
    first, second = map(_against_the_base_run, (p, experiments.second_reading(p)))

    def ranked(table: pd.DataFrame) -> pd.Series:
        return table.deviation.groupby(level=0).mean().sort_values(ascending=False)

    def most_sensitive(table: pd.DataFrame) -> Statement:
        top = list(ranked(table).index[:2])
        expected = ["Allocation to lipid", "Dormant metabolism"]
        return Statement(", ".join(top).lower(), top == expected)

    def mortality_order(table: pd.DataFrame) -> Statement:
        female, early = ranked(table)[["Female mortality", "Early mortality"]]
        return Statement([female, early], female > 1.1 * early)

    def more_lipid_exit(table: pd.DataFrame) -> Statement:
        delay = table.delay["Allocation to lipid", 10]
        return Statement(delay, delay >= 60)

    def more_lipid_stock(table: pd.DataFrame) -> Statement:
        stock = table.stock["Allocation to lipid", 10]
        return Statement(stock, stock > 2)

    def less_lipid(table: pd.DataFrame) -> Statement:
        row = table.loc["Allocation to lipid", -10]
        found = f"exit on day {row.exit + 1:.0f}, stock × {row.stock:.2f}"
        return Statement(found, row.exit < 59 and row.stock < 0.5)

    def metabolism_stock(table: pd.DataFrame) -> Statement:
        stocks = table.stock["Dormant metabolism"].to_numpy()
        return Statement(stocks, all(abs(stocks - 1) > 0.25))

    tests = most_sensitive, mortality_order, more_lipid_exit, more_lipid_stock, less_lipid
    for test in *tests, metabolism_stock:
        yield test.__name__, Finding.of(test, first, evidence=second, alternatives=[second])
