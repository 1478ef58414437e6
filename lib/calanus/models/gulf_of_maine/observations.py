"""The statistics of the plankton survey and of temperature, and the tests of Table 2.1."""

from functools import cache

import numpy as np
import pandas as pd
from scipy import stats

from calanus.biology import MID_MONTH
from calanus.files import DATA
from calanus.models.gulf_of_maine.curves import through_points
from calanus.models.gulf_of_maine.scenarios import SCENARIOS

DECADES = (1980, 1990)
#: For each way of taking logarithms, the survey's column and what was added first, per m³.
LOGARITHMS = {"per_100_m3": ("mean_log", 0.01), "per_m3": ("mean_log1p", 1.0)}


@cache
def table(name: str) -> pd.DataFrame:
    """A file of ``data/gulf_of_maine``. It is shared: do not change it."""
    return pd.read_csv(DATA / "gulf_of_maine" / f"{name}.csv")


def printed_fits() -> pd.DataFrame:
    """Tables 2.4–2.7 as printed, with a row for each case.

    >>> printed_fits().L["low_all_differ"].item()
    76.44
    """
    printed = table("printed_fits").set_index("scenario")
    return printed.assign(k=[len(SCENARIOS[name].fitted) for name in printed.index])


def survey(keep_june_1994: bool = True) -> pd.DataFrame:
    """A row for each series in each half-month that was sampled."""
    rows = table("survey")
    rows = rows.assign(decade=rows.year // 10 * 10)
    return rows if keep_june_1994 else rows[(rows.year != 1994) | (rows.month != 6)]


def temperatures(source: str) -> pd.DataFrame:
    """A row for each month of each decade."""
    rows = table("temperature")
    return rows[rows.source == source]


def resample_years(rows: pd.DataFrame, random: np.random.Generator) -> pd.DataFrame:
    """The survey with each decade's ten years drawn again, with replacement."""
    years = np.concatenate([random.integers(start, start + 10, 10) for start in DECADES])
    return rows.set_index("year").loc[years].reset_index()


def monthly_means(
    rows: pd.DataFrame, average: str = "arithmetic", log_offset: str = "per_100_m3"
) -> np.ndarray:
    """The mean of all samples in each calendar month. A month with none is interpolated."""
    column, offset = LOGARITHMS[log_offset] if average == "geometric" else ("mean", 0)
    month, n = rows.month.to_numpy() - 1, rows.n.to_numpy()
    counts, totals = (np.bincount(month, each, 12) for each in (n, n * rows[column].to_numpy()))
    seen = counts > 0
    means = through_points(MID_MONTH[seen], totals[seen] / counts[seen], MID_MONTH)
    return np.exp(means) - offset if average == "geometric" else means


def pooled(rows: pd.DataFrame) -> tuple[float, float, int]:
    """The mean, standard deviation and number of all the samples behind some rows."""
    n, means, spreads = (rows[column].to_numpy() for column in ("n", "mean", "sd"))
    mean = np.average(means, weights=n)
    squares = (n - 1) @ spreads**2 + n @ (means - mean) ** 2
    return mean, np.sqrt(squares / (n.sum() - 1)), n.sum()


def decade_tests(rows: pd.DataFrame) -> pd.DataFrame:
    """Student's t, 1980s less 1990s, for each series and quarter (Table 2.1)."""
    tests = {}
    for key, quarter in rows.groupby(["series", (rows.month + 2) // 3]):
        earlier, later = (pooled(quarter[quarter.decade == decade]) for decade in DECADES)
        t, p = stats.ttest_ind_from_stats(*earlier, *later)
        tests[key] = {"t": t, "df": earlier[2] + later[2] - 2, "p": p}
    return pd.DataFrame.from_dict(tests, orient="index").rename_axis(["series", "quarter"])
