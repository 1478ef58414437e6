"""Turn an assignment's source into the instructor's notebook and the student's.

The book makes its downloads here, so this needs no nbgrader. A test holds the student's notebook
to what nbgrader releases.
"""

import re
from copy import deepcopy
from pathlib import Path

import jupytext
import nbformat
from nbformat import NotebookNode

from calanus.course.isolation import HIDDEN_TESTS, enclosed
from calanus.errors import CalanusError
from calanus.files import FORMAT_VERSION, SOURCE

CODE_STUB = "{0}# YOUR CODE HERE\n{0}raise NotImplementedError()"
TEXT_STUB = "YOUR ANSWER HERE"
SOLUTION = re.compile(r"^( *)#+ BEGIN SOLUTION$.*?# END SOLUTION$", re.MULTILINE | re.DOTALL)


def masters(root: Path = SOURCE) -> dict[str, NotebookNode]:
    """Each assignment's notebook, with its solutions, hidden tests and marking guides."""
    sources = sorted((root / "chapters" / "assignments").glob("*.py"))
    return {source.stem: _master(source) for source in sources}


def _master(source: Path) -> NotebookNode:
    """Spell out, as nbgrader's metadata, the cells marked answer=N, task=N and question=N.

    Below the first answer, each cell of ours becomes a function, to keep its variables to itself.
    """
    notebook = jupytext.read(source, fmt="py:percent")
    stamp = {"assignment": source.stem, "format_version": FORMAT_VERSION}
    metadata = {"kernelspec": notebook.metadata.kernelspec, "calanus": stamp}
    notebook.metadata = nbformat.from_dict(metadata)
    answer = None
    for index, cell in enumerate(notebook.cells):
        marks = cell.metadata
        kind = next((kind for kind in ("answer", "task", "question") if kind in marks), "given")
        cell.id = f"{kind}_{marks.get(kind, index)}"
        answer = marks.get("answer", answer)
        if kind == "task":
            cell.source = enclosed(cell.source, f"check_{cell.id}")
        elif kind == "given" and cell.cell_type == "code" and answer:
            cell.source = enclosed(cell.source, f"show_results_{answer}")
        role = {
            "grade_id": cell.id,
            "grade": kind in ("task", "question"),
            "solution": kind in ("answer", "question"),
            "locked": kind in ("task", "given"),
            "task": False,
            "schema_version": 3,
        }
        if role["grade"]:
            role["points"] = marks["points"]
        cell.metadata = nbformat.from_dict({"nbgrader": role})
    return notebook


def student_copy(master: NotebookNode) -> NotebookNode:
    """The notebook to hand out: gaps for the answers, and only the visible checks."""
    notebook = deepcopy(master)
    for cell in notebook.cells:
        cell.source = student_text(cell)
        if re.search("(BEGIN|END) (SOLUTION|HIDDEN)", cell.source):
            name = master.metadata.calanus.assignment
            raise CalanusError(f"Assignment {name} has a stray BEGIN or END in cell {cell.id}.")
        cell.metadata.deletable = False
        if has_role(cell, "locked"):
            cell.metadata.editable = False
    return notebook


def student_text(cell: NotebookNode) -> str:
    """What a student is given of one cell."""
    if not has_role(cell, "solution"):
        return HIDDEN_TESTS.sub("", cell.source)
    if cell.cell_type != "code":
        return TEXT_STUB
    text, gaps = SOLUTION.subn(lambda gap: CODE_STUB.format(gap[1]), cell.source)
    return text if gaps else CODE_STUB.format("")


def has_role(cell: NotebookNode, role: str) -> bool:
    """Whether nbgrader takes a cell as ``solution``, ``grade``, ``locked`` or ``task``."""
    return bool(cell.metadata.get("nbgrader", {}).get(role))


def is_written(cell: NotebookNode) -> bool:
    """Whether a cell has points that the lecturer gives by reading."""
    return has_role(cell, "task") or (has_role(cell, "grade") and has_role(cell, "solution"))


def name_of(cell: NotebookNode) -> str:
    """The name by which a student's copy of a cell is found."""
    return str(cell.metadata.get("nbgrader", {}).get("grade_id", cell.get("id")))


def as_bytes(notebook: NotebookNode) -> bytes:
    """A notebook's file, the same on every system."""
    return f"{nbformat.writes(notebook)}\n".encode()
