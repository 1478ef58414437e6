"""Turn executed notebooks into pages, and into notebooks for readers.

A chapter is written in plain Markdown, so that it reads well in Jupyter. What only the book can
show (figure frames, folded code) is added here.
"""

import json
import re
from copy import deepcopy

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell, new_output

from calanus import __version__
from calanus.book import mentions, text
from calanus.build.links import Linker, anchor
from calanus.build.source import code_cells, tags
from calanus.files import FORMAT_VERSION

# Where a number meets its unit or its month.
BEFORE_UNIT = re.compile(
    r"(?<=\d) ?(?=%(?!\w))|(?<=\d) (?=°C|(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)\b)"
)

SETTINGS = "You can change these settings when you [rerun the chapter](manual/rerunning.md):"
COLOPHON = (
    f"*This notebook of the Calanus book was made with calanus {__version__}. To run it, install "
    "that version or a later one, with its extra `book`. Its text describes the default settings: "
    "if you change a setting or the code, trust the figures and not the text.*"
)


def for_reader(executed: NotebookNode, linker: Linker, *, at_defaults: bool = True) -> NotebookNode:
    """The notebook to download: code that the page hides is collapsed in JupyterLab too."""
    notebook = deepcopy(executed)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = linker.plain(cell.source)
            if not at_defaults and "always" not in tags(cell):
                cell.source = text.for_defaults(cell.source)
        for output in cell.get("outputs", []):
            output.get("metadata", {}).pop("calanus", None)  # only the page needs it
            if "text/markdown" in output.get("data", {}):
                plain = linker.plain(output.data["text/markdown"])
                output.data.update({"text/markdown": plain, "text/plain": plain})
    notebook.cells.insert(1, new_markdown_cell(COLOPHON, id="colophon"))
    notebook.metadata["calanus"] = {"version": __version__, "format_version": FORMAT_VERSION}
    for cell in code_cells(notebook):
        if {"hide-input", "remove-input", "solution"} & set(tags(cell)):
            cell.metadata["jupyter"] = {
                "source_hidden": True,
                "outputs_hidden": "solution" in tags(cell),
            }
    return notebook


def for_page(executed: NotebookNode, linker: Linker) -> NotebookNode:
    """The notebook that Sphinx renders."""
    notebook, cells = deepcopy(executed), []
    _lead_with_conclusions(notebook.cells)
    for index, cell in enumerate(notebook.cells):
        if cell.cell_type == "markdown":
            cell.source = unbroken(linker.linked(cell.source))
        elif cell.cell_type == "code":
            if "solution" in tags(cell):
                cell.metadata["tags"] = [*tags(cell), "hide-cell"]
                cell.metadata["mystnb"] = {
                    "code_prompt_show": "Show the solution",
                    "code_prompt_hide": "Hide the solution",
                }
            code = f"code-{index}"
            if any("stem" in _about(output) for output in cell.outputs):
                place = f'<div class="anchor" id="{code}"></div>'
                cells.append(new_markdown_cell(place, id=code))
                if "remove-input" in tags(cell):  # an item's code is always within reach
                    cell.metadata["tags"] = [t.replace("remove-in", "hide-in") for t in tags(cell)]
            outputs = [_as_myst(output, linker, code) for output in cell.outputs]
            cell.outputs = [output for output in outputs if output is not None]
        cells.append(cell)
    notebook.cells = cells
    return notebook


def _lead_with_conclusions(cells: list[NotebookNode]) -> None:
    """Move the list of conclusions above the settings, which a notebook has to run first."""
    for cell in cells:
        for output in cell.get("outputs", []):
            if _about(output).get("kind") == "conclusions":
                cell.outputs.remove(output)
                listed = f"{output.data['text/markdown']}\n\n{SETTINGS}"
                first_code = [each.cell_type for each in cells].index("code")
                cells.insert(first_code, new_markdown_cell(listed, id="conclusions"))
                return


def unbroken(prose: str) -> str:
    """Prose in which 25 %, 8 °C and 17 Mar are spaced alike and stay on one line."""
    parts = re.split(f"({mentions.CODE})", prose, flags=re.M | re.S)
    parts[::2] = (BEFORE_UNIT.sub("\N{NO-BREAK SPACE}", part) for part in parts[::2])
    return "".join(parts)


def _about(output: NotebookNode) -> dict[str, str]:
    return output.get("metadata", {}).get("calanus", {})


def _as_myst(output: NotebookNode, linker: Linker, code: str) -> NotebookNode | None:
    about, chapter = _about(output), linker.chapter
    if "stem" in about:
        file, label = f"figures/{chapter}/{about['stem']}", anchor(chapter, about["stem"])
        title, end, caption = about["caption"].partition(".** ")
        caption = title + end + linker.linked(caption)
    match about.get("kind"):
        case "caption":  # the figure before it carries it
            return None
        case "figure":
            myst = (
                f":::{{figure}} /{file}.png\n:name: {label}\n"
                f":alt: {json.dumps(linker.plain(about['alt']), ensure_ascii=False)}\n\n"
                f"{caption}\n:::\n\n{_item_links(file, code, pdf=True)}"
            )
        case "table":
            myst = (
                f":::{{table}} {caption}\n:name: {label}\n\n"
                f"{linker.linked(about['body'], strict=False)}\n:::\n\n{_item_links(file, code)}"
            )
        case "ledger":
            body = linker.linked(about["body"], strict=False)
            myst = f":::{{table}}\n:class: ledger\n\n{body}\n:::"
        case _ if "text/markdown" in output.get("data", {}):
            myst = linker.linked(output.data["text/markdown"], strict=not about)
        case _:
            return output
    return new_output("display_data", data={"text/markdown": unbroken(myst)})


def _item_links(file: str, code: str, *, pdf: bool = False) -> str:
    """The line under a figure or table. ``book.js`` unfolds the code that it leads to."""
    name = file.removeprefix("figures/").replace("/", "_")
    links = [
        f'<a href="../{file}.csv" download="{name}.csv">Data (CSV)</a>',
        *[f'<a href="../{file}.pdf">Figure (PDF)</a>'] * pdf,
        f'<a href="#{code}" class="to-code">Code</a>',
    ]
    return f'<p class="item-links">{" ".join(links)}</p>'
