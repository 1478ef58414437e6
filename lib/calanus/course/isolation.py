"""Keep our test and figure cells from replacing a student's variables and functions."""

import ast
import json
import re
import sys
from functools import cache
from pathlib import Path
from textwrap import indent
from typing import Any

from calanus.files import digest

HIDDEN_TESTS = re.compile(
    r"\n *#+ BEGIN HIDDEN TESTS$.*?# END HIDDEN TESTS$", re.MULTILINE | re.DOTALL
)
ENCLOSED = re.compile(r"def ((?:check_task|show_results)_\d+)\(\):")

Names = dict[str, Any]
_lent: Names = {}  # what cells of version 1.0.0 have left in this kernel


def enclosed(code: str, name: str) -> str:
    """A cell's code as a function and its call, so that its variables are local."""
    return f"def {name}():\n{indent(code, '    ')}\n\n\n{name}()"


def statements(code: str) -> list[ast.stmt]:
    """A cell's statements, taken out of their function if they were enclosed."""
    match body := ast.parse(code).body:
        case [ast.FunctionDef(body=inner), ast.Expr()] if ENCLOSED.match(code):
            return inner
    return body


def lend(made: Names, names: Names, lent: Names) -> None:
    """Add what our cell made to a student's names, but replace only what we lent before."""
    for name, value in made.items():
        if name not in names or (name in lent and lent[name] is names[name]):
            names[name] = lent[name] = value


def earlier_cell(text: str) -> str:
    """The name of the cell that version 1.0.0 handed out with this text, or else nothing."""
    return _earlier_cells().get(digest([ascii(HIDDEN_TESTS.sub("", text).strip())]), "")


@cache
def _earlier_cells() -> dict[str, str]:
    return json.loads(Path(__file__).with_name("cells_1_0_0.json").read_bytes())


def is_earlier_test_or_figure(code: str) -> bool:
    """Whether version 1.0.0 handed out this code, below the cell with the imports."""
    return earlier_cell(code).startswith(("task", "given")) and "import " not in code


def protect_earlier_notebooks() -> None:
    """In Jupyter, isolate the test and figure cells of 1.0.0, which are not enclosed."""
    get_shell = getattr(sys.modules.get("IPython"), "get_ipython", None)
    if get_shell and (shell := get_shell()):
        shell.input_transformers_post.append(_rerouted)


def _rerouted(lines: list[str]) -> list[str]:
    if not is_earlier_test_or_figure(code := "".join(lines)):
        return lines
    return [f"__import__('calanus.course').course.isolation.run_apart({code!r}, globals())\n"]


def run_apart(code: str, names: Names) -> None:
    """Run a cell on a copy of a student's names."""
    copy = dict(names)
    try:
        exec(code, copy)
    finally:
        lend(copy, names, _lent)
