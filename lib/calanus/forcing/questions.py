"""What a file leaves open. Reading goes on past a question, so that one run can ask them all."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from calanus.errors import CalanusError, warn
from calanus.reading_options import Options


class Question(CalanusError):
    """Something that the user must decide. `answer` is command-line arguments that would do."""

    def __init__(self, message: str, *answer: str) -> None:
        super().__init__(message)
        self.answer = answer


@dataclass
class Inquiry:
    """One run of the reader: its options, those that had an effect, and what it has to tell."""

    options: Options
    used: set[str] = field(default_factory=set)
    account: list[str] = field(default_factory=list)
    questions: list[CalanusError] = field(default_factory=list)
    cut_short: bool = False  # whether an error ended some step

    def say(self, line: str) -> None:
        """Add a line to the account of what was read."""
        self.account.append(line)

    def warn(self, message: str) -> None:
        """Give a warning, and keep it in the account, which reports show."""
        self.say(f"  warning: {message}")
        warn(message)

    def ask(self, message: str, *answer: str) -> None:
        """Note a question. The caller goes on as if `answer` had been given."""
        self.questions.append(Question(message, *answer))

    @contextmanager
    def step(self) -> Iterator[None]:
        """Note the error that ends one step of the work, so that the other steps can run."""
        try:
            yield
        except CalanusError as error:
            self.questions.append(error)
            self.cut_short = True

    def settle(self) -> None:
        """Raise all open questions as one, whose answer settles as many as options can."""
        distinct = {str(question): question for question in self.questions}
        if not distinct:
            return
        answers: dict[str, tuple[str, ...]] = {}
        for answer in (q.answer for q in distinct.values() if isinstance(q, Question) and q.answer):
            key = " ".join(answer) if answer[0] == "--where" else answer[0]
            if key == "--max-gap":
                answer = max(answer, answers.get(key, answer), key=lambda a: float(a[1]))
            answers[key] = answer
        lines = list(distinct)
        if len(lines) > 1:
            lines = [
                f"{len(lines)} questions are open. The later ones assume the first choice offered "
                "for the earlier ones.",
                *(f"{number}. {line}" for number, line in enumerate(lines, start=1)),
            ]
        words = []
        for option, value in answers.values():  # a value such as -44N must not look like an option
            words += [f"{option}={value}"] if value.startswith("-") else [option, value]
        raise Question("\n".join(lines), *words)
