"""Cells of text: read as numbers, quoted in messages, and written so that text stays text."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
import pandas as pd

MISSING = re.compile(
    r"(?i)|[-–—.?*/]+|#?n[./]?[ad]\.?|n\.?m\.?|nan|nat|null|none|missing|no data|mm|#\w+(/0)?[!?]"
)


def is_missing(texts: pd.Series) -> pd.Series:
    """Cells that say, in one of the usual ways, that there is no value."""
    return pd.Series([bool(MISSING.fullmatch(text)) for text in texts], texts.index, bool)


def each_distinct(column: pd.Series, convert: Callable[[pd.Series], Any]) -> np.ndarray:
    """Convert a column of categories by converting each distinct text once."""
    distinct = pd.Series(column.cat.categories, dtype=object)
    return np.asarray(convert(distinct))[column.array.codes]


def to_numbers(texts: pd.Series, decimal_comma: bool = True) -> pd.Series:
    """Numbers however they are spelt; NaN for anything else.

    A lone comma is a decimal mark, or without `decimal_comma` a separator of thousands.
    """
    numbers = pd.to_numeric(texts, errors="coerce").astype(float)
    if numbers.notna().all():
        return numbers
    odd = texts[numbers.isna()].astype(object).str.normalize("NFKC")
    odd = odd.str.replace(r"[−–]", "-", regex=True)
    odd = odd.str.replace(r"^=|[\"'’\s]|(?<=\d)\s*°?\s*[cC]$", "", regex=True)
    odd = odd.str.replace(r"\.(?=\d{3}.*,)|,(?=\d{3}.*\.)", "", regex=True)
    odd = odd.str.replace(",", "." if decimal_comma else "")
    return numbers.fillna(pd.to_numeric(odd, errors="coerce").astype(float))


def listed(names: Sequence[str], most: int = 40) -> str:
    """Names for a message: quoted, shortened, and with control characters made visible."""
    shown = ", ".join(repr(name[:60]) for name in names[:most])
    return shown + (f" and {len(names) - most} more" if len(names) > most else "")


def spreadsheet_safe(table: pd.DataFrame) -> pd.DataFrame:
    """The table with an apostrophe before any text that a spreadsheet would run as a formula."""

    def defused(cell: object) -> object:
        if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")):
            return cell if pd.notna(pd.to_numeric(cell, errors="coerce")) else f"'{cell}"
        return cell

    return table.apply(lambda c: c if pd.api.types.is_numeric_dtype(c) else c.map(defused))
