"""Find the students' notebooks in a download, and tell whose each one is and which assignment."""

import json
from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from nbformat import NotebookNode

from calanus.course.downloads import MOODLE, File, Parts, Sender, files_in, is_archive, sender_in
from calanus.errors import CalanusError
from calanus.files import FORMAT_VERSION


class Cell(NamedTuple):
    """What grading takes from a student's cell. Saved outputs count for nothing."""

    name: str
    is_code: bool
    text: str


@dataclass
class Submission:
    """One file that was handed in. It has no cells if it cannot be graded, and `notes` says why."""

    parts: Parts
    sender: Sender = Sender("")  # noqa: RUF009
    assignment: str = ""
    cells: list[Cell] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def file(self) -> str:
        return "/".join(self.parts) if self.parts[-1] else ""


def find(
    download: Path, masters: Mapping[str, NotebookNode], ignored: Collection[Path] = ()
) -> list[Submission]:
    """Every submission. A student is a folder, a file or an archive, or is named by the site."""
    everything = [_read(file, masters) for file in files_in(download, ignored)]
    by_student = defaultdict(list)
    for each, start in zip(everything, _starts(everything, download.is_file()), strict=True):
        place, each.sender = _sender(each.parts, start, masters)
        by_student[each.parts[:place], *each.sender[:2]].append(each)
    found = []
    for own in by_student.values():
        if any(each.cells for each in own):  # figures and the like may lie beside a notebook
            own = [s for s in own if s.cells or s.file.lower().endswith((".ipynb", ".zip"))]
        found += own
    copies = Counter((*each.sender[:2], each.assignment) for each in found)
    for each in found:
        if each.cells and copies[*each.sender[:2], each.assignment] > 1:
            each.notes.append("This student has several files for the assignment: choose one.")
    return found


def _starts(files: Sequence[Submission], is_one_archive: bool) -> list[int]:
    """For each file, how many parts of its path belong to the whole class and not to a student."""
    by_top = defaultdict(list)
    for each in files:
        by_top[() if is_one_archive else each.parts[:1]].append(each)
    start = {}
    for top, inside in by_top.items():
        copies = max(Counter(s.assignment for s in inside if s.cells).values(), default=0)
        is_class = not top or (
            is_archive(top[0]) and not sender_in(top[0]) and copies >= min(len(by_top) + 1, 3)
        )
        start[top] = len(top) if is_class else 0
        below = {each.parts[len(top) : -1][:1] for each in inside}
        if is_class and copies > 1 and len(below) == 1 and (folder := below.pop()):
            start[top] += not sender_in(folder[0])  # the archive was made of the class's folder
    return [start[() if is_one_archive else each.parts[:1]] for each in files]


def _sender(parts: Parts, start: int, assignments: Collection[str]) -> tuple[int, Sender]:
    """The place in a path that names the student, and who that is."""
    start += parts[start] in assignments and any(parts[start + 1 :])
    for place, part in enumerate(parts):
        # Canvas's pattern is loose, so a file inside a student's folder is not tried against it.
        is_site_level = place == start or (place == start + 1 and is_archive(parts[start]))
        if (is_site_level or MOODLE.match(part)) and (sender := sender_in(part)):
            return place, sender
    is_file = start == len(parts) - 1 or is_archive(parts[start])
    return start, Sender(PurePosixPath(parts[start]).stem if is_file else parts[start])


def _read(file: File, masters: Mapping[str, NotebookNode]) -> Submission:
    submission, cause = Submission(file.parts), file.problem
    try:
        if not cause:
            submission.assignment, submission.cells = _recognised(_parsed(file.content), masters)
            return submission
    except CalanusError as error:
        cause = str(error)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        cause = "This is not a Jupyter notebook."
        if submission.file.lower().endswith(".ipynb"):
            cause = "The notebook is damaged, and cannot be read."
    submission.assignment = next((name for name in masters if name in submission.file), "")
    submission.notes.append(cause)
    return submission


def _parsed(content: bytes) -> Any:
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
            "".join(cell["source"]).replace("\r\n", "\n").encode(errors="replace").decode(),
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
