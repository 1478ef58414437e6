"""Which columns date the rows."""

import numpy as np
import pandas as pd

from calanus.errors import CalanusError
from calanus.forcing import columns, dates
from calanus.forcing.survey import Survey
from calanus.tables import each_distinct, listed


def row_dates(survey: Survey) -> np.ndarray:
    """Each row's date: from a column of dates if there is one, otherwise from its parts."""
    named = survey.named(survey.options.date or "")
    has_parts = not named and survey.filled("month") and survey.filled("day")
    places = survey.filled("date")
    running = [p for p in survey.filled("day_of_year") if (survey.numbers(p) > 10_000).mean() > 0.5]
    running += [p for p in survey.filled("year") if (survey.numbers(p) % 1 > 0).mean() > 0.5]
    found = {}
    for place in places or running:
        parsed = _parse(survey, place)
        is_clock = (
            "digits" in parsed.how
            and len(places) > 1
            and "dat" not in columns.plain(survey.header[place])
        )
        if not (np.isnat(parsed.dates).all() or is_clock or (parsed.doubt and has_parts)):
            found[place] = parsed
    if not found:
        return _from_parts(survey, named)
    (place, parsed), *others = found.items()
    if any((other.dates.view(int) != parsed.dates.view(int)).any() for _, other in others):
        survey.only("date", list(found))
    if parsed.doubt:
        survey.inquiry.questions.append(parsed.doubt)
    if parsed.ordered:
        survey.inquiry.used.add("date_order")
    survey.locators.append(place)
    survey.inquiry.say(f"  date: {survey.header[place]!r}, read {parsed.how}")
    return parsed.dates


def _parse(survey: Survey, place: int) -> dates.Parsed:
    column = survey.cells[place].array
    codes, present = pd.factorize(column.codes)  # in the order of the rows
    texts = pd.Series(column.categories[present], dtype=object)
    name, units = survey.header[place], survey.about[place].units
    parsed = dates.parse(texts, name, units, survey.options.date_order)
    return parsed._replace(dates=parsed.dates[codes])


def _from_parts(survey: Survey, named: list[int]) -> np.ndarray:
    part = {role: survey.filled(role)[:1] for role in ("year", "month", "day", "day_of_year")}
    for role in part:  # --date may name one of the parts
        part[role] = part[role] or [p for p in named if role in columns.roles(survey.labels[p])]
    if not (named or part["day_of_year"]):
        part["month"] = part["month"] or _next_part(survey, part["year"], 12)
        part["day"] = part["day"] or _next_part(survey, part["month"], 31)
    year = np.full(len(survey.cells), dates.UNDATED_YEAR)
    year = survey.numbers(*part["year"]) if part["year"] else year
    if named and named not in (part["month"], part["year"], part["month"] and part["day"]):
        part |= {"month": [], "day_of_year": named}
    elif part["day"] and (not part["month"] or (survey.numbers(*part["day"]) > 31).mean() > 0.5):
        part |= {"day_of_year": part["day_of_year"] or part["day"], "day": []}
    if part["month"] and (part["day"] or not part["day_of_year"]):
        month = each_distinct(survey.cells[part["month"][0]], dates.month_numbers)
        day = survey.numbers(*part["day"]) if part["day"] else np.full(len(month), 15)
        when, places = dates.from_parts(year, month, day), part["month"] + part["day"]
        how = "" if part["day"] else ", each placed on the 15th"
    elif places := part["day_of_year"]:
        when, how = dates.from_day_of_year(year, survey.numbers(places[0])), ", as days of the year"
    elif len(survey.header) == 1:
        raise CalanusError(
            f"{survey.name} has only one column, {listed(survey.header)}. Is each row in one cell? "
            "Save the table with a column each for the date, temperature and chlorophyll."
        )
    else:
        raise CalanusError(
            f"{survey.name}: no column holds dates that can be read. Name a column of "
            f"dates or days of the year with --date. The columns are {listed(survey.header)}."
        )
    survey.inquiry.say(f"  date: {listed([survey.header[p] for p in part['year'] + places])}{how}")
    return when


def _next_part(survey: Survey, beside: list[int], most: int) -> list[int]:
    """A short-named neighbour of the year or month whose numbers run from 1 to about `most`."""
    for place in (p + step for p in beside for step in (1, -1)):
        name = survey.labels[place] if 0 <= place < len(survey.labels) else ""
        if 0 < len(name) <= 4 and not columns.roles(name):
            numbers = survey.numbers(place)
            if np.isin(numbers, range(1, most + 1)).mean() > 0.95 and np.nanmax(numbers) > most - 6:
                return [place]
    return []


def centred_in_months(when: np.ndarray) -> np.ndarray | None:
    """The middles of their months, if all dates are a month's first day, or all its last.

    Monthly means are stamped so, and each stands for its whole month.
    """
    for dates_seen in when[:100], when:  # the first few are enough to rule most files out
        months = dates_seen.astype("datetime64[M]")
        first, last = (
            months.astype("datetime64[D]"),
            (months + np.timedelta64(1, "M")).astype("datetime64[D]") - np.timedelta64(1, "D"),
        )
        if not ((dates_seen == first).all() or (dates_seen == last).all()):
            return None
    return first + np.timedelta64(14, "D") if len(np.unique(months)) > 3 else None
