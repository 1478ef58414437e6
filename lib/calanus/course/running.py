"""Run a student's code, so that a cell which hangs or kills its kernel costs no other cell."""

import logging
import os
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from nbformat.v4 import new_notebook, new_output


class _Client(NotebookClient):
    """Keeps only what decides a mark, so that endless printing cannot fill the memory."""

    def output(self, outs: list, msg: dict, *rest: Any) -> NotebookNode | None:
        decisive = msg["msg_type"] in ("error", "execute_result")
        return super().output(outs, msg, *rest) if decisive else None

    def on_cell_executed(self, cell: NotebookNode, execute_reply: dict, **_: Any) -> None:
        if any(
            each["source"] == "ask_exit" for each in execute_reply["content"].get("payload", [])
        ):
            raise DeadKernelError("exit() was called")


def run_cells(cells: list[NotebookNode], timeout: int) -> None:
    """Give each cell its outputs. After a fatal cell, start again without it."""
    remaining = list(cells)
    while fatal := _run_until_fatal(remaining, timeout):
        index, cause = fatal
        remaining.pop(index).outputs = [new_output("error", ename="Stopped", evalue=cause)]


def _run_until_fatal(
    cells: list[NotebookNode], timeout: int, retry: bool = True
) -> tuple[int, str] | None:
    notebook = new_notebook()
    notebook.cells = cells
    quiet = logging.Logger(__name__, level=logging.CRITICAL)
    # With no folders to search, the only kernel is this interpreter.
    kernel = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), log=quiet)
    started: list[int] = []
    client = _Client(
        notebook,
        kernel,
        timeout=timeout,
        allow_errors=True,
        shutdown_kernel="immediate",
        log=quiet,
        on_cell_start=lambda cell, cell_index: started.append(cell_index),
    )
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        environment = os.environ | {"IPYTHONDIR": str(Path(folder, ".ipython"))}  # no startup files
        try:
            unheard = dict.fromkeys(["stdout", "stderr"], subprocess.DEVNULL)
            client.execute(cwd=folder, env=environment, cleanup_kc=True, **unheard)
        except (CellTimeoutError, RuntimeError) as error:
            if started and isinstance(error, CellTimeoutError):
                return started[-1], f"it ran for more than {timeout} s"
            if started and isinstance(error, DeadKernelError):
                return started[-1], "it killed the kernel"
            if started or not retry:
                raise
            return _run_until_fatal(cells, timeout, retry=False)  # two kernels chose one port
    return None
