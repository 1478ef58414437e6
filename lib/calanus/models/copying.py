"""A private copy of a model's package, in which some equations are the user's.

The copy is made by importing the package's modules a second time, out of sight of `sys.modules`.
It has its own compiled code and its own remembered results, so nothing can leak to another run.
"""

import builtins
import threading
from collections.abc import Callable, Sequence
from importlib import import_module
from importlib.util import find_spec, module_from_spec
from types import FunctionType, ModuleType
from typing import Any

from numba.extending import is_jitted

from calanus.functions import fingerprint


class PackageCopy:
    """The modules of `package`, each imported when needed. `patch` is applied to ``rates``."""

    def __init__(self, package: str, patch: Callable[[ModuleType], None]) -> None:
        self._package, self._patch = package, patch
        self._modules = {f"{package}.parameters": import_module(f"{package}.parameters")}
        self._lock = threading.RLock()

    def module(self, name: str) -> ModuleType:
        """The copy of the module with this full name."""
        with self._lock:
            if name != self._package:
                self.module(self._package)  # as in any import, the package comes first
            if name not in self._modules:
                self._execute(name)
            return self._modules[name]

    def _execute(self, name: str) -> None:
        spec: Any = find_spec(name)
        module = self._modules[name] = module_from_spec(spec)
        vars(module)["__builtins__"] = vars(builtins) | {"__import__": self._import}
        try:
            spec.loader.exec_module(module)
            if name == f"{self._package}.rates":
                self._patch(module)
        except BaseException:
            del self._modules[name]
            raise
        _share_unchanged(module, import_module(name))

    def _import(
        self, name: str, scope: Any = None, _: Any = None, names: Sequence[str] = (), level: int = 0
    ) -> ModuleType:
        if not f"{name}.".startswith(f"{self._package}."):
            return builtins.__import__(name, scope, None, names, level)
        module = self.module(name)
        for member in names:
            if not hasattr(module, member):
                setattr(module, member, self.module(f"{name}.{member}"))
        return module


def _share_unchanged(copy: ModuleType, original: ModuleType) -> None:
    """Use the original's loops where they read no replaced equation, to save compiling them."""
    for name, value in vars(copy).items():
        if getattr(value, "__module__", None) != copy.__name__:
            continue
        twin = getattr(original, name, value)
        if _is_plain_record(value) or (
            is_jitted(value) and fingerprint(value) == fingerprint(twin)
        ):
            vars(copy)[name] = twin


def _is_plain_record(value: Any) -> bool:
    """Whether it is a NamedTuple with no code of its own. Such a type is part of a loop's code."""
    return (
        isinstance(value, type)
        and issubclass(value, tuple)
        and not any(
            isinstance(member, property | classmethod | staticmethod | FunctionType)
            for name, member in vars(value).items()
            if not name.startswith("_")
        )
    )
