"""Reduce the survey, temperatures and stage counts: python summarise.py DIR (see README.md)."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

YEARS = (1980, 1999)
ZOOPLANKTON = {
    "centropages typicus": "centropages",
    "oithona spp.": "oithona",
    "calanus i-iv": "early",
    "calanus finmarchicus v-vi": "late",
}
PERIOD = ["year", "month", "half"]
FEWEST_SAMPLES = 3  # in a period, so that no row gives single samples away
EARLY_STAGES = ["CI", "CII", "CIII", "CIV"]
LAST_STAGE_YEAR = 2007  # of the hauls that the thesis had
SPAN = 0.75  # the share of hauls in each local regression


def summarise(originals: Path) -> dict[str, pd.DataFrame]:
    hauls = {"wilkinson": wilkinson_hauls(originals), "halifax": halifax_hauls(originals)}
    days = np.arange(0, 365, 2.5)
    curves = {source: local_regression(each, days) for source, each in hauls.items()}
    by_month = pd.concat(hauls, names=["source"]).groupby(["source", "month"]).share
    return {
        "survey.csv": survey(originals),
        "temperature.csv": temperature(originals),
        "c4_share_months.csv": by_month.agg(n="count", mean="mean", sd="std")
        .query(f"n >= {FEWEST_SAMPLES}")
        .round(4)
        .reset_index(),
        "c4_share_curves.csv": pd.DataFrame({"day": days, **curves}).round(5),
    }


def day_of_year(dates: pd.Series) -> pd.Series:
    """Days from the start of 1 January to noon."""
    return dates.dt.day_of_year - 0.5


def survey(originals: Path) -> pd.DataFrame:
    samples = pd.read_csv(originals / "gom_cpr_noaa_1961_2013.csv")
    samples = samples[samples.year.between(*YEARS)]
    samples["half"] = np.where(samples.day > 15, 2, 1)
    samples["day"] = day_of_year(pd.to_datetime(samples[["year", "month", "day"]]))
    for column, name in ZOOPLANKTON.items():
        samples[name] = samples[column] / 100  # filed per 100 m³
    samples["colour"] = samples["phytoplankton color index"]
    series = ["colour", *ZOOPLANKTON.values()]
    values = samples.melt([*PERIOD, "day"], series, var_name="series").dropna()
    values["log"], values["log1p"] = np.log(values.value + 0.01), np.log1p(values.value)
    statistics = (
        join_small_periods(values)
        .groupby(["series", *PERIOD])
        .agg(
            n=("value", "count"),
            day=("day", "mean"),
            mean=("value", "mean"),
            sd=("value", "std"),
            mean_log=("log", "mean"),
            mean_log1p=("log1p", "mean"),
        )
    )
    return statistics.round(8).round({"day": 2}).reset_index()


def join_small_periods(values: pd.DataFrame) -> pd.DataFrame:
    """Count a period of too few samples with the nearest one of the same month and decade."""
    small = values.groupby(["series", *PERIOD]).value.transform("size") < FEWEST_SAMPLES
    hosts, joined = values[~small].drop_duplicates(["series", *PERIOD]), values.copy()
    for index, sample in values[small].iterrows():
        alike = (hosts.series == sample.series) & (hosts.month == sample.month)
        near = hosts[alike & (hosts.year // 10 == sample.year // 10)]
        distance = 365 * (near.year - sample.year).abs() + (near.day - sample.day).abs()
        joined.loc[index, PERIOD] = near.loc[distance.idxmin(), PERIOD]
    return joined


def temperature(originals: Path) -> pd.DataFrame:
    regions = pd.read_csv(originals / "oisst_gom_regions_monthly_1981_1999.csv", index_col="date")
    gulf = pd.read_csv(originals / "ersst_gom_monthly_1980_1999.csv", index_col="date")
    sources = {
        "wilkinson": regions["mean"][regions.region == "Wilkinson Basin"],
        "jordan": regions["mean"][regions.region == "Jordan Basin"],
        "ersst": gulf.ersst,
    }
    months = pd.concat(sources, names=["source"]).rename("value").reset_index()
    dates = pd.to_datetime(months.date).dt
    months = months.assign(decade=dates.year // 10 * 10, month=dates.month)
    grouped = months.groupby(["source", "decade", "month"]).value
    return grouped.agg(n="count", mean="mean", sd="std").round(8).reset_index()


def wilkinson_hauls(originals: Path) -> pd.DataFrame:
    counts = pd.read_csv(originals / "wbts_calanus_occurrence.csv").pivot_table(
        "organismQuantity", "eventID", "lifeStage", aggfunc="sum", fill_value=0
    )
    events = pd.read_csv(originals / "wbts_events.csv", index_col="eventID")
    dates = pd.to_datetime(events.eventDate[counts.index])
    return shares_of_c4(counts, dates)[dates.dt.year <= LAST_STAGE_YEAR].dropna()


def halifax_hauls(originals: Path) -> pd.DataFrame:
    hauls = pd.read_csv(originals / "halifax2_calanus_stages.csv")
    dates = pd.to_datetime(hauls[["YEAR", "MONTH", "DAY"]])
    counts = hauls.rename(columns=lambda name: name.removeprefix("Cfin_"))
    return shares_of_c4(counts, dates).dropna()


def shares_of_c4(counts: pd.DataFrame, dates: pd.Series) -> pd.DataFrame:
    share = counts.CIV / counts[EARLY_STAGES].sum(axis=1)
    return pd.DataFrame({"month": dates.dt.month, "day": day_of_year(dates), "share": share})


def local_regression(hauls: pd.DataFrame, days: np.ndarray) -> np.ndarray:
    """Local quadratics with tricube weights, round the year."""
    fitted = []
    for day in days:
        lag = (hauls.day.to_numpy() - day + 182.5) % 365 - 182.5
        reach = np.sort(np.abs(lag))[int(np.ceil(SPAN * len(lag))) - 1]
        weights = np.clip(1 - np.abs(lag / reach) ** 3, 0, None) ** 3
        fitted.append(np.polyfit(lag, hauls.share, 2, w=np.sqrt(weights))[-1])
    return np.clip(fitted, 0, 1)


if __name__ == "__main__":
    for name, table in summarise(Path(sys.argv[1])).items():
        table.to_csv(Path(__file__).with_name(name), index=False)
