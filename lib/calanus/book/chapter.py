"""What a notebook calls to show figures, tables, computed prose and its ledger."""

import io
import os
import re
from collections.abc import Callable, Collection, Sequence
from inspect import cleandoc
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from IPython.display import display
from matplotlib.figure import Figure

from calanus.book import style, text
from calanus.book.ledger import Ledger, badge, ledger_markdown, tally
from calanus.book.plotted import plotted_numbers
from calanus.book.slider import slider_html
from calanus.errors import CalanusError, unknown
from calanus.files import DATA
from calanus.parameters import ParameterSet

BASES = ("exact", "substitute", "reconstruction", "schematic")
DPI, SCREEN_DPI = 170, 100


class Chapter:
    """One chapter's outputs. In a build they are also exported; elsewhere nothing is written.

    A figure or table is named by the paper's number (``3``, ``"2.1"``) or, if the paper has no such
    item, by a word of ours (``"time_step"``).

    Parameters
    ----------
    name : str
        The chapter's id. Its claims are read from ``data/ID/claims.toml``.
    """

    def __init__(self, name: str) -> None:
        style.use()
        self._name = name
        data = Path(os.environ.get("CALANUS_CLAIMS", DATA))
        self._ledger = Ledger(name, data / name / "claims.toml")
        self._items: dict[tuple[str, str], dict[str, str]] = {}
        export = os.environ.get("CALANUS_EXPORT")
        self._export = Path(export) if export else None

    def say(self, prose: str) -> None:
        """Show Markdown prose. Write it as an f-string, so that its numbers are this run's."""
        _show_markdown(cleandoc(prose))

    def figure(
        self, figure: Figure, number: int | str, *, basis: str, caption: str, alt: str
    ) -> None:
        """Show a figure with its caption, and close it.

        Parameters
        ----------
        basis : str
            ``exact``, ``substitute``, ``reconstruction`` or ``schematic``.
        caption, alt : str
            What it shows, in Markdown; and what it looks like, for a reader who cannot see it.
        """
        heading, path = self._register("figure", number, basis, caption, ".png")
        png = io.BytesIO()
        style.save(figure, png, DPI, format="png", metadata={"Software": None})
        if path:
            path.write_bytes(png.getvalue())
            style.save(figure, path.with_suffix(".pdf"), DPI, metadata={"CreationDate": None})
            numbers = plotted_numbers(figure)
            numbers.to_csv(path.with_suffix(".csv"), index=False, float_format="%.8g")
        plt.close(figure)
        alt, width = text.one_line(alt), round(figure.get_figwidth() * SCREEN_DPI)
        about = {"kind": "figure", "stem": _stem("figure", number), "alt": alt, "caption": heading}
        display(
            {"image/png": png.getvalue(), "text/plain": alt},
            metadata={"image/png": {"width": width, "alt": alt}, "calanus": about},
            raw=True,
        )
        _show_markdown(heading, kind="caption")

    def table(
        self, table: pd.DataFrame, number: int | str, *, basis: str, caption: str, digits: int = 3
    ) -> None:
        """Show a table's columns (not its index), with numbers to so many significant digits."""
        heading, path = self._register("table", number, basis, caption, ".csv")
        if path:
            table.to_csv(path, index=False)
        body = text.markdown_table(table, digits)
        stem = _stem("table", number)
        _show_markdown(f"{heading}\n\n{body}", kind="table", stem=stem, caption=heading, body=body)

    def parameter_table(
        self,
        parameters: ParameterSet,
        number: int | str,
        *,
        caption: str,
        names: Collection[str] | None = None,
        basis: str = "exact",
    ) -> None:
        """Show a model's parameters, or the named ones, from their declarations."""
        self.table(text.parameter_table(parameters, names), number, basis=basis, caption=caption)

    def slider(
        self,
        draw: Callable[[Any], Figure],
        values: Sequence[Any],
        *,
        label: str,
        alt: str,
        shown_as: str = "{:g}",
    ) -> None:
        """Show ``draw(value)`` under a slider that works in the static page. Fix its axes."""
        html = slider_html(draw, values, label, shown_as, text.one_line(alt))
        display({"text/html": html, "text/plain": f"Slider: {label}"}, raw=True)

    def claim(self, key: str, computed: Any, *, holds: bool | None = None) -> None:
        """Give our side of a claim in ``claims.toml``.

        Parameters
        ----------
        computed : number, sequence of numbers or str
            As many numbers as are printed; for a statement, the evidence.
        holds : bool
            For a statement only: whether its predicate is true of this run.
        """
        self._ledger.check(key, computed, holds)

    def ledger(self) -> None:
        """Show every claim with its verdict. It is an error to have left one unchecked."""
        ledger = self._ledger.table()
        if self._export:
            ledger.to_csv(self._export / "ledger.csv", index=False)
        self.say(f"Of {len(ledger)} claims: &ensp; {tally(ledger.verdict)}")
        body = ledger_markdown(ledger)
        _show_markdown(body, kind="ledger", body=body)

    def _register(
        self, kind: str, number: int | str, basis: str, caption: str, suffix: str
    ) -> tuple[str, Path | None]:
        """List an item, and return its heading and the file to export it to."""
        if basis not in BASES:
            raise unknown("basis", basis, BASES)
        of_paper = bool(re.fullmatch(r"\d+(\.\d+)?", str(number)))
        if not of_paper and not re.fullmatch(r"[a-z][a-z0-9_]*", str(number)):
            raise CalanusError(f"Name a {kind} by the paper's number or by a word, not {number!r}.")
        title = f"{kind.title()} {number}" if of_paper else f"Added {kind}"
        caption = text.one_line(caption)
        heading = f"**{title}.** {caption} {badge(basis)}"
        if not self._export:
            return heading, None
        file = f"figures/{self._name}/{_stem(kind, number)}{suffix}"
        if (kind, str(number)) in self._items:
            raise CalanusError(f"{self._name} shows {kind} {number} twice.")
        self._items[kind, str(number)] = {
            "chapter": self._name,
            "kind": kind,
            "number": str(number) if of_paper else "",
            "basis": basis,
            "file": file,
            "caption": caption,
        }
        pd.DataFrame(self._items.values()).to_csv(self._export / "items.csv", index=False)
        (self._export / file).parent.mkdir(parents=True, exist_ok=True)
        return heading, self._export / file


def _stem(kind: str, number: int | str) -> str:
    return f"{kind}_{str(number).replace('.', '_')}"


def _show_markdown(markdown: str, **about: str) -> None:
    """`about` lets the build set the output as a figure or table of the page."""
    bundle = {"text/markdown": markdown, "text/plain": markdown}
    display(bundle, metadata={"calanus": about} if about else {}, raw=True)
