"""The grids of Figs 5 and 10."""

from benchmarks.timing import Timing, seconds
from calanus.models import coltrane, sweep
from calanus.models.coltrane import egg_reserve, experiments
from tests.models.coltrane import plain


def measure() -> list[Timing]:
    def plain_seconds(work, case: str) -> float:
        return seconds(lambda: work(coltrane.CASES[case].parameters, coltrane.testbed(case)), 3)

    def grid() -> None:
        sweep("coltrane", "global", vary=experiments.GRIDS["global"], workers=1)

    def community() -> None:
        egg_reserve._grow_up.cache_clear()
        sweep("coltrane", "disko_er", vary=experiments.GRIDS["disko_er"], workers=1)

    for case in "global", "disko_er":
        coltrane.run(case)  # compile
    baseline = "NumPy, cohorts only"
    one_ocean = plain_seconds(plain.cycle_fitness, "global")
    one_strategy = plain_seconds(plain.cohort_eggs, "disko_er")
    return [
        Timing("Fig 5: 1,710 cases", seconds(grid, 2), 2, 1710 * one_ocean, baseline),
        Timing("Fig 10: 3,809 cases", seconds(community, 2), 2, 3809 * one_strategy, baseline),
    ]
