"""Grade a folder of submissions into a CSV file."""

import os
import signal
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import as_completed
from itertools import count
from pathlib import Path
from typing import Any

import loky
import nbformat
import pandas as pd
from nbformat import NotebookNode
from nbgrader.utils import determine_grade

from calanus.course import notebooks, submissions
from calanus.course.notebooks import has_role
from calanus.course.running import run_cells
from calanus.course.submissions import Submission
from calanus.errors import CalanusError
from calanus.files import FORMAT_VERSION, digest, replacing
from calanus.tables import spreadsheet_safe

FIRST_COLUMNS = ["student", "assignment", "score", "out_of", "left_to_mark"]
LAST_COLUMNS = ["notes", "file", "format_version"]
ONE_CORE = dict.fromkeys(["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "LOKY_MAX_CPU_COUNT"], "1")
UNSEALED = "<fingerprint>"

Row = dict[str, Any]


def grade_folder(folder: Path, out: Path, timeout: int, course: Path | None = None) -> None:
    """Grade against the notebooks of a course that `calanus assignments` wrote, or else ours."""
    if timeout < 1:
        raise CalanusError(f"--timeout must be 1 s or more, not {timeout}.")
    masters = _course_masters(course) if course else notebooks.masters()
    found = [
        each
        for each in submissions.find(folder, masters)
        if not _is_version_of(folder / each.file, out)
    ]
    if not found:
        raise CalanusError(f"There are no submissions in {folder}.")
    out.parent.mkdir(parents=True, exist_ok=True)
    if not os.access(out.parent, os.W_OK):
        raise CalanusError(f"The grades cannot be written in {out.parent}. Give another --out.")

    rows = {}
    for index, row in _graded(found, masters, timeout):
        rows[index] = row
        result = f"{row['score']:g} of {row['out_of']:g}" if "out_of" in row else row["notes"]
        print(f"[{len(rows)}/{len(found)}] {row['file'] or row['student']}: {result}", flush=True)
    saved = _save([rows[index] for index in sorted(rows)], out)
    if saved != out:
        print(f"Kept {out}, which you changed.")
    print(f"The grades are in {saved}")


def _course_masters(course: Path) -> dict[str, NotebookNode]:
    paths = [*course.glob("instructor/source/*/*.ipynb"), *course.glob("source/*/*.ipynb")]
    masters = {}
    for path in sorted(path for path in paths if path.stem == path.parent.name):
        try:
            masters[path.stem] = nbformat.read(path, as_version=4)
        except (ValueError, nbformat.ValidationError):
            raise CalanusError(f"{path} is damaged, and cannot be read.") from None
    if not masters:
        raise CalanusError(f"{course} holds no course. Name the OUT of calanus assignments.")
    return masters


def _graded(
    found: Sequence[Submission], masters: Mapping[str, NotebookNode], timeout: int
) -> Iterator[tuple[int, Row]]:
    """Each submission's place and row, as it is finished."""
    gradable = {index: each for index, each in enumerate(found) if each.cells}
    print(f"Grading {len(gradable)} of the {len(found)} submissions found", flush=True)
    yield from ((index, _row(each)) for index, each in enumerate(found) if not each.cells)
    pool = loky.ProcessPoolExecutor(
        max(1, min(len(gradable), loky.cpu_count())),
        env=ONE_CORE,
        initializer=signal.signal,  # Ctrl-C is for this process, which then ends the workers
        initargs=(signal.SIGINT, signal.SIG_IGN),
    )
    try:
        jobs = {
            pool.submit(grade, s, masters[s.assignment], timeout): i for i, s in gradable.items()
        }
        for job in as_completed(jobs):
            if error := job.exception():
                note = f"Grading failed, so grade this one again: {error}"
                yield jobs[job], _row(found[jobs[job]], [note], score=None)
            else:
                yield jobs[job], job.result()
    finally:
        pool.shutdown(kill_workers=True)


def grade(submission: Submission, master: NotebookNode, timeout: int) -> Row:
    """One row of the grades: the points for each task, and why any were lost."""
    merged = submissions.merge(master, submission.cells)
    run_cells(merged.cells, timeout)
    points: Row = {}
    out_of = left_to_mark = 0.0
    for cell in master.cells:
        if has_role(cell, "grade") or has_role(cell, "task"):
            name, worth = cell.metadata.nbgrader.grade_id, cell.metadata.nbgrader.points
            if has_role(cell, "solution") or has_role(cell, "task"):
                blank = name in merged.untouched and not has_role(cell, "task")
                points[name] = 0 if blank else "to mark"
                left_to_mark += 0 if blank else worth
            else:
                ran = next(each for each in merged.cells if each.metadata.name == name)
                points[name] = determine_grade(ran)[0]
                out_of += worth
    score = sum(each for each in points.values() if each != "to mark")
    notes = [*merged.notes, *dict.fromkeys(filter(None, map(_trouble, merged.cells)))]
    return _row(submission, notes, score=score, out_of=out_of, left_to_mark=left_to_mark, **points)


def _trouble(cell: NotebookNode) -> str | None:
    """What went wrong in a cell, in a line."""
    error = next((output for output in cell.outputs if output.output_type == "error"), None)
    if error is None:
        return None
    name, message = cell.metadata.name, " ".join(error.evalue.split())[:240].rstrip(".")
    if error.ename == "NotImplementedError":
        return f"{name}: not answered." if has_role(cell, "grade") else None
    if error.ename in ("AssertionError", "Stopped"):
        return f"{name}: {message or 'a test failed'}."
    return f"{name}: {error.ename}: {message}."


def _row(submission: Submission, notes: Sequence[str] = (), **marks: Any) -> Row:
    return {
        "student": submission.student,
        "assignment": submission.assignment,
        "score": 0,
        **marks,
        "notes": " | ".join([*submission.notes, *notes]),
        "file": submission.file,
        "format_version": FORMAT_VERSION,
    }


def _save(rows: Sequence[Row], out: Path) -> Path:
    """Write to `out` or, if that was edited, beside it. The last column shows any later edit."""
    tasks = dict.fromkeys(n for row in rows for n in row if n not in FIRST_COLUMNS + LAST_COLUMNS)
    cells = [{n: f"{x:g}" if isinstance(x, float | int) else x for n, x in r.items()} for r in rows]
    table = pd.DataFrame(cells, columns=[*FIRST_COLUMNS, *tasks, *LAST_COLUMNS])
    text = spreadsheet_safe(table).assign(fingerprint=UNSEALED).to_csv(index=False)
    text = text.encode(errors="replace").decode()  # a file's name may be in a lost encoding
    names = (out.with_stem(f"{out.stem}-{n}") if n > 1 else out for n in count(1))
    path = next(path for path in names if not path.exists() or _is_unedited(path))
    with replacing(path) as draft:  # the byte-order mark lets Excel read accents
        draft.write_bytes(text.replace(UNSEALED, digest([text])).encode("utf-8-sig"))
    return path


def _is_unedited(path: Path) -> bool:
    text = path.read_bytes().decode("utf-8-sig", errors="replace")
    fingerprint = text.rpartition(",")[2].strip()
    return digest([text.replace(fingerprint, UNSEALED)]) == fingerprint


def _is_version_of(path: Path, out: Path) -> bool:
    """Whether a file among the submissions is our grades from an earlier run."""
    beside = path.parent.resolve() == out.parent.resolve()
    return beside and path.suffix == out.suffix and path.stem.startswith(out.stem)
