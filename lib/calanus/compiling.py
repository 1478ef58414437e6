"""The two decorators through which models use numba, and what keeps compiled code true."""

import inspect
import os
import sys
import tempfile
from collections.abc import Callable
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any, TypeVar

import numba
import numpy as np
from numba.core.caching import FunctionCache
from numba.extending import register_jitable
from platformdirs import user_cache_path

from calanus.errors import CalanusError
from calanus.files import digest
from calanus.functions import fingerprint

Function = TypeVar("Function", bound=Callable)

#: The equations that are replaced in the run that is going on, if any are.
REPLACEMENT: ContextVar[Any] = ContextVar("replacement", default=None)


def equation(function: Function) -> Function:
    """Mark a function that runs as plain NumPy from Python and is compiled inside hot loops.

    From Python it takes a model's `Parameters`; a hot loop hands it `Parameters.record`.
    """
    _seal(function)
    function.is_equation = True  # type: ignore[attr-defined]
    return register_jitable(error_model="numpy", forceinline=True)(function)


def compiled(function: Function) -> Function:
    """Compile a hot loop at its first call, and keep the machine code for later runs."""
    options: Any = {"error_model": "numpy", "no_cfunc_wrapper": True}  # the last saves time
    loop: Any = numba.njit(**options)(function)
    if loop is not function and _seal(function):  # with NUMBA_DISABLE_JIT they are the same
        users_setting = numba.config.CACHE_DIR  # type: ignore[attr-defined]
        folder = _cache_folder(Path(inspect.getfile(function)).parent)
        numba.config.CACHE_DIR = folder  # type: ignore[attr-defined]
        try:
            loop._cache = _Cache(function)
        finally:
            numba.config.CACHE_DIR = users_setting  # type: ignore[attr-defined]
    return loop


class _Cache(FunctionCache):
    """Machine code on disk, filed under everything that the loop read when it was compiled.

    numba itself watches only the loop's own file. It would hand out stale code after an edit to an
    equation in another file, and wrong code after someone had patched one.
    """

    def _index_key(self, sig: Any, codegen: Any) -> Any:
        return super()._index_key(sig, codegen), fingerprint(self._py_func)

    def save_overload(self, sig: Any, data: Any) -> None:
        if REPLACEMENT.get() is None:
            super().save_overload(sig, data)


class _Sealed(ModuleType):
    """A module whose names compiled code has perhaps read already, so that none may change."""

    def __setattr__(self, name: str, value: Any) -> None:
        if not name.startswith("__") and vars(self).get(name, value) is not value:
            self.__delattr__(name)
        super().__setattr__(name, value)

    def __delattr__(self, name: str) -> None:
        example = name if hasattr(vars(self).get(name), "is_equation") else "NAME"
        raise CalanusError(
            f"{self.__name__}.{name} cannot be changed, because compiled code would not see the "
            f'change. To replace an equation for one run, pass rates={{"{example}": my_function}} '
            "to run or sweep."
        )


def _seal(function: Any) -> bool:
    """Seal the function's module. Return False for a private copy of it, which needs no seal."""
    module = sys.modules.get(function.__module__)
    if module is None or vars(module) is not function.__globals__:
        return False
    if module.__name__.startswith("calanus."):
        module.__class__ = _Sealed
        for value in vars(module).values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False
    return True


@cache
def _cache_folder(package: Path) -> str:
    """A folder named after the package's code, which also defines the types of the arguments."""
    root = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("calanus"))
    folder = root / f"{package.name}-{digest(sorted(package.glob('*.py')))}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:  # a read-only home: compile afresh each time
        return tempfile.mkdtemp(prefix="calanus-")
    return str(folder)
