"""Hind, Gurney, Heath & Bryant (2000): which cues for diapause let a population persist.

The paper's forcing is lost, so its four sites run on public data. Eq 3 changes line at 8 °C, where
its two lines cross; ``run(case, **AS_PRINTED)`` changes at the printed 6 °C. ``AS_IN_1_0`` gives
reserves to returning C5 too, as version 1.0.0 did.
"""

from calanus.models.diapause_cues import experiments, portraits, rates
from calanus.models.diapause_cues.cases import CASES, run
from calanus.models.diapause_cues.parameters import AS_IN_1_0, AS_PRINTED, Parameters
from calanus.models.diapause_cues.rates import VALID_TEMPERATURES

__all__ = [
    "AS_IN_1_0",
    "AS_PRINTED",
    "CASES",
    "VALID_TEMPERATURES",
    "Parameters",
    "experiments",
    "portraits",
    "rates",
    "run",
]
