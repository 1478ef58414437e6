"""Lay a student's work into the instructor's notebook: the code to run, and the written answers."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from nbformat import NotebookNode

from calanus.course.isolation import ENCLOSED, earlier_cell, is_earlier_test_or_figure
from calanus.course.notebooks import TEXT_STUB, has_role, is_written, name_of, student_text
from calanus.course.submissions import Cell
from calanus.course.worker import Step

ADDED = "an added cell"


@dataclass
class Merged:
    """The steps to run, what was amiss, and the student's work for each task and question.

    A written answer is empty if it was left blank, and None if its cell is gone.
    """

    steps: list[Step] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    work: dict[str, str | None] = field(default_factory=dict)


def merge(master: NotebookNode, cells: Sequence[Cell]) -> Merged:
    """The instructor's cells in their order, with the student's answers and added cells."""
    edited, present, added = _sorted_out(master, cells)
    merged, previous, tested = Merged(), "", 0

    def add_theirs(name: str, found: Sequence[Cell], kind: str = "theirs") -> None:
        merged.steps += [Step(kind, name, cell.text) for cell in found if cell.is_code]

    add_theirs(ADDED, added[""])
    for ours in master.cells:
        name = name_of(ours)
        if is_written(ours):  # students also write in the question, or in a new cell beside it
            near = [*edited[previous], *added[previous], *edited[name], *added[name]]
            text = "\n\n".join(cell.text.replace(TEXT_STUB, "").strip() for cell in near).strip()
            is_blank = name in present and not has_role(ours, "task")
            merged.work[name] = text or ("" if is_blank else None)
        if ours.cell_type != "code":
            pass
        elif has_role(ours, "solution"):
            merged.steps.append(Step("solution", name, ours.source))
            add_theirs(name, edited[name])
            if not edited[name]:
                merged.steps.append(Step("stub", name, student_text(ours)))
        elif has_role(ours, "grade"):
            if edited[name] or name not in present:
                merged.notes.append(
                    f"{name} was {'edited' if edited[name] else 'deleted'}; "
                    "the original test was run."
                )
            code = [step.code for step in merged.steps[tested:] if step.kind == "theirs"]
            merged.work[name], tested = "\n".join(code), len(merged.steps)
            merged.steps.append(Step("test", name, ours.source))
        elif ENCLOSED.match(ours.source) or is_earlier_test_or_figure(ours.source):
            add_theirs(name, edited[name], "edited figure")
            merged.steps.append(Step("figure", name, ours.source))
        else:  # an edit to a given cell, such as one more import, runs before our version of it
            add_theirs("a given cell", edited[name], "edited figure" if tested else "theirs")
            merged.steps.append(Step("given", "a given cell", ours.source))
        add_theirs(ADDED, added[name])
        previous = name
    return merged


def _sorted_out(
    master: NotebookNode, cells: Sequence[Cell]
) -> tuple[dict[str, list[Cell]], set[str], dict[str, list[Cell]]]:
    """Our cells that they changed, those that they kept, and their own, by the cell above."""
    handed_out = {name_of(cell): student_text(cell).strip() for cell in master.cells}
    fixed = [cell for cell in master.cells if not has_role(cell, "solution")]
    # An instructor may grade the solution itself, which has the hidden tests.
    by_text = {t.strip(): name_of(c) for c in fixed for t in (c.source, student_text(c))}
    edited, added, present, last = defaultdict(list), defaultdict(list), set(), ""
    for cell in cells:
        text = cell.text.strip()
        known = by_text.get(text) or earlier_cell(text)
        if text not in by_text and known and cell.name in handed_out:
            known = cell.name  # the instructor may have moved it
        name = known or cell.name
        is_theirs = not known and text not in handed_out.values()
        if name in handed_out and name not in present:
            present.add(last := name)
            edited[name] = [cell] * is_theirs
        elif text and is_theirs:
            added[last].append(cell)
    return edited, present, added
