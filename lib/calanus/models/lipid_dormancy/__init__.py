"""Maps, Plourde & Zakardjian (2010): dormancy that begins and ends with the store of lipid.

`VALID_TEMPERATURES` is the range in which its moulting masses make sense. In warmer water they are
held at their values for the upper limit, and the result ``days_too_warm`` counts those days.

``run("column", **AS_IN_1_0)`` gives the numbers of version 1.0.0. That version worked out swimming
speeds at the faces of the cells, so that no animal could cross its target depth.
"""

from calanus.models.lipid_dormancy import experiments, rates
from calanus.models.lipid_dormancy.cases import CASES, run
from calanus.models.lipid_dormancy.parameters import AS_IN_1_0, SECOND_READING, Parameters
from calanus.models.lipid_dormancy.rates import VALID_TEMPERATURES
from calanus.models.lipid_dormancy.waters import anticosti_gyre

__all__ = [
    "AS_IN_1_0",
    "CASES",
    "SECOND_READING",
    "VALID_TEMPERATURES",
    "Parameters",
    "anticosti_gyre",
    "experiments",
    "rates",
    "run",
]
