"""Numbers, tables and declarations as Markdown that reads well in the book and in Jupyter."""

import ast
import inspect
import math
import re
import textwrap
from collections.abc import Callable, Collection, Mapping
from typing import Any

import numpy as np
import pandas as pd

from calanus.parameters import ParameterSet

FOR_DEFAULTS = "Written for the default settings, and may be false in this run:"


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


def for_defaults(prose: str) -> str:
    """Prose set apart as holding only at the default settings. Headings stay as they are.

    >>> print(for_defaults("It rises."))
    > *Written for the default settings, and may be false in this run:*
    >
    > It rises.
    """
    parts = re.split(r"^(#+ .*)$", prose, flags=re.M) if "```" not in prose else [prose]
    for index in range(0, len(parts), 2):
        if parts[index].strip():
            lines = [f"*{FOR_DEFAULTS}*", "", *parts[index].strip().splitlines()]
            parts[index] = "\n".join(f"> {line}".rstrip() for line in lines)
    return "\n\n".join(part for part in parts if part.strip())


def changed_notice(settings: Mapping[str, Any]) -> str:
    """The warning that a notebook shows when its settings are not the published ones."""
    listed = one_line(", ".join(f"{name} = {value!r}" for name, value in settings.items()))
    fence = "`" * (1 + max(map(len, re.findall("`+", listed)), default=0))
    return (
        f"> **This run has changed settings:** {fence} {listed} {fence}. The figures, tables and "
        "computed numbers are this run's. The text around them was written for the default "
        "settings, so check each of its findings against the figures."
    )


def short_source(function: Callable[..., Any]) -> str:
    """A function's code, less its decorators, its types and all but the start of its docstring.

    >>> print(short_source(number).splitlines()[0])
    def number(value, digits=3):
    """
    code = textwrap.dedent(inspect.getsource(getattr(function, "py_func", function)))
    definition: Any = ast.parse(code).body[0]
    if not isinstance(definition, ast.FunctionDef):
        return code.rstrip()
    first, lines = definition.body[0], code.splitlines()
    start = first.lineno - 1
    while lines[start - 1].lstrip().startswith("#"):
        start -= 1
    for argument in ast.walk(definition.args):
        if isinstance(argument, ast.arg):
            argument.annotation = None
    head = [f"def {definition.name}({ast.unparse(definition.args)}):"]
    if docstring := ast.get_docstring(definition):
        summary, indent = docstring.split("\n\n")[0], " " * first.col_offset
        head += textwrap.wrap(
            f'"""{summary}"""', 100, initial_indent=indent, subsequent_indent=indent
        )
        start = first.end_lineno or start
    return "\n".join(head + lines[start:])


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
