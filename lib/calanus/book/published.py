"""What a chapter was published with: its default settings, and the numbers of our own items.

``calanus book --accept`` records both in ``data/ID/published.json``. A notebook needs that record
because a reader may have edited its parameters cell, and because it runs from the top down and
cannot see the figures still to come.
"""

import ast
import json
import re
from pathlib import Path
from typing import Any

from calanus.errors import CalanusError
from calanus.files import FORMAT_VERSION

RECORD = "published.json"
OTHER_SETTINGS = "other_settings"  # the parameters cell's dict for the model's other parameters

_PARAMETERS_CELL = re.compile(r'^# %% [^\n]*"parameters"[^\n]*\n(.*?)(?=^# %%|\Z)', re.M | re.S)


def literals(cell: str) -> dict[str, Any]:
    """The values in a parameters cell.

    They must be literals: one computed from another would go stale when that other is set.

    >>> literals("seed = 1  # of the draws")
    {'seed': 1}
    """
    values = {}
    lines: list[Any] = ast.parse(cell).body
    for line in lines:
        try:
            (target,) = line.targets
            values[target.id] = ast.literal_eval(line.value)
        except (AttributeError, ValueError):
            raise CalanusError(
                f"A parameters cell holds only NAME = LITERAL, not: {ast.unparse(line)}"
            ) from None
    return values


def from_source(root: Path, chapter: str) -> dict[str, Any]:
    """A record with the settings that the chapter's source has now, and no items yet."""
    path = root / "chapters" / f"{chapter}.py"
    cells = _PARAMETERS_CELL.findall(path.read_text(encoding="utf-8")) if path.exists() else []
    settings = {name: repr(value) for name, value in literals("\n".join(cells)).items()}
    return {"format_version": FORMAT_VERSION, "settings": settings, "figure": {}, "table": {}}


def read(root: Path, chapter: str) -> dict[str, Any]:
    """The record last accepted, or else what the source says."""
    path = root / "data" / chapter / RECORD
    if path.exists():
        return json.loads(path.read_text(encoding="utf-8"))
    return from_source(root, chapter)


def changed_settings(record: dict[str, Any], variables: dict[str, Any]) -> dict[str, Any]:
    """The notebook's settings that differ from the record.

    >>> changed_settings({"settings": {"a": "1.0", "b": "2"}}, {"a": 1, "b": 3})
    {'b': 3}
    """
    changed: dict[str, Any] = {}
    for name, text in record["settings"].items():
        default = ast.literal_eval(text)
        value = variables.get(name, default)
        plain = value is None or isinstance(value, str | int | float | list | tuple | dict)
        if not plain or value != default:
            changed |= value if name == OTHER_SETTINGS else {name: value}
    return changed
