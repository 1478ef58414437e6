"""Find students' notebooks in a folder, and lay each one's work into the instructor's notebook."""

import json
from collections import defaultdict
from collections.abc import Collection, Mapping
from copy import deepcopy
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from calanus.course.notebooks import has_role, student_text
from calanus.errors import CalanusError
from calanus.files import FORMAT_VERSION, files_under

LITTER = {"__MACOSX", "Thumbs.db", "desktop.ini"}
LARGEST_FILE = 200e6  # bytes


class Cell(NamedTuple):
    """What grading takes from a student's cell. Saved outputs count for nothing."""

    name: str
    is_code: bool
    text: str


@dataclass
class Submission:
    """One file that was handed in. It has no cells if it cannot be graded, and `notes` says why."""

    student: str
    file: str
    assignment: str = ""
    cells: list[Cell] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def find(folder: Path, masters: Mapping[str, NotebookNode]) -> list[Submission]:
    """Every submission. A student is a folder or a file, perhaps in an assignment's folder."""
    if not folder.is_dir():
        raise CalanusError(f"{folder} is not a folder. Name the folder that holds the submissions.")
    entries = [
        entry
        for top in sorted(folder.iterdir())
        for entry in (sorted(top.iterdir()) if top.name in masters and top.is_dir() else [top])
        if not entry.name.startswith(".") and entry.name not in LITTER
    ]
    found = []
    for entry in entries:
        student = entry.name if entry.is_dir() else entry.stem
        paths = files_under(entry) if entry.is_dir() else [entry]
        own = [
            _read(path, Submission(student, path.relative_to(folder).as_posix()), masters)
            for path in paths
            if not LITTER & set(path.parts)
        ]
        if any(each.cells for each in own):  # figures and the like may lie beside a notebook
            own = [each for each in own if each.cells or each.file.lower().endswith(".ipynb")]
        for each in own:
            if each.cells and sum(each.assignment == other.assignment for other in own) > 1:
                each.notes.append("This student has several files for the assignment: choose one.")
        found += own or [Submission(student, "", notes=["The folder is empty."])]
    return found


def _read(path: Path, submission: Submission, masters: Mapping[str, NotebookNode]) -> Submission:
    try:
        submission.assignment, submission.cells = _recognised(_parsed(path), masters)
        return submission
    except CalanusError as error:
        cause = str(error)
    except OSError as error:
        cause = f"The file cannot be read: {error.strerror}."
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        cause = {
            ".ipynb": "The notebook is damaged, and cannot be read.",
            ".zip": "This is an archive: unpack it and grade again.",
        }.get(path.suffix.lower(), "This is not a Jupyter notebook.")
    submission.assignment = next((name for name in masters if name in submission.file), "")
    submission.notes.append(cause)
    return submission


def _parsed(path: Path) -> Any:
    if path.stat().st_size > LARGEST_FILE:
        raise CalanusError(f"The file is over {LARGEST_FILE / 1e6:.0f} MB.")
    content = path.read_bytes()
    try:
        return json.loads(content)
    except UnicodeDecodeError:  # saved again by an editor on Windows
        return json.loads(content.decode("cp1252", errors="replace"))


def _recognised(notebook: Any, masters: Mapping[str, NotebookNode]) -> tuple[str, list[Cell]]:
    """The assignment, by the notebook's stamp or, if an editor dropped that, by its title."""
    cells = [
        Cell(
            str(cell.get("metadata", {}).get("nbgrader", {}).get("grade_id") or cell.get("id", "")),
            cell["cell_type"] == "code",
            "".join(cell["source"]).replace("\r\n", "\n"),
        )
        for cell in notebook["cells"]
    ]
    stamp = notebook.get("metadata", {}).get("calanus", {})
    if stamp.get("format_version", FORMAT_VERSION) > FORMAT_VERSION:
        raise CalanusError("The notebook is from a newer calanus. Upgrade, and grade again.")
    headings = {cell.text.partition("\n")[0] for cell in cells}
    titled = (n for n, m in masters.items() if m.cells[0].source.partition("\n")[0] in headings)
    name = stamp.get("assignment") or next(titled, "")
    if name not in masters:
        raise CalanusError("This notebook is not one of the course's assignments.")
    if not cells:
        raise CalanusError("The notebook has no cells.")
    return name, cells


class Merged(NamedTuple):
    """The code to run, the names of the cells left as they were handed out, and what was amiss."""

    cells: list[NotebookNode]
    untouched: Collection[str]
    notes: list[str]


def merge(master: NotebookNode, cells: list[Cell]) -> Merged:
    """The instructor's cells in their order, with the student's answers and added cells."""
    names = [c.metadata.get("nbgrader", {}).get("grade_id", c.get("id")) for c in master.cells]
    handed_out = {n: student_text(c).strip() for n, c in zip(names, master.cells, strict=True)}
    fixed = (n for n, c in zip(names, master.cells, strict=True) if not has_role(c, "solution"))
    by_text = {handed_out[name]: name for name in fixed}

    theirs: dict[str, Cell] = {}
    added: dict[str | None, list[Cell]] = defaultdict(list)  # by the cell that they follow
    last = None
    for cell in cells:
        name = by_text.get(cell.text.strip(), cell.name)
        if name in handed_out and name not in theirs:
            theirs[name], last = cell, name
        elif cell.text.strip():
            added[last].append(cell)

    def as_code(name: str, found: list[Cell]) -> list[NotebookNode]:
        return [new_code_cell(c.text, metadata={"name": name}) for c in found if c.is_code]

    unchanged = {name for name, cell in theirs.items() if cell.text.strip() == handed_out[name]}
    texts = {cell.text for cell in cells}  # an instructor may grade the solution itself
    merged, notes = as_code("an added cell", added[None]), []
    for name, ours in zip(names, master.cells, strict=True):
        if ours.cell_type == "code":
            is_answer = has_role(ours, "solution")
            is_test = has_role(ours, "grade") and not is_answer
            if is_test and name not in unchanged and ours.source not in texts:
                notes.append(
                    f"{name} was {'edited' if name in theirs else 'deleted'}; ours was run."
                )
            # An edit to a given cell, such as one more import, runs before our version of it.
            if name in theirs and (is_answer or not (is_test or name in unchanged)):
                merged += as_code(name, [theirs[name]])
            if not is_answer:
                merged.append(deepcopy(ours))
                merged[-1].metadata.name = name if is_test else "a given cell"
        merged += as_code("an added cell", added[name])
    return Merged(merged, {name for name in unchanged if not added[name]}, notes)
