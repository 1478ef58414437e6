"""Execute one notebook with papermill, in a process of its own, and judge how it went.

Run in the folder that holds ``notebook.ipynb`` and ``job.json``. On success the notebook has its
outputs and ``timing.json`` appears; otherwise the cause is printed and the exit status is 1.
"""

import json
import re
import sys
import time
from pathlib import Path
from typing import Any

import nbformat
import papermill
from nbclient.exceptions import CellTimeoutError, DeadKernelError

NOTEBOOK = Path("notebook.ipynb")
KERNEL_OPTIONS = [
    "--log-level=ERROR",
    "--HistoryManager.enabled=False",
    "--IPKernelApp.exec_lines=__import__('gc').set_threshold(100_000)",  # a second a chapter
]

# The last cell measures memory. That it ran at all shows that no cell stopped the kernel early.
LAST_CELL = """\
import sys
if sys.platform == "win32":
    import psutil
    print(psutil.Process().memory_info().peak_wset / 2**20)
else:
    import resource
    unit = 2**20 if sys.platform == "darwin" else 2**10
    print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit)
"""


def execute(settings: dict[str, Any], cell_timeout: int) -> str | None:
    """Return why the notebook failed, if it did."""
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell(LAST_CELL))
    start = time.perf_counter()
    try:
        notebook = _through_papermill(notebook, settings, cell_timeout)
    except papermill.PapermillExecutionError as error:
        if error.ename == "CalanusError":
            return error.evalue
        trace = re.sub(r"\x1b\[[\d;]*m", "", "\n".join(error.traceback[2:-1]))
        return f"cell {error.exec_count} raised {error.ename}: {error.evalue}\n{trace}"
    except CellTimeoutError:
        return f"a cell ran for more than {cell_timeout} s."
    except DeadKernelError:
        return "its kernel died, perhaps for lack of memory."

    *notebook.cells, last = notebook.cells
    if not last.outputs:
        return "a cell stopped the notebook before its end."
    for cell in notebook.cells:
        cell.metadata.pop("papermill", None)
        cell.metadata.pop("execution", None)
        for output in cell.get("outputs", []):
            if output.get("name") == "stderr":
                return f"cell {cell.execution_count} warned: {output.text.strip()}"
    del notebook.metadata["papermill"]  # it holds this machine's paths
    nbformat.write(notebook, NOTEBOOK)
    peak = round(float(last.outputs[-1].text))
    timing = {"seconds": round(time.perf_counter() - start, 1), "peak_mb": peak}
    Path("timing.json").write_text(json.dumps(timing), encoding="utf-8")
    return None


def _through_papermill(
    notebook: nbformat.NotebookNode, settings: dict[str, Any], cell_timeout: int, retry: bool = True
) -> nbformat.NotebookNode:
    try:
        return papermill.execute_notebook(
            notebook,
            None,
            parameters=settings,
            kernel_name="python3",
            progress_bar=False,
            execution_timeout=cell_timeout,
            extra_arguments=KERNEL_OPTIONS,
        )
    except RuntimeError as error:
        # Kernels that start together can pick the same port. No cell has run yet.
        if retry and str(error).startswith(("Kernel died before", "Kernel didn't respond")):
            return _through_papermill(notebook, settings, cell_timeout, retry=False)
        raise


if __name__ == "__main__":
    if failure := execute(**json.loads(Path("job.json").read_text(encoding="utf-8"))):
        print(failure)
        sys.exit(1)
