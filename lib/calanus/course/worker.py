"""The process that runs submissions. It reads jobs and writes reports as lines of JSON.

It imports the libraries once. On Linux each submission then runs in a fork, which starts at once
and leaves nothing behind. Elsewhere the process runs one submission and ends.
"""

import ast
import builtins
import json
import os
import signal
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, wraps
from types import CodeType, FunctionType, ModuleType
from typing import Any, NamedTuple

from calanus.course.isolation import Names, lend, protect_earlier_notebooks, statements
from calanus.course.scoring import Attempt, Check, compiled, described, read_by, set_by

FORKS = sys.platform == "linux"


class Step(NamedTuple):
    """One cell to run.

    Its kind is ``theirs`` (the student's code), ``solution`` (our version of an answer), ``test``,
    ``given`` (ours, for the student to use), ``stub`` (an answer left as it was handed out),
    ``figure`` (ours, and only for show) or ``edited figure``.
    """

    kind: str
    name: str
    code: str


class Marking:
    """One submission's run: the student's names, our own, and which tasks have failed."""

    def __init__(self, shell: Any, report: Callable[..., None]) -> None:
        self.shell, self.report = shell, report
        self.as_python = cache(shell.input_transformer_manager.transform_cell)  # of any magics
        self.names: Names = shell.user_ns
        self.ours: Names = {"__name__": "__main__", "get_ipython": lambda: shell}
        self.lent: Names = {}
        self.answers: set[str] = set()  # the names that any answer so far must define
        self.current: set[str] = set()  # those of the present task
        self.failed: set[str] = set()
        self.replaced: Names = {}  # the student's versions of answers that failed
        self.used: set[str] = set()  # our answers that the student's code called

    def run(self, steps: Sequence[Step], stopped: Sequence[int]) -> None:
        """Run the steps, but for those that hung or crashed in an earlier run."""
        draws, tested = self._needs_figures(steps), False
        for index, step in enumerate(steps):
            self.report(started=index)
            if step.kind == "solution" and tested:
                self._replace(self.current & self.failed)
                self.current, tested = set(), False
            if step.kind == "test":
                tested = True
                if index in stopped or not self._test(step):
                    self.failed |= self.current
            elif index not in stopped and (draws or step.kind != "figure"):
                self._run_cell(step)
        self.report(finished=True)

    def _run_cell(self, step: Step) -> None:
        if step.kind in ("solution", "given"):
            with suppress(BaseException):
                exec(self._compiled(step), self.ours)
        if step.kind == "solution":
            self.current |= set_by(self._compiled(step))
            self.answers |= self.current
        elif step.kind.endswith("figure"):
            copy = dict(self.names)
            with suppress(BaseException):
                exec(self._compiled(step), copy)
            lend(copy, self.names, self.lent)
        else:
            before = dict(self.names)
            result = self.shell.run_cell(step.code, silent=True)
            if step.kind != "theirs":
                lend(self.names, before, self.lent)
                self.names.update(before)
            error = result.error_before_exec or result.error_in_exec
            if error is not None and not isinstance(error, NotImplementedError):
                self.report(error=described(error))

    def _test(self, step: Step) -> bool:
        """Try a task on our versions of failed answers. If it fails, try the other way too."""
        self.used.clear()
        best = self._attempt(step, lambda checks: self.report(checks=checks))
        used, earlier = sorted(self.used), self.answers - self.current
        self.report(checks=best.checks, own_points=best.own_points, used=used)
        unanswered = any(check.error == "NotImplementedError" for check in best.checks)
        if _share(best.checks) < 1 and earlier and not unanswered:
            # Their later answer may fit only their own earlier one, or be let down by a small
            # error in it that passed its checks.
            before = {name: self.names[name] for name in earlier & self.names.keys()}
            self.names.update(self.replaced if used else self._stand_ins(earlier))
            self.used.clear()
            other = self._attempt(step, lambda checks: None)
            self.names.update(before)
            if _share(other.checks) > _share(best.checks):
                best = other
                self.report(checks=best.checks, own_points=best.own_points, used=sorted(self.used))
        lend(best.names, self.names, self.lent)
        return _share(best.checks) == 1

    def _attempt(self, step: Step, progress: Callable[[list[Check]], None]) -> Attempt:
        """The tests get a copy of the student's names, with our own modules and functions."""
        names = {
            n: v for n, v in self.names.items() if n in self.answers or n not in vars(builtins)
        }
        for name, value in self.ours.items():
            is_intact = name in self.lent and self.lent[name] is names.get(name)
            is_tool = isinstance(value, ModuleType | FunctionType | type)
            if is_tool and not is_intact and name not in self.answers:
                names[name] = value
        if not read_by(self._compiled(step)) & self.current:  # it tests an earlier answer
            names |= self.replaced
        return Attempt(self.as_python(step.code), names, self.answers, progress)

    def _replace(self, answers: set[str]) -> None:
        self.replaced |= {name: self.names.get(name) for name in answers}
        self.names.update(self._stand_ins(answers))

    def _stand_ins(self, answers: set[str]) -> Names:
        def noting_use(name: str, function: Callable) -> Callable:
            @wraps(function)
            def stand_in(*args: Any, **keywords: Any) -> Any:
                self.used.add(name)
                return function(*args, **keywords)

            return stand_in

        ours = {name: self.ours[name] for name in answers & self.ours.keys()}
        return {n: noting_use(n, v) if isinstance(v, FunctionType) else v for n, v in ours.items()}

    def _needs_figures(self, steps: Sequence[Step]) -> bool:
        """Figures are slow, and matter only if other cells use their variables."""
        offered, wanted = set[str](), set[str]()
        for step in steps:
            code = self._compiled(step)
            if step.kind == "figure":
                offered |= set_by(code)
            else:
                wanted |= read_by(code) - set_by(code)
        defined = (set_by(self._compiled(s)) for s in steps if s.kind in ("theirs", "given"))
        return bool((offered & wanted).difference(*defined))

    def _compiled(self, step: Step) -> CodeType:
        try:
            return compiled(statements(self.as_python(step.code)))
        except (SyntaxError, ValueError, RecursionError):
            return compiled([])


def _share(checks: Sequence[Check]) -> float:
    return sum(not check.error for check in checks) / len(checks) if checks else 1


def _new_shell() -> Any:
    """IPython without a kernel, so that a student's magics and `display` work."""
    from IPython.core.interactiveshell import InteractiveShell
    from traitlets.config import Config

    class Shell(InteractiveShell):
        def showtraceback(self, *args: Any, **keywords: Any) -> None:
            """Nobody reads it, and it is slow to format."""

        def enable_matplotlib(self, gui: Any = None) -> tuple[None, str]:
            return None, "agg"

        def ask_exit(self) -> None:
            raise SystemExit("exit() was called")

    shell = Shell.instance(config=Config(HistoryManager={"enabled": False}))
    protect_earlier_notebooks()
    return shell


def _preload(steps: Sequence[Step]) -> None:
    """Import what our own cells import."""
    for step in steps:
        if step.kind == "given":
            with suppress(Exception):
                body = statements(step.code)
                exec(compiled([s for s in body if isinstance(s, ast.Import | ast.ImportFrom)]), {})


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the command, which then ends us
    jobs, reports = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in 0, 1:
        os.dup2(nowhere, stream)

    def report(**news: Any) -> None:
        reports.write(f"\n{json.dumps(news)}\n".encode())
        reports.flush()

    shell, home = _new_shell(), os.getcwd()  # noqa: PTH109
    for job in map(json.loads, jobs):
        steps = [Step(*step) for step in job["steps"]]
        _preload(steps)
        if FORKS and not job["rehearsal"] and (child := os.fork()):
            os.waitpid(child, 0)
        else:
            try:
                report(pid=os.getpid())
                os.chdir(job["folder"])
                Marking(shell, report).run(steps, job["stopped"])
            finally:
                if not job["rehearsal"]:
                    os._exit(0)
            shell.reset()
            os.chdir(home)
        report(ended=True)
