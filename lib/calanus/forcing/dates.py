"""Dates as people write them, turned into a year and a day of the year."""

import re
from contextlib import suppress

import numpy as np
import pandas as pd

from calanus.errors import CalanusError
from calanus.forcing.columns import plain
from calanus.tables import to_numbers

# English first; then French, German, Nordic, Spanish, Italian and Dutch spellings that differ.
_MONTH_STARTS = (
    "jan|ene|gen", "feb|fev", "mar|mrz|mrt|maa", "apr|avr|abr", "may|mai|maj|mag|mei",
    "jun|juin|giu", "jul|juil|lug", "aug|aou|ago", "sep|set", "oct|okt|ott", "nov",
    "dec|dez|des|dic",
)  # fmt: skip
# The time of day and its zone, which are not used. C and Unix write the year after them.
CLOCK = re.compile(
    r" \d\d:\d\d:\d\d( [A-Z]+)?(?= \d{4}$)|[T ,_]+\d\d?[:h]\d\d.*|T\d{2,6}Z?$"
    r"|(?<=\d{4}) \d\d?\.\d\d(\.\d\d)?$|(?<=\d) ?(Z|UTC|GMT)$"
)
_WEEKDAY = r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+"
_THREE_PARTS = r"^(\w+)\W+(\w+)\W+(\w+)\W*$"
_SECONDS = {"second": 1, "minute": 60, "hour": 3600, "day": 86_400}
_SINCE = rf"({'|'.join(_SECONDS)})s?[ _]since[ _](\d{{4}})-(\d\d?)-(\d\d?)"
UNDATED_YEAR = 2001  # stands in where a file has none; not a leap year
NO_DATE = np.datetime64("NaT", "D")


class AmbiguousDates(CalanusError):
    """Day and month could be either way round."""


def _days(numbers: np.ndarray) -> np.ndarray:
    return np.nan_to_num(numbers).astype(int).astype("timedelta64[D]")


def month_numbers(texts: pd.Series) -> pd.Series:
    """Months given as numbers or as names."""

    def from_name(text: str) -> float:
        starts = (re.match(start, plain(text)) for start in _MONTH_STARTS)
        return next((month for month, found in enumerate(starts, start=1) if found), np.nan)

    numbers = to_numbers(texts)
    names = texts[numbers.isna()].dropna()
    return numbers.fillna(
        names.map({name: from_name(name) for name in names.unique()}).astype(float)
    )


def from_parts(year: np.ndarray, month: np.ndarray, day: np.ndarray) -> np.ndarray:
    """Dates from numbers; NaT where they make none. Two-digit years fall in 1950–2049."""
    year = np.where(year < 100, year + np.where(year < 50, 2000, 1900), year)
    valid = (year >= 1700) & (year < 2200) & np.isin(month, range(1, 13)) & (day >= 1) & (day < 32)
    months = np.where(valid, (year - 1970) * 12 + month - 1, 0).astype("datetime64[M]")
    dates = months.astype("datetime64[D]") + _days(np.where(valid, day - 1, 0))
    return np.where(valid & (dates.astype("datetime64[M]") == months), dates, NO_DATE)


def from_day_of_year(year: np.ndarray, day: np.ndarray) -> np.ndarray:
    """Dates from days of the year. They count from 1, unless one of them is below 1."""
    day = np.where((day >= 0) & (day < 367), np.floor(day), np.nan)
    since_new_year = day if (day == 0).any() else day - 1
    first, last = (
        from_parts(year, *np.full((2, len(day)), [[m], [d]])) for m, d in [(1, 1), (12, 31)]
    )
    dates = np.minimum(first + _days(since_new_year), last)
    return np.where(np.isnan(day), NO_DATE, dates)


def parse(texts: pd.Series, name: str, units: str, order: str | None) -> tuple[np.ndarray, str]:
    """The date in each text (NaT if there is none), and how they were read. Cut `CLOCK` first."""
    distinct = texts.str.strip("\"'= ").str.lower()
    numbers = to_numbers(distinct.where(~distinct.str.contains(r"\d\s+\d"), ""))
    if numbers.notna().sum() > (distinct != "").sum() / 2:
        return _from_numbers(numbers.to_numpy(), f"{name} {units}")
    return _from_words(distinct, name, f"{name} {units}".lower(), order)


def _from_numbers(numbers: np.ndarray, label: str) -> tuple[np.ndarray, str]:
    def after(epoch: str, seconds: np.ndarray) -> np.ndarray:
        days = np.where(np.abs(seconds) < 1e11, np.floor(seconds / 86_400), np.nan)
        dates = np.datetime64(epoch, "D") + _days(days)
        return np.where(np.isnan(days), NO_DATE, dates)

    typical = np.nanmedian(numbers)
    if since := re.search(_SINCE, label, re.IGNORECASE):
        unit, year, month, day = since.groups()
        with suppress(ValueError):
            return after(f"{year}-{month:0>2}-{day:0>2}", numbers * _SECONDS[unit.lower()]), since[
                0
            ]
    if "since" in label.lower():  # an epoch that cannot be read is not to be guessed
        return np.full(len(numbers), NO_DATE), ""
    for clock_digits in 0, 4, 6:
        if 17_000_000 < typical / 10**clock_digits < 22_000_000:
            digits = numbers // 10**clock_digits
            return from_parts(digits // 10_000, digits // 100 % 100, digits % 100), "as YYYYMMDD"
    for unit, per_second in ("seconds", 1), ("milliseconds", 1000):
        if 2e8 < typical / per_second < 4e9:
            return after("1970-01-01", numbers / per_second), f"as {unit} since 1970"
    if (
        10_000 < typical < 80_000
        and "time" not in plain(label).replace("date time", "").split()[1:]
    ):
        return after("1899-12-30", numbers * 86_400), "as spreadsheet day numbers"
    if 1700 < np.nanmin(numbers) <= np.nanmax(numbers) < 2200 and (numbers % 1 > 0).any():
        year = np.floor(numbers)
        days = 1 + (numbers - year) * (365 + (year % 4 == 0)) + 1e-6
        return from_day_of_year(year, days), "as decimal years"
    return np.full(len(numbers), NO_DATE), ""


def _from_words(
    texts: pd.Series, name: str, label: str, order: str | None
) -> tuple[np.ndarray, str]:
    tidy = texts.str.replace(_WEEKDAY + r"|^\d\d?:\d\d\S* ?", "", regex=True)
    tidy = tidy.str.replace(r"(?<=\d)(st|nd|rd|th)\b| of | de |[年月日]", " ", regex=True)
    tidy = tidy.str.replace(r"(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)", " ", regex=True)
    # A month alone stands for its middle.
    tidy = tidy.str.replace(r"^(\d{4})\W+(\w+)$", r"\1-\2-15", regex=True)
    tidy = tidy.str.replace(r"^(\w+)\W+(\d{4})$", r"\2-\1-15", regex=True)
    # A day and a month's name, as a spreadsheet shows them. Jan-19 is left, as it may be a year.
    tidy = tidy.str.replace(r"^(\d\d?)\W+([^\W\d]+)$", rf"{UNDATED_YEAR}-\2-\1", regex=True)
    parts = tidy.str.extract(_THREE_PARTS).fillna("").astype(object)
    numbers = [to_numbers(parts[place]).to_numpy() for place in parts]

    def read_as(letters: str) -> np.ndarray:
        year, day = numbers[letters.index("y")], numbers[letters.index("d")]
        return from_parts(year, month_numbers(parts[letters.index("m")]).to_numpy(), day)

    year_first = numbers[0] > 1000
    iso = np.where(year_first, read_as("ymd"), NO_DATE)
    stated = re.search(r"dd?\W*mm?\W*yy|mm?\W*dd?\W*yy|mon/day/yr|\byy\W*mm\W*dd", label)
    order = order or (stated and {"d": "dmy", "m": "mdy", "y": "ymd"}[stated[0][0]])
    readings = {
        o: np.where(year_first, iso, read_as(o)) for o in ([order] if order else ["dmy", "mdy"])
    }
    counts = {o: np.count_nonzero(~np.isnat(dates)) for o, dates in readings.items()}
    best = max(counts, key=counts.__getitem__)
    if not order:
        dmy, mdy = readings.values()
        only_dmy, only_mdy = ~np.isnat(dmy) & np.isnat(mdy), np.isnat(dmy) & ~np.isnat(mdy)
        differing = ~np.isnat(dmy) & ~np.isnat(mdy) & (dmy != mdy)
        if differing.any() and only_dmy.any() == only_mdy.any():
            raise AmbiguousDates(
                f"In {name!r}, {texts[differing].iloc[0]!r} could have the day or the month first. "
                "Give --date-order dmy or --date-order mdy."
            )
        short = ~np.isnat(readings[best]) & ~year_first
        if short.any() and not np.isnat(read_as("ymd")[short]).any():
            first, last = (np.ptp(numbers[place][short]) for place in (0, 2))
            if last > max(first, 20):  # the last part runs like the days of a month
                raise AmbiguousDates(
                    f"In {name!r}, {texts[short].iloc[0]!r} could have the year first or last. "
                    f"Give --date-order ymd or --date-order {best}."
                )
        readings[best] = (
            np.where(np.isnat(dmy), mdy, dmy) if not differing.any() else readings[best]
        )
    only_iso = (year_first | np.isnat(readings[best])).all()
    words = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
    return readings[best], words["ymd" if only_iso else best]
