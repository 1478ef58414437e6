"""What a notebook calls to show figures, tables, computed prose and its ledger."""

import os
import re
import sys
from collections.abc import Callable, Collection, Iterable, Sequence
from inspect import cleandoc
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import pandas as pd
from IPython.display import display
from matplotlib.figure import Figure

from calanus.book import mentions, published, saving, style, text, verdicts
from calanus.book.ledger import Ledger
from calanus.book.plotted import as_csv, plotted_numbers, unexplained
from calanus.book.slider import slider_html
from calanus.errors import CalanusError, unknown
from calanus.files import DATA
from calanus.models.face import load_model
from calanus.models.findings import Statement
from calanus.parameters import ParameterSet

BASES = ("exact", "substitute", "reconstruction", "schematic", "incomplete")
DPI, SCREEN_DPI = 170, 100
FAULTS, CHANGED = "faults.txt", "changed.txt"  # what a chapter tells the build, a line for each


class Chapter:
    """One chapter's outputs. In a build they are also exported; elsewhere nothing is written.

    A figure or table is named by the paper's number (``3``, ``"2.1"``) or, if the paper has no such
    item, by a word of ours (``"time_step"``). Ours are numbered A1, A2 and so on.

    When a setting of the notebook's parameters cell has been changed, prose and captions are marked
    as written for the defaults, and alt text is withheld. Pass ``always=True`` with a text that is
    true at any settings. The manual's page *Writing a chapter* has examples.

    Parameters
    ----------
    name : str
        The chapter's id. Its claims are read from ``data/ID/claims.toml``.

    Examples
    --------
    >>> with style.applied():
    ...     chapter = Chapter("my_paper")
    >>> chapter.say(f"An egg takes {30 / 2:.0f} days to become a copepodite.")
    {'text/markdown': 'An egg takes 15 days to become a copepodite.', ...}
    >>> chapter.table(pd.DataFrame({"Days": [15]}), 1, basis="exact", caption="Development.")
    {'text/markdown': '**Table 1.** Development. ...}
    """

    def __init__(self, name: str) -> None:
        style.use()
        self._name = name
        data = Path(os.environ.get("CALANUS_CLAIMS", DATA))
        self._ledger = Ledger(name, data / name / "claims.toml")
        self._items: dict[tuple[str, str], dict[str, str]] = {}
        export = os.environ.get("CALANUS_EXPORT")
        self._export = Path(export) if export else None
        self._root = data.parent
        self._published = (published.from_source if export else published.read)(self._root, name)
        self._variables = sys._getframe(1).f_globals  # the notebook's
        self._changed: dict[str, Any] = {}
        self._conclusions: Any = None
        self._notice_changes()

    @property
    def at_defaults(self) -> bool:
        """Whether every setting of the parameters cell has had its published value so far."""
        self._notice_changes()
        return not self._changed

    def other_settings(self, case: str | None = None) -> dict[str, Any]:
        """The parameters cell's ``other_settings``, checked and keyed by name.

        With a case, those that only the model's other cases use are left out.
        """
        parameters = load_model(self._name).Parameters
        settings = parameters.checked(self._variables.get(published.OTHER_SETTINGS, {}))
        return {name: settings[name] for name in settings if name in parameters.spellings(case)}

    def say(self, prose: str, *, always: bool = False) -> None:
        """Show Markdown prose. Write it as an f-string, so that its numbers are this run's."""
        prose = self._readable(cleandoc(prose))
        _show_markdown(prose if self.at_defaults or always else text.for_defaults(prose))

    def source(self, *functions: Callable[..., Any]) -> None:
        """Show the code of some functions, each with only the first paragraph of its docstring."""
        code = "\n\n\n".join(map(text.short_source, functions))
        _show_markdown(f"```python\n{code}\n```", kind="source")

    def figure(
        self,
        figure: Figure,
        number: int | str,
        *,
        basis: str,
        caption: str,
        alt: str,
        always: bool = False,
    ) -> None:
        """Show a figure with its caption, and close it.

        Parameters
        ----------
        basis : str
            ``exact``, ``substitute``, ``reconstruction`` or ``schematic``; or ``incomplete``, if
            the paper's panels cannot be drawn.
        caption, alt : str
            What it shows, in Markdown; and what it looks like, for a reader who cannot see it.
        always : bool
            Whether the caption and the alt text are true at any settings.
        """
        heading, path = self._register("figure", number, basis, caption, always)
        png = saving.png(saving.picture(figure, DPI))
        if path:
            path.write_bytes(png)
            path.with_suffix(".pdf").write_bytes(saving.pdf(figure, DPI))
            numbers = plotted_numbers(figure)
            path.with_suffix(".csv").write_bytes(as_csv(numbers).encode())
            self._tell_build(FAULTS, [f"figure {number}, {gap}" for gap in unexplained(numbers)])
        plt.close(figure)
        alt, width = self._alt(alt, always), round(figure.get_figwidth() * SCREEN_DPI)
        about = {"kind": "figure", "stem": _stem("figure", number), "alt": alt, "caption": heading}
        display(
            {"image/png": png, "text/plain": alt},
            metadata={"image/png": {"width": width, "alt": alt}, "calanus": about},
            raw=True,
        )
        _show_markdown(heading, kind="caption")

    def table(
        self,
        table: pd.DataFrame,
        number: int | str,
        *,
        basis: str,
        caption: str,
        digits: int = 3,
        always: bool = False,
    ) -> None:
        """Show a table's columns (not its index), with numbers to so many significant digits."""
        heading, path = self._register("table", number, basis, caption, always)
        if path:
            table.to_csv(path, index=False)
        body = self._readable(text.markdown_table(table, digits))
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
        always: bool = False,
    ) -> None:
        """Show a model's parameters, or the named ones, from their declarations."""
        table = text.parameter_table(parameters, names)
        self.table(table, number, basis=basis, caption=caption, always=always)

    def slider(
        self,
        draw: Callable[[Any], Figure],
        values: Sequence[Any],
        *,
        label: str,
        alt: str,
        shown_as: str = "{:g}",
        always: bool = False,
    ) -> None:
        """Show ``draw(value)`` under a slider that works in the static page. Fix its axes."""
        html = slider_html(draw, values, label, shown_as, self._alt(alt, always))
        display({"text/html": html, "text/plain": f"Slider: {label}"}, raw=True)

    def conclusions(self) -> None:
        """Keep a place for the paper's conclusions and their verdicts. `ledger` fills it."""
        waiting = "*The verdicts appear here when the ledger, at the end of the notebook, has run.*"
        self._conclusions = display(_bundle(waiting), raw=True, display_id=True)

    def claim(self, key: str, computed: Any, *, holds: bool | None = None) -> None:
        """Give our side of one claim in ``claims.toml``. `ledger` can take all of them at once.

        Parameters
        ----------
        computed : number, sequence of numbers or str
            As many numbers as are printed; for a statement, what we found.
        holds : bool
            For a statement only: whether its predicate is true of this run.
        """
        try:
            self._ledger.check(key, computed if holds is None else Statement(computed, holds))
        except CalanusError:
            if self._export:
                raise
            _show_markdown(f"*This version's ledger has no claim `{key}` in this form.*")

    def ledger(self, findings: Iterable[tuple[str, Any]] = ()) -> None:
        """Judge the findings of a model's ``claims`` module, and show every claim's verdict.

        A build fails if a claim is unchecked, or if one holds and its control does not fail.
        Elsewhere these are only notes.
        """
        for key, ours in findings:
            self._ledger.check(key, ours)
        notes, rows = self._ledger.flaws, self._ledger.table()
        if unchecked := self._ledger.unchecked:
            notes.append(f"{self._name} has not checked: {', '.join(unchecked)}.")
        if self._export and (unchecked or (notes and self.at_defaults)):
            raise CalanusError("\n".join(notes))
        if not self.at_defaults:
            rows["summary"] = ""
            rows["note"] = [note and f"At the default settings: {note}" for note in rows.note]
        if self._export:
            rows.to_csv(self._export / "ledger.csv", index=False)
        if self._conclusions:
            listed, about = verdicts.conclusions(rows), {"calanus": {"kind": "conclusions"}}
            self._conclusions.update(_bundle(self._readable(listed)), metadata=about, raw=True)
        for note in notes:
            _show_markdown(f"*{note}*")
        if len(rows):
            _show_markdown(verdicts.counts(rows))
            body = self._readable(verdicts.full_table(rows, anchors=True))
            _show_markdown(body, kind="ledger", body=body)

    def _notice_changes(self) -> None:
        """A setting that was changed and put back still counts: results from it may remain."""
        now = published.changed_settings(self._published, self._variables)
        if repr(self._changed | now) != repr(self._changed):
            self._changed |= now
            self._tell_build(CHANGED, list(now))
            _show_markdown(text.changed_notice(self._changed))

    def _tell_build(self, file: str, lines: list[str]) -> None:
        if self._export and lines:
            with (self._export / file).open("a", encoding="utf-8") as told:
                told.writelines(f"{line}\n" for line in lines)

    def _alt(self, alt: str, always: bool) -> str:
        withheld = "A figure drawn with changed settings, which has no description."
        return text.one_line(alt) if self.at_defaults or always else withheld

    def _readable(self, markdown: str) -> str:
        """Text for a notebook. A build resolves mentions itself, once it has seen every item."""

        def resolve(kind: str, typed: str, before: str, after: str) -> str:
            if typed.startswith("@"):
                chapter, _, name = typed[1:].rpartition(":")
                record = published.read(self._root, chapter) if chapter else self._published
                typed = mentions.shown_number(name, record.get(kind, {}))
            return before + typed + after

        if self._export:
            return markdown
        return mentions.replace(mentions.without_links(markdown), resolve)

    def _register(
        self, kind: str, number: int | str, basis: str, caption: str, always: bool
    ) -> tuple[str, Path | None]:
        """List an item, and return its heading and the file to export it to."""
        if basis not in BASES:
            raise unknown("basis", basis, BASES)
        shown = name = str(number)
        of_paper = bool(re.fullmatch(r"\d+(\.\d+)?", name))
        if not of_paper:
            if not re.fullmatch(r"[a-z][a-z0-9_]*", name):
                raise CalanusError(
                    f"Name a {kind} by the paper's number or by a word, not {number!r}."
                )
            added = self._published[kind]
            shown = added.setdefault(name, f"A{len(added) + 1}")
        caption = self._readable(text.one_line(caption))
        if not self.at_defaults:
            basis = "changed" if basis == "exact" else basis
            caption = caption if always else f"*{text.FOR_DEFAULTS}* {caption}"
        heading = f"**{kind.title()} {shown}.** {caption} {verdicts.badge(basis)}"
        if not self._export:
            return heading, None
        file = f"figures/{self._name}/{_stem(kind, number)}.{'png' if kind == 'figure' else 'csv'}"
        if (kind, str(number)) in self._items:
            raise CalanusError(f"{self._name} shows {kind} {number} twice.")
        self._items[kind, str(number)] = {
            "chapter": self._name,
            "kind": kind,
            "number": str(number) if of_paper else "",
            "basis": basis,
            "file": file,
            "caption": caption,
            "name": name,
            "shown": shown,
        }
        pd.DataFrame(self._items.values()).to_csv(self._export / "items.csv", index=False)
        (self._export / file).parent.mkdir(parents=True, exist_ok=True)
        return heading, self._export / file


def _stem(kind: str, number: int | str) -> str:
    return f"{kind}_{str(number).replace('.', '_')}"


def _show_markdown(markdown: str, **about: str) -> None:
    """`about` lets the build set the output as a figure or table of the page."""
    display(_bundle(markdown), metadata={"calanus": about} if about else {}, raw=True)


def _bundle(markdown: str) -> dict[str, str]:
    return {"text/markdown": markdown, "text/plain": markdown}
