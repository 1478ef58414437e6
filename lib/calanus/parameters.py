"""One declaration for each parameter: it feeds the code, the checks and the book's tables."""

import inspect
import math
from collections.abc import Mapping
from dataclasses import Field, dataclass, field, fields
from functools import cache, cached_property
from typing import Any, Self

import numpy as np

from calanus.errors import CalanusError, unknown
from calanus.listing import Listed, Rows, as_text

_SWITCH_WORDS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


@dataclass(frozen=True)
class Declaration:
    """What is known of a parameter besides its value. `parameter` explains the fields."""

    kind: type
    optional: bool
    meaning: str
    symbol: str
    tex: str
    units: str
    source: str
    within: tuple[float, float]
    choices: tuple[str, ...]
    cases: tuple[str, ...]
    alias: str = ""

    @property
    def allowed(self) -> str:
        """The valid values, in words."""
        if self.kind is bool:
            return "true or false"
        if self.kind is str:
            return "one of " + ", ".join(self.choices)
        low, high = self.within
        units = "" if self.units == "1" else f" {self.units}"
        return f"a {'whole ' if self.kind is int else ''}number from {low:g} to {high:g}{units}"

    def row(self, name: str, value: Any) -> dict[str, str]:
        """Its line in a table of parameters."""
        words = ("true", "false") if self.kind is bool else self.choices
        return {
            "name": self.alias or name,
            "symbol": self.symbol,
            "value": f"{value:g}" if isinstance(value, float) else str(value),
            "units": "" if self.units == "1" else self.units,
            "range": ", ".join(words) or "{:g} to {:g}".format(*self.within),
            "meaning": self.meaning,
        }

    def checked(self, name: str, value: Any) -> Any:
        """The value in its declared type. It may come as text, from a command line or a table."""
        if value is None and self.optional:
            return None
        if self.kind in (bool, str):
            words = _SWITCH_WORDS if self.kind is bool else {c.lower(): c for c in self.choices}
            if (word := str(value).strip().lower()) in words:
                return words[word]
        else:
            number = _as_number(value)
            if self.within[0] <= number <= self.within[1] and number == self.kind(number):
                return self.kind(number)
        name = self.alias or name
        label = f"{name} ({self.symbol})" if self.symbol not in ("", name) else name
        shown = repr(value) if isinstance(value, str) else value
        raise CalanusError(f"{label} must be {self.allowed}, not {shown}.")


def _as_number(value: Any) -> float:
    try:
        return math.nan if isinstance(value, bool) else float(value)
    except (TypeError, ValueError):
        return math.nan


def parameter(
    default: float | str | None,
    meaning: str,
    *,
    symbol: str = "",
    tex: str = "",
    units: str = "1",
    source: str,
    within: tuple[float, float] | None = None,
    choices: tuple[str, ...] = (),
    cases: tuple[str, ...] = (),
    alias: str = "",
) -> Any:
    """Declare a field of a model's `Parameters`.

    Parameters
    ----------
    default : float, int, bool, str or None
        Its type is the parameter's: write ``3.0`` for a real number. None declares a real number
        that may be left unset.
    meaning : str
        A short phrase, for tables.
    symbol, tex : str
        The paper's symbol, as typed in a command and as typeset.
    units, source : str
        The units, and the place in the paper or the reason for our choice.
    within, choices : tuple
        The closed range of a number, or the valid words.
    cases : tuple of str
        The cases that use it, if not all do. The others refuse it.
    alias : str
        A clearer name than the one that was released. Both work, and tables show this one.
    """
    kind = float if default is None else type(default)
    if kind in (int, float) and within is None:
        raise TypeError(f"The number {meaning!r} needs a range.")
    about = meaning, symbol, tex, units, source, within or (0, 1), choices, cases, alias
    declaration = Declaration(kind, default is None, *about)
    return field(default=default, metadata={"declaration": declaration})


class _Described(type):
    """Lets a class of parameters list them in its help, and note which ones the user gave."""

    def __init__(cls, name: str, bases: tuple, members: dict[str, Any]) -> None:
        super().__init__(name, bases, members)
        declared = {key: value for key, value in members.items() if isinstance(value, Field)}
        if rows := [f.metadata["declaration"].row(key, f.default) for key, f in declared.items()]:
            cls.__doc__ = f"{inspect.cleandoc(cls.__doc__ or '')}\n\n{as_text(rows)}"

    def __call__(cls: Any, **values: Any) -> Any:
        values = {cls.spellings().get(name, name): value for name, value in values.items()}
        made = super().__call__(**values)
        vars(made)["given"] = frozenset(values)
        return made

    def _repr_pretty_(cls, printer: Any, cycle: bool) -> None:
        printer.text(cls.__doc__)


@dataclass(frozen=True, kw_only=True)
class ParameterSet(Listed, metaclass=_Described):
    """The base of every model's `Parameters`: frozen, and checked when made.

    A rule that a range cannot express goes in the subclass's `_check_together`. The attribute
    `given` holds the names of the parameters that were set, and not left at their defaults.
    """

    def __getattr__(self, name: str) -> Any:
        for stored, declared in self.declarations().items():
            if name == declared.alias:
                return getattr(self, stored)
        raise AttributeError(f"The model has no parameter {name}.")

    def rows(self, case: str | None = None) -> Rows:
        """A line of a table for each parameter, or for each that a case uses."""
        used = self.spellings(case)
        return [d.row(n, getattr(self, n)) for n, d in self.declarations().items() if n in used]

    def _tables(self) -> dict[str, Rows]:
        return {"Parameters": self.rows()}

    def __post_init__(self) -> None:
        vars(self).update(self.checked(self.as_dict()))
        self._check_together()

    def _check_together(self) -> None:
        """Raise `CalanusError` if values that are each in range do not fit together."""

    @classmethod
    @cache
    def declarations(cls) -> dict[str, Declaration]:
        """Each parameter's declaration, by name."""
        return {each.name: each.metadata["declaration"] for each in fields(cls)}

    @classmethod
    @cache
    def spellings(cls, case: str | None = None) -> dict[str, str]:
        """The name behind each name and symbol that a case accepts."""
        return {
            spelling: name
            for name, declaration in cls.declarations().items()
            if case is None or not declaration.cases or case in declaration.cases
            for spelling in (name, declaration.alias, declaration.symbol)
            if spelling
        }

    @classmethod
    def by_name(cls, settings: Mapping[str, Any], case: str | None = None) -> dict[str, Any]:
        """Settings given by name or by symbol, keyed by name."""
        spellings, named = cls.spellings(case), {}
        for spelling, value in settings.items():
            if spelling not in spellings:
                raise unknown(f"{case} setting" if case else "setting", spelling, spellings)
            if spellings[spelling] in named:
                raise CalanusError(f"{spellings[spelling]} is set twice, once as {spelling}.")
            named[spellings[spelling]] = value
        return named

    @classmethod
    def checked(cls, settings: Mapping[str, Any], case: str | None = None) -> dict[str, Any]:
        """Settings keyed by name, each in its declared type and range."""
        declared, named = cls.declarations(), cls.by_name(settings, case)
        return {name: declared[name].checked(name, value) for name, value in named.items()}

    def changed(self, **settings: Any) -> Self:
        """A copy with some values changed, by name or by the paper's symbol.

        >>> from calanus.models import coltrane
        >>> coltrane.CASES["bering"].parameters.changed(m0=0.07).mortality
        0.07
        """
        changes = self.checked(settings)
        copy = object.__new__(type(self))  # spares a sweep from checking unchanged values again
        vars(copy).update(vars(self), **changes, given=self.given.union(changes))
        vars(copy).pop("record", None)
        copy._check_together()
        return copy

    def as_dict(self) -> dict[str, Any]:
        """Each value, by name.

        >>> from calanus.models import coltrane
        >>> coltrane.Parameters().as_dict()["mortality"]
        0.08
        """
        return {name: getattr(self, name) for name in self.declarations()}

    @cached_property
    def record(self) -> Any:
        """The numbers and switches as a NumPy record, which compiled loops read by the same names.

        An unset number is NaN there. Words are left out.
        """
        layout = self._record_layout()
        return np.array([tuple(getattr(self, name) for name in layout.names)], layout)[0]

    @classmethod
    @cache
    def _record_layout(cls) -> Any:
        numbers = [
            (spelling, declared.kind)
            for name, declared in cls.declarations().items()
            for spelling in (name, declared.alias)
            if spelling and declared.kind is not str
        ]
        return np.dtype(numbers, align=True)
