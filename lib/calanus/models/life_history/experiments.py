"""The paper's experiments other than Table 3, and ours on what it leaves open."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import gammaincinv

from calanus.biology import BELEHRADEK_TO_STAGE, STAGES, belehradek_days
from calanus.models.life_history import rates
from calanus.models.life_history.cases import CASES
from calanus.models.life_history.measures import summary
from calanus.models.life_history.parameters import FEMALE_SOMA, FIRST_SOMA, LARGEST_C4, Parameters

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

#: Other readings of the text that might make adults and C5 migrate.
READINGS: Variants = {
    "Ours": {},
    "Risk taken at the step's first hour": {"risk_at_step_start": True},
    "The same, in one night and one day step": {"risk_at_step_start": True, "steps_per_day": 2},
    "The deep as a daytime refuge, awake": {"deep_refuge": True},
    "Half measures in allocation": {"decision_levels": 3},
    "No toll on falling dormant": {"descent_cost": 0},
}

#: Other water that fits the paper's words, each at a temperature tuned to keep λ near 1.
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


def compare(p: Parameters, variants: Mapping[Any, Mapping[str, Any]]) -> pd.DataFrame:
    """One row of features for each variant of these parameters."""
    rows = {name: _measured(p.changed(**settings)) for name, settings in variants.items()}
    return pd.DataFrame.from_dict(rows, orient="index")


@lru_cache(maxsize=512)  # most comparisons include the basic run
def _measured(p: Parameters) -> dict[str, float]:
    return summary(CASES["basic"].solve(p, None))


def development_times(temperature: np.ndarray, p: Parameters) -> pd.DataFrame:
    """Median days from hatching to C1 and to C5 on plenty of food (Fig 2), and laboratory curves.

    The time through k boxes has a gamma distribution. C4 is taken to store nothing.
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


def eggs_per_day(food: Any, temperature: Any, p: Parameters) -> Any:
    """Eggs of both sexes from a female who lays all her surplus (Figs 4 and 5)."""
    return np.maximum(rates.net_gain(FEMALE_SOMA, food, temperature, p), 0) / p.egg_mass
