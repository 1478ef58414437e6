"""Hind, Gurney, Heath & Bryant (2000): which cues for diapause let a population persist.

The paper's forcing is lost, so its four sites run on public data. Eq 3 changes line at 8 °C, where
its two lines cross; ``run(case, **AS_PRINTED)`` changes at the printed 6 °C.
"""

from calanus.models.diapause_cues.cases import CASES, run
from calanus.models.diapause_cues.parameters import AS_PRINTED, Parameters
from calanus.models.diapause_cues.rates import VALID_TEMPERATURES

__all__ = ["AS_PRINTED", "CASES", "VALID_TEMPERATURES", "Parameters", "run"]
