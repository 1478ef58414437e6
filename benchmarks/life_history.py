"""The basic run, solved and projected."""

from benchmarks.timing import Timing, seconds
from calanus.models import life_history
from calanus.models.life_history.water import water_for
from tests.models.life_history import plain

YEARS_TO_SETTLE = 5


def measure() -> list[Timing]:
    life_history.run("basic")  # compile
    p = life_history.Parameters()
    model = plain.Model(p, water_for(p))
    fitness = dict.fromkeys(model.states, 1.0)
    one_step = seconds(lambda: model.step_back(fitness, 400), 3)
    ours = seconds(lambda: life_history.run("basic"), 3)
    by_loops = one_step * model.steps * YEARS_TO_SETTLE
    return [Timing("Basic run, solved and projected", ours, 1.5, by_loops, "Python, backward only")]
