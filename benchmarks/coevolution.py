"""The ten bifurcation diagrams of Figs 1.3 to 1.6."""

import numpy as np

from benchmarks.timing import Timing, calls_to, seconds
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

    shots = len(calls_to(cycles, "_shoot", ten_diagrams))  # also compiles
    cycle = cycles.stable_cycle(True, p)
    orbit = cycles.start_of(cycle), np.exp(cycle[cycles.PERIOD]), p.defence_cost, p.grazing
    one_shot = seconds(lambda: plain.monodromy(*orbit, True, p), 5)
    work, baseline = "Figs 1.3–1.6: ten diagrams", "shooting with solve_ivp"
    return [Timing(work, seconds(ten_diagrams, 2), 10, shots * one_shot, baseline)]
