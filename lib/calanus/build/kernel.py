"""Execute one notebook with papermill, in a process of its own, and judge how it went.

Run in the folder that holds ``notebook.ipynb`` and ``job.json``. On success the notebook has its
outputs, ``timing.json`` appears, and ``warnings.json`` lists what was written to standard error.
Otherwise the cause is printed and the exit status is 1.
"""

import gc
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
KERNEL_OPTIONS = ["--log-level=ERROR", "--HistoryManager.enabled=False"]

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

# A warning as Python prints it.
WARNING = re.compile(r"^(?P<file>.*?):\d+: (?P<category>\w+Warning): (?P<message>.*)", re.MULTILINE)
NUMERICAL_CATEGORY = re.compile("Complex|Convergence|Integration|LinAlg|ODEint|Optimize|Rank")
NUMERICAL_MESSAGE = re.compile(
    "encountered|empty slice|all-nan|degrees of freedom|converge|precision|progress", re.IGNORECASE
)


def is_numerical(stderr: str) -> bool:
    """Whether this text warns that a number may be wrong, and is not just a library's chatter.

    A library may do the arithmetic for our cell, so its numerical warnings count as ours.
    """
    for file, category, message in WARNING.findall(stderr):
        ours = not re.search(r"-packages[/\\](?!calanus)", file)
        if NUMERICAL_CATEGORY.match(category) or (
            category == "RuntimeWarning" and (ours or NUMERICAL_MESSAGE.search(message))
        ):
            return True
    return False


def execute(settings: dict[str, Any], cell_timeout: int, **options: Any) -> str | None:
    """Return why the notebook failed, if it did."""
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell(LAST_CELL))
    start = time.perf_counter()
    try:
        notebook = _through_papermill(notebook, settings, cell_timeout, **options)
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
    warnings = []
    for cell in notebook.cells:
        cell.metadata.pop("papermill", None)
        cell.metadata.pop("execution", None)
        if stderr := [each for each in cell.get("outputs", []) if each.get("name") == "stderr"]:
            text = "".join(each.text for each in stderr).strip()
            warnings.append(f"cell {cell.execution_count} warned: {text}")
            if is_numerical(text):
                return warnings[-1]
            cell.outputs = [each for each in cell.outputs if each not in stderr]
    Path("warnings.json").write_text(json.dumps(warnings), encoding="utf-8")
    del notebook.metadata["papermill"]  # it holds this machine's paths
    nbformat.write(notebook, NOTEBOOK)
    peak = round(float(next(each.text for each in last.outputs if each.name == "stdout")))
    timing = {"seconds": round(time.perf_counter() - start, 1), "peak_mb": peak}
    Path("timing.json").write_text(json.dumps(timing), encoding="utf-8")
    return None


def _through_papermill(
    notebook: nbformat.NotebookNode,
    settings: dict[str, Any],
    cell_timeout: int,
    retry: bool = True,
    **options: Any,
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
            **options,
        )
    except RuntimeError as error:
        # Kernels that start together can pick the same port. No cell has run yet.
        if retry and str(error).startswith(("Kernel died before", "Kernel didn't respond")):
            return _through_papermill(notebook, settings, cell_timeout, retry=False)
        raise


def main(**options: Any) -> int:
    """Do the job of this folder, and return the exit status. The options are nbclient's."""
    job = json.loads(Path("job.json").read_text(encoding="utf-8"))
    if failure := execute(job["settings"], job["cell_timeout"], **options):
        print(failure)
    return 1 if failure else 0


if __name__ == "__main__":
    gc.freeze()  # what was imported stays to the end, so it need not be searched for garbage
    sys.exit(main())
