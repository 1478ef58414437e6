"""What every benchmark measures and reports."""

import time
from collections.abc import Callable
from typing import NamedTuple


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
