"""Our side of each claim of Banas et al. (2016). ``data/coltrane/claims.toml`` has the paper's."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from calanus.biology import BELEHRADEK_TO_STAGE
from calanus.models.coltrane import experiments, observations, rates
from calanus.models.coltrane.cases import lives, run
from calanus.models.coltrane.experiments import threshold
from calanus.models.coltrane.parameters import AS_PRINTED, AS_RUN, Parameters
from calanus.models.findings import Finding, Findings, Statement

Settings = Mapping[str, Any]

MIDDLE_RATE = 0.007  # d⁻¹: the development rate of Figure 6
WARMING = [-2, 4, 12]  # °C
WARM_YEARS, COLD_YEARS = slice(2003, 2005), slice(2007, 2010)


def findings(example: Settings | None = None, **settings: Any) -> Findings:
    """Every finding. `example` has settings for Figure 3 alone. The others hold throughout."""
    given = experiments.settings_by_grid(settings)
    yield from _inputs(Parameters(**settings))
    yield from _example(experiments.example_population(**given["global"] | dict(example or {})))
    yield from _sizes(experiments.global_grid(**given["global"]))
    yield from _oceans(given["global"])
    yield from _bering_sea(given["bering"])
    yield from _disko_cycles(
        experiments.disko_mortality_grid(**given["disko_phi"]),
        given["disko_phi"],
        given["disko_er"],
    )
    yield from _disko_community(given["disko_er"])
    yield from _methods(given)


def _inputs(p: Parameters) -> Findings:
    no_growth = p.assimilation * rates.prey_saturation(p.half_saturation / 4, p)
    as_run = AS_RUN["metabolism"]
    yield "metabolism", Finding(no_growth, evidence=Statement(as_run, round(as_run, 2) == 0.14))
    mean_share = rates.share_to_structure(np.linspace(0, 1, 1001), 1, p).mean()
    yield "balancing_mortality", (p.assimilation * 2 / 3 - p.metabolism) * mean_share
    yield "theoretical_q10", rates.expected_adult_mass(0, p) / rates.expected_adult_mass(10, p)
    yield "field_q10", np.divide(*observations.north_atlantic_mass(np.array([4, 12]))) ** (10 / 8)
    retreats = observations.bering_conditions().ice_retreat_day.loc[COLD_YEARS]
    yield "cold_year_ice", [retreats.min(), retreats.max()]
    abundance = observations.bering_abundance()["mean"]
    warm, cold = abundance.loc[WARM_YEARS].max(), abundance.loc[COLD_YEARS].min()
    yield "bering_abundance", Statement([warm, cold], cold > 10 * warm)


def _example(population: xr.Dataset) -> Findings:
    yield "example_season", population.season_length
    days = population.spawning_day.where((population.development >= 1).any("time"))
    first, last = days.min().item(), days.max().item()
    yield "spring_cohorts", Statement(f"days {first:.0f} to {last:.0f}", 59 <= first <= last < 182)
    best = population.egg_fitness.fillna(0).max("spawning_day")
    yield "fitness_peak", best.idxmax() / 365
    one, two = population.fitness_one_year.item(), population.fitness_two_year.item()
    yield "similar_cycles", Statement([one, two], abs(one - two) < 0.1 * one)


def _sizes(oceans: xr.Dataset) -> Findings:
    by_rate = [oceans.sel(development_rate=rate) for rate in oceans.development_rate]
    q10s = [experiments.size_q10(each).q10 for each in by_rate]
    yield "size_q10", [min(q10s), max(q10s)]

    seasons = slice(0, 60), slice(65, 100), slice(105, 150)
    q10 = np.array(
        [[experiments.size_q10(x.sel(bloom_width=s)).q10 for s in seasons] for x in by_rate]
    )
    spread = np.max(q10.max(axis=1) / q10.min(axis=1) - 1)
    yield "prey_and_size", Statement(f"up to {spread:.0%}", spread < 0.1)

    cold = oceans.sel(surface_temperature=[0, 1])
    sizes = cold.structure_best.where(cold.fitness_total >= 1)
    observed = observations.disko_species().structural_mass
    ends = [sizes.min().item(), sizes.max().item()]
    yield "sizes_covered", Statement(ends, observed.between(*ends).all())


def _generations(oceans: xr.Dataset) -> xr.DataArray:
    return oceans.generations_per_year.where(oceans.fitness_total >= 1)


def _spans_the_life_cycles(oceans: xr.Dataset) -> Statement:
    fewest, most = _generations(oceans).min().item(), _generations(oceans).max().item()
    return Statement([fewest, most], fewest <= 0.5 and most >= 2)


def _variance_shares(field: xr.DataArray) -> dict[str, float]:
    """The share of a field's variance that each of its two dimensions explains alone."""
    total = field.var().item() or np.nan
    return {
        str(dim): field.mean(set(field.dims) - {dim}).var().item() / total for dim in field.dims
    }


def _season_matters_more(oceans: xr.Dataset) -> Statement:
    shares = _variance_shares(1.0 * (oceans.fitness_total >= 1))
    season, temperature = shares["bloom_width"], shares["surface_temperature"]
    return Statement(f"season {season:.0%}, temperature {temperature:.0%}", season > temperature)


def _warming_shortens_the_season(oceans: xr.Dataset) -> Statement:
    chosen = oceans.sel(surface_temperature=WARMING)
    season = chosen.season_length.isel(surface_temperature=0, drop=True)
    days = threshold(chosen.fitness_total, season).values
    return Statement(days, all(np.diff(days) < 0))


def _warmth_with_a_limit(temperature: Any, q10: float) -> Any:
    """The rival idea that the paper names: the animal fails above about 6 °C."""
    return q10 ** (temperature / 10) / (1 + np.exp(2 * (temperature - 6)))


def _warm_only_in_diapause(active: Any, surface: Any, deep: Any) -> Any:
    """Foraging stays at 0 °C, so that warming burns reserves and does nothing else."""
    return (1 - active) * deep


def _oceans(settings: Settings) -> Findings:
    def control(**changes: Any) -> xr.Dataset:
        return experiments.global_grid(**{**settings, **changes}, development_rate=MIDDLE_RATE)

    oceans = experiments.global_grid(**settings)
    middle = oceans.sel(development_rate=MIDDLE_RATE)
    no_diapause = control(first_diapause=1)
    in_diapause = {
        "rates": {"body_temperature": _warm_only_in_diapause},
        "egg_sizing_temperature": 0,
    }
    costly = xr.concat(
        [control(**in_diapause, surface_temperature=t) for t in WARMING], "surface_temperature"
    ).assign_coords(surface_temperature=WARMING)
    heat_limit = control(rates={"warmth": _warmth_with_a_limit}, egg_sizing_temperature=0)
    yield "life_cycles", Finding.of(_spans_the_life_cycles, middle, control=no_diapause)
    yield "season_limit", Finding.of(_season_matters_more, middle, control=heat_limit)
    yield "threshold_relaxes", Finding.of(_warming_shortens_the_season, middle, control=costly)

    season = middle.season_length.isel(surface_temperature=0, drop=True)
    yield "longest_season", season.max()
    window = (oceans.fitness_two_year >= 1).sum(["surface_temperature", "bloom_width"]).values
    yield "two_year_window", Statement(window, all(np.diff(window) > 0))
    slope = middle.fitness_per_generation.where(middle.fitness_total >= 1).diff(
        "surface_temperature"
    )
    rises, falls = int((slope > 0).sum()), int((slope < 0).sum())
    both = min(rises, falls) > 0.1 * (rises + falls)
    yield "warming_not_monotonic", Statement(f"{rises} rises, {falls} falls", both)
    warmest = oceans.fitness_total.sel(development_rate=0.005, surface_temperature=16) >= 1
    yield (
        "no_southern_limit",
        Statement(f"{warmest.sum():d} of {warmest.size}", warmest.mean() > 0.5),
    )

    by_season = _generations(middle).assign_coords(bloom_width=season.values)
    sheba = by_season.sel(surface_temperature=0).sel(bloom_width=40, method="nearest").item()
    yield "sheba", Statement("not viable" if np.isnan(sheba) else "viable", np.isnan(sheba))
    disko = by_season.where((by_season.bloom_width > 112) & (by_season.bloom_width < 142))
    fewest, most = (f(disko.sel(surface_temperature=[0, 1])).item() for f in (np.min, np.max))
    yield "disko_boundary", Statement([fewest, most], fewest <= 0.5 < most <= 1)
    newport = by_season.where((by_season.bloom_width > 185) & (by_season.bloom_width < 265))
    fewest = newport.sel(surface_temperature=11).min().item()
    yield "newport", Statement(fewest, fewest >= 2)


def _cold_years_alone_are_viable(years: pd.DataFrame) -> Statement:
    warm, cold = (years.fitness_one_year.loc[span] for span in (WARM_YEARS, COLD_YEARS))
    found = f"warm years up to {warm.max():.2f}, cold years from {cold.min():.2f}"
    return Statement(found, warm.max() < 1 <= cold.min())


def _prey_decides(swapped: pd.DataFrame) -> Statement:
    icy, warm = swapped.loc["icy"], swapped.loc["warm"]
    found = "icy prey {:.2f} and {:.2f}; ice-free prey {:.2f} and {:.2f}".format(*icy, *warm)
    return Statement(found, warm.max() < 1 <= icy.min())


def _bering_sea(settings: Settings) -> Findings:
    years = experiments.bering_years(**settings)
    same_ice = experiments.bering_years(**settings, ice_retreat_day=105)
    yield "warm_and_cold", Finding.of(_cold_years_alone_are_viable, years, control=same_ice)
    well_fed = experiments.swapped_drivers(**{**settings, "half_saturation": 0.01})
    swapped = experiments.swapped_drivers(**settings)
    yield "prey_not_heat", Finding.of(_prey_decides, swapped, control=well_fed)

    shelf = experiments.bering_grid(**settings)
    annual = shelf.fitness_one_year.fillna(0)
    needed = threshold(annual, shelf.ice_retreat_day)
    usual = needed.sel(mean_temperature=[4, 5, 6, 7]).values
    yield "ice_threshold", [usual.min(), usual.max()]
    days = needed.sel(mean_temperature=[0, 4, 7]).values
    yield "bering_threshold_relaxes", Statement(days, all(np.diff(days) < 0))
    beaten = shelf.fitness_per_year - annual > 0.1
    real = beaten.sel(years[list(shelf.dims)].to_xarray(), method="nearest")
    corners = int(beaten[0, 0]) + int(beaten[-1, -1])
    found = f"beaten in {corners} corners, and in {real.sum():d} of {real.size} real years"
    yield "one_generation", Statement(found, corners == 2 and not real.any())

    def icy_year(**changes: Any) -> xr.Dataset:
        return experiments.bering_grid(**{**settings, **changes}, mean_temperature=4.5)

    best = icy_year(ice_algae=0).fitness_one_year.fillna(0).max().item()
    yield "ice_algae", Statement(best, best < 1)
    hunted = [icy_year(mortality=rate) for rate in experiments.GRIDS["disko_phi"]["mortality"]]
    days = np.array([threshold(each.fitness_one_year, each.ice_retreat_day) for each in hunted])
    ranks = np.nan_to_num(days, nan=365)  # no day is late enough
    yield (
        "threshold_and_predation",
        Statement(days, min(np.diff(ranks)) >= 0 and np.ptp(ranks) > 14),
    )


def _disko_cycles(
    spectrum: xr.Dataset, settings: Settings, community_settings: Settings
) -> Findings:
    usual = spectrum.sel(mortality=0.08).to_dataframe()

    def at_size(mass: float) -> list[float]:
        nearest = (usual.structure_two_year - mass).abs().fillna(np.inf).idxmin()
        return usual.loc[nearest, ["fitness_one_year", "fitness_two_year"]].tolist()

    small, middle, large = map(at_size, observations.disko_species().structural_mass)
    yield "small_species", Statement(small, small[0] > 2 * small[1])
    yield "middle_species", Statement(middle, middle[1] / 2 < middle[0] < 2 * middle[1])
    yield "large_species", Statement(large, large[0] == 0 and large[1] >= 1)

    one, two = spectrum.fitness_one_year, spectrum.fitness_two_year
    crossing = spectrum.structure_two_year.where(one > two).max("development_rate").values
    always_falls = not (two.where(two > 0).diff("mortality") >= 0).any()
    is_uniform = always_falls and crossing.max() < 1.1 * crossing.min()
    yield "predation_shifts_all", Statement(crossing, is_uniform)

    first_diapause = np.nan
    if len(viable := usual.query("fitness_two_year >= 1")):
        rate, day = viable.index[0], viable.spawning_day_two_year.iloc[0]
        life = lives("disko_phi", **settings, development_rate=rate).sel(spawning_day=day)
        first_diapause = life.development.where(life.active == 0).min().item()
    early = Parameters(**settings).first_storage + 0.1
    community = experiments.disko_community(**community_settings)
    earliest = community[community.viable].development_at_diapause.min()
    second_method = Statement(earliest, earliest >= early)
    found = Statement(first_diapause, first_diapause < early)
    yield "diapause_at_first_storage", Finding(found, evidence=second_method)


def _spans_the_strategies(community: pd.DataFrame) -> Statement:
    lasting = community[community.persists]
    small = lasting.query("adult_mass <= 110 and cycle_years == 1 and capital_fraction < 0.5")
    large = lasting.query("adult_mass > 1000 and cycle_years >= 2 and capital_fraction > 0.5")
    masses = [lasting.adult_mass.min(), lasting.adult_mass.max()]
    return Statement(masses, len(small) and len(large))


def _cycles(populations: pd.DataFrame, holds: Any) -> Statement:
    counts = populations[populations.distinct].cycle_years.value_counts().sort_index()
    found = ", ".join(f"{n} of {years:.0f} yr" for years, n in counts.items())
    return Statement(found or "none", len(counts) and holds(set(counts.index)))


def _disko_community(settings: Settings) -> Findings:
    community = experiments.disko_community(**settings)
    one_rate = experiments.disko_community(**settings, development_rate=0.009)
    yield "spectrum", Finding.of(_spans_the_strategies, community, control=one_rate)

    small, middle, large = experiments.analogs(community).values()
    yield "small_generation", _cycles(small, lambda years: years == {1})
    yield "large_generation", _cycles(large, lambda years: min(years) >= 2)
    both = Finding.of(
        lambda rows: _cycles(rows, {1, 2}.__eq__), middle[middle.persists], evidence=middle
    )
    yield "middle_generations_persist", both
    peaks = [experiments.mean_spawning(rows, **settings) for rows in (small, middle, large)]
    days = [each.idxmax() if each.notna().any() else np.nan for each in peaks]
    yield "spawning_order", Statement(days, all(np.diff(days) < 0))

    yield "income_share", 100 * (1 - small[small.distinct].capital_fraction.mean())
    capital = 100 * large[large.distinct].capital_fraction
    yield "capital_breeding", Finding(capital.mean(), evidence=capital.max())
    lasting = community[community.persists & community.distinct]
    longest = lasting[lasting.cycle_years == lasting.cycle_years.max()]
    yield "diapause_of_the_largest", longest.development_at_diapause.mean()
    late_c5 = (BELEHRADEK_TO_STAGE[-2] / BELEHRADEK_TO_STAGE[-1] + 1) / 2
    first = small.development_at_diapause.mean()
    yield "small_diapause", Statement(first, late_c5 < first < 1)
    reserves = 100 * community[community.viable].reserve_fraction
    yield "reserve_range", [reserves.min(), reserves.max()]
    yield "reserve_by_species", [100 * rows.late_reserve_fraction.mean() for rows in (small, large)]


def _methods(given: Mapping[str, Settings]) -> Findings:
    def icy_year(equations: Settings) -> Statement:
        fitness = run("bering", **{**given["bering"], **equations}).fitness_one_year.item()
        return Statement(fitness, fitness >= 1)

    yield "printed_bering", Finding.of(icy_year, AS_PRINTED, evidence=AS_RUN)

    searches = experiments.strategy_searches(**given["global"])
    greedy, exact = (searches.sel(strategy_search=name) for name in ("greedy", "exact"))
    viable = exact.fitness_per_year >= 1

    def beaten_by(fitness: xr.DataArray) -> tuple[str, int]:
        count = int((viable & (fitness > greedy.fitness_per_year * (1 + 1e-9))).sum())
        return f"better in {count} of {viable.sum():d} oceans", count

    found, count = beaten_by(exact.fitness_per_year)
    repeated = Statement(
        *beaten_by(np.fmax(greedy.fitness_one_year, greedy.fitness_two_generations))
    )
    yield "optimal_strategy", Finding(Statement(found, count == 0), evidence=repeated)

    by_value, by_eggs = (
        experiments.disko_community(**settings)
        for settings in (
            given["disko_er"],
            {**given["disko_er"], "spawning_weights": "stable_distribution"},
        )
    )
    medians = [
        [rows.spawning_day_50.median() for rows in experiments.analogs(each).values()]
        for each in (by_value, by_eggs)
    ]
    shift = np.fmax.reduce(np.abs(np.subtract(medians[0], medians[1])))
    ratios = [(x.lifetime_eggs / x.eigenvalue)[x.viable].median() for x in (by_value, by_eggs)]
    only_one_is_true = Statement(ratios, abs(ratios[1] - 1) < 0.1 < abs(ratios[0] - 1))
    found = f"the medians differ by up to {shift:.0f} d"
    yield "eigenvector", Finding(Statement(found, shift <= 7), evidence=only_one_is_true)
