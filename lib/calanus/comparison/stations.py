"""Three stations with stage counts, and the calendars seen there (data/one_ocean/README.md)."""

from functools import cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from calanus import biology
from calanus.biology import DAYS_PER_YEAR
from calanus.comparison.outcomes import DAYS, SPAWNING_SHARE, season_day
from calanus.errors import unknown
from calanus.files import DATA
from calanus.forcing import Forcing, Profiles
from calanus.models.lipid_dormancy import anticosti_gyre
from calanus.phenology import clear_peaks, dormancy_onset_day, emergence_day

FOLDER = DATA / "one_ocean"
STAGES = ["C1", "C2", "C3", "C4", "C5", "C6"]
PULSE = 0.05  # of the highest: a less prominent peak is no generation


class Station(NamedTuple):
    title: str
    latitude: float
    longitude: float


STATIONS = {
    "halifax": Station("Halifax-2", 44.27, -63.32),
    "wilkinson": Station("Wilkinson Basin", 42.86, -69.86),
    "anticosti": Station("Anticosti Gyre", 49.72, -66.25),
}


@cache
def water(station: str) -> Forcing:
    """A station's mean year. Wilkinson Basin has no profiles."""
    if station not in STATIONS:
        raise unknown("station", station, STATIONS)
    if station == "anticosti":
        return anticosti_gyre()
    profiles = None
    if station == "halifax":
        table = pd.read_csv(FOLDER / "halifax_profiles.csv").pivot(index="day", columns="depth")
        profiles = Profiles(
            depth=table.temperature.columns,
            temperature=table.temperature,
            chlorophyll=table.chlorophyll,
        )
    surface = pd.read_csv(FOLDER / "water.csv", index_col="station").loc[station]
    title, latitude, _ = STATIONS[station]
    return Forcing(**surface, profiles=profiles, latitude=latitude, name=title)


@cache
def counts(station: str) -> pd.DataFrame:
    """By month: the number of hauls, their mean day, and the mean of each stage (m⁻²)."""
    return pd.read_csv(FOLDER / "stages.csv", index_col=["station", "month"]).loc[station]


def observed_calendar(months: pd.DataFrame, forcing: Forcing) -> dict[str, float]:
    """The field's nearest match to each common outcome, from `counts`.

    Dormancy follows `calanus.phenology`: entry is sought from the month with the lowest share of
    C5, and exit from that with the highest. The nets miss eggs, so spawning is dated from C1, less
    their age in well-fed animals. Generations are the peaks of C1 to C3.
    """
    day, population = months.day, months[STAGES].sum(axis=1)
    c5_share = months.C5 / population
    lowest, highest = day[c5_share.idxmin()], day[c5_share.idxmax()]

    def daily(numbers: pd.Series) -> np.ndarray:
        return np.interp(DAYS, day, numbers, period=DAYS_PER_YEAR)

    return {
        "spawning_day": laying_day(season_day(daily(months.C1), SPAWNING_SHARE), forcing),
        "entry_day": dormancy_onset_day(
            day, months.C5, population, year_start=lowest, interpolate=True
        ),
        "exit_day": emergence_day(day, months.C6, population, year_start=highest, interpolate=True),
        "generations": pulses(daily(months.C1 + months.C2 + months.C3)),
    }


def laying_day(day: float, forcing: Forcing) -> float:
    """When an animal half-way through C1 on this day was laid, by Campbell et al. (2001)."""
    c1 = biology.STAGES.index("C1")
    constant = biology.BELEHRADEK_TO_STAGE[c1 : c1 + 2].mean()
    pace = 1 / biology.belehradek_days(constant, forcing.temperature_at(day - DAYS))
    return float((day - np.interp(1, np.cumsum(pace), DAYS + 1)) % DAYS_PER_YEAR)


def pulses(flow: np.ndarray) -> float:
    """How many distinct peaks a daily flow has, round the year."""
    from_the_lowest = np.pad(np.roll(flow, -flow.argmin()), (0, 1), mode="wrap")
    return float(len(clear_peaks(from_the_lowest, PULSE * flow.max())))
