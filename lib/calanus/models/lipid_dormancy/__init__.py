"""Maps, Plourde & Zakardjian (2010): dormancy that begins and ends with the store of lipid.

`VALID_TEMPERATURES` is the range in which its moulting masses make sense. In warmer water they are
held at their values for the upper limit, and the result ``days_too_warm`` counts those days.
"""

from calanus.models.lipid_dormancy.cases import CASES, run
from calanus.models.lipid_dormancy.parameters import Parameters
from calanus.models.lipid_dormancy.rates import VALID_TEMPERATURES
from calanus.models.lipid_dormancy.waters import anticosti_gyre

__all__ = ["CASES", "VALID_TEMPERATURES", "Parameters", "anticosti_gyre", "run"]
