"""Our side of each claim of Fiksen & Carlotti (1998). ``claims.toml`` has the paper's.

A test takes the measures of one year, `m`, or that year's experiments, `runs`, with a row for each.
Year B gives the value that a row shows, and the other years give its range.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from calanus.models.findings import Finding, Findings, Statement
from calanus.models.life_history import experiments, flexibility, rates
from calanus.models.life_history.cases import policy
from calanus.models.life_history.experiments import FREE_DESCENT, SENSITIVITY, compare
from calanus.models.life_history.flexibility import CHANGES, Change
from calanus.models.life_history.grid import make_grid
from calanus.models.life_history.measures import NOVEMBER, STRONG, measured
from calanus.models.life_history.parameters import Parameters
from calanus.models.life_history.years import ACCOUNT, FITTING, YEARS

Settings = Mapping[str, Any]
Test = Callable[[Any], Any]

OCTOBER = 270
EXTRA_RISK = 0.003  # d⁻¹; everywhere, it costs about as many animals as m1 = 0.06 does


def findings(**settings: Any) -> Findings:
    """Every finding, under these settings."""
    p = Parameters(**settings)
    yield from _physiology(p)
    yield from _basic_run(experiments.basic_runs(**settings), p)
    yield from _fitness(p)
    yield from _sensitivity(experiments.sensitivity(**settings), p)
    yield from _winter_food(experiments.winter_feeding(**settings), p)
    yield from _flexibility(experiments.fixed_over_flexible(**settings), p)


def _over(years: list[Any], test: Test, **backing: Any) -> Finding:
    """Put every year to the test. The first is the year that the chapter plots."""
    return Finding.of(test, years[0], alternatives=years[1:], **backing)


def _run(p: Parameters, **changes: Any) -> pd.Series:
    return pd.Series(measured(p.changed(**changes)))


def _physiology(p: Parameters) -> Findings:
    yield "q10", [p.ingestion_per_degree**10, p.ingestion_at_zero * p.ingestion_per_degree**10]
    yield "hunger", np.divide(*rates.development_time(np.array([50, 200]), 10, True, p))
    grid, warmth = make_grid(p), np.linspace(0, 15, 31)
    yield "fat_limit", 100 * (grid.fat / (grid.soma + grid.fat)).max()
    times = experiments.development_times(warmth, p)
    to_c1 = (times.C1 / times.corkett_C1 - 1).abs().max()
    to_c5 = (times.C5 / times.campbell_C5 - 1).loc[[4, 8, 12]].abs().max()
    yield "time_to_c1", Statement(f"within {to_c1:.1%}", to_c1 < 0.1)
    yield "time_to_c5", Statement(f"within {to_c5:.0%}", to_c5 < 0.25)
    eggs = experiments.eggs_per_day(experiments.PLENTY, warmth, p)
    yield "eggs_rise_with_warmth", Statement(eggs[::10], all(np.diff(eggs) > 0))


def _migration_stops_twice(m: pd.Series) -> Statement:
    bloom, between, last = shares = m.bloom_migration, m.most_migration, m.last_migration
    return Statement(100 * np.array(shares), bloom < 0.25 and between >= STRONG and last < 0.25)


def _fat_take_less_risk(m: pd.Series) -> Statement:
    shares = np.array([m.fat_at_surface, m.lean_at_surface])
    return Statement(100 * shares, shares[0] < shares[1] and m.lean_descends - m.fat_descends >= 14)


def _basic_run(runs: pd.DataFrame, p: Parameters) -> Findings:
    drawn = [m for year, m in runs.iterrows() if year != "A"]
    fitting = [runs.loc[year] for year in FITTING]
    counts_eggs, free_descent = _run(p, criterion="lifetime_eggs"), _run(p, **FREE_DESCENT)

    yield "migration_stops_twice", _over(fitting, _migration_stops_twice, control=counts_eggs)
    yield "reserves_matter", _over(drawn, _fat_take_less_risk, control=_run(p, starvation=0))
    yield (
        "one_or_two_generations",
        _over(
            drawn,
            lambda m: Statement(m.generations, 1 <= m.generations <= 2),
            control=_run(p, winter_food=200),
        ),
    )
    for key, test in ACCOUNT.items():
        if not key.startswith("surface"):  # those two are the first conclusion
            yield key, _over(fitting, test)

    fitted: dict[str, Test] = {
        "stable": lambda m: m.multiplier,
        "fat_descend_first": lambda m: m.lean_descends - m.fat_descends,
        "april_losses": lambda m: Statement(m.fastest_loss_day, 90 <= m.fastest_loss_day < 120),
        "eggs_in_season": lambda m: Statement(100 * m.rise_in_laying, m.rise_in_laying > 0),
        "c5_migrate_in_season": lambda m: Statement(m.C5_migrates, m.C5_migrates >= 7),
        "peaks_fade": lambda m: Statement(m.late_stage_peaks, m.late_stage_peaks < m.egg_peaks),
    }
    for key, test in fitted.items():
        yield key, _over(fitting, test)

    not_fitted: dict[str, Test] = {
        "eggs_from_fat": lambda m: Statement(100 * m.fat_laid_early, m.fat_laid_early > 0.5),
        "females_empty_first": lambda m: Statement(m.females_lead, m.females_lead >= 7),
        "egg_fitness": lambda m: Statement(
            100 * m.egg_fitness_in_may, m.best_egg_lead > 0 and m.egg_fitness_in_may < 0.1
        ),
        "adults_descend_first": lambda m: Statement(
            [m.C6_descends, m.C5_descends, m.C4_descends],
            m.C6_descends < m.C5_descends < m.C4_descends,
        ),
    }
    for key, test in not_fitted.items():
        yield key, _over(drawn, test)

    by_stage: dict[str, Test] = {
        "adults_migrate": lambda m: Statement(m.C6_migrates, m.C6_migrates >= 7),
        "c4_migrate_less": lambda m: Statement(
            [m.C4_migrates, m.C5_migrates], m.C4_migrates < m.C5_migrates
        ),
    }
    for key, test in by_stage.items():
        yield key, _over(drawn, test, evidence=free_descent)


def _fitness(p: Parameters) -> Findings:
    best = policy(parameters=p)
    lasts = not measured(p)["dies_out"]
    late, young = best.fitness.values.max(axis=1), best.young_fitness.values
    rises = np.append(late[30] > late[0], young[30] > young[0])
    yield (
        "fitness_rises",
        Statement(f"in {rises.sum()} of {rises.size} states", lasts and all(rises)),
    )
    large_c5 = late[OCTOBER, np.isclose(best.soma, 105)]
    full, quarter = large_c5[-1], large_c5[len(large_c5) // 4]
    yield "fat_is_fit", Statement([full, quarter], lasts and full > 2 * quarter)
    empty = best.fat.values == 0
    others = np.minimum(late[:, ~empty].min(axis=1), young.min(axis=1))
    lowest = (late[:, empty].min(axis=1) < others)[OCTOBER:]
    found = f"on {lowest.sum()} of {lowest.size} days"
    yield "empty_least_fit", Statement(found, lasts and all(lowest))


def _more_predators(habitat: Any, season: Any, light: Any, p: Parameters) -> Any:
    return rates.predation(habitat, season, light, p) + EXTRA_RISK


def _more_predators_of_young(season: Any, p: Parameters) -> Any:
    return rates.young_predation(season, p) + EXTRA_RISK


def _risk_changes_the_life(runs: pd.DataFrame) -> Statement:
    usual, risky = runs.loc["basic"], runs.loc["m₁ = 0.06"]
    deeper = risky.migrating_days > usual.migrating_days and risky.descent_day < usual.descent_day
    return Statement(risky.generations, risky.generations < 1.1 and deeper)


def _diapause_rules(runs: pd.DataFrame) -> Statement:
    factor = runs.abundance["δ = 0.15"] / (runs.abundance["δ = 0.25"] or np.nan)
    return Statement(factor, factor > 10 and not runs.dies_out["basic"])


def _ever_more_cautious(*names: str) -> Test:
    """Whether generations fall, and migration in March rises, along these experiments."""

    def test(runs: pd.DataFrame) -> Statement:
        chosen = runs.loc[list(names)]
        holds = all(np.diff(chosen.generations) < 0) and all(np.diff(chosen.march_migration) > 0)
        return Statement(chosen.generations.to_numpy(), holds)

    return test


def _against_basic(name: str, measure: Any, holds: Test) -> Test:
    """A test of one or more measures of an experiment, each divided by the basic run's."""

    def test(runs: pd.DataFrame) -> Statement:
        usual = runs.loc["basic"] * (np.nan if runs.dies_out["basic"] else 1)
        ratio = np.asarray((runs.loc[name] / usual)[measure])
        return Statement(ratio, np.all(holds(ratio)))

    return test


def _relative(name: str) -> Test:
    return lambda runs: _against_basic(name, "abundance", np.isfinite)(runs).found


def _one_generation(name: str) -> Test:
    return lambda runs: Statement(runs.generations[name], runs.generations[name] < 1.1)


def _extinct(measure: str) -> Test:
    def test(runs: pd.DataFrame) -> Statement:
        left = runs.loc["R₀ criterion", measure]
        return Statement(100 * left, left < 0.01 and not runs.dies_out["basic"])

    return test


def _safe_surface(runs: pd.DataFrame) -> Statement:
    usual, safe = runs.loc["basic"], runs.loc["m₁ = 0.03"]
    holds = safe.generations > usual.generations and safe.migrating_days < usual.migrating_days / 2
    return Statement(safe.generations, holds)


def _spare_fat(runs: pd.DataFrame) -> Statement:
    m = runs.loc["no eggs from fat"]
    return Statement(m.spare_fat, m.spare_fat > 0.1 * m.fat)


def _sensitivity(table: pd.DataFrame, p: Parameters) -> Findings:
    years = [table.xs(year, level="year") for year in FITTING]
    no_fat_eggs, cheap, costly = "no eggs from fat", "δ = 0.15", "δ = 0.25"

    def under(changes: Settings, *names: str) -> pd.DataFrame:
        return compare(p.changed(**changes), {n: SENSITIVITY[n] for n in ("basic", *names)})

    everywhere = {"predation": _more_predators, "young_predation": _more_predators_of_young}
    unavoidable = pd.concat([under({}), compare(p, {"m₁ = 0.06": {}}, rates=everywhere)])
    yield "risk_matters", _over(years, _risk_changes_the_life, control=unavoidable)
    no_starvation = under({"starvation": 0}, cheap, costly)
    yield "diapause_matters", _over(years, _diapause_rules, control=no_starvation)

    tests: dict[str, Test] = {
        "r0_lean": _against_basic("R₀ criterion", "c5_fat", lambda x: x < 0.5),
        "risky_adults": _against_basic("m₁ = 0.06", "winter_females", lambda x: x < 1),
        "safe_surface": _safe_surface,
        "young_at_risk": _ever_more_cautious("basic", "mₙ = 0.10"),
        "young_safe": _ever_more_cautious("mₙ = 0.06", "basic"),
        "diel_risk": _ever_more_cautious("k₃ = 0.5", "basic", "k₃ = 1.5"),
        "no_fat_eggs_size": _against_basic(
            no_fat_eggs, ["soma", "fat"], lambda x: abs(x - 0.9) <= 0.05
        ),
        "no_fat_eggs_generations": _one_generation(no_fat_eggs),
        "spare_fat": _spare_fat,
        "costly_diapause": _relative(costly),
        "costly_fat": _against_basic(costly, "fat", lambda x: x > 1.1),
        "cheap_reserves": _against_basic(cheap, "fat", lambda x: x < 0.9),
    }
    for key, test in tests.items():
        yield key, _over(years, test)

    stays = ["bloom_at_surface", "late_spring_at_surface"]
    explained: dict[str, tuple[Test, Settings, str]] = {
        "no_fat_eggs_loss": (
            lambda runs: 100 * (1 - _relative(no_fat_eggs)(runs)), YEARS["23"], no_fat_eggs),
        "no_fat_eggs_ascent": (
            _against_basic(no_fat_eggs, stays, lambda x: x < 1), YEARS["13"], no_fat_eggs),
        "cheap_diapause": (_relative(cheap), YEARS["18"], cheap),
        "cheap_peaks": (_against_basic(cheap, "egg_peaks", lambda x: x > 1), YEARS["6"], cheap),
        "costly_generations": (_one_generation(costly), FREE_DESCENT, costly),
    }  # fmt: skip
    for key, (test, changes, name) in explained.items():
        yield key, _over(years, test, evidence=under(changes, name))

    after_two = _over(years, _extinct("after_two_years"))
    yield "r0_extinct_in_two", replace(after_two, evidence=_extinct("abundance")(years[0]))


def _winter_food(table: pd.DataFrame, p: Parameters) -> Findings:
    hungry = compare(p, {year: YEARS[year] for year in "BA"})
    hungry["costly"] = compare(p.changed(delta=0.25), {y: YEARS[y] for y in "BA"}).abundance
    winters = [
        (runs.droplevel(["year", "food"]), hungry.loc[year])
        for (year, _), runs in table.groupby(["year", "food"], sort=False)
    ]

    def none_starve(winter: tuple) -> Statement:
        fed, usual = winter
        share = fed.starved["basic"] / (usual.starved or np.nan)
        return Statement(100 * share, share < 0.01)

    def delta_matters_less(winter: tuple) -> Statement:
        fed, usual = winter
        if usual.dies_out or fed.dies_out["basic"]:
            return Statement(np.nan, False)
        left = fed.abundance["δ = 0.25"] / fed.abundance["basic"]
        return Statement(left, left > usual.costly / usual.abundance)

    def empty_stay_up(food: float) -> Statement:
        fed = p.changed(winter_food=food)
        best = policy(parameters=fed)
        share = np.mean(best.best_habitat.values[NOVEMBER:, :, 0, best.fat == 0] == 1)
        return Statement(100 * share, share > 0.5 and not measured(fed)["dies_out"])

    yield "winter_food_starvation", _over(winters, none_starve, evidence=winters[0])
    yield "winter_food_delta", _over(winters, delta_matters_less)
    yield "empty_stay_up", _over(list(experiments.WINTER_FOODS), empty_stay_up, control=0)


def _flexibility_pays(ratios: pd.Series) -> Statement:
    factors = [str(name).split()[0] for name in ratios.index]
    losses = 1 - ratios.groupby(factors, sort=False).min()
    return Statement(100 * losses.to_numpy(), all(losses > 0.2))


def _hunger_is_worst(ratios: pd.Series) -> Statement:
    others = ratios.drop("food × 0.75").min()
    return Statement([ratios["food × 0.75"], others], ratios["food × 0.75"] < others)


def _rise_costs_more(ratios: pd.Series) -> Statement:
    rise, fall = 100 * (1 - ratios[["mortality + 0.02", "mortality − 0.02"]])
    return Statement([rise, fall], rise > fall)


def _flexibility(table: pd.DataFrame, p: Parameters) -> Findings:
    years = [table[year] for year in FITTING]

    def under(changes: Settings, *rows: str) -> pd.Series:
        return flexibility.fixed_over_flexible(p.changed(**changes), {r: CHANGES[r] for r in rows})

    tenths = {
        "mortality": Change(added_mortality=0.004),
        "food": Change(food_factor=1.1),
        "temperature": Change(warming=-0.2),
    }
    steady = flexibility.fixed_over_flexible(p, tenths)
    yield "flexibility_pays", _over(years, _flexibility_pays, control=steady)
    yield "hunger_is_worst", _over(years, _hunger_is_worst)
    cautious = under({"m1": 0.06, "m2": 0.03}, "mortality + 0.02", "mortality − 0.02")
    yield "rise_costs_more", _over(years, _rise_costs_more, control=cautious)

    # Each row is judged on its loss or on its ratio, whichever is the smaller in the paper.
    def loss(row: str) -> Test:
        return lambda ratios: 100 * (1 - ratios[row])

    def ratio(row: str) -> Test:
        return lambda ratios: ratios[row]

    yield "loss_mortality_1", _over(years, loss("mortality + 0.01"), evidence=table["23"])
    yield "loss_mortality_2", _over(years, loss("mortality + 0.02"), evidence=table["23"])
    yield "ratio_mortality_4", _over(years, ratio("mortality + 0.04"))
    yield "loss_mortality_less", _over(years, loss("mortality − 0.02"))
    yield "ratio_food_double", _over(years, ratio("food × 2"), evidence=table["A"])
    long_summer = under(YEARS["6"], "food × 0.75")
    yield "ratio_food_less", _over(years, ratio("food × 0.75"), evidence=long_summer)
    yield "loss_warmer", _over(years, loss("temperature + 2"))
    yield "loss_colder", _over(years, loss("temperature − 2"))

    def most_starve(year: str) -> Statement:
        shares = flexibility.winter_starvation(p.changed(**YEARS[year]), CHANGES["food × 0.75"])
        return Statement(100 * np.array(shares), shares[0] > max(0.5, shares[1]))

    yield "hunger_starves", _over(list(FITTING), most_starve, evidence="6")
