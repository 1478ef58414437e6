"""The paper's experiments, and ours on what it leaves open.

An experiment takes settings by name or by symbol, and ``rates=``, as `run` does. The paper's year
of food and temperature is lost, so each is run in several `years.YEARS`. The columns of its result
are those of `measures.summary`.
"""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import gammaincinv

from calanus.biology import BELEHRADEK_TO_STAGE, STAGES, belehradek_days
from calanus.errors import unknown
from calanus.models.experimenting import experiment
from calanus.models.life_history import flexibility, rates
from calanus.models.life_history.measures import measured
from calanus.models.life_history.parameters import FEMALE_SOMA, FIRST_SOMA, LARGEST_C4, Parameters
from calanus.models.life_history.years import FITTING, YEARS
from calanus.models.replacing import replaceable

Variants = Mapping[str, Mapping[str, Any]]

PLENTY = 2000.0  # µg C L⁻¹: food that limits nothing
EGGS_OBSERVED_AT_ZERO = 24.4  # a day, the mean of well-fed females at 0 °C (Hirche 1990)

#: The experiments of the paper's text. It gives no values for k3 or for winter food.
SENSITIVITY: Variants = {
    "basic": {},
    "R₀ criterion": {"criterion": "lifetime_eggs"},
    "no eggs from fat": {"fat_to_eggs_limit": 0},
    "δ = 0.15": {"diapause_metabolism": 0.15},
    "δ = 0.25": {"diapause_metabolism": 0.25},
    "m₁ = 0.03": {"surface_mortality": 0.03},
    "m₁ = 0.06": {"surface_mortality": 0.06},
    "mₙ = 0.06": {"young_mortality": 0.06},
    "mₙ = 0.10": {"young_mortality": 0.10},
    "k₃ = 0.5": {"diel_risk": 0.5},
    "k₃ = 1.5": {"diel_risk": 1.5},
    "winter food": {"winter_food": 100},
    "winter food, δ = 0.25": {"winter_food": 100, "diapause_metabolism": 0.25},
}

WINTER_FOODS = 100, 90, 80  # µg C L⁻¹; a female needs about 100 to grow, and a small C4 about 65

#: Eq 4 has no memory of diapause, so it cannot charge for the descent. The water is retuned.
FREE_DESCENT = {"descent_cost": 0, "mean_temperature": 9.44}

#: Other readings of what the text leaves open.
ASSUMPTIONS: Variants = {
    "Ours": {},
    "Females wake before they spawn": {"spawn_in_diapause": False},
    "The same, and they hold 220 µg C of fat": {
        "spawn_in_diapause": False,
        "female_fat_ceiling": 220,
    },
    "No cost of descent, water retuned": FREE_DESCENT,
    "Risk taken at the step's first hour": {"risk_at_step_start": True},
    "Animals may visit the deep awake": {"deep_refuge": True},
    "A surplus may be split in half": {"decision_levels": 3},
}

#: Notebooks from version 1.0.0 look for this and for `WATERS`.
READINGS: Variants = {
    "Ours": {},
    "Risk taken at the step's first hour": {"risk_at_step_start": True},
    "The same, in one night and one day step": {"risk_at_step_start": True, "steps_per_day": 2},
    "The deep as a daytime refuge, awake": {"deep_refuge": True},
    "Half measures in allocation": {"decision_levels": 3},
    "No toll on falling dormant": {"descent_cost": 0},
}

#: Four more extreme blooms, each at a temperature tuned to keep λ near 1.
WATERS: Variants = {
    "Thin and long": {"bloom_food": 250, "summer_tail": 1, "mean_temperature": 10.28},
    "Middling and long": {"bloom_food": 450, "summer_tail": 1, "mean_temperature": 8.56},
    "Rich and long": {"bloom_food": 900, "summer_tail": 0.6, "mean_temperature": 8.24},
    "Rich and short": {
        "bloom_food": 900, "summer_tail": 0, "bloom_decay": 45, "mean_temperature": 9.77
    },
}  # fmt: skip

#: Our corrections, undone one at a time.
AS_PRINTED: Variants = {
    "Corrected": {},
    "Full ration from p₂": {"saturating_food": 50.001},
    "Food limits all young stages": {"all_young_need_food": True},
    "Starvation whenever fat is gone": {"starve_while_growing": True},
    "δ on all storage": {"delta_in_all_habitats": True},
    "New eggs at risk in Eq 7": {"new_eggs_at_risk": True},
}


@experiment
def basic_runs(**settings: Any) -> pd.DataFrame:
    """The basic run in every year, with a row for each.

    >>> basic_runs(steps_per_day=2, fat_step=20).index[:4].tolist()
    ['B', 'A', '1', '2']
    """
    return compare(Parameters(**settings), YEARS).rename_axis("year")


@experiment
def sensitivity(years: Sequence[str] = FITTING, **settings: Any) -> pd.DataFrame:
    """The experiments of the paper's text, with a row for each experiment and year.

    `relative_abundance` is the abundance after three years, over that of the year's basic run.

    >>> print(f"{sensitivity(['B']).relative_abundance['δ = 0.25', 'B']:.2f}")
    0.13
    """
    changes = {name: each for name, each in SENSITIVITY.items() if "winter_food" not in each}
    return _by_year(changes, years, settings)


@experiment
def winter_feeding(years: Sequence[str] = ("B", "A"), **settings: Any) -> pd.DataFrame:
    """Runs with food in winter, by year, by that food, and at the usual δ and at δ = 0.25.

    >>> winter_feeding(["B"], steps_per_day=2, fat_step=20).index.tolist()[1]
    ('B', 100, 'δ = 0.25')
    """
    variants = {
        (year, food, name): {**_water(year), "winter_food": food, **SENSITIVITY[name]}
        for year in years
        for food in WINTER_FOODS
        for name in ("basic", "δ = 0.25")
    }
    return compare(Parameters(**settings), variants).rename_axis(["year", "food", "experiment"])


@experiment
def fixed_over_flexible(
    years: Sequence[str] = FITTING, reading: str = "ours", **settings: Any
) -> pd.DataFrame:
    """Table 3, with a row for each change and a column for each year.

    `reading` is one of `flexibility.READINGS`.

    >>> print(f"{fixed_over_flexible(['B']).B['mortality + 0.04']:.2f}")
    0.47
    """
    waters = {year: Parameters(**settings).changed(**_water(year)) for year in years}
    return pd.DataFrame(
        {year: flexibility.fixed_over_flexible(p, reading=reading) for year, p in waters.items()}
    )


def _water(year: str) -> Mapping[str, Any]:
    if str(year) not in YEARS:
        raise unknown("year", str(year), YEARS)
    return YEARS[str(year)]


def _by_year(changes: Variants, years: Sequence[str], settings: Mapping[str, Any]) -> pd.DataFrame:
    variants = {
        (name, year): {**_water(year), **change}
        for name, change in changes.items()
        for year in years
    }
    runs = compare(Parameters(**settings), variants).rename_axis(["experiment", "year"])
    basic = runs.abundance["basic"].where(runs.dies_out["basic"] == 0)
    return runs.assign(relative_abundance=runs.abundance.div(basic, level="year"))


@replaceable
def compare(p: Parameters, variants: Mapping[Any, Mapping[str, Any]]) -> pd.DataFrame:
    """One row of measures for each variant of these parameters.

    >>> compare(Parameters(), {"risky": {"m1": 0.06}}).generations.round(1).to_dict()
    {'risky': 1.0}
    """
    rows = {name: measured(p.changed(**settings)) for name, settings in variants.items()}
    return pd.DataFrame.from_dict(rows, orient="index")


@replaceable
def development_times(temperature: np.ndarray, p: Parameters) -> pd.DataFrame:
    """Median days from hatching to C1 and to C5 on plenty of food (Fig 2), and laboratory curves.

    The time through k boxes has a gamma distribution. C4 is taken to store nothing.

    >>> development_times(np.array([10]), Parameters()).C1.round().tolist()
    [13.0]
    """
    rate = rates.moulting_rate(PLENTY, temperature, True, p)
    soma = np.linspace(FIRST_SOMA, LARGEST_C4, 200)
    as_c4 = np.trapezoid(1 / rates.net_gain(soma, PLENTY, temperature[:, None], p), soma)
    since_hatching = dict(zip(STAGES, BELEHRADEK_TO_STAGE - BELEHRADEK_TO_STAGE[1], strict=True))
    times = {
        "C1": gammaincinv(6, 0.5) / rate,
        "C5": gammaincinv(9, 0.5) / rate + as_c4,
        "corkett_C1": 6419 / (temperature + 10.6) ** 2.05,
        "campbell_C1": belehradek_days(since_hatching["C1"], temperature),
        "campbell_C5": belehradek_days(since_hatching["C5"], temperature),
    }
    return pd.DataFrame(times, index=temperature)


@replaceable
def eggs_per_day(food: Any, temperature: Any, p: Parameters) -> Any:
    """Eggs of both sexes from a female who lays all her surplus (Figs 4 and 5).

    >>> print(f"{eggs_per_day(200, 10, Parameters()):.0f}")
    40
    """
    return 2 * rates.daughters(np.maximum(rates.net_gain(FEMALE_SOMA, food, temperature, p), 0), p)
