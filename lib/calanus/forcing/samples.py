"""From a survey's cells to samples of one variable, with the reason for each that is dropped."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from calanus.errors import CalanusError
from calanus.forcing import columns, dating, flags, mixtures, selection, units
from calanus.forcing.survey import NAMED, Survey
from calanus.reading_options import flag
from calanus.tables import each_distinct, listed, to_numbers

UNREADABLE_SHARE = 0.1  # more unreadable cells than this is a misunderstanding, not a few slips
MOST_FLAGS = 40  # a column with more distinct values holds something other than flags
SCALES = {
    "temperature": mixtures.Scale(0.5),
    "deep_temperature": mixtures.Scale(0.5),
    "chlorophyll": mixtures.Scale(0.25, floor=0.1),
}
KEPT, TOO_DEEP = "kept", "deeper than"


class Column(NamedTuple):
    """Where a variable is: its name, the column of its values, and the rows that hold it."""

    name: str
    place: int
    rows: np.ndarray


class Doubt(NamedTuple):
    """A column of flags whose scheme is not known for sure."""

    place: int
    codes: list[str]
    unjudged: np.ndarray  # the rows whose flag is of unknown meaning


class Sieve:
    """Drops a column's values for one reason after another, and keeps count."""

    def __init__(self, survey: Survey, column: Column) -> None:
        self.survey, self.column = survey, column
        self.present = selection.chosen_among(survey, column.rows & ~survey.missing(column.place))
        self.kept = self.present.copy()
        self.fate = np.zeros(len(self.kept), np.int8)  # a place in `reasons`
        self.reasons, self.tally = [KEPT], list[str]()

    def drop(self, bad: np.ndarray, reason: str, limit: float = 1, advice: str = "") -> None:
        """Drop some rows. If they are more than the share `limit` of the values, refuse."""
        if not (count := (bad := self.kept & bad).sum()):
            return
        row, present = self.survey.cells.index[bad.argmax()], self.present.sum()
        if count > limit * present:
            raise CalanusError(
                f"{self.survey.name}: {count:,} of {present:,} values of {self.column.name!r} are "
                f"{reason}, the first in row {row}. {advice}"
            )
        self.tally.append(f"{count:,} {reason} (first in row {row})")
        if reason not in self.reasons:
            self.reasons.append(reason)
        self.fate[bad], self.kept[bad] = self.reasons.index(reason), False


def find(survey: Survey, variable: str) -> Column | None:
    """A variable's column, or its rows in a long table."""
    if places := survey.filled(variable):
        if len(places) > 1:
            places = [place for place in places if _holds_measurements(survey, place)] or places
        place = survey.only(variable, places)
        return Column(survey.header[place], place, np.ones(len(survey.cells), bool))
    if not (survey.places("variable") and survey.places("value")):
        return None
    wanted = getattr(survey.options, variable) if variable in NAMED else None
    for label in survey.places("variable"):  # there may be both a code and a name
        names = survey.values_in(label)
        found = columns.named(names, wanted) if wanted else columns.candidates(names, variable)
        if names := [names[place] for place in found]:
            survey.inquiry.used.add(variable)
            survey.choose(variable, names)
            rows = (survey.cells[label] == names[0]).to_numpy()
            return Column(names[0], survey.places("value")[0], rows)
    return None


def _holds_measurements(survey: Survey, place: int) -> bool:
    """A column of words holds none, and nor do flags: a few digits, with 0, 1 or 2 among them."""
    numbers = to_numbers(pd.Series(survey.values_in(place), dtype=object)).dropna()
    return len(numbers) > 5 or not numbers.isin(range(10)).all() or numbers.min() > 2


def read_variable(survey: Survey, variable: str, column: Column) -> pd.DataFrame:
    """A variable's samples: date, depth (NaN if none is given), value, and fate.

    The fate is "kept", or the reason for dropping the sample.
    """
    texts, sieve = survey.cells[column.place], Sieve(survey, column)
    if columns.is_size_fraction(column.name) and not survey.options.chlorophyll:
        survey.inquiry.ask(
            f"{survey.name}: {column.name!r} seems to be one size fraction, and not all the "
            "chlorophyll. Name the column that you want with --chlorophyll.",
            *("--chlorophyll", column.name),
        )
    values = each_distinct(texts, _numbers)
    other = f", or name another column with {flag(variable)}" if variable in NAMED else ""
    sieve.drop(np.isnan(values), "not numbers", UNREADABLE_SHARE, f"Correct them{other}.")
    sieve.drop(np.isinf(values), "fill values")
    if variable != "chlorophyll" and (values == 0).sum() > 2 and units.zero_is_fill(values):
        sieve.drop(values == 0, "zeros that stand for no value")
    values[~sieve.kept] = np.nan
    marked = each_distinct(texts, lambda t: t.str.startswith(("?", "/")))  # PANGAEA's way
    sieve.drop(marked, "flagged as doubtful or bad")
    doubts = drop_flagged(sieve)
    told = _convert(survey, variable, column, values, sieve.kept)
    sieve.drop(np.isnan(values), "impossible")
    advice = "Correct the dates, or give --date or --date-order."
    sieve.drop(np.isnat(survey.when), "without a readable date", UNREADABLE_SHARE, advice)
    sieve.drop(survey.depth < 0, "without a depth")
    sieve.drop(survey.repeats(sieve.kept), "in repeated rows")
    at_limit = each_distinct(texts, lambda t: t.str.startswith(("<", "≤")))
    _drop_stand_ins(sieve, values, at_limit, SCALES[variable])

    kept, what = sieve.kept, variable.replace("_", " ")
    dropped = f"; dropped {', '.join(sieve.tally)}" if sieve.tally else ""
    if sieve.tally and not kept.any() and variable in NAMED:
        advice = " To keep flagged values, give --flags all or the flags to keep." * (
            "flag" in dropped
        )
        raise CalanusError(f"{survey.name}: no value of {column.name!r} is left{dropped}.{advice}")
    surface = kept & ~(survey.depth > survey.options.surface_depth)
    if surface.any():
        scale = SCALES[variable]
        settled = [d.place for d in doubts if not _asks(survey, d, surface, values, scale)]
        mixtures.guard(survey, what, surface, values, scale, column.place, settled)
    limits = (kept & at_limit).sum()
    survey.inquiry.say(
        f"  {what}: {column.name!r} in {told}; "
        f"{kept.sum():,} of {sieve.present.sum():,} values kept"
        + (f", {limits:,} of them at their detection limit" if limits else "")
        + dropped
    )
    rows = slice(None) if sieve.present.all() else sieve.present
    when, dated = survey.when[rows], ~np.isnat(survey.when[rows])
    if (centred := dating.centred_in_months(when[dated])) is not None:
        when = when.copy()
        when[dated] = centred
        survey.inquiry.say(
            "    each date starts or ends a month, so each value is taken as a monthly mean"
        )
    fate = pd.Categorical.from_codes(sieve.fate[rows], sieve.reasons)
    found = {"date": when, "depth": survey.depth[rows], "value": values[rows], "fate": fate}
    return pd.DataFrame(found, copy=False)


def _numbers(texts: pd.Series) -> pd.Series:
    """The cells' numbers, without the marks before them. Fill values become infinite."""
    numbers = to_numbers(texts.str.lstrip("<≤?/* "))
    return numbers.mask(units.is_fill(numbers.to_numpy()), np.inf)


def _drop_stand_ins(
    sieve: Sieve, values: np.ndarray, at_limit: np.ndarray, scale: mixtures.Scale
) -> None:
    """Drop a file's own fill value. Very low chlorophyll stays, as it may mean "none detected"."""
    survey = sieve.survey
    rows = sieve.kept & ~at_limit & ~(survey.depth > survey.options.surface_depth)
    for value in mixtures.stand_ins(survey, rows, values, scale):
        seen = (
            f"{survey.name}: {sieve.column.name!r} is often exactly {value:g}, which is far from "
            "its other values at that time of year."
        )
        if scale.floor and value <= scale.floor:
            survey.inquiry.warn(f"{seen} It was kept. If it means no value, empty those cells.")
        else:
            survey.inquiry.warn(f"{seen} It was dropped as a fill value.")
            sieve.drop(values == value, "fill values")


def _convert(
    survey: Survey, variable: str, column: Column, values: np.ndarray, kept: np.ndarray
) -> str:
    """Convert the values in place, and return the units that they were in."""
    is_food, options = variable == "chlorophyll", survey.options
    convert = units.milligrams if is_food else units.celsius
    chosen = options.chlorophyll_units if is_food else options.temperature_units
    noted = units.in_notes(column.name, survey.table.notes) if is_food else ""
    groups = {survey.about[column.place].units or noted: column.rows}
    for place in _columns_of_units(survey, column)[:1]:
        spelt = survey.values_in(place, kept)
        groups = {u: column.rows & (survey.cells[place] == u).to_numpy() for u in spelt}
        if "" in groups and len(groups) == 2:  # stated in some rows only
            groups = {max(groups): column.rows}
    told = []
    for stated, rows in groups.items():
        # The kept values decide the units. The dropped ones follow, so that they can be drawn.
        good, bad = rows & kept, rows & ~kept & np.isfinite(values)
        converted, said = convert(values[good], column.name, stated, chosen)
        values[bad] = units.TO_STANDARD[said.partition(",")[0]](values[bad])
        values[good] = converted
        told.append(said)
    return " and ".join(dict.fromkeys(told))


def _columns_of_units(survey: Survey, column: Column) -> list[int]:
    """A long table's column of units, or one that follows the values or is named after them."""
    if column.place in survey.places("value"):
        return survey.places("units")
    own = columns.plain(column.name)
    return [
        place
        for place, name in enumerate(map(columns.plain, survey.header))
        if name in (f"{own} unit", f"{own} units")
        or (place == column.place + 1 and name.endswith(("unit", "units")))
    ]


def drop_flagged(sieve: Sieve) -> list[Doubt]:
    """Drop the rows whose value, date or depth is flagged as bad."""
    survey, doubts, own = sieve.survey, [], sieve.column.place
    owner_of = {f: p for p in [*survey.locators, own] for f in survey.flags_of.get(p, ())}
    for place, owner in owner_of.items():
        codes = list(dict.fromkeys(map(flags.code, survey.values_in(place, sieve.kept))))
        survey.inquiry.used.add("flags")
        if not codes or len(codes) > MOST_FLAGS:
            continue
        name, chosen = survey.header[place], survey.options.flags
        verdicts, how = flags.judge(
            codes, name, survey.about[place].legend, survey.table.notes, chosen
        )
        bad = [code for code in codes if verdicts.get(code) is False]
        unknown = [code for code in codes if code not in verdicts]

        def rows_with(wanted: list[str], place: int = place) -> np.ndarray:
            return each_distinct(survey.cells[place], lambda t: t.map(flags.code).isin(wanted))

        if bad:
            whose = "" if owner == own else f" in {survey.header[owner]!r}"
            sieve.drop(rows_with(bad), f"flagged as doubtful or bad{whose}")
            survey.inquiry.say(f"  flags: {name!r}, read {how}: {listed(sorted(bad))} dropped")
        if unknown or how == flags.BY_CONSENSUS:
            doubts.append(Doubt(place, codes, rows_with(unknown)))
        if unknown:
            survey.inquiry.say(
                f"  flags: {name!r} has {listed(sorted(unknown))}, of unknown meaning; kept"
            )
    return doubts


def _asks(
    survey: Survey, doubt: Doubt, used: np.ndarray, values: np.ndarray, scale: mixtures.Scale
) -> bool:
    """Ask what some flags mean, if a month's mean depends on the answer. Say whether it does."""
    place, codes, doubtful = doubt
    if not doubtful.any():
        return False
    samples = pd.DataFrame({"date": survey.when[used], "value": scale.of(values[used])})
    every, month = mixtures.departures(samples), samples.date.dt.month
    change = every.groupby(month).mean() - every.mask(doubtful[used]).groupby(month).mean()
    if (change.abs() < scale.material / 2).all():
        return False
    sure = [flags.code(text) for text in survey.values_in(place, used & ~doubtful)] or codes[:1]
    keep = ",".join(sorted(set(sure))) or "NA"
    survey.inquiry.ask(
        f"{survey.name}: {survey.header[place]!r} has the flags {listed(sorted(codes))}, and the "
        f"cycle depends on what they mean. Give the flags to keep, as in --flags {keep}, or their "
        f"scheme ({', '.join(flags.SCHEMES)}), or --flags all.",
        *("--flags", keep),
    )
    return True
