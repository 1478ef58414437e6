"""All nine fits."""

from benchmarks.timing import Timing, calls_to, seconds
from calanus.models import gulf_of_maine
from calanus.models.gulf_of_maine import fitting, integrator
from tests.models.gulf_of_maine import plain


def measure() -> list[Timing]:
    p = gulf_of_maine.Parameters()

    def nine_fits() -> None:
        fitting.fit_case.cache_clear()
        for case in gulf_of_maine.CASES:  # not through `fit`, which remembers its table
            fitting.fit_case(case, p, from_printed=False)

    batches = calls_to(integrator, "integrate", nine_fits)  # also compiles
    trials = sum(len(batch) for _, batch, *_ in batches)
    one_trial = seconds(lambda: plain.weekly_means("low_all_differ", p, tolerance=1e-4), 2)
    ours = seconds(nine_fits, 3)
    return [Timing(f"Nine fits: {trials:,} trials", ours, 6, trials * one_trial, "solve_ivp")]
