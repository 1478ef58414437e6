"""Lay the pages out in a folder, and have Jupyter Book render them."""

import json
import shutil
from collections.abc import Mapping
from pathlib import Path

import nbformat

from calanus.build import pages, renderer, summary
from calanus.build.execution import Executed
from calanus.build.links import Linker, Quotable, Targets
from calanus.build.source import Source
from calanus.course import notebooks
from calanus.errors import CalanusError


def stage(source: Source, executed: Mapping[str, Executed], folder: Path) -> None:
    """Gather everything that the site is made from."""
    not_pages = shutil.ignore_patterns("*.py", "*.ipynb", "__pycache__", ".*")
    shutil.copytree(source.root / "chapters", folder / "chapters", ignore=not_pages)
    for name in "_config.yml", "_toc.yml":
        shutil.copy(source.root / name, folder)
    references = sorted((source.root / "chapters" / "references").glob("*.bib"))
    (folder / "references.bib").write_bytes(b"\n".join(path.read_bytes() for path in references))
    targets, faults = Targets(source, executed), []
    quotable = {name: Quotable(name, each.folder, targets) for name, each in executed.items()}
    for page in filter(Path.exists, (folder / "chapters" / name for name in summary.PAGES)):
        page.write_text(summary.fill(page.read_text(encoding="utf-8"), source, quotable), "utf-8")
    (folder / "chapters" / "welcome.md").rename(folder / "index.md")
    for name, master in notebooks.masters(source.root).items():
        download = folder / "chapters" / "assignments" / f"{name}.ipynb"
        download.write_bytes(notebooks.as_bytes(notebooks.student_copy(master)))
    for chapter in source.chapters:
        page = folder / "chapters" / chapter
        if chapter in executed:
            notebook = executed[chapter].with_prose_of(source.notebook(chapter))
            linker = Linker(chapter, targets)
            nbformat.write(pages.for_page(notebook, linker), page.with_suffix(".ipynb"))
            faults += linker.faults
            if executed[chapter].figures.exists():
                shutil.copytree(executed[chapter].figures, folder / "figures" / chapter)
        else:
            notice = f"# {source.title(chapter)}\n\n`calanus book` builds this page."
            placeholder = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell(notice)])
            nbformat.write(placeholder, page.with_suffix(".ipynb"))
    if faults:
        raise CalanusError("\n".join(["Some mentions lead nowhere:", *faults]))


def add_downloads(built: Path, html: Path) -> None:
    """Put the notebooks, and each item's data and PDF, where the pages link to them.

    A page opened from a folder can neither save nor fetch a file beside it, but it can load a
    script. So each notebook is also written as a script, which ``book.js`` loads and saves.
    """
    shutil.copytree(built / "notebooks", html / "_sources" / "chapters", dirs_exist_ok=True)
    shutil.copytree(built / "figures", html / "figures", ignore=shutil.ignore_patterns("*.png"))
    for notebook in list(html.rglob("*.ipynb")):
        arguments = json.dumps([notebook.name, notebook.read_text(encoding="utf-8")])
        notebook.with_suffix(".ipynb.js").write_text(f"saveFile(...{arguments});", "utf-8")


def render(staged: Path, html: Path) -> list[str]:
    """Render the pages, and return other libraries' warnings.

    It starts from nothing, because Sphinx does not repeat the warnings of pages that it has cached.
    """
    warnings = renderer.render(staged)
    (staged / "_build" / "html").rename(html)
    (html / ".buildinfo").unlink(missing_ok=True)
    return warnings
