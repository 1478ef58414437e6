"""A book's sources: its pages, which of them execute, and what their results depend on."""

import json
import sys
from copy import deepcopy
from dataclasses import dataclass
from functools import cache, cached_property
from importlib.metadata import distributions
from pathlib import Path
from typing import Any

import jupytext
import yaml
from nbformat import NotebookNode

from calanus.book import published
from calanus.errors import unknown
from calanus.files import LIBRARY, SOURCE, digest, files_under

ACCEPTED = ("baseline.csv", published.RECORD)  # written by a build, so no input to one


@dataclass(frozen=True)
class Source:
    """A folder with ``_config.yml``, ``_toc.yml``, ``chapters/`` and ``data/``."""

    root: Path = SOURCE

    @cached_property
    def pages(self) -> list[str]:
        """Every page in reading order, as a path without its extension."""

        def listed(node: Any) -> list[str]:
            if isinstance(node, dict):
                own = [node[key] for key in ("root", "file") if key in node]
                return own + listed(list(node.values()))
            return (
                [page for each in node for page in listed(each)] if isinstance(node, list) else []
            )

        return listed(yaml.safe_load((self.root / "_toc.yml").read_text(encoding="utf-8")))

    @cached_property
    def chapters(self) -> list[str]:
        """The ids of the notebooks that execute, in reading order."""
        notebooks = [Path(page) for page in self.pages if (self.root / f"{page}.py").exists()]
        return [page.name for page in notebooks]

    def notebook(self, chapter: str) -> NotebookNode:
        """A chapter's source, as a notebook without outputs."""
        if chapter not in self.chapters:
            raise unknown("chapter", chapter, self.chapters)
        notebook = deepcopy(_parsed((self.root / "chapters" / f"{chapter}.py").read_text("utf-8")))
        kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
        notebook.metadata = NotebookNode(kernelspec=NotebookNode(kernel))
        for index, cell in enumerate(notebook.cells):
            cell.id = f"cell-{index}"  # otherwise random, and two builds would differ
        return notebook

    def title(self, chapter: str) -> str:
        """A chapter's first heading."""
        lines = (line for cell in self.notebook(chapter).cells for line in cell.source.splitlines())
        return next((line[2:] for line in lines if line.startswith("# ")), chapter)

    def fingerprint(self, chapter: str) -> str:
        """What a chapter's outputs depend on: its code, the library, the data and the packages.

        Prose is left out, since a build lays the outputs into the prose as it stands.
        """
        cells = code_cells(self.notebook(chapter))
        return digest([self._shared_fingerprint, *(cell.source for cell in cells)])

    @cached_property
    def _shared_fingerprint(self) -> str:
        library = [path for path in files_under(LIBRARY) if LIBRARY / "_source" not in path.parents]
        data = [path for path in files_under(self.root / "data") if path.name not in ACCEPTED]
        pins = list(self.root.glob("requirements.txt"))
        installed = sorted(f"{each.name} {each.version}" for each in distributions())
        return digest([*library, *data, *pins, json.dumps([sys.version, installed])])


@cache
def _parsed(script: str) -> NotebookNode:
    return jupytext.reads(script, fmt="py:percent")


def code_cells(notebook: NotebookNode) -> list[NotebookNode]:
    """The cells that execute."""
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def default_settings(notebook: NotebookNode) -> dict[str, Any]:
    """The values in the cell tagged ``parameters``."""
    cells = [cell.source for cell in code_cells(notebook) if "parameters" in tags(cell)]
    return published.literals("\n".join(cells))


def tags(cell: NotebookNode) -> list[str]:
    """A cell's tags."""
    return cell.metadata.get("tags", [])
