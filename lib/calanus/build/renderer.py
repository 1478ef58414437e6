"""Jupyter Book in a process of its own, which can start while the last chapters still execute.

Half of its time goes into importing Sphinx and the modules that the manual documents. So it
imports first, and then waits for the name of the folder to render.
"""

import atexit
import gc
import os
import re
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path

from calanus.errors import CalanusError

SPHINX = [
    "jupyter_book.cli.main",
    "sphinx.builders.html",
    "myst_nb.sphinx_ext",
    "sphinx_book_theme",
]
# A warning about the future that names no page comes from Sphinx or one of its extensions.
CHATTER = re.compile(r"WARNING: .*(deprecat|will be removed|future (version|release))", re.I)

_waiting: list["subprocess.Popen[str]"] = []


@contextmanager
def head_start(pages: Path) -> Iterator[Callable[[], None]]:
    """Yield a function that starts the process for the next `render` of these pages."""
    text = "".join(page.read_text(encoding="utf-8") for page in pages.rglob("*.md"))
    documented = re.findall(r"automodule:: (\S+)", text)
    try:
        yield lambda: _waiting.append(_start(*documented))
    finally:
        while _waiting:  # the build failed before it had anything to render
            with _waiting.pop() as unused:
                unused.kill()


def render(staged: Path) -> list[str]:
    """Render into ``_build/html`` under `staged`, and return other libraries' warnings."""
    with _waiting.pop() if _waiting else _start() as process:
        log, _ = process.communicate(str(staged))
    lines = re.sub(r"\x1b\[[\d;]*m", "", log).replace(f"{staged}{os.sep}", "").splitlines()
    warnings = [line for line in lines if re.search("(WARNING|ERROR|CRITICAL):", line)]
    faults = [line for line in warnings if not CHATTER.match(line)]
    if faults or process.returncode:
        crash = lines[-20:] if process.returncode else []
        raise CalanusError("\n".join(["The pages have faults:", *faults, *crash]))
    return warnings


def _start(*modules: str) -> "subprocess.Popen[str]":
    return subprocess.Popen(
        [sys.executable, "-m", "calanus.build.renderer", *modules],
        env=os.environ | {"PYTHONUTF8": "1", "NO_COLOR": "1", "PYTHONWARNINGS": ""},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )


if __name__ == "__main__":
    gc.disable()  # the process is brief, and needs nearly all that it makes
    atexit.register(gc.freeze)  # Python would collect once more as it ends
    for module in [*SPHINX, *sys.argv[1:]]:
        with suppress(Exception):  # Sphinx will report it, with the page
            import_module(module)
    if folder := sys.stdin.read():
        import_module("jupyter_book.cli.main").main(["build", folder, "--nitpick", "-q"])
