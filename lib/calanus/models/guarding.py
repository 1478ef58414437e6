"""Stand between a model and a user's equation, so that a fault is told in the user's terms."""

import inspect
import re
from collections.abc import Callable
from types import FunctionType
from typing import Any

import numba
import numpy as np
from numba import types
from numba.extending import overload

from calanus.errors import CalanusError


class UnusableEquation(CalanusError):
    """A replacement that would fail in every run, whatever the parameters."""


# numba needs functions with the very arguments of the equation, so these are written out for each.
_IN_HOT_LOOPS = """
def typed({declared}):
    argument_types.append(({passed},))
    return checked

def checked({declared}):
    result = users({passed})
    if has_nan(result) and not has_nan(original({passed})):
        raise CalanusError(not_a_number)
    return result
"""


class Guard:
    """The user's function `users`, in the place of the equation `original`."""

    def __init__(self, original: FunctionType) -> None:
        self.original, self.name = original, original.__name__
        self.users: Any = None
        self._argument_types: list[tuple] = []
        self._signature = inspect.signature(original)

        def stand_in(*args: Any, **named: Any) -> Any:
            bound = self._signature.bind(*args, **named)
            bound.apply_defaults()
            return self._from_python(bound.args)

        stand_in.is_replacement = True  # type: ignore[attr-defined]
        self.stand_in = stand_in

    def as_dict(self) -> dict[str, Any]:
        """What a fingerprint of the stand-in rests on."""
        return {self.name: self.users}

    def accept(self, users: Callable) -> None:
        """Take the user's function, and let hot loops call it too."""
        self.users = users
        bare = [each.replace(annotation=each.empty) for each in self._signature.parameters.values()]
        scope: dict[str, Any] = {
            "users": users,
            "original": self.original,
            "has_nan": _has_nan,
            "CalanusError": CalanusError,
            "not_a_number": self._not_a_number,
            "argument_types": self._argument_types,
        }
        declared, passed = ", ".join(map(str, bare)), ", ".join(each.name for each in bare)
        exec(_IN_HOT_LOOPS.format(declared=declared, passed=passed), scope)
        options: Any = {"error_model": "numpy", "forceinline": True}
        overload(self.stand_in, jit_options=options)(scope["typed"])

    @property
    def _subject(self) -> str:
        return f"Your function {self.users.__name__}, which replaces {self.name},"

    @property
    def _not_a_number(self) -> str:
        return (
            f"{self._subject} returned NaN (not a number). Look for 0/0, or for a root, power or "
            "logarithm of a negative number."
        )

    def _from_python(self, args: tuple) -> Any:
        with np.errstate(all="ignore"):
            expected = self.original(*args)
            try:
                result = self._on_arrays(args)
            except CalanusError:
                raise
            except Exception as error:
                depends_on_values = isinstance(error, ArithmeticError | ValueError)
                kind = CalanusError if depends_on_values else UnusableEquation
                raise kind(f"{self._subject} raised {type(error).__name__}: {error}") from None
        return self._shaped_like(expected, result)

    def _on_arrays(self, args: tuple) -> Any:
        try:
            return self.users(*args)
        except (ValueError, TypeError):  # written with `if` or `math`, for one number at a time
            others = {i for i, x in enumerate(args) if type(x) is not np.ndarray or x.dtype.names}
            if len(others) == len(args):
                raise
        each = np.vectorize(lambda *x: np.asarray(self.users(*x), float), excluded=others)
        return each(*args)

    def _shaped_like(self, expected: Any, result: Any) -> Any:
        if isinstance(expected, tuple):
            if not isinstance(result, tuple | list | np.ndarray) or len(result) != len(expected):
                raise UnusableEquation(f"{self._subject} must return {len(expected)} values.")
            return tuple(map(self._shaped_like, expected, result))
        values, shape = np.asarray(result), np.shape(expected)
        if values.dtype.kind == "c":  # Python's power of a negative number
            raise CalanusError(self._not_a_number)
        if values.dtype.kind not in "biuf" or isinstance(result, tuple):
            raise UnusableEquation(f"{self._subject} must return a number, not {result!r:.40}.")
        if np.asarray(expected).dtype == bool:
            result = values.astype(bool)[()]
        if values.shape != shape:
            try:
                result = np.broadcast_to(result, shape).copy()
            except ValueError:
                raise UnusableEquation(
                    f"{self._subject} must return an array of shape {shape}, not {values.shape}."
                ) from None
        if np.any(np.isnan(values) & ~np.isnan(expected)):
            raise CalanusError(self._not_a_number)
        return result

    def why_not_compiled(self) -> UnusableEquation | None:
        """After numba has failed, the reason, if it lies in this replacement."""
        for argument_types in dict.fromkeys(self._argument_types):
            try:
                returned = _return_type(self.users, argument_types)
            except Exception as error:
                return UnusableEquation(
                    f"{self._subject} cannot be compiled: {_gist(str(error))} The model calls it "
                    "from compiled code, so it may use only numbers, NumPy, math, the parameters "
                    "and functions that do likewise."
                )
            expected = _return_type(self.original, argument_types)
            if _in_words(returned) != _in_words(expected):
                return UnusableEquation(
                    f"{self._subject} must return {_in_words(expected)}, not {_in_words(returned)}."
                )
        return None


def _return_type(function: Callable, argument_types: tuple) -> Any:
    """The type of the result. `function` gets only these arguments, and may have defaults."""
    extra = list(inspect.signature(function).parameters.values())[len(argument_types) :]
    omitted = [types.Omitted(each.default) for each in extra if each.default is not each.empty]
    loop: Any = numba.njit(function)
    return loop.get_call_template((*argument_types, *omitted), {})[0].cases[0].return_type


def _in_words(kind: Any) -> str:
    if isinstance(kind, types.BaseTuple):
        return f"{len(kind)} values"
    if isinstance(kind, types.Number | types.Boolean):
        return "a number"
    return (
        "an array"
        if isinstance(kind, types.Array)
        else "nothing"
        if kind == types.none
        else str(kind)
    )


def _gist(message: str) -> str:
    """The cause and the line of code, out of numba's long account."""
    message = re.sub(r"\x1b\[[\d;]*m", "", message)
    if field := re.search(r"^'(\w+)'$|Field '(\w+)' was not found", message):
        name = field[1] or field[2]
        return f"p has no number {name}. Use a parameter's name, not its symbol."
    lines = [line.strip() for line in message.splitlines() if line.strip()]
    cause = next(line for line in lines if not line.startswith("Failed in"))
    cause = re.sub(r"Record\(.*\)", "parameters", cause)[:160].rstrip(":. ")
    marks = [index for index, line in enumerate(lines) if line == "^"]
    return f"{cause}, in the line `{lines[marks[0] - 1]}`." if marks else f"{cause}."


def _has_nan(value: Any) -> bool:
    raise NotImplementedError  # only compiled code calls it


@overload(_has_nan)
def _compiled_has_nan(value):  # type: ignore[no-untyped-def]  # numba compares the signatures
    if isinstance(value, types.BaseTuple) and len(value):
        return lambda value: _has_nan(value[0]) or _has_nan(value[1:])
    if isinstance(value, types.Array):
        return lambda value: np.isnan(value).any()
    return (
        (lambda value: np.isnan(value)) if isinstance(value, types.Float) else lambda value: False
    )
