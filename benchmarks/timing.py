"""What every benchmark measures and reports."""

import time
from collections.abc import Callable
from types import ModuleType
from typing import Any, NamedTuple
from unittest.mock import Mock, patch


class Timing(NamedTuple):
    """One line of the report, in CPU seconds."""

    work: str
    ours: float
    target: float
    plain: float
    baseline: str


def seconds(work: Callable[[], object], repeats: int = 1) -> float:
    """The least CPU time of some repeats."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def calls_to(module: ModuleType, name: str, work: Callable[[], object]) -> list[Any]:
    """The arguments of each call that `work` makes, from Python, to a function of a model."""
    spy = Mock(wraps=getattr(module, name))
    with patch.dict(vars(module), {name: spy}):  # a model's module refuses `patch.object`
        work()
    return [call.args for call in spy.call_args_list]
