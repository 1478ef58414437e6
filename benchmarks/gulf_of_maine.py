"""All nine fits."""

from unittest.mock import patch

from benchmarks.timing import Timing, seconds
from calanus.models import gulf_of_maine
from calanus.models.gulf_of_maine import integrator
from tests.models.gulf_of_maine import plain


def measure() -> list[Timing]:
    with patch.object(integrator, "integrate", wraps=integrator.integrate) as counted:
        gulf_of_maine.fit()  # also compiles
    trials = sum(len(call.args[1]) for call in counted.call_args_list)
    p = gulf_of_maine.Parameters()
    one_trial = seconds(lambda: plain.weekly_means("low_all_differ", p, tolerance=1e-4), 2)
    ours = seconds(gulf_of_maine.fit, 3)
    return [Timing(f"Nine fits: {trials:,} trials", ours, 6, trials * one_trial, "solve_ivp")]
