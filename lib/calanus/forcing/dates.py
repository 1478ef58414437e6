"""Dates as people write them, turned into a year and a day of the year."""

import re
from typing import NamedTuple

import numpy as np
import pandas as pd

from calanus.biology import DAYS_PER_MONTH
from calanus.forcing.columns import plain
from calanus.forcing.questions import Question
from calanus.tables import each_distinct, to_numbers
from calanus.tables.packed import Cells, pack, unpack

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
_TEN_CHARACTERS = re.compile(rb"(\d{4}[-/.]\d\d[-/.]\d\d|\d\d[-/.]\d\d[-/.]\d{4})[T ]?|")
_WEEKDAY = r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,?\s+"
_THREE_PARTS = r"^(\w+)\W+(\w+)\W+(\w+)\W*$"
_SECONDS = {"second": 1, "minute": 60, "hour": 3600, "day": 86_400}
_SINCE = (
    rf"(?i)(month|milli|{'|'.join(_SECONDS)}|sec|min|hr|\b[sdh])\w*?[ _]since[ _]"
    r"(\d{1,4})-(\d\d?)-(\d\d?)(?:[ T](\d\d?):(\d\d?))?"
)
_YEAR_LENGTHS = {"noleap": 365, "365_day": 365, "all_leap": 366, "366_day": 366, "360_day": 360}
_ORDER_WORDS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_AS_SPREADSHEET, _YEAR_2040 = "as spreadsheet day numbers", 51_136
UNDATED_YEAR = 1701  # stands in where a file has none; not a leap year
NO_DATE = np.datetime64("NaT", "D")


class Parsed(NamedTuple):
    """Some texts as dates."""

    dates: np.ndarray  # NaT where a text holds none
    how: str = ""
    ordered: bool = False  # whether the order of day, month and year had any bearing
    doubt: Question | None = None  # if there is one, the dates are the likeliest reading


def without_clock(cells: Cells) -> Cells:
    """Dates without their time of day.

    >>> without_clock(["2020-01-31T10:00Z", "1 Feb 2020 10:00"])
    ['2020-01-31', '1 Feb 2020']
    """
    # For speed, the usual forms are cut short, and each run of rows from one day is tested once.
    starts = pack(cells).astype("S11")
    changes = np.append(True, starts[1:] != starts[:-1])[: len(starts)]
    if all(map(_TEN_CHARACTERS.fullmatch, set(starts[changes].tolist()))):
        return starts.astype("S10")
    return [CLOCK.sub("", cell) for cell in unpack(cells)]


def _days(numbers: np.ndarray) -> np.ndarray:
    return np.nan_to_num(numbers).astype(int).astype("timedelta64[D]")


def month_named(text: str) -> int:
    """The month that a word names, or 0."""
    starts = (re.match(start, plain(text)) for start in _MONTH_STARTS)
    return next((month for month, found in enumerate(starts, start=1) if found), 0)


def month_numbers(texts: pd.Series) -> pd.Series:
    """Months given as numbers or as names."""
    numbers = to_numbers(texts)
    names = texts[numbers.isna()].dropna()
    return numbers.fillna(
        names.map({name: month_named(name) or np.nan for name in names.unique()}).astype(float)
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


def parse(texts: pd.Series, name: str, units: str = "", order: str | None = None) -> Parsed:
    """The date in each of a column's distinct texts, in the file's order and `without_clock`."""
    texts = texts.str.strip("\"'= ").str.lower()
    label = f"{name} {units}".lower()
    stated = re.search(r"dd?\W*mm?\W*yy|mm?\W*dd?\W*yy|mon/day/yr|\byy\W*mm\W*dd", label)
    stated_order = order or (stated and {"d": "dmy", "m": "mdy", "y": "ymd"}[stated[0][0]])
    in_parts = texts.str.contains(r"\d\s+\d|\d[-/]\d")
    numbers = to_numbers(texts[~in_parts]).reindex(texts.index).to_numpy()
    worded = np.isnan(numbers) & texts.str.contains(r"\d").to_numpy(bool)
    if np.isfinite(numbers).sum() > 9 * worded.sum():
        packed = "since" not in label and _from_digits(numbers, name, stated_order)
        if packed:
            return packed
        found, how = _from_numbers(numbers, f"{name} {units}")
        if how == _AS_SPREADSHEET and np.nanmin(numbers) > _YEAR_2040:
            doubt = Question(
                f"{name!r} could hold modified Julian dates, or a spreadsheet's day numbers after "
                "2040. Rename the column to 'MJD' or to 'date (days since 1899-12-30)'."
            )
            return Parsed(found, how, doubt=doubt)
        return Parsed(found, how)
    serial = (numbers > 10_000) & (numbers < 80_000)  # cells that a spreadsheet took for dates
    texts = texts.mask(serial, _after("1899-12-30", np.where(serial, numbers, 0)).astype(str))
    return _from_words(texts, name, stated_order, order is not None)


def _after(epoch: str | np.datetime64, days: np.ndarray) -> np.ndarray:
    known = np.abs(days) < 3e6
    start = np.datetime64(epoch).astype("datetime64[D]")
    return np.where(known, start + _days(np.floor(np.where(known, days, 0))), NO_DATE)


def _from_digits(numbers: np.ndarray, name: str, order: str | None) -> Parsed | None:
    """Dates written without separators and without a leading century: 030104, 04012003."""
    known = numbers[numbers > 0]
    if not known.size or (known % 1).any() or not 10_000 < np.median(known) < 32_000_000:
        return None
    short, numbers = np.median(known) < 1e6, np.where(numbers > 0, numbers, np.nan)
    months = from_parts(numbers // 100, numbers % 100, np.full(len(numbers), 15))
    if short and known.min() > 170_000 and _is_a_year_of(months, known.size, 6):
        return Parsed(months, "as YYYYMM, each placed on the 15th")
    if not short and 1700 < known.min() // 1000 < 2200 and (known % 1000 <= 366).all():
        return None  # a year and a day of the year
    scale = 100 if short else 10_000
    first, middle, last = numbers // (100 * scale), numbers // scale % 100, numbers % scale
    readings = {"dmy": from_parts(last, middle, first), "mdy": from_parts(last, first, middle)}
    if short:
        readings = {"ymd": from_parts(first, middle, last), **readings}
    elif np.nanmedian(last) < 1700:
        return None  # YYYYMMDD
    valid = {o: d for o, d in readings.items() if _is_a_year_of(d, known.size, 3)}
    if known.max() < 100_000:  # a spreadsheet's day numbers would scatter over a century
        valid = {o: d for o, d in valid.items() if _years_spanned(d) < 50}
    if not valid:
        return None
    best, doubt = order or min(valid, key=lambda o: _years_spanned(valid[o])), None
    if not order and len(valid) > 1:
        doubt = Question(
            f"In {name!r}, {known[0]:0{6 if short else 8}.0f} could be read in more than one way. "
            f"Give --date-order {' or '.join(sorted(valid, key=best.__ne__))}.",
            *("--date-order", best),
        )
    dates = readings.get(best, np.full(len(numbers), NO_DATE))
    return Parsed(dates, f"as digits, {_ORDER_WORDS[best]}", True, doubt)


def _is_a_year_of(dates: np.ndarray, count: int, months: int) -> bool:
    """Whether nearly all of `count` cells gave a date, in at least so many months."""
    dates = dates[~np.isnat(dates)].astype("datetime64[M]").astype(int)
    return len(dates) >= 0.95 * count and len(set(dates % 12)) >= months


def _is_one_month(dates: np.ndarray) -> bool:
    return not _is_a_year_of(dates, 0, 2)


def _years_spanned(dates: np.ndarray) -> int:
    return int(np.ptp(dates[~np.isnat(dates)].astype("datetime64[Y]").astype(int)))


def _from_numbers(numbers: np.ndarray, label: str) -> tuple[np.ndarray, str]:
    if "since" in label.lower():  # an epoch that cannot be read is not to be guessed
        return _since(numbers, label)
    typical, words = np.nanmedian(numbers), plain(label)
    for clock_digits in 0, 2, 4, 6:
        if 17_000_000 < typical / 10**clock_digits < 22_000_000:
            digits = numbers // 10**clock_digits
            dates = from_parts(digits // 10_000, digits // 100 % 100, digits % 100)
            if np.isnat(dates).mean() < 0.5:
                return dates, "as YYYYMMDD"
    known = numbers[np.isfinite(numbers)]
    if typical > 1e8 and len(known) > 20 and (known % 100 < 60).all():  # no count of seconds
        digits = numbers // (10_000 if np.max(known) < 1e10 else 1_000_000)
        dates = from_parts(digits // 10_000, digits // 100 % 100, digits % 100)
        if _is_a_year_of(dates, len(known), 3) and _years_spanned(dates) < 25:
            return dates, "as YYMMDD and a time of day"
    for power, unit in enumerate(("seconds", "milliseconds", "microseconds", "nanoseconds")):
        per_day = 86_400 * 1000.0**power
        if 2300 < typical / per_day < 46_000:
            return _after("1970-01-01", numbers / per_day), f"as {unit} since 1970"
    if 1_700_000 < typical < 2_200_000:
        return from_day_of_year(numbers // 1000, numbers % 1000), "as YYYYDDD"
    if 2_340_000 < typical < 2_530_000:
        midnight = 2_440_588 if "chronological" in words else 2_440_587.5
        return _after("1970-01-01", numbers - midnight), "as Julian dates"
    if 693_000 < typical < 767_000:
        return _after("1970-01-01", numbers - 719_529), "as MATLAB's day numbers"
    if 2200 < typical < 100_000 and len(known) > 20 and (known % 1000 < 367).all():
        # Days that are counted on from an epoch would not skip 367 to 999.
        several_years = np.ptp(known // 1000) > 0
        if several_years or (typical < 30_000 and not re.search(r"jul|\bjd", words)):
            return from_day_of_year(numbers // 1000, numbers % 1000), "as YYDDD"
    if 10_000 < typical < 80_000:
        if re.search("mjd|modified", words):
            return _after("1858-11-17", numbers), "as modified Julian dates"
        if re.search(r"jul|\bjd", words):
            if typical < 30_000:
                return _after("1950-01-01", numbers), "as days since 1950"
        elif "time" not in words.replace("date time", "").split()[1:]:
            return _after("1899-12-30", numbers), _AS_SPREADSHEET
    if 1700 < np.nanmin(numbers) <= np.nanmax(numbers) < 2200 and (numbers % 1 > 0).any():
        year, twelfths = np.floor(numbers), numbers % 1 * 12
        if np.nanmax(np.abs(twelfths - twelfths.round())) < 0.07:
            return from_parts(year, twelfths.round() + 1, year * 0 + 1), "as decimal years"
        days = 1 + (numbers - year) * (365 + (year % 4 == 0)) + 1e-6
        return from_day_of_year(year, days), "as decimal years"
    return np.full(len(numbers), NO_DATE), ""


def _since(numbers: np.ndarray, label: str) -> tuple[np.ndarray, str]:
    """Times from an epoch, as in ``days since 1950-01-01``, in any of CF's calendars."""
    try:
        [(unit, year, month, day, hour, minute), *_] = re.findall(_SINCE, label)
        epoch = np.datetime64(f"{year:0>4}-{month:0>2}-{day:0>2}")
    except ValueError:
        return np.full(len(numbers), NO_DATE), ""
    unit, how = unit.lower(), f"as time since {epoch}"
    if unit == "month":
        years, months = np.divmod(np.floor(numbers) + int(month) - 1, 12)
        return from_parts(
            np.maximum(int(year) + years, UNDATED_YEAR), months + 1, months * 0 + 15
        ), how
    seconds = 1e-3 if unit == "milli" else next(s for u, s in _SECONDS.items() if u[0] == unit[0])
    days = (numbers * seconds + int(hour or 0) * 3600 + int(minute or 0) * 60) / 86_400
    for calendar, length in _YEAR_LENGTHS.items():
        if calendar in label.lower():
            start = (
                (int(month) - 1) * 30 if length == 360 else sum(DAYS_PER_MONTH[: int(month) - 1])
            )
            years, into = np.divmod(days + start + int(day) - 1, length)
            years = np.maximum(int(year) + years, UNDATED_YEAR)
            return from_day_of_year(years, 1 + into * (365 / length)), f"{how}, {calendar}"
    return _after(epoch, days), how


def _from_words(texts: pd.Series, name: str, order: str | None, chosen: bool) -> Parsed:
    odd = ~texts.str.fullmatch(r"\d+[-/.]\d+[-/.]\d+").astype(bool)
    tidy = texts[odd].str.replace(_WEEKDAY + r"|^\d\d?:\d\d\S* ?", "", regex=True)
    tidy = tidy.str.replace(
        r"(?<=\d)(st|nd|rd|th)\b| of | de |[年月日_]|(?<=\d{4})m(?=\d)", " ", regex=True
    )
    tidy = tidy.str.replace(r"(?<=\d)(?=[a-z])|(?<=[a-z])(?=\d)", " ", regex=True)
    # A month alone stands for its middle.
    tidy = tidy.str.replace(r"^(\d{4})\W+(\w+)$", r"\1-\2-15", regex=True)
    tidy = tidy.str.replace(r"^(\w+)\W+(\d{4})$", r"\2-\1-15", regex=True)
    # In Jan-19 the number is a year if it comes with many months. Otherwise it may be a day.
    numbered = tidy.str.extract(r"^[^\W\d]+\W+(\d\d)$")[0].value_counts()
    if numbered.size and numbered.median() >= 6:
        century = {False: "20", True: "19"}
        tidy = tidy.str.replace(
            r"^([^\W\d]+)\W+(\d\d)$",
            lambda m: f"{century[m[2] >= '50']}{m[2]}-{m[1]}-15",
            regex=True,
        )
    # A day and a month's name, as a spreadsheet shows them.
    tidy = tidy.str.replace(r"^(\d\d?)\W+([^\W\d]+)$", rf"{UNDATED_YEAR}-\2-\1", regex=True)
    parts = texts.mask(odd, tidy).str.extract(_THREE_PARTS).fillna("").astype(object)
    distinct = [parts[place].astype("category") for place in parts]
    numbers = [each_distinct(part, to_numbers) for part in distinct]

    def read_as(letters: str) -> np.ndarray:
        year, day = numbers[letters.index("y")], numbers[letters.index("d")]
        return from_parts(year, each_distinct(distinct[letters.index("m")], month_numbers), day)

    ordinal = texts[odd].str.extract(r"^(\d{4})[-/_: ](\d{3})$").reindex(texts.index)
    ordinal = ordinal.to_numpy(float)
    if np.isfinite(ordinal).mean() > 0.5:
        return Parsed(from_day_of_year(*ordinal.T), "as a year and a day of the year")
    year_first = numbers[0] > 1000
    iso = np.where(year_first, read_as("ymd"), NO_DATE)
    orders = [order] if order else ["dmy", "mdy"]
    readings = {
        o: iso if year_first.all() else np.where(year_first, iso, read_as(o)) for o in orders
    }
    # Monthly values on the 1st, read the wrong way round, would all fall in January.
    best = min(readings, key=lambda o: (np.isnat(readings[o]).sum(), _is_one_month(readings[o])))
    dates, doubt = readings[best], None
    typed = ~np.isnat(dates) & ~year_first
    if not order and typed.any():
        dmy, mdy = readings.values()
        only_dmy, only_mdy = ~np.isnat(dmy) & np.isnat(mdy), np.isnat(dmy) & ~np.isnat(mdy)
        differing = ~np.isnat(dmy) & ~np.isnat(mdy) & (dmy != mdy)
        first, last = (np.ptp(numbers[place][typed]) for place in (0, 2))
        if differing.any() and only_dmy.any() == only_mdy.any():
            doubt = Question(
                f"In {name!r}, {texts[differing].iloc[0]!r} could have the day or the month first. "
                "Give --date-order dmy or --date-order mdy.",
                *("--date-order", best),
            )
        elif not np.isnat(read_as("ymd")[typed]).any() and last > max(first, 20):
            doubt = Question(  # the last part runs like the days of a month
                f"In {name!r}, {texts[typed].iloc[0]!r} could have the year first or last. "
                f"Give --date-order ymd or --date-order {best}.",
                *("--date-order", "ymd"),
            )
            dates = np.where(year_first, iso, read_as("ymd"))
        elif not differing.any():
            dates = np.where(np.isnat(dmy), mdy, dmy)
    how = _ORDER_WORDS[best if typed.any() else "ymd"]
    turned = np.where(year_first & (numbers[2] <= 12), read_as("ydm"), dates)
    if not year_first.any():
        other_way = read_as("dmy" if best == "mdy" else "mdy")
        turned = np.where(np.isnat(other_way), dates, other_way)
    if order != "ymd" and _half_swapped(dates, turned, typed):
        how = f"{how}, with day and month swapped back where a program had misread them"
        if not chosen:
            doubt = Question(
                f"In {name!r}, a spreadsheet seems to have swapped day and month wherever the day "
                f"is 12 or less, as in {texts[(dates != turned) & ~np.isnat(dates)].iloc[0]!r}. "
                f"Give --date-order {best} to swap them back, or correct the dates in the file.",
                *("--date-order", best),
            )
        return Parsed(turned, how, True, doubt)
    return Parsed(dates, how, bool(typed.any()) or order == "ymd", doubt)


def _half_swapped(dates: np.ndarray, turned: np.ndarray, typed: np.ndarray) -> bool:
    """Whether the dates that could be read either way round were read the wrong way.

    A spreadsheet converts those, and leaves the others as text. If no text is left, the sign is
    that the rows are in order only once day and month are `turned` round.
    """
    known = ~np.isnat(dates)
    dates, turned, typed = dates[known], turned[known], typed[known]
    if (dates != turned).sum() < 4:
        return False

    def disorder(days: np.ndarray) -> int:
        steps = np.diff(days.astype(int))
        return min((steps < 0).sum(), (steps > 0).sum())

    late = (dates - dates.astype("datetime64[M]")).astype(int) >= 12
    if typed.any() and (typed == late).all():
        return not disorder(dates) * 2 < disorder(turned)
    return late.any() and disorder(dates) >= 4 and disorder(turned) * 4 <= disorder(dates)
