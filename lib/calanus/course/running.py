"""Run students' code in other processes, so that a cell which hangs or crashes costs no other."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from threading import Timer
from typing import Any

import psutil

from calanus.course.scoring import Check
from calanus.course.worker import FORKS, Step
from calanus.errors import CalanusError
from calanus.files import LIBRARY

ONE_CORE = dict.fromkeys(["OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "LOKY_MAX_CPU_COUNT"], "1")
# The package is found where this process found it, after the standard library.
START = "import sys; sys.path.append(sys.argv[1]); from calanus.course.worker import serve; serve()"


@dataclass
class Outcome:
    """What one step did: a test's checks and the answers of ours that it used, or an error."""

    checks: list[Check] = field(default_factory=list)
    own_points: float | None = None
    used: Sequence[str] = ()
    error: tuple[str, str] | None = None


class Runner:
    """A worker process, which is started again whenever it has ended."""

    def __init__(self, timeout: float) -> None:
        self._timeout, self._closed = timeout, False
        self._home = tempfile.TemporaryDirectory(prefix="calanus-", ignore_cleanup_errors=True)
        self._process: subprocess.Popen[bytes] | None = None

    def rehearse(self, steps: Sequence[Step]) -> None:
        """Run our solution in the worker itself, so that its forks find the models loaded."""
        if FORKS:
            with suppress(CalanusError):
                self._run_once(steps, {}, [], rehearsal=True)

    def run(self, steps: Sequence[Step]) -> list[Outcome]:
        """The outcome of each step. After a fatal step, start again without it."""
        outcomes: dict[int, Outcome] = {}
        stopped: list[int] = []
        while fatal := self._run_once(steps, outcomes, stopped):
            index, cause = fatal
            if index in stopped:
                raise CalanusError(f"it could not be run, because {cause}")
            stopped.append(index)
            outcome = outcomes[index]
            if steps[index].kind != "test":
                outcome.error = "Stopped", cause
            else:
                checks = outcome.checks or [Check(False, "Stopped")]
                outcome.checks = [
                    each._replace(message=cause) if each.error == "Stopped" else each
                    for each in checks
                ]
        return [outcomes[index] for index in range(len(steps))]

    def close(self) -> None:
        self._closed = True
        self._stop()
        self._home.cleanup()

    def _run_once(
        self,
        steps: Sequence[Step],
        outcomes: dict[int, Outcome],
        stopped: list[int],
        rehearsal: bool = False,
    ) -> tuple[int, str] | None:
        """Fill in `outcomes`. If a step was fatal, return its place and what happened."""
        index, pid, finished, cause = None, 0, False, "it crashed Python"

        def time_out() -> None:
            nonlocal cause
            cause = f"it ran for more than {self._timeout:g} s"
            _kill(pid)

        timer = Timer(self._timeout, time_out)
        with tempfile.TemporaryDirectory(dir=self._home.name, ignore_cleanup_errors=True) as folder:
            job = {"steps": steps, "stopped": stopped, "folder": folder, "rehearsal": rehearsal}
            try:
                for news in self._reports(job):
                    pid, finished = news.get("pid", pid), news.get("finished", finished)
                    if "started" in news:
                        index = news["started"]
                        outcome = Outcome()
                        if index not in stopped:
                            outcomes[index] = outcome
                        timer.cancel()
                        timer = Timer(self._timeout, time_out)
                        timer.start()
                    elif "error" in news:
                        outcome.error = news["error"]
                    elif "checks" in news:
                        outcome.checks = [Check(*check) for check in news["checks"]]
                        outcome.own_points = news.get("own_points")
                        outcome.used = news.get("used", ())
            finally:
                timer.cancel()
        if index is None:
            raise CalanusError("Python did not start")
        return None if finished else (index, cause)

    def _reports(self, job: dict[str, Any]) -> Iterator[dict[str, Any]]:
        if self._closed:
            raise CalanusError("grading was interrupted")
        process = self._process = self._process or self._start()
        assert process.stdin and process.stdout
        with suppress(OSError, ValueError):  # the worker has ended, or we have ended it
            process.stdin.write(f"{json.dumps(job)}\n".encode())
            process.stdin.flush()
            for line in process.stdout:
                if line.endswith(b"}\n"):  # a process that is killed may leave half a line
                    if "ended" in (news := json.loads(line)):
                        return
                    yield news
        self._stop()

    def _start(self) -> subprocess.Popen[bytes]:
        # An empty IPYTHONDIR keeps out the lecturer's startup files.
        settings = {"MPLBACKEND": "agg", "IPYTHONDIR": str(Path(self._home.name, ".ipython"))}
        return subprocess.Popen(
            [sys.executable, "-c", START, str(LIBRARY.parent)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            cwd=self._home.name,
            env=os.environ | ONE_CORE | settings,
        )

    def _stop(self) -> None:
        process, self._process = self._process, None
        if process:
            with suppress(OSError), process:
                _kill(process.pid)


def _kill(pid: int) -> None:
    """End a process of ours, and any that it started."""
    with suppress(psutil.Error):
        process = psutil.Process(pid)
        for each in process, *process.children(recursive=True):
            with suppress(psutil.Error):
                each.kill()
