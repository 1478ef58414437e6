"""Numbers, tables and declarations as Markdown that reads well in the book and in Jupyter."""

import math
import re
from collections.abc import Collection
from typing import Any

import numpy as np
import pandas as pd

from calanus.parameters import ParameterSet


def number(value: Any, digits: int = 3) -> str:
    """A value for a reader: a real number to a few significant digits, and a dash if missing."""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if pd.isna(value):
        return "–"
    if not isinstance(value, int | float | np.integer | np.floating):
        return str(value)
    value = float(value)
    if not math.isfinite(value):
        return "∞" if value > 0 else "−∞"
    if 10**digits - 0.5 <= abs(value) < 1e7:
        text = f"{value:,.0f}" if abs(value) >= 1e4 else f"{value:.0f}"
    else:
        text = f"{value:.{digits}g}"
    mantissa, _, exponent = text.partition("e")
    if exponent:
        text = f"{mantissa}×10{str(int(exponent)).translate(_SUPERSCRIPTS)}"
    return text.replace("-", "−")


_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def one_line(text: str) -> str:
    """Text with its line breaks and indents folded into single spaces."""
    return re.sub(r"[ \t\r\n]+", " ", text).strip()


def markdown_table(table: pd.DataFrame, digits: int = 3) -> str:
    """A pipe table, without the index. Columns of numbers are set to the right."""

    def line(cells: Any) -> str:
        return "| " + " | ".join(one_line(cell).replace("|", r"\|") for cell in cells) + " |"

    rules = ["--:" if pd.api.types.is_any_real_numeric_dtype(t) else ":--" for t in table.dtypes]
    rows = [[number(cell, digits) for cell in row] for row in table.itertuples(index=False)]
    return "\n".join(map(line, [map(str, table.columns), rules, *rows]))


def parameter_table(parameters: ParameterSet, names: Collection[str] | None) -> pd.DataFrame:
    """Some or all parameters, from their declarations."""
    declarations = parameters.declarations()
    rows = []
    for name in declarations if names is None else names:
        declared, value = declarations[name], getattr(parameters, name)
        units = "" if declared.units == "1" or value is None else f" {declared.units}"
        tex = declared.tex or declared.symbol
        rows.append({
            "Symbol": f"${tex}$" if tex else "",
            "Meaning": f"{declared.meaning} (`{name}`)",
            "Value": number(value, 6) + units.replace(" ", "\N{NO-BREAK SPACE}"),
            "Source": declared.source,
        })  # fmt: skip
    return pd.DataFrame(rows)
