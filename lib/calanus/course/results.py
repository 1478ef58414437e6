"""What grading found in one submission, and how that is told to the lecturer and the student."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from calanus.course.scoring import Check
from calanus.course.submissions import Submission


def in_words(error: str, message: str) -> str:
    if error == "NotImplementedError":
        return "not answered."
    if error not in ("AssertionError", "Stopped"):
        message = f"{error}: {message}" if message else error
    return (message or "a test failed") + ("" if message.endswith("?") else ".")


class Item(NamedTuple):
    """One task or question. Its points are None until a written answer has been marked."""

    name: str
    worth: float
    points: float | None
    work: str | None
    checks: Sequence[Check] = ()
    used: Sequence[str] = ()  # our versions of earlier answers
    is_written: bool = False

    @property
    def failed(self) -> list[Check]:
        return [check for check in self.checks if check.error]

    @property
    def advice(self) -> list[str]:
        """What the student may be told. Even an error's message could quote a hidden test."""
        failed = self.failed
        if failed and all(check.error == "NotImplementedError" for check in failed):
            return ["Not answered." if len(failed) == len(self.checks) else "Partly answered."]
        told = [in_words(*c[1:]) for c in failed if not c.hidden or c.error == "Stopped"]
        if hidden := [check for check in failed if check.hidden]:
            raised = sorted({check.error for check in hidden} - {"AssertionError", "Stopped"})
            told.append(
                f"Of the extra checks, which use other inputs, {len(hidden)} of "
                f"{sum(check.hidden for check in self.checks)} failed."
                + (f" Your code raised {', '.join(raised)}." if raised else "")
            )
        if self.used:
            told.append(
                f"This task was marked with a correct version of {', '.join(self.used)}, "
                "so that an earlier mistake does not cost you twice."
            )
        return [line[0].upper() + line[1:] for line in dict.fromkeys(told)]


@dataclass
class Graded:
    """A submission's result. It has no items if it could not be graded."""

    submission: Submission
    items: list[Item] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)  # in cells that are not tests

    @property
    def tasks(self) -> list[Item]:
        return [item for item in self.items if not item.is_written]

    @property
    def score(self) -> float:
        return round(sum(task.points or 0 for task in self.tasks), 2)

    @property
    def all_notes(self) -> list[str]:
        """For the lecturer: these may quote hidden tests."""
        lost = [f"{t.name}: {in_words(*t.failed[0][1:])}" for t in self.tasks if t.failed]
        return [*self.submission.notes, *self.notes, *self.errors, *lost]

    @property
    def summary(self) -> str:
        if not self.items:
            return " ".join(self.all_notes)
        return f"{self.score:g} of {sum(task.worth for task in self.tasks):g}"
