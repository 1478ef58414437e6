"""Draw the years that stand in for the paper's Figure 6: python draw_years.py (see README.md)."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.optimize import brentq
from scipy.stats import qmc

from calanus.models import life_history
from calanus.models.life_history.years import RANGES, fits_the_account

COUNT, SEED = 24, 1


def steady_temperature(water: pd.Series) -> float:
    """The mean temperature at which the population neither grows nor shrinks."""

    def log_growth(temperature: float) -> float:
        return np.log(life_history.run(**water, mean_temperature=temperature).annual_multiplier)

    return round(brentq(log_growth, 7, 16, xtol=0.005), 2)


def draw() -> pd.DataFrame:
    """A Latin hypercube of years, each with whether it fits the paper's account."""
    shares = qmc.LatinHypercube(len(RANGES), rng=SEED).random(COUNT)
    values = qmc.scale(shares, *np.transpose(list(RANGES.values())))
    years = pd.DataFrame(values, pd.RangeIndex(1, COUNT + 1, name="year"), list(RANGES)).round(2)
    years["mean_temperature"] = years.apply(steady_temperature, axis="columns")
    runs = life_history.experiments.compare(life_history.Parameters(), years.to_dict("index"))
    return years.assign(fits=runs.apply(fits_the_account, axis="columns"))


if __name__ == "__main__":
    draw().to_csv(Path(__file__).with_name("years.csv"))
