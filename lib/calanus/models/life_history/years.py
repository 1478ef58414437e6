"""The years that stand in for the paper's lost Fig 6, and the paper's account of its basic run.

Years B and A were fitted to that account. Years 1 to 24 were drawn at random, and only their mean
temperature was set, to keep the population steady. ``data/life_history/draw_years.py`` draws them.
"""

from collections.abc import Callable
from typing import Any

import pandas as pd

from calanus.files import DATA
from calanus.models.findings import Statement
from calanus.models.life_history.cases import CASES

#: The ranges from which the years are drawn.
RANGES = {
    "bloom_day": (48, 62),
    "bloom_food": (300, 900),
    "bloom_rise": (5, 15),
    "bloom_decay": (25, 70),
    "summer_tail": (0, 0.6),
    "temperature_amplitude": (0.5, 3),
    "coldest_day": (30, 60),
}

#: Each feature of the basic run that years B and A were fitted to, as a test of a run's measures.
ACCOUNT: dict[str, Callable[[Any], Statement]] = {
    "two_generations": lambda m: Statement(m.generations, 1.1 <= m.generations <= 2),
    "three_peaks": lambda m: Statement(m.egg_peaks, m.egg_peaks == 3),
    "copepodites_store": lambda m: Statement(m.storing_day, abs(m.storing_day - 84) <= 14),
    "females_switch": lambda m: Statement(m.switching_day, abs(m.switching_day - 97) <= 14),
    "migration_in_march": lambda m: Statement(m.busiest_month, m.busiest_month == 3),
    "surface_in_bloom": lambda m: Statement(100 * m.bloom_at_surface, m.bloom_at_surface > 0.75),
    "surface_before_descent": lambda m: Statement(
        100 * m.late_spring_at_surface, m.late_spring_at_surface > 0.5
    ),
    "winter_as_c5": lambda m: Statement(
        [100 * m.winter_c5, 100 * m.winter_females], m.winter_c5 > 0.5 and m.winter_females > 0.05
    ),
}


def fits_the_account(measures: Any) -> bool:
    """Whether a basic run has every feature of `ACCOUNT`."""
    return all(test(measures).holds for test in ACCOUNT.values())


_drawn = pd.read_csv(DATA / "life_history" / "years.csv", dtype={"year": str}, index_col="year")
_no_tail = CASES["no_tail"].parameters.as_dict()

#: The settings of each year. Year B has none, so that it takes any water that you set.
YEARS: dict[str, Any] = {
    "B": {},
    "A": {name: _no_tail[name] for name in [*RANGES, "mean_temperature"]},
    **_drawn.drop(columns="fits").to_dict("index"),
}

#: The years whose basic run fits the paper's account. The experiments are run in these.
FITTING = ("B", "A", *_drawn.index[_drawn.fits])
