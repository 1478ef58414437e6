"""Run a model with some of its equations replaced by the user's: the keyword ``rates``."""

import inspect
import sys
import textwrap
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import lru_cache, partial, wraps
from importlib import import_module
from importlib.util import find_spec
from types import FunctionType, ModuleType
from typing import Any, TypeVar

import cloudpickle
from numba.extending import is_jitted, register_jitable

from calanus.compiling import REPLACEMENT
from calanus.errors import CalanusError, unknown
from calanus.functions import copied, fingerprint
from calanus.models.copying import PackageCopy
from calanus.models.guarding import Guard

Rates = Mapping[str, Callable[..., Any]]
Result = TypeVar("Result")


def equations(model: str) -> dict[str, FunctionType]:
    """The equations of a model that can be replaced, by name."""
    name = f"calanus.models.{model}.rates"
    if not find_spec(name):
        raise CalanusError(f"The model {model} has no module rates, so nothing can be replaced.")
    return {
        key: value
        for key, value in vars(import_module(name)).items()
        if isinstance(value, FunctionType) and value.__module__ == name and key[0] != "_"
    }


def is_replaced(*functions: Callable[..., Any]) -> bool:
    """Whether the user has replaced any of these equations.

    A fast method that relies on the form of an equation asks this at the top of its module. It
    must name the equations that this equation calls, too.
    """
    return any(hasattr(function, "is_replacement") for function in functions)


@dataclass(frozen=True)
class Replacement:
    """The user's equations, as they were when the run was asked for. It can go to any worker."""

    model: str
    fingerprint: str
    pickled: bytes = field(compare=False, repr=False)
    sources: Mapping[str, str] = field(compare=False)

    @contextmanager
    def applied(self) -> Iterator[PackageCopy]:
        """Yield the copy of the model's package that has these equations."""
        package, guards = _patched(self)
        token = REPLACEMENT.set(self)
        try:
            yield package
        except Exception as error:
            if type(error).__module__.startswith("numba") or isinstance(error, KeyError):
                for guard in guards.values():
                    if reason := guard.why_not_compiled():
                        raise reason from None
            raise
        finally:
            REPLACEMENT.reset(token)


def replacement(model: str, rates: Rates | None) -> Replacement | None:
    """Check and freeze the user's equations. A run inside another keeps those of the outer run."""
    outer = REPLACEMENT.get()
    outer = outer if outer and outer.model == model else None
    if rates is not None and not isinstance(rates, Mapping):
        raise CalanusError('rates must be a dictionary, such as {"predation": my_function}.')
    if not rates:
        return outer
    originals = equations(model)
    for name, function in rates.items():
        if name not in originals:
            raise unknown(f"{model} equation", str(name), originals)
        _check_arguments(name, function, originals[name])
    functions = cloudpickle.loads(outer.pickled) if outer else {}
    sources = dict(outer.sources) if outer else {}
    sources |= {name: _source(function) for name, function in rates.items()}
    try:
        functions |= {name: copied(function, _importable) for name, function in rates.items()}
        pickled, mark = cloudpickle.dumps(functions), fingerprint(sorted(functions.items()))
    except Exception as error:
        raise CalanusError(
            f"Your function for {' or '.join(rates)} uses something that cannot be copied "
            f"({error}). Let it use only numbers, arrays and other functions."
        ) from None
    return Replacement(model, mark, pickled, sources)


def replaceable(function: Callable[..., Result]) -> Callable[..., Result]:
    """Give a function of a model's package the keyword ``rates``."""

    @wraps(function)
    def call(*args: Any, rates: Rates | None = None, **settings: Any) -> Result:
        chosen = replacement(function.__module__.split(".")[2], rates)
        if chosen is None:
            return function(*args, **settings)
        with chosen.applied() as package:
            twin = getattr(package.module(function.__module__), function.__name__)
            return twin.__wrapped__(*args, **settings)

    signature = inspect.signature(function)
    keyword = inspect.Parameter("rates", inspect.Parameter.KEYWORD_ONLY, default=None)
    arguments = sorted([*signature.parameters.values(), keyword], key=lambda each: each.kind)
    call.__signature__ = signature.replace(parameters=arguments)  # type: ignore[attr-defined]
    return call


def _check_arguments(name: str, function: Any, original: FunctionType) -> None:
    wanted = list(inspect.signature(original).parameters)
    form = f"({', '.join(wanted)})"
    if not isinstance(function, FunctionType) and not is_jitted(function):
        raise CalanusError(
            f"To replace {name}, give a function written with def or lambda that takes {form}. "
            f"You gave {function!r:.60}."
        )
    function = getattr(function, "py_func", function)
    signature = inspect.signature(function, follow_wrapped=False)
    given = list(signature.parameters)
    try:
        signature.bind(*wanted)
        fits = all(given.index(each) == wanted.index(each) for each in {*given} & {*wanted})
    except TypeError:
        fits = False
    if not fits:
        raise CalanusError(
            f"To replace {name}, a function must take the arguments {form}, in that order. "
            f"Your function {function.__name__} takes ({', '.join(given)})."
        )


def _importable(function: FunctionType) -> FunctionType:
    """The library's own function, also if this one is its twin in a copy of the package."""
    return getattr(sys.modules[function.__module__], function.__qualname__, function)


def _source(function: Callable[..., Any]) -> str:
    """The function's code, or else its name, with the numbers that it reads from outside."""
    function = getattr(function, "py_func", function)
    try:
        text = textwrap.dedent(inspect.getsource(function)).strip()
    except (OSError, SyntaxError):
        text = function.__name__
    outside = inspect.getclosurevars(function)
    read = {**outside.globals, **outside.nonlocals}
    numbers = [f"{name} = {x}" for name, x in read.items() if isinstance(x, int | float)]
    return "\n".join([*numbers, text])


@lru_cache(maxsize=16)
def _patched(chosen: Replacement) -> tuple[PackageCopy, dict[str, Guard]]:
    functions, guards = cloudpickle.loads(chosen.pickled), {}

    def patch(rates: ModuleType) -> None:
        guards.update({name: Guard(getattr(rates, name)) for name in functions})
        vars(rates).update({name: guard.stand_in for name, guard in guards.items()})

        def in_this_copy(guard: Guard, function: FunctionType) -> Any:
            """A replacement may call the equation that it replaces, or any other of this run."""
            if function.__module__ != rates.__name__:
                return function
            is_own = function.__name__ == guard.name
            return guard.original if is_own else getattr(rates, function.__name__)

        jitable = register_jitable(error_model="numpy", forceinline=True)
        for name, guard in guards.items():
            guard.accept(copied(functions[name], partial(in_this_copy, guard), jitable))

    return PackageCopy(f"calanus.models.{chosen.model}", patch), guards
