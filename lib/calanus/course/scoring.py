"""Run one test cell a statement at a time, so that each check passes or fails by itself."""

import ast
import dis
import re
from collections.abc import Callable, Iterator, Sequence
from numbers import Real
from types import CodeType
from typing import NamedTuple

from calanus.course.isolation import HIDDEN_TESTS, Names, statements


class Check(NamedTuple):
    """How one check went. It passed if there is no `error`, the name of an exception."""

    hidden: bool
    error: str = ""
    message: str = ""


def compiled(body: Sequence[ast.stmt]) -> CodeType:
    return compile(ast.Module(list(body), []), "<cell>", "exec")


def read_by(code: CodeType) -> set[str]:
    """The global names that some code, or a function in it, reads."""
    return set(_names(code, ("LOAD_NAME", "LOAD_GLOBAL")))


def set_by(code: CodeType) -> set[str]:
    """The global names that some code defines."""
    return {each.argval for each in dis.get_instructions(code) if each.opname == "STORE_NAME"}


def _names(code: CodeType, operations: Sequence[str]) -> Iterator[str]:
    yield from (each.argval for each in dis.get_instructions(code) if each.opname in operations)
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _names(inner, operations)


def described(error: BaseException) -> tuple[str, str]:
    """An exception's name, and its message in one short line."""
    return type(error).__name__, " ".join(str(error).split())[:300].rstrip(".")


class Attempt:
    """One run of a test cell on some names, of which `answers` are the student's to define.

    `progress` is told the checks as they would stand if the next statement never ended.
    """

    def __init__(
        self, code: str, names: Names, answers: set[str], progress: Callable[[list[Check]], None]
    ) -> None:
        self.names, self.checks = names, list[Check]()
        self.own_points: float | None = None  # nbgrader lets a cell end on the points it gives
        self._progress, body = progress, statements(code)
        spans = [found.span() for found in HIDDEN_TESTS.finditer(f"\n{code}")]
        lines = [[f"\n{code}".count("\n", 0, end) for end in span] for span in spans]
        self._hidden_lines = {line for first, last in lines for line in range(first + 1, last + 1)}
        read = read_by(compiled(body))
        self._from_answers = read & answers or read
        self._failed: dict[str, Check] = {}  # the names that a statement could not set
        self._waiting = [check for statement in body for check in _checks_in(statement)]
        self._last = body[-1] if body else None
        for statement in body:
            self._run(statement)
        if not any(check.error for check in self.checks):  # an error that no check depended on
            self.checks += list(self._failed.values())[:1]

    def _run(self, statement: ast.stmt) -> None:
        if isinstance(statement, ast.For) and _checks_in(statement) != [statement]:
            self._run_loop(statement)
            return
        code, hidden = compiled([statement]), self._is_hidden(statement)
        read, made = read_by(code), set_by(code)
        self._progress(self.checks + [Check(self._is_hidden(c), "Stopped") for c in self._waiting])
        outcome = next((self._failed[name] for name in sorted(read & self._failed.keys())), None)
        if outcome is None:
            try:
                self._execute(statement, code)
            except BaseException as error:
                outcome = Check(hidden, *described(error))
        if read & self._from_answers:
            self._from_answers |= made
        if _checks_in(statement):
            self._waiting = [check for check in self._waiting if check is not statement]
            # A check that the inputs are unchanged can cost points, but doing nothing earns none.
            if outcome or read & self._from_answers:
                passed_on = outcome._replace(hidden=hidden or outcome.hidden) if outcome else None
                self.checks.append(passed_on or Check(hidden))
        elif outcome:
            self._failed |= dict.fromkeys(made or [f"line {statement.lineno}"], outcome)
        else:
            self._failed = {name: why for name, why in self._failed.items() if name not in made}

    def _execute(self, statement: ast.stmt, code: CodeType) -> None:
        if statement is self._last and isinstance(statement, ast.Expr):
            value = eval(compile(ast.Expression(statement.value), "<cell>", "eval"), self.names)
            if isinstance(value, Real) and not isinstance(value, bool) and value == value:
                self.own_points = float(value)
        else:
            exec(code, self.names)

    def _run_loop(self, loop: ast.For) -> None:
        def run_at_loop(code: str) -> None:
            self._run(ast.increment_lineno(ast.parse(code).body[0], loop.lineno - 1))

        run_at_loop(f"_turns = [*({ast.unparse(loop.iter)})]")
        for turn in range(1 if "_turns" in self._failed else len(self.names["_turns"])):
            run_at_loop(f"{ast.unparse(loop.target)} = _turns[{turn}]")
            for statement in loop.body:
                self._run(statement)

    def _is_hidden(self, statement: ast.stmt) -> bool:
        lines = range(statement.lineno, (statement.end_lineno or statement.lineno) + 1)
        return not self._hidden_lines.isdisjoint(lines)


def _checks_in(statement: ast.stmt) -> list[ast.stmt]:
    """The statement if it is a check; for a simple loop, the checks in its body."""
    inside = list(ast.walk(statement))
    if isinstance(statement, ast.FunctionDef | ast.ClassDef | ast.Assign):
        return []
    if not any(map(_asserts, inside)):
        return []
    if isinstance(statement, ast.For) and not statement.orelse:
        jumps = (ast.For, ast.Break, ast.Continue)
        if not any(isinstance(node, jumps) for node in inside[1:]):
            return [check for inner in statement.body for check in _checks_in(inner)]
    return [statement]


def _asserts(node: ast.AST) -> bool:
    if isinstance(node, ast.Call):
        return bool(re.search("check|assert|test", ast.unparse(node.func)))
    return isinstance(node, ast.Assert | ast.Raise)
