"""Turn executed notebooks into pages, and into notebooks for readers.

A chapter is written in plain Markdown, so that it reads well in Jupyter. What only the book can
show (figure frames, folded code) is added here.
"""

import re
from copy import deepcopy

from nbformat import NotebookNode
from nbformat.v4 import new_output

from calanus.build.source import code_cells, tags

# Where a number meets its unit or its month.
BEFORE_UNIT = re.compile(
    r"(?<=\d) ?(?=%(?!\w))|(?<=\d) (?=°C|(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)\b)"
)


def for_reader(executed: NotebookNode) -> NotebookNode:
    """The notebook to download: code that the page hides is collapsed in JupyterLab too."""
    notebook = deepcopy(executed)
    for cell in code_cells(notebook):
        if {"hide-input", "remove-input", "solution"} & set(tags(cell)):
            cell.metadata["jupyter"] = {
                "source_hidden": True,
                "outputs_hidden": "solution" in tags(cell),
            }
    return notebook


def for_page(executed: NotebookNode, chapter: str) -> NotebookNode:
    """The notebook that Sphinx renders."""
    notebook = deepcopy(executed)
    for cell in code_cells(notebook):
        if "solution" in tags(cell):
            cell.metadata["tags"] = [*tags(cell), "hide-cell"]
            prompts = {
                "code_prompt_show": "Show the solution",
                "code_prompt_hide": "Hide the solution",
            }
            cell.metadata["mystnb"] = prompts
        outputs = [_as_myst(output, chapter) for output in cell.outputs]
        cell.outputs = [output for output in outputs if output is not None]
        for data in (each.data for each in cell.outputs if "text/markdown" in each.get("data", {})):
            data["text/markdown"] = unbroken(data["text/markdown"])
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = unbroken(cell.source)
    return notebook


def unbroken(prose: str) -> str:
    """Prose in which 25 %, 8 °C and 17 Mar are spaced alike and stay on one line."""
    return BEFORE_UNIT.sub("\N{NO-BREAK SPACE}", prose)


def anchor(chapter: str, stem: str) -> str:
    """The label of a figure or table, for links."""
    return f"{chapter}-{stem}".replace("_", "-").replace(".", "-")


def _as_myst(output: NotebookNode, chapter: str) -> NotebookNode | None:
    about = output.get("metadata", {}).get("calanus", {})
    match about.get("kind"):
        case "caption":  # the figure before it carries it
            return None
        case "figure":
            myst = (
                f":::{{figure}} /figures/{chapter}/{about['stem']}.png\n"
                f":name: {anchor(chapter, about['stem'])}\n:alt: {about['alt']}\n\n"
                f"{about['caption']}\n:::"
            )
        case "table":
            myst = (
                f":::{{table}} {about['caption']}\n"
                f":name: {anchor(chapter, about['stem'])}\n\n{about['body']}\n:::"
            )
        case "ledger":
            myst = f":::{{table}}\n:class: ledger\n\n{about['body']}\n:::"
        case _:
            return output
    return new_output("display_data", data={"text/markdown": myst})
