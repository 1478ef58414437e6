"""The two decorators through which models use numba."""

import inspect
import os
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import TypeVar

import numba
from numba.extending import register_jitable
from platformdirs import user_cache_path

from calanus.files import LIBRARY, digest

Function = TypeVar("Function", bound=Callable)


def equation(function: Function) -> Function:
    """Mark a function that runs as plain NumPy from Python and is compiled inside hot loops.

    From Python it takes a model's `Parameters`; a hot loop hands it `Parameters.record`.
    """
    return register_jitable(error_model="numpy", forceinline=True)(function)


def compiled(function: Function) -> Function:
    """Compile a hot loop at its first call, and keep the machine code for later runs."""
    users_setting = numba.config.CACHE_DIR  # type: ignore[attr-defined]
    folder = _cache_folder(Path(inspect.getfile(function)).parent)
    numba.config.CACHE_DIR = folder  # type: ignore[attr-defined]
    try:
        return numba.njit(cache=True, error_model="numpy")(function)  # type: ignore[return-value]
    finally:
        numba.config.CACHE_DIR = users_setting  # type: ignore[attr-defined]


@cache
def _cache_folder(package: Path) -> str:
    """A folder named after all the code that the package's loops can call.

    numba itself watches only a loop's own file, and would keep stale code after an edit to an
    equation in another one.
    """
    sources = sorted([*package.glob("*.py"), *LIBRARY.glob("*.py")])
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("calanus"))
    folder = root / f"{package.name}-{digest(sources)}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:  # a read-only home: compile afresh each time
        return tempfile.mkdtemp(prefix="calanus-")
    return str(folder)
