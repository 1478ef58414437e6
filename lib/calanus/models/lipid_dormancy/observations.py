"""Samples from the Gulf of St Lawrence, and how far a run lies from them."""

from functools import cache

import numpy as np
import pandas as pd
import xarray as xr

from calanus.biology import DAYS_PER_YEAR
from calanus.models.lipid_dormancy.stages import C5, DORMANT, NAMES
from calanus.models.lipid_dormancy.waters import FOLDER

#: The stages that the optimisation fits.
FITTED = ["C1", "C2", "C3", "C4", "C5", "C6"]
FEWEST_COUNTED = 100.0  # m⁻²: the order of the smallest counts
FEWEST_WEIGHED = 100.0  # m⁻²: with fewer C5, a few stragglers would set the mean mass


@cache
def monthly() -> pd.DataFrame:
    """The n, mean and standard deviation of each quantity in each month, with years pooled."""
    return pd.read_csv(FOLDER / "monthly.csv", index_col="quantity")


@cache
def hauls() -> pd.DataFrame:
    """The same for each stage in each month of 1999 and 2000, at the paper's two stations."""
    return pd.read_csv(FOLDER / "hauls.csv", index_col="quantity")


def adults_by_month() -> pd.DataFrame:
    """The number of hauls and their median adults m⁻², in each month, from 1999 to 2012."""
    return pd.read_csv(FOLDER / "adults.csv", index_col="month")


def dormancy_dates() -> pd.DataFrame:
    """The observed days of onset and emergence in each year, by `calanus.phenology`."""
    return pd.read_csv(FOLDER / "observed_dates.csv", index_col="year")


def as_sampled(column: xr.Dataset) -> pd.DataFrame:
    """A run by day, as a net would see it: C5 are the active and the dormant together."""
    seen = dict(zip(NAMES, column.number.values.T, strict=True))
    seen["C5"] = seen["C5"] + seen["C5d"]
    seen["C6"] = seen["C6f"] + seen["C6m"]
    seen["C1_3"] = seen["C1"] + seen["C2"] + seen["C3"]
    carbon, lipid = (
        column[part].values[:, [C5, DORMANT]].sum(axis=1) for part in ("carbon", "lipid")
    )
    carbon[seen["C5"] < FEWEST_WEIGHED] = np.nan
    seen |= {"c5_carbon_ug": carbon / seen["C5"], "c5_lipid_fraction": lipid / carbon}
    return pd.DataFrame(seen, column.time.values)


def beside_observed(seen: pd.DataFrame, quantities: list[str]) -> pd.DataFrame:
    """Each month's statistics with the mean of a run over the days sampled, once for each year."""
    observed = monthly().loc[quantities]
    spans = list(zip(observed.index, observed.first_day, observed.last_day, strict=True))
    years = {name: seen[name].to_numpy().reshape(-1, DAYS_PER_YEAR) for name in quantities}
    means = np.array([years[name][:, int(a) : int(b) + 1].mean(axis=1) for name, a, b in spans])
    return pd.concat(observed.assign(simulated=year) for year in means.T)


def beside_hauls(seen: pd.DataFrame, quantities: list[str]) -> pd.DataFrame:
    """Each month's hauls of 1999 and 2000, with the mean of a run over the days sampled."""
    observed = hauls().loc[quantities]
    starts = DAYS_PER_YEAR * (observed.year - 1999) % len(seen)
    spans = zip(
        observed.index, starts + observed.first_day, starts + observed.last_day, strict=True
    )
    series = {name: seen[name].to_numpy() for name in quantities}
    return observed.assign(simulated=[series[n][int(a) : int(b) + 1].mean() for n, a, b in spans])


def misfits(seen: pd.DataFrame) -> dict[str, float]:
    """Two measures of how far a run lies from the hauls of 1999 and 2000.

    ``product`` is the paper's: the product of the stages' root mean square deviations, as log₁₀.
    ``factor`` is the typical factor between simulated and observed monthly means, over all stages.
    """
    both = beside_hauls(seen, FITTED)
    squares = both.n * (both.simulated - both["mean"]) ** 2 + (both.n - 1) * both.sd**2
    deviations = np.sqrt(squares.groupby(level=0).sum() / both.n.groupby(level=0).sum())
    ratio = (both.simulated + FEWEST_COUNTED) / (both["mean"] + FEWEST_COUNTED)
    return {
        "product": np.log10(deviations).sum(),
        "factor": np.exp(np.sqrt(np.average(np.log(ratio) ** 2, weights=both.n))),
    }
