"""Statistics of the north-west Gulf of St Lawrence: python summarise.py DIR (see README.md)."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from calanus.biology import DAYS_PER_MONTH
from calanus.phenology import dormancy_onset_day, emergence_day

DEPTHS = [*np.arange(2.5, 50, 5), 60, 70, 80, 100, 125, 150, 200, 250, 300]
MONTH_STARTS = np.cumsum(DAYS_PER_MONTH) - DAYS_PER_MONTH
STAGES = ["C1", "C2", "C3", "C4", "C5", "C6f", "C6m"]
POOLED = [*STAGES, "C1_3", "c5_carbon_ug", "c5_lipid_fraction"]
COUNTED = ["C1", "C2", "C3", "C4", "C5", "C6"]
VISIT_COLUMNS = {
    "YEAR": "year",
    "MONTH": "month",
    **{f"Cfin_C{n}": f"C{i}" for i, n in enumerate(["I", "II", "III", "IV", "V", "VI"], 1)},
    "T_SURF": "surface_temperature",
    "T0_50": "upper_temperature",
    "CHLMAX": "peak_chlorophyll",
    "D_CHLMAX": "peak_depth",
    "CHL0_100": "total_chlorophyll",
}


def summarise(originals: Path) -> dict[str, pd.DataFrame]:
    samples = pd.read_csv(originals / "ag_observations.csv").query("padding_row == 0")
    samples = samples.assign(day=samples.yearday - 0.5, C1_3=samples.C1 + samples.C2 + samples.C3)
    visits = read_visits(originals / "azmp_stages_1999_2012.csv")
    hauls = visits.dropna(subset=COUNTED)
    return {
        "water.csv": half_monthly_water(pd.read_csv(originals / "ag_climatology.csv")),
        "monthly.csv": monthly_statistics(samples, POOLED),
        "hauls.csv": monthly_hauls(hauls.query("year <= 2000")),
        "casts.csv": monthly_casts(visits.query("year <= 2000")),
        "adults.csv": adults_by_month(hauls),
        "observed_dates.csv": observed_dates(hauls.query("year <= 2000")),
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


def monthly_statistics(samples: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    tables = []
    for name in names:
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


def read_visits(path: Path) -> pd.DataFrame:
    """Every visit to the Anticosti Gyre and the Gaspé Current, on a calendar of 365 days."""
    visits = pd.read_csv(path).query("STATION in ['AG', 'CG']").rename(columns=VISIT_COLUMNS)
    visits = visits.dropna(subset=["month", "DAY"]).astype({"month": int})
    return visits.assign(
        day=MONTH_STARTS[visits.month - 1] + visits.DAY - 0.5,
        C1_3=visits.C1 + visits.C2 + visits.C3,
    )


def monthly_hauls(hauls: pd.DataFrame) -> pd.DataFrame:
    names = [*COUNTED, "C1_3"]
    years = [monthly_statistics(own, names).assign(year=y) for y, own in hauls.groupby("year")]
    return pd.concat(years)


def monthly_casts(visits: pd.DataFrame) -> pd.DataFrame:
    """Means, but the median depth of the chlorophyll peak, since one cast puts it at 311 m."""
    months = visits.groupby(["year", "month"])
    table = months[["day", *list(VISIT_COLUMNS.values())[-5:]]].mean()
    table = table.assign(peak_depth=months.peak_depth.median(), n=months.size())
    return table.round(2).reset_index()


def adults_by_month(hauls: pd.DataFrame) -> pd.DataFrame:
    return hauls.groupby("month").C6.agg(n="count", median="median").reset_index()


def observed_dates(hauls: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for year, own in hauls.groupby("year"):
        day = own.day + ((year == 2000) & (own.month > 2))  # these dates count the leap day
        population = own[COUNTED].sum(axis=1)
        rows.append({
            "year": year,
            "n": len(own),
            "onset": dormancy_onset_day(day, own.C5, population),
            "emergence": emergence_day(day, own.C6, population),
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
