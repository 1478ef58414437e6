"""The decorator of a paper's experiments."""

import inspect
from collections.abc import Callable
from copy import deepcopy
from functools import lru_cache, wraps
from importlib import import_module
from typing import Any, TypeVar

from calanus.models.replacing import replaceable

Result = TypeVar("Result")


def experiment(function: Callable[..., Result]) -> Callable[..., Result]:
    """Let an experiment take the paper's symbols and ``rates``, and run it only once.

    The function gets its ``**settings`` by name, and checked. Its result is remembered, so that a
    chapter's figures and its claims share one run. Each caller gets a copy of that result.
    """
    own_names = inspect.signature(function).parameters
    package = ".".join(function.__module__.split(".")[:3])
    remembered = lru_cache(maxsize=32)(function)

    @wraps(function)
    def run_once(*args: Any, **given: Any) -> Result:
        settings = {name: given.pop(name) for name in list(given) if name not in own_names}
        named = dict(sorted((given | import_module(package).Parameters.checked(settings)).items()))
        try:
            hash((args, *named.values()))
        except TypeError:  # a list or a table among the arguments
            return function(*args, **named)
        return deepcopy(remembered(*args, **named))

    return replaceable(run_once)
