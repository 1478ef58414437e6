"""From the user's files to surveys whose rows have a station, a date and a depth."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import fields
from pathlib import Path
from typing import TypeAlias

import pandas as pd

from calanus.errors import CalanusError, unknown
from calanus.forcing import columns, dating, depths, selection, wide
from calanus.forcing.questions import Inquiry
from calanus.forcing.survey import NAMED, VARIABLES, Survey, named_in
from calanus.reading_options import flag
from calanus.tables import Table, listed, open_tables

Source: TypeAlias = str | Path | pd.DataFrame

# Why an option may have had no effect.
_IDLE = {
    "station": "no column of stations was found. Choose the rows with --where COLUMN=VALUE",
    "sheet": "no file is a workbook or an archive",
    "flags": "no column of quality flags was found",
    "surface_depth": "no column of depths was found. Name one with --depth",
}


def variables_in(table: Table, inquiry: Inquiry) -> set[str]:
    """The variables that a table's header names. A long table may hold any."""
    labels = [getattr(table.about.get(p), "meaning", "") or n for p, n in enumerate(table.header)]
    if columns.candidates(labels, "variable") and columns.candidates(labels, "value"):
        return {f"the values of {table.part}" if "for each month" in table.layout else "values"}
    wanted = {role: getattr(inquiry.options, role, None) for role in VARIABLES}
    return {
        role
        for role, name in wanted.items()
        if (named_in(table, name) if name else columns.candidates(labels, role))
    }


def open_source(
    source: Source,
    inquiry: Inquiry,
    holds: Callable[[Table, Inquiry], set[str]] = variables_in,
    also: Callable[[list[str]], int] = lambda row: 0,
) -> list[Table]:
    """The tables to read in a file: its only one, or the sheets that hold different things.

    `holds` says what a table holds that is wanted, and `also` adds to a row's score as a header.
    """
    options = inquiry.options
    wanted = [str(n) for role in NAMED if (n := getattr(options, role)) and not str(n).isdecimal()]

    def score(row: list[str]) -> int:
        given = sum(bool(columns.named(row, name)) for name in wanted)
        return columns.roles_found(row) + given + 3 * bool(wide.month_columns(row)) + also(row)

    tables = [wide.by_rows(table) for table in open_tables(source, score)]
    parts = {table.part: table for table in tables}
    if options.sheet and options.sheet != "all" and tables[0].part:
        if options.sheet not in parts:
            raise unknown("sheet", options.sheet, parts)
        inquiry.used.add("sheet")
        return [parts[options.sheet]]
    held = {part: holds(table, inquiry) for part, table in parts.items()}
    likely = [
        part for part in parts if held[part] and (parts[part].score >= 2 or parts[part].numbered)
    ]
    if options.sheet and tables[0].part:
        inquiry.used.add("sheet")
    elif sum(len(held[part]) for part in likely) > len(set().union(*map(held.__getitem__, likely))):
        inquiry.ask(
            f"{Path(str(source)).name} has data in {listed(likely)}. Choose one with --sheet, or "
            "pool them with --sheet all.",
            *("--sheet", likely[0]),
        )
        likely = likely[:1]
    best = max(tables, key=lambda table: (table.score, len(table.header)))
    if not any(best.header):
        raise CalanusError(f"{best.name} is empty.")
    return [parts[part] for part in likely] or [best]


def locate(table: Table, inquiry: Inquiry, wanted: Iterable[int] = ()) -> Survey:
    """Read a table's chosen rows, with their dates and depths. `wanted` adds columns of values."""
    survey = Survey(table, inquiry, wanted)
    selection.apply_conditions(survey)
    selection.choose_station(survey)
    survey.when = dating.row_dates(survey)
    survey.depth = depths.row_depths(survey)
    return survey


def refuse_idle_options(inquiry: Inquiry, tables: Sequence[Table], but: Sequence[str] = ()) -> None:
    """Ask about each option that had no effect: whoever gave it expected one."""
    options, header = inquiry.options, listed([n for table in tables for n in table.header if n])
    for option in fields(options):
        name, value = option.name, getattr(options, option.name)
        if value == option.default or name in inquiry.used or name in but:
            continue
        if name in NAMED:
            inquiry.ask(f"{flag(name)}: there is no column {value!r}. There are {header}.")
        elif name == "date_order":  # harmless, and scripts give it to files of every kind
            inquiry.warn(
                "--date-order has no effect, because the dates can be read in one way only."
            )
        elif name in _IDLE:
            inquiry.ask(f"{flag(name)} {value} has no effect, because {_IDLE[name]}.")
    for column, values in options.conditions().items():
        if f"where {column}" not in inquiry.used:
            inquiry.ask(f"--where: there is no column {column!r}. There are {header}.")
        elif idle := [v for v in values if v != "*" and f"where {column}={v}" not in inquiry.used]:
            inquiry.ask(f"--where: no row has {listed(idle)} in {column!r}.")
