"""Tables with a column for each month, turned into one row for each value."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import lru_cache

import pandas as pd

from calanus.forcing import columns, dates
from calanus.tables import Table
from calanus.tables.table import Batch, Row, batches_of


@lru_cache(maxsize=4096)
def _month(name: str) -> int:
    """The month that a heading names (Jan, janvier, 1, M01), or 0."""
    if found := re.fullmatch(r"(?i)(?:m|month)?[ _]?(0?[1-9]|1[0-2])", name):
        return int(found[1])
    return dates.month_named(name) if re.fullmatch(r"[^\W\d]{3,10}\.?", name) else 0


@lru_cache(maxsize=4096)
def _month_of_variable(name: str) -> tuple[int, str]:
    """The month and the variable of a heading such as ``temp_Jan`` or ``Jan chl``, or 0."""
    words = re.split(r"[ _.]+", name)
    for month, rest in (words[-1], words[:-1]), (words[0], words[1:]):
        if _month(month) and _names_a_variable(" ".join(rest)):
            return _month(month), " ".join(rest)
    return 0, ""


def month_columns(header: Row) -> dict[int, int]:
    """The month of each column, if all twelve stand side by side or are named with a variable."""
    for start in range(len(header) - 11):
        if [name.upper() for name in header[start : start + 12]] == list("JFMAMJJASOND"):
            return {start + month: month + 1 for month in range(12)}
        if _month(header[start]):
            months = {place: _month(header[place]) for place in range(start, start + 12)}
            if sorted(months.values()) == list(range(1, 13)):
                return months
    # Numbered columns, such as temp_1 to temp_12, are more likely to be sensors or depths.
    named = {p: _month_of_variable(name)[0] for p, name in enumerate(header) if len(header) >= 12}
    months = {
        p: m
        for p, m in named.items()
        if m and str(m) not in re.findall(r"[1-9]\d*", header[p])[-1:]
    }
    return months if len(set(months.values())) == 12 else {}


def by_rows(table: Table) -> Table:
    """The table in long form if its columns are months, and otherwise as it is.

    The variable is named by the column, or a cell of the row, or the last title above the row, or
    else by the sheet or file.
    """
    months = {} if table.numbered else month_columns(table.header)
    if not months:
        return table
    others = [place for place in range(len(table.header)) if place not in months]
    cells = table.columns(range(len(table.header))).drop(columns="repeat").astype(object)
    names = [table.header[place] for place in others]
    years = [p for p in others if cells[p].str.fullmatch(r"(1[7-9]|2[01])\d\d").mean() > 0.5][:1]
    names = ["year" if place in years else name for place, name in zip(others, names, strict=True)]
    titles = [*reversed(table.notes.splitlines()), table.part, table.name]
    title = next(filter(_names_a_variable, titles), table.name)
    labelled = [p for p in others if "variable" in columns.roles(table.header[p])]
    labelled = labelled or [
        p
        for p in others
        if p not in years and pd.Series(map(_names_a_variable, cells[p])).mean() > 0.3
    ]
    rows, own = [], {place: _month_of_variable(table.header[place])[1] for place in months}
    for number, *row in cells.itertuples(name=None):
        if not any(row[place] for place in months):  # the title of the next block
            title = " ".join(filter(None, row))
        elif all(row[place][:1].isdigit() for place in years):  # not a row of means
            label = row[labelled[0]] if labelled else ""
            if label:
                title = label
            rest = [row[place] for place in others]
            rows += [(number, [str(m), own[p] or title, row[p], *rest]) for p, m in months.items()]
    header = ["month", "variable", "value", *names]

    def batches(needed: Collection[int]) -> Iterator[Batch]:
        return batches_of(table.name, header, rows)

    layout = f"{table.layout}, a column for each month"
    return replace(table, layout=layout, header=header, batches=batches, about={})


def _names_a_variable(text: str) -> bool:
    return bool(columns.roles(text) & {"temperature", "chlorophyll", "deep_temperature"})
