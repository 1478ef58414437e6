"""Tables with which the library describes itself, as text and as HTML."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import Any

Rows = Sequence[Mapping[str, str]]


def as_text(rows: Rows) -> str:
    """Rows as aligned columns under their names."""
    lines = [list(rows[0]), *(list(row.values()) for row in rows)] if rows else []
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines)


def as_html(rows: Rows) -> str:
    """Rows as a table for a notebook."""

    def line(tag: str, cells: Any) -> str:
        inside = "".join(f'<{tag} style="text-align:left">{escape(c)}</{tag}>' for c in cells)
        return f"<tr>{inside}</tr>"

    body = "".join(line("td", row.values()) for row in rows)
    return f"<table><thead>{line('th', rows[0] if rows else ())}</thead>{body}</table>"


class Listed:
    """Something that shows as tables, both in a notebook and when it is printed."""

    def _tables(self) -> Mapping[str, Rows]:
        """Each table under its heading."""
        raise NotImplementedError

    def __str__(self) -> str:
        return "\n\n".join(f"{title}\n\n{as_text(rows)}" for title, rows in self._tables().items())

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))

    def _repr_html_(self) -> str:
        tables = self._tables().items()
        return "".join(f"<p>{escape(title)}</p>{as_html(rows)}" for title, rows in tables)
