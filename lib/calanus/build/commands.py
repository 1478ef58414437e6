"""Build the whole book, or rerun one chapter with other settings."""

import ast
import shutil
import tempfile
from collections.abc import Collection, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import nbformat
import pandas as pd

from calanus.book import ledger
from calanus.book.chapter import CHANGED, FAULTS
from calanus.book.published import OTHER_SETTINGS
from calanus.build import baseline, pages, pdf, renderer, site
from calanus.build.execution import ITEM_COLUMNS, Executed, Store, execute, report
from calanus.build.links import Linker, Quotable, Targets
from calanus.build.output import Output
from calanus.build.source import Source, default_settings
from calanus.errors import CalanusError, unknown
from calanus.models.face import MODELS, load_model


def build_book(
    source: Source,
    out: Path,
    *,
    only: Sequence[str] = (),
    fresh: bool = False,
    check: bool = False,
    accept: bool = False,
    as_pdf: bool = False,
) -> None:
    """Execute what is out of date, check it, render it, and only then replace the last book."""
    chapters = list(dict.fromkeys(only)) or source.chapters
    for chapter in chapters:
        default_settings(source.notebook(chapter))
    browser = pdf.find_chromium() if as_pdf else None
    output = Output(out, "book")
    with output.drafting() as draft, renderer.head_start(source.root / "chapters") as prepare:
        store = Store(source, output.work)
        if fresh:
            store.discard(chapters)
        store.update(chapters, output.scratch, strict=check, when_idle=prepare)
        executed = {c: latest for c in source.chapters if (latest := store.latest(c))}

        _refuse_faults(executed.values())
        if changes := [line for each in executed.values() for line in each.changed_verdicts]:
            advice = "If a new verdict is right, record it in the chapter's claims.toml."
            raise CalanusError("\n".join(["Verdicts have changed:", *changes, advice]))
        if check and not accept:
            if moved := [m for c in chapters for m in baseline.differences(source, executed[c])]:
                advice = "If the change is meant, run calanus book --accept."
                raise CalanusError("\n".join(["Figures have moved:", *moved, advice]))
            report("Every figure matches its baseline")

        report("Rendering the pages")
        staged = draft.with_name("staged")
        site.stage(source, executed, staged)
        with ThreadPoolExecutor() as beside_sphinx:
            gathering = beside_sphinx.submit(_gather, source, list(executed.values()), draft)
            warnings = site.render(staged, draft / "html")
            gathering.result()
        if warnings:
            report("\n".join(warnings))
            if check:
                raise CalanusError("--check allows no warnings. See those of Sphinx above.")
        site.add_downloads(draft, draft / "html")
        if browser:
            report("Printing book.pdf")
            pdf.print_book(browser, draft / "html", source.pages, draft / "book.pdf")
        for chapter in chapters if accept else ():
            baseline.accept(source, executed[chapter])
    report(f"The book is at {output.folder / 'html' / 'index.html'}")


def rerun_chapter(source: Source, chapter: str, settings: Mapping[str, str], out: Path) -> None:
    """Execute one chapter with other settings. Verdicts that change are only reported."""
    values = _typed_settings(chapter, default_settings(source.notebook(chapter)), settings)
    output = Output(out, f"rerun of {chapter}")
    with output.drafting() as draft:
        report(f"{chapter}: executing")
        folder = Path(tempfile.mkdtemp(dir=output.scratch))
        executed = execute(source, chapter, folder, output.work / "compiled", values)
        _gather(source, [executed], draft)
        for line in executed.changed_verdicts:
            report(line)
    report(f"The notebook is at {output.folder / 'notebooks' / chapter}.ipynb")


def _told(executed: Executed, file: str) -> list[str]:
    """The lines that a chapter left for the build."""
    path = executed.folder / file
    return path.read_text(encoding="utf-8").splitlines() if path.exists() else []


def _refuse_faults(executed: Collection[Executed]) -> None:
    faults = [
        f"{each.chapter} overwrites its setting {name}. Give the later variable another name."
        for each in executed
        for name in dict.fromkeys(_told(each, CHANGED))
    ]
    if gaps := [f"{each.chapter}: {gap}" for each in executed for gap in _told(each, FAULTS)]:
        faults += [
            "The data of these figures could not be understood without the picture:",
            *gaps,
            'Name a series with label="name", or without a legend entry with label="_name" or '
            'style.named. Give gid="decoration" to what is not data. style.data_labels labels an '
            "axis in the CSV alone.",
        ]
    if faults:
        raise CalanusError("\n".join(faults))


def _typed_settings(
    chapter: str, defaults: Mapping[str, Any], settings: Mapping[str, str]
) -> dict[str, Any]:
    """Check typed-in settings. One that is a parameter of the model has its symbol and range.

    Parameters that the chapter's parameters cell does not name go into its ``other_settings``.
    """
    own = {name: name for name in defaults if name != OTHER_SETTINGS}
    spellings, declarations = own, {}
    if chapter in MODELS:
        parameters = load_model(chapter).Parameters
        known = parameters.spellings().items()
        spellings = {
            s: name for s, name in known if name in own or OTHER_SETTINGS in defaults
        } | own
        declarations = parameters.declarations()
    values = {}
    for spelling, text in settings.items():
        if spelling not in spellings:
            raise unknown(f"{chapter} setting", spelling, spellings)
        name = spellings[spelling]
        if name in values:
            raise CalanusError(f"{name} is set twice, once as {spelling}.")
        if name in declarations:
            values[name] = declarations[name].checked(name, text)
        else:
            values[name] = _like(defaults[name], name, text)
    if others := {name: values.pop(name) for name in list(values) if name not in own}:
        values[OTHER_SETTINGS] = defaults[OTHER_SETTINGS] | others
    return values


def _like(default: Any, name: str, text: str) -> Any:
    """Text as a value of the default's type."""
    if default is None or isinstance(default, str):
        return text
    try:
        value = ast.literal_eval(text.capitalize() if isinstance(default, bool) else text)
    except (ValueError, SyntaxError):
        value = None
    if type(value) is type(default) or (type(value), type(default)) == (int, float):
        return type(default)(value)
    raise CalanusError(f"{name} must be a value like {default!r}, not {text!r}.")


def _gather(source: Source, executed: Sequence[Executed], folder: Path) -> None:
    """Write the notebooks, figures and tables of results under their fixed names."""
    (folder / "notebooks").mkdir()
    (folder / "figures").mkdir()
    targets = Targets(source, {each.chapter: each for each in executed})
    for each in executed:
        notebook = pages.for_reader(
            each.with_prose_of(source.notebook(each.chapter)),
            Linker(each.chapter, targets),
            at_defaults=not _told(each, CHANGED),
        )
        nbformat.write(notebook, folder / "notebooks" / f"{each.chapter}.ipynb")
        if each.figures.exists():
            shutil.copytree(each.figures, folder / "figures" / each.chapter)
    items = pd.concat([each.items for each in executed])
    items[items.number != ""][ITEM_COLUMNS].to_csv(folder / "items.csv", index=False)
    claims = pd.concat([Quotable(each.chapter, each.folder, targets).ledger for each in executed])
    claims[ledger.COLUMNS].to_csv(folder / "ledger.csv", index=False)
    pd.DataFrame([each.timing for each in executed]).to_csv(folder / "timings.csv", index=False)
