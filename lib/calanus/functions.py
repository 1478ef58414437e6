"""Look inside a function: what it reads, a fingerprint of all that, and a copy of all that.

numba turns whatever a function reads into constants of the machine code. So we must know when any
of it has changed, and be able to hand all of it to another process.
"""

import builtins
import hashlib
import sys
from collections.abc import Callable, Iterator
from types import CellType, CodeType, FunctionType, ModuleType
from typing import Any

import cloudpickle
import numpy as np
from numba.extending import is_jitted


def package_of(value: Any) -> str:
    """The name of the top package that holds a module, function or class."""
    name = value.__name__ if isinstance(value, ModuleType) else value.__module__
    return str(name).partition(".")[0]


def _is_installed(value: Any) -> bool:
    """Whether it belongs to Python or to a library other than ours. We do not look into those."""
    package = package_of(value)
    file = str(getattr(sys.modules.get(package), "__file__", ""))
    return package not in ("calanus", "__main__") and (
        package in sys.stdlib_module_names or "site-packages" in file or "dist-packages" in file
    )


def _names(code: CodeType) -> list[str]:
    """The global names and attributes that some code mentions."""
    inner = [name for each in code.co_consts if isinstance(each, CodeType) for name in _names(each)]
    return sorted({*code.co_names, *inner})


def _mentioned(namespace: Any, names: list[str]) -> dict[str, Any]:
    return {name: namespace[name] for name in names if name in namespace}


def fingerprint(value: Any) -> str:
    """A text that changes with a function's code, or with any constant or function it reads."""
    return hashlib.sha256("\0".join(_described(value, [], set())).encode()).hexdigest()[:16]


def _described(value: Any, names: list[str], seen: set) -> Iterator[str]:
    value = value.py_func if is_jitted(value) else value
    parts: Any = ()
    if isinstance(value, FunctionType | ModuleType | type):
        yield value.__name__
        if _is_installed(value):
            yield package_of(value)
        elif isinstance(value, FunctionType) and value not in seen:
            seen.add(value)
            names = _names(value.__code__)
            cells = [cell.cell_contents for cell in value.__closure__ or ()]
            read = _mentioned(value.__globals__, names)
            parts = value.__code__, value.__defaults__, value.__kwdefaults__, cells, read
        elif not isinstance(value, FunctionType) and (value, *names) not in seen:
            seen.add((value, *names))
            is_our_class = isinstance(value, type) and package_of(value) == "calanus"
            parts = () if is_our_class else [_mentioned(vars(value), names)]
    elif isinstance(value, CodeType):
        parts = value.co_code, value.co_names, value.co_consts
    elif isinstance(value, dict):
        parts = value.items()
    elif isinstance(value, tuple | list):
        yield f"{getattr(value, '_fields', len(value))}"
        parts = value
    elif isinstance(value, set | frozenset):
        parts = sorted(value, key=repr)
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype}{value.shape}{value.tobytes().hex()}"
    elif value is None or isinstance(value, str | bytes | int | float | complex | np.ufunc):
        yield repr(value)
    elif hasattr(value, "as_dict"):
        parts = [value.as_dict()]
    else:
        yield cloudpickle.dumps(value).hex()
    for part in parts:
        yield from _described(part, names, seen)


def copied(
    function: Any,
    ours: Callable[[FunctionType], Any],
    finish: Callable[[FunctionType], Any] = lambda copy: copy,
) -> FunctionType:
    """A copy of a function that no longer depends on the module or notebook that defined it.

    The user's functions that it calls are copied too, and each copy is passed to `finish`. In
    place of each of the library's own functions it calls ``ours(function)``.
    """
    copies: dict[FunctionType, FunctionType] = {}

    def copy_function(original: FunctionType) -> FunctionType:
        if original not in copies:
            names = _names(original.__code__)
            cells = tuple(CellType() for _ in original.__closure__ or ())
            # Without `__builtins__`, NumPy crashes when it imports a module of its own.
            namespace: dict[str, Any] = {"__name__": "replacement", "__builtins__": builtins}
            copy = FunctionType(original.__code__, namespace, original.__name__, None, cells)
            copies[original] = copy
            namespace |= copy_all(original.__globals__, names)
            for cell, old in zip(cells, original.__closure__ or (), strict=True):
                cell.cell_contents = copy_value(old.cell_contents, names)
            copy.__defaults__ = tuple(copy_value(x, names) for x in original.__defaults__ or ())
            copy.__kwdefaults__ = original.__kwdefaults__
            finish(copy)
        return copies[original]

    def copy_all(namespace: Any, names: list[str]) -> dict[str, Any]:
        return {name: copy_value(x, names) for name, x in _mentioned(namespace, names).items()}

    def copy_value(value: Any, names: list[str]) -> Any:
        value = value.py_func if is_jitted(value) and not _is_installed(value) else value
        if not isinstance(value, FunctionType | ModuleType) or _is_installed(value):
            return value
        if isinstance(value, FunctionType):
            return ours(value) if package_of(value) == "calanus" else copy_function(value)
        module = ModuleType(f"copy of {value.__name__}")
        # Two modules may import each other, so a name is followed only once.
        for name, member in _mentioned(vars(value), names).items():
            vars(module)[name] = copy_value(member, [each for each in names if each != name])
        return module

    return copy_function(getattr(function, "py_func", function))
