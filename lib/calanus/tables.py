"""Users' tables: read as they were saved, and written so that text stays text."""

import csv
import io
from pathlib import Path

import pandas as pd
from charset_normalizer import from_bytes

from calanus.errors import CalanusError


def read_cells(path: Path) -> pd.DataFrame:
    """Every cell of a delimited text file as trimmed text, without comments and empty rows."""
    decoded = from_bytes(path.read_bytes()).best()
    if decoded is None:
        raise CalanusError(f"{path} is not a text file.")
    lines = [line for line in str(decoded).splitlines() if line.strip() and line[0] != "#"]
    separator = max(",;\t", key=lambda mark: lines[0].count(mark)) if lines else ","
    cells = pd.DataFrame(csv.reader(io.StringIO("\n".join(lines)), delimiter=separator), dtype=str)
    cells = cells.fillna("").map(str.strip)
    return cells.loc[(cells != "").any(axis=1), (cells != "").any()]


def spreadsheet_safe(table: pd.DataFrame) -> pd.DataFrame:
    """The table with an apostrophe before any text that a spreadsheet would run as a formula."""

    def defused(cell: object) -> object:
        if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")):
            return cell if pd.notna(pd.to_numeric(cell, errors="coerce")) else f"'{cell}"
        return cell

    return table.apply(lambda c: c if pd.api.types.is_numeric_dtype(c) else c.map(defused))
