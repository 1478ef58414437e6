"""Make the rows of the grades, and carry over into them whatever the lecturer typed.

A row's cell ``as_graded`` records, for each mark, what grading gave, what was written and a
fingerprint of the student's work. That is how a typed mark and a changed answer are recognised,
in whatever order the rows are saved.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from math import isnan
from typing import NamedTuple

import pandas as pd

from calanus.course.downloads import Sender, sender_in
from calanus.course.grades_file import OUR_COLUMNS, Cells
from calanus.course.results import Graded, Item
from calanus.files import FORMAT_VERSION, digest
from calanus.tables import to_numbers

TO_MARK = "to mark"
GONE = "This submission is no longer in the download. Its row is kept for your marks."
REWRITTEN = OUR_COLUMNS - {"comment"}
NOTE_OF_1_0_0 = re.compile(
    r"((\w+_\w+|an added cell|a given cell)(: | was )|Grading failed|"
    r"(The|This) (file|notebook|folder|is an? |is not |student has several)).*\."
)


class Record(NamedTuple):
    """What an earlier run knew of one cell."""

    graded: str = ""
    written: str = ""
    work: str = ""


@dataclass
class Row:
    """One row of the grades. It has no result if its submission has gone."""

    cells: Cells
    result: Graded | None = None
    points: dict[str, float | None] = field(default_factory=dict)  # those that count
    warnings: list[str] = field(default_factory=list)
    is_renamed: bool = False  # the one edit that is not carried over

    @property
    def label(self) -> str:
        about = (self.cells.get(name) for name in ("student", "site_number", "assignment"))
        return ", ".join(filter(None, about))


def carried_over(results: Sequence[Graded], earlier: Sequence[Cells]) -> list[Row]:
    """A row for each result, then the earlier rows that match no result but hold typed marks.

    If the lecturer has marked another assignment in the same file, all its rows are kept.
    """
    fresh = [_identity(result) for result in results]
    spelling = {cells["assignment"].lower(): cells["assignment"] for cells in fresh}
    earlier = [
        c | {"assignment": spelling.get(c["assignment"].lower(), c["assignment"])} for c in earlier
    ]
    pairs = _paired(fresh, earlier)
    rows = [
        _Marker(result, cells, earlier[pairs[index]] if index in pairs else {}).row
        for index, (result, cells) in enumerate(zip(results, fresh, strict=True))
    ]
    present = {cells["assignment"] for cells in fresh}
    other_weeks = {cells["assignment"] for cells in earlier if _has_typing(cells)} - present - {""}
    for index, cells in enumerate(earlier):
        kept = {name: text for name, text in cells.items() if text and name != "fingerprint"}
        if index in pairs.values():
            pass
        elif cells["assignment"] in other_weeks:
            rows.append(Row(kept))
        elif _has_typing(cells):
            notes = dict.fromkeys([GONE, *filter(None, cells.get("notes", "").split(" | "))])
            rows.append(Row(kept | {"notes": " | ".join(notes)}, warnings=[GONE]))
    return rows


def _identity(result: Graded) -> Cells:
    submission, (student, number, late) = result.submission, result.submission.sender
    return {
        "student": student,
        "assignment": submission.assignment,
        "site_number": number,
        "late": "late" if late else "",
        "file": submission.file,
        "as_graded": f"row={_short(ascii([student, submission.file]), 10)}",
        "format_version": str(FORMAT_VERSION),
    }


def _paired(fresh: Sequence[Cells], earlier: Sequence[Cells]) -> dict[int, int]:
    """Each new row's earlier one, by the surest key that singles out one of each."""

    def sender(row: Cells) -> Sender:  # version 1.0.0 left the site's number in the name
        named = sender_in(row["student"]) or Sender(row["student"], row.get("site_number", ""))
        return Sender(named.student.casefold().lstrip("0"), named.number.lstrip("0"))

    def mangled(text: str) -> str:  # a code page turns the letters that it lacks into ?
        return text.encode("ascii", "replace").decode()

    keys: list[Callable[[Cells], Hashable]] = [
        lambda row: _records(row).get("row"),
        lambda row: row.get("file"),
        lambda row: sender(row).number and (sender(row), row.get("file", "").rpartition("/")[2]),
        lambda row: row["student"] and (row["student"], sender(row).number),
        lambda row: row["student"] and sender(row),
    ]
    pairs: dict[int, int] = {}

    def pair(key: Callable[[Cells], Hashable], by_assignment: bool) -> None:
        groups = defaultdict[Hashable, tuple[list[int], list[int]]](lambda: ([], []))
        for side, rows, taken in (0, fresh, set(pairs)), (1, earlier, set(pairs.values())):
            for index, row in enumerate(rows):
                if index not in taken and (value := key(row)):
                    groups[value, by_assignment and row["assignment"]][side].append(index)
        for new, old in groups.values():
            if len(new) == len(old) == 1:
                assignments = {fresh[new[0]]["assignment"], earlier[old[0]]["assignment"]}
                if len(assignments - {""}) < 2:  # a file that cannot be read has no assignment
                    pairs[new[0]] = old[0]

    for key in keys:
        pair(key, by_assignment=True)
        pair(key, by_assignment=False)
    lost_letters = any("?" in row["student"] and "as_graded" not in row for row in earlier)
    if lost_letters:
        pair(lambda row: mangled(row.get("file", "")), by_assignment=True)
    return pairs


class _Marker:
    """Builds one row from a result and the row that the lecturer saved."""

    def __init__(self, result: Graded, identity: Cells, saved: Cells) -> None:
        self.row = Row(dict(identity), result)
        self._saved, self._changed, self._remarks = saved, list[str](), list[str]()
        self._then = _records(saved) or _records_of_1_0_0(saved, result.items)
        self._now = _records(identity)
        cells, points = self.row.cells, self.row.points
        self.row.is_renamed = _is_renamed(cells, saved)

        for item in result.items:
            self._mark(item.name, item.points, item.worth, _short(item.work or ""), item.is_written)
        if not result.items:
            self._keep_marks_of_ungraded_work()
        out_of = sum(task.worth for task in result.tasks)
        everything = sum(item.worth for item in result.items)
        work = _short("".join(item.work or "" for item in result.items))
        score = sum(points[task.name] or 0 for task in result.tasks) if result.items else None
        self._mark("score", score, out_of or None, work)
        written = sum(
            points[name] or 0 for name in points.keys() - {"score"} - _names(result.tasks)
        )
        self._mark(
            "total", None if points["score"] is None else points["score"] + written, None, work
        )
        if result.items:
            unmarked = sum(item.worth for item in result.items if points[item.name] is None)
            cells |= {"out_of": _text(out_of), "left_to_mark": _text(unmarked)}
            cells["total_out_of"] = _text(everything)

        notes = [*result.all_notes, *self._remarks, *self.row.warnings]
        notes = [note.replace(" | ", " / ") for note in notes]
        self._now["notes"] = Record("+".join(_note_mark(note) for note in notes))
        cells |= {"notes": " | ".join(notes), "changed": " ".join(self._changed)}
        cells["as_graded"] = " ".join(
            f"{name}={'/'.join(record).rstrip('/')}" for name, record in self._now.items()
        )
        untyped = {n for n, then in self._then.items() if not _is_typed(saved.get(n, ""), then)}
        known = REWRITTEN | cells.keys() | untyped
        for name, text in saved.items():  # the comment, and the lecturer's own columns
            if name not in known and (
                text or not re.fullmatch(r"(column|task|question)_\d+", name)
            ):
                cells[name] = text
        if typed := [note for note in _typed_notes(saved) if note not in notes]:
            cells["your_notes"] = " | ".join(filter(None, [cells.get("your_notes"), *typed]))

    def _mark(
        self, name: str, graded: float | None, most: float | None, work: str, by_hand: bool = False
    ) -> None:
        """Fill one cell, with the lecturer's mark if there is one and otherwise with ours."""
        then, typed = self._then.get(name, Record()), self._saved.get(name, "")
        points, text = graded, TO_MARK if by_hand and graded is None else _text(graded)
        if _is_typed(typed, then):
            mark = _number(typed)
            if mark is not None and mark >= 0 and (most is None or mark <= most):
                points, text = mark, _text(mark)
                if not by_hand and graded not in (None, mark):
                    self._remarks.append(f"{name}: your mark replaces {_text(graded)}.")
                unseen = name in self._saved.get("changed", "").split() and text == then.written
                if unseen or then.work not in ("", work):
                    self._changed.append(name)
                    self.row.warnings.append(f"{name}: the answer has changed since you marked it.")
            else:
                limits = f"from 0 to {most:g}" if most else "of 0 or more"
                self.row.warnings.append(f"{name}: {typed!r} is not a mark {limits}; not counted.")
                if by_hand:
                    points, text = None, typed
        self.row.cells[name], self.row.points[name] = text, points
        self._now[name] = Record(_text(graded), _text(points), work)

    def _keep_marks_of_ungraded_work(self) -> None:
        for name, text in self._saved.items():
            is_mark = name in self._then or re.fullmatch(r"(task|question)_\d+", name)
            if is_mark and name not in REWRITTEN and _is_typed(text, self._then.get(name)):
                work = self._then.get(name, Record()).work
                self._mark(name, None, None, work, by_hand=True)
                if name.startswith("task"):  # `score` holds the points for tasks
                    del self.row.points[name]


def _records(row: Cells) -> dict[str, Record]:
    entries = (entry.partition("=") for entry in row.get("as_graded", "").split())
    return {name: Record(*record.split("/")[:3]) for name, _, record in entries}


def _records_of_1_0_0(row: Cells, items: Sequence[Item]) -> dict[str, Record]:
    """Version 1.0.0 gave a task all its points, or none and a note. It kept no fingerprints."""
    if not row.get("out_of"):
        return {"score": Record("0")}
    if row.get("total_out_of"):  # a later file, whose records were deleted
        return {item.name: Record(_text(item.points)) for item in items} | {
            "score": Record(_text(sum(i.points or 0 for i in items if not i.is_written))),
            "total": Record(row.get("total", "")),
        }
    tasks = [item for item in items if not item.is_written]
    if "notes" in row:
        lost = {task.name for task in tasks if f"{task.name}: " in row["notes"]}
    else:
        lost = {task.name for task in tasks if _number(row.get(task.name, "")) == 0}
    given = {task.name: 0 if task.name in lost else task.worth for task in tasks}
    records = {name: Record(_text(points)) for name, points in given.items()}
    records["score"] = Record(_text(sum(given.values())))
    answered = [item for item in items if item.is_written and item.points is None]
    was_blank = (_number(row.get("left_to_mark", "")) or 0) < sum(item.worth for item in answered)
    for item in answered:
        if was_blank and _number(row.get(item.name, "")) == 0:
            records[item.name] = Record(work=_short(""))
    return records


def _is_renamed(fresh: Cells, saved: Cells) -> bool:
    """Whether the lecturer changed a name. Spreadsheets change numbers and accents unasked."""
    name = saved.get("student", "")
    if saved.get("file") != fresh["file"] or sender_in(name) or re.search(r"\d|\?", name):
        return False
    return name not in ("", fresh["student"].strip()) and fresh["student"].isascii()


def _is_typed(text: str, record: Record | None) -> bool:
    if text.lower() in ("", TO_MARK):
        return False
    return not (record and record.graded) or _number(text) != _number(record.graded)


def _typed_notes(row: Cells) -> list[str]:
    notes = [note.strip() for note in row.get("notes", "").split(" | ")]
    if record := _records(row).get("notes"):
        return [n for n in notes if n not in ("", GONE) and _note_mark(n) not in record.graded]
    return [note for note in notes if note not in ("", GONE) and not NOTE_OF_1_0_0.fullmatch(note)]


def _has_typing(row: Cells) -> bool:
    """Without records we cannot tell, and so assume that it has."""
    records = _records(row)
    cells = (name for name in row if name not in REWRITTEN - {"score", "total"})
    typed = any(_is_typed(row[name], records.get(name)) for name in cells)
    return not records or typed or bool(_typed_notes(row))


def _names(items: Sequence[Item]) -> set[str]:
    return {item.name for item in items}


def _number(text: str) -> float | None:
    if re.fullmatch(r"\d+(\.\d+)?", text):
        return float(text)
    if not re.fullmatch(r"\S+", text):  # "1 2" is not twelve
        return None
    number = float(to_numbers(pd.Series([text.replace("٫", ".")], dtype=object)).iloc[0])
    return None if isnan(number) or abs(number) == float("inf") else number


def _text(points: float | None) -> str:
    return "" if points is None else f"{round(points, 4):g}"


def _short(text: str, length: int = 6) -> str:
    """A fingerprint that does not change with line endings or with spaces between words."""
    return digest([" ".join(text.split())])[:length]


def _note_mark(note: str) -> str:
    """A fingerprint that also survives a code page which lacks some of the letters."""
    return _short(re.sub(r"[^ -~]|\?", "", note), 4)
