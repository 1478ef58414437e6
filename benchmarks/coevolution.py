"""The ten bifurcation diagrams of Figs 1.3 to 1.6."""

from unittest.mock import patch

import numpy as np

from benchmarks.timing import Timing, seconds
from calanus.models import coevolution
from calanus.models.coevolution import cycles, diagrams
from tests.models.coevolution import plain

SHARED_SPEEDS = [(0.2, 0.2), (0.5, 0.5), (0.2, 0.5), (0.5, 0.2)]


def measure() -> list[Timing]:
    p = coevolution.Parameters()

    def ten_diagrams() -> None:
        diagrams.diagram.cache_clear()
        for variable, other, top in (True, (2, 2), 0.8), (False, (0.01, 0.01), 1.0):
            for Ax, Ay in *SHARED_SPEEDS, other:
                diagrams.diagram(variable, p.changed(Ax=Ax, Ay=Ay), top)

    with patch.object(cycles, "_shoot", wraps=cycles._shoot) as shots:  # also compiles
        ten_diagrams()
    cycle = cycles.stable_cycle(True, p)
    orbit = cycles.start_of(cycle), np.exp(cycle[cycles.PERIOD]), p.defence_cost, p.grazing
    one_shot = seconds(lambda: plain.monodromy(*orbit, True, p), 5)
    work, baseline = "Figs 1.3–1.6: ten diagrams", "shooting with solve_ivp"
    return [Timing(work, seconds(ten_diagrams, 2), 10, shots.call_count * one_shot, baseline)]
