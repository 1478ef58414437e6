"""Statistics of the Anticosti Gyre: python summarise.py DIR (see README.md)."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from calanus.biology import DAYS_PER_MONTH
from calanus.phenology import dormancy_onset_day, emergence_day

DEPTHS = [*np.arange(2.5, 50, 5), 60, 70, 80, 100, 125, 150, 200, 250, 300]
MONTH_STARTS = np.cumsum(DAYS_PER_MONTH) - DAYS_PER_MONTH
STAGES = ["C1", "C2", "C3", "C4", "C5", "C6f", "C6m"]

# The samples carry no year. These are the days that Table 4 assigns to one, counted from 1.
DAYS_IN_TABLE_4 = {1999: [46, 63, 125, 188, 238, 256, 314], 2000: [57, 69, 187, 222, 237]}


def summarise(originals: Path) -> dict[str, pd.DataFrame]:
    samples = pd.read_csv(originals / "ag_observations.csv").query("padding_row == 0")
    samples = samples.assign(day=samples.yearday - 0.5, C1_3=samples.C1 + samples.C2 + samples.C3)
    return {
        "water.csv": half_monthly_water(pd.read_csv(originals / "ag_climatology.csv")),
        "monthly.csv": monthly_statistics(samples),
        "observed_dates.csv": observed_dates(samples.dropna(subset=STAGES)),
        "surface_anomaly.csv": anomalies(pd.read_csv(originals / "gslea_temperature_subset.csv")),
    }


def half_monthly_water(climatology: pd.DataFrame) -> pd.DataFrame:
    daily = pd.concat(
        pd.DataFrame({
            "day": yearday - 0.5,
            "depth": DEPTHS,
            "temperature": np.interp(DEPTHS, levels.depth_m, levels.temperature_C),
            "chlorophyll": np.interp(DEPTHS, levels.depth_m, levels.chl_mg_m3),
        })
        for yearday, levels in climatology.groupby("yearday")
    )  # fmt: skip
    half_month = np.searchsorted(np.sort([*MONTH_STARTS, *MONTH_STARTS + 15]), daily.day)
    means = daily.groupby([half_month, "depth"]).mean().reset_index("depth")
    return means[list(daily)].round(3).reset_index(drop=True)


def monthly_statistics(samples: pd.DataFrame) -> pd.DataFrame:
    tables = []
    for name in [*STAGES, "C1_3", "c5_carbon_ug", "c5_lipid_fraction"]:
        rows = samples.dropna(subset=name)
        month = pd.Series(np.searchsorted(MONTH_STARTS, rows.day), rows.index)
        # A lone sample is no statistic: it joins the month before.
        month = month.where(month.duplicated(keep=False), month - 1).rename("month")
        table = rows.groupby(month).agg(
            first_day=("day", "min"),
            last_day=("day", "max"),
            day=("day", "mean"),
            n=(name, "count"),
            mean=(name, "mean"),
            sd=(name, "std"),
        )
        tables.append(table.round(3).reset_index().assign(quantity=name))
    return pd.concat(tables).set_index("quantity").reset_index()


def observed_dates(counts: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for year, days in DAYS_IN_TABLE_4.items():
        own = counts[counts.yearday.isin(days)]
        population = own[STAGES].sum(axis=1)
        rows.append({
            "year": year,
            "n": len(own),
            "onset": dormancy_onset_day(own.day, own.C5, population),
            "emergence": emergence_day(own.day, own.C6f + own.C6m, population),
        })  # fmt: skip
    return pd.DataFrame(rows)


def anomalies(regional: pd.DataFrame) -> pd.DataFrame:
    surface = regional[(regional.EAR == 1) & regional.variable.str.startswith("sst.month")]
    month = surface.variable.str.removeprefix("sst.month").astype(int)
    anomaly = surface.value - surface.value.groupby(month).transform("mean")
    table = pd.DataFrame({"year": surface.year, "month": month, "anomaly": anomaly.round(3)})
    return table.query("year <= 2000").sort_values(["year", "month"]).reset_index(drop=True)


if __name__ == "__main__":
    for name, table in summarise(Path(sys.argv[1])).items():
        table.to_csv(Path(__file__).with_name(name), index=False)
