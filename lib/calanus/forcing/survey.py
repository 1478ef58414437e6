"""A table's cells, with the role of each column, and each row's date and depth once known."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from calanus.errors import CalanusError
from calanus.forcing import columns, dates, flag_columns
from calanus.forcing.questions import Inquiry
from calanus.reading_options import flag
from calanus.tables import Table, each_distinct, is_missing, listed, to_numbers
from calanus.tables.table import About

VARIABLES = ("temperature", "chlorophyll", "deep_temperature")
WHEN = ("date", "day_of_year", "year", "month", "day")
WHERE = ("depth", "station", "platform", "latitude", "longitude")
LONG_FORM = ("variable", "value", "units")
NAMED = ("date", "depth", "temperature", "chlorophyll")  # the roles that an option can assign


class Survey:
    """The rows of one table.

    Attributes
    ----------
    cells : pandas.DataFrame
        Categories of text, by the column's position. The index is the row's number in the file.
    labels : list of str
        The name by which each column's role is judged; empty for a column of flags.
    flags_of : dict
        The columns that flag each column.
    strata : list
        Columns whose groups the user has chosen to pool.
    when, depth : array
        Each row's date (NaT if unreadable) and depth in metres (NaN if the table gives none, −1
        if the row does not), once `sources.locate` has run.
    """

    when: np.ndarray
    depth: np.ndarray

    def __init__(self, table: Table, inquiry: Inquiry, wanted: Iterable[int] = ()) -> None:
        self.table, self.inquiry, self.options = table, inquiry, inquiry.options
        self.name, self.header = table.name, table.header
        self.about = [table.about.get(place, About()) for place in range(len(self.header))]
        self.flags_of = flag_columns.attach(self.header, self.about)
        self.flagging = {place for each in self.flags_of.values() for place in each}
        self.labels = [
            "" if place in self.flagging else self.about[place].meaning or name
            for place, name in enumerate(columns.spelt_out(self.header))
        ]
        if self.header[:1] == [""] and not any(map(self.places, WHEN)):
            self.labels[0] = "date"  # the index, as pandas and R write it
        self._label_date_parts()
        self.strata: list[int | str] = []
        self.choices: list[int] = []  # the columns of --where
        self.station: str | None = None
        self.position: dict[str, float] = {}
        self.locators: list[int] = []  # the columns that gave the dates and depths

        roles = (*VARIABLES, *WHEN, *WHERE, *LONG_FORM)
        known = {*wanted, *(p for role in roles for p in self.places(role))}
        known |= columns.ranked(self.labels, "depth").keys()
        known |= {p for column in self.options.conditions() for p in self.named(column)}
        known |= {p for place in known for p in self.flags_of.get(place, ())}
        self.cells = table.read(
            known, dict.fromkeys(self.places("date"), dates.without_clock), True
        )
        self._take_units_row([*wanted, *(p for role in VARIABLES for p in self.places(role))])
        inquiry.say(f"{self.name} ({table.layout}): {len(self.cells):,} rows")
        if self.cells.empty:
            raise CalanusError(f"{self.name} has a header and no rows.")
        self._fill_down()

    def named(self, wanted: str) -> list[int]:
        """The columns that the user means by a name, or by a number from 1."""
        return named_in(self.table, wanted)

    def places(self, role: str) -> list[int]:
        """The columns that fit a role best. One that an option names has no rival."""
        wanted = getattr(self.options, role) if role in NAMED else None
        if wanted and (found := self.named(wanted)):
            self.inquiry.used.add(role)
            return found
        if wanted and role in VARIABLES:
            return []
        taken = {
            p
            for each in NAMED
            if each != role
            for p in self.named(getattr(self.options, each) or "")
        }
        labels = ["" if place in taken else name for place, name in enumerate(self.labels)]
        return columns.candidates(labels, role)

    def filled(self, role: str) -> list[int]:
        """The role's columns that are not empty."""
        return [place for place in self.places(role) if not self.missing(place).all()]

    def missing(self, place: int) -> np.ndarray:
        """The rows in which a column has no value."""
        return each_distinct(self.cells[place], is_missing)

    def numbers(self, place: int) -> np.ndarray:
        """A column as numbers; NaN for anything else."""
        return each_distinct(self.cells[place], to_numbers)

    def values_in(self, place: int | str, rows: np.ndarray | slice = slice(None)) -> list[str]:
        """A column's distinct texts, the commonest first."""
        column = self.cells[place].array
        counts = np.bincount(column.codes[rows], minlength=1)
        order = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts)]
        return column.categories[order].tolist()

    def matching(self, place: int | str, values: Iterable[str]) -> np.ndarray:
        """The rows in which a column has one of these values, in any case or as a number."""
        wanted = pd.Series([" ".join(value.split()).casefold() for value in values], dtype=object)

        def matches(texts: pd.Series) -> pd.Series:
            same = texts.str.casefold().isin(wanted)
            return (
                same
                if same.any() and len(wanted) == 1
                else same | to_numbers(texts).isin(to_numbers(wanted).dropna())
            )

        return each_distinct(self.cells[place], matches)

    def repeats(self, rows: np.ndarray) -> np.ndarray:
        """Those of some rows that are the same as an earlier one, in every column with a role."""
        prints = self.cells.fingerprint.to_numpy()
        ordered = np.sort(prints[rows])  # sorting needs far less memory than hashing every row
        found = rows & pd.Series(prints).isin(ordered[1:][ordered[1:] == ordered[:-1]]).to_numpy()
        found[found] = pd.Series(prints[found]).duplicated()
        return found

    def unit_word(self, place: int) -> str:
        """The last word of a column's units, or of its name if it states none."""
        name = self.header[place]
        stated = self.about[place].units or next(iter(columns.bracketed(name)), name)
        return columns.plain(stated).rpartition(" ")[2]

    def spelling(self, place: int) -> str:
        """What to give an option in order to name a column."""
        name = self.header[place]
        return name if self.named(name) == [place] else str(place + 1)

    def choose(self, role: str, names: list[str]) -> None:
        """Ask which of several rivals has a role. The caller goes on with the first."""
        if len(names) > 1:
            option = flag(role) if role in NAMED else ""
            self.inquiry.ask(
                f"{self.name}: {listed(names)} could each be the {role.replace('_', ' ')}. "
                + (f"Choose one with {option}." if option else "Keep one of them in the file."),
                *([option, names[0]] if option else []),
            )

    def only(self, role: str, places: list[int]) -> int:
        """The first of a role's columns, with a question if it has rivals."""
        names = [self.header[place] for place in places]
        if len(set(names)) < len(names):
            self.inquiry.ask(
                f"{self.name}: several columns are called {names[0]!r}. Choose the {role} by its "
                f"number: {flag(role)} {' or '.join(str(place + 1) for place in places)}.",
                *(flag(role), str(places[0] + 1)),
            )
        else:
            self.choose(role, names)
        return places[0]

    def _label_date_parts(self) -> None:
        """``--date`` may name three columns: the year, the month and the day."""
        wanted = str(self.options.date or "")
        parts = [self.named(name.strip()) for name in wanted.split(",")]
        if len(parts) == 3 and all(parts) and not self.named(wanted):
            self.inquiry.used.add("date")
            self.labels = ["" if columns.roles(n) & set(WHEN) else n for n in self.labels]
            for places, role in zip(parts, ("year", "month", "day"), strict=True):
                self.labels[places[0]] = role

    def _take_units_row(self, measured: list[int]) -> None:
        """Remove a first row of words, as ERDDAP writes, and keep them as the columns' units."""
        if self.cells.empty or self.table.about or not measured:
            return
        first = self.cells.iloc[0].drop("fingerprint").astype(object)
        words = first[measured]
        dated = any(first[p][:1].isdigit() for role in WHEN for p in self.places(role))
        if not (
            dated or is_missing(words).all() or to_numbers(words.str.lstrip("<")).notna().any()
        ):
            self.about = [replace(a, units=u) for a, u in zip(self.about, first, strict=True)]
            self.cells = self.cells.iloc[1:]

    def _fill_down(self) -> None:
        """ODV, and people, give a cast's station, position and date on its first row only."""
        is_odv = [columns.plain(name) for name in self.header[:2]] == ["cruise", "station"]
        places = [p for role in ("station", "latitude", "longitude") for p in self.places(role)]
        if is_odv or self.places("depth"):
            places += [p for role in WHEN for p in self.places(role)]
            places += range(3, min(4, len(self.header))) if is_odv else []
        for place in set(places):
            column = self.cells[place]
            blank = (column == "").to_numpy()
            starts = (self.cells[1] != "").to_numpy() if is_odv else ~blank
            if blank[~starts].all() and not blank[0] and (~starts).mean() > (0 if is_odv else 0.3):
                self.cells[place] = column.where(starts).ffill().fillna(column)
                if not is_odv:
                    self.inquiry.say(f"  {self.header[place]!r}: blank cells repeat the one above")


def named_in(table: Table, wanted: str) -> list[int]:
    """The columns of a table that the user means by a name, or by a number from 1."""
    wanted = str(wanted)
    if found := columns.named(table.header, wanted):
        return found
    return [int(wanted) - 1] if wanted.isdecimal() and 0 < int(wanted) <= len(table.header) else []
