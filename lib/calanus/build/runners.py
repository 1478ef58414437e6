"""Two ways to run `kernel` on a chapter's folder. Both return why the chapter failed, if it did."""

import json
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

DONE = "\0status "

Runner = Callable[[Path, dict[str, str]], str | None]


def in_new_process(folder: Path, environment: dict[str, str]) -> str | None:
    """Start Python for this chapter alone."""
    command = [sys.executable, "-m", "calanus.build.kernel"]
    ran = subprocess.run(
        command, cwd=folder, env=environment, capture_output=True, encoding="utf-8"
    )
    return (ran.stdout or ran.stderr) if ran.returncode else None


@contextmanager
def in_forks() -> Iterator[Runner]:
    """Yield a runner that keeps one `forking` process for each thread that calls it."""
    own = threading.local()

    def run(folder: Path, environment: dict[str, str]) -> str | None:
        if not hasattr(own, "process"):
            own.process = processes.enter_context(_start_forking(environment))
            # If an import warned or failed, new processes will say so in the cell that caused it.
            own.is_sound = _answer(own.process) == ("", True)
        if not own.is_sound or own.process.poll() is not None:
            return in_new_process(folder, environment)
        job = {"folder": str(folder.absolute()), "environment": environment}
        print(json.dumps(job), file=own.process.stdin, flush=True)
        said, succeeded = _answer(own.process)
        return None if succeeded else said

    with ExitStack() as processes:
        yield run


def _start_forking(environment: dict[str, str]) -> "subprocess.Popen[str]":
    return subprocess.Popen(
        [sys.executable, "-P", "-m", "calanus.build.forking"],
        env=environment,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )


def _answer(process: "subprocess.Popen[str]") -> tuple[str, bool]:
    """What the process wrote about its latest work, and whether that work succeeded."""
    said = ""
    for line in process.stdout or ():
        text, done, status = line.partition(DONE)
        said += text
        if done:
            return said, int(status) == 0
    return said or "the process that executed it was stopped.", False
