"""Coltrane 1.0 (Banas et al. 2016): which life histories an annual cycle can sustain.

The default is the model as its authors ran it. ``run(case, **AS_PRINTED)`` uses the equations as
the paper prints them.
"""

from calanus.models.coltrane import experiments, rates
from calanus.models.coltrane.cases import CASES, lives, population, run, testbed
from calanus.models.coltrane.parameters import AS_PRINTED, VALID_TEMPERATURES, Parameters

__all__ = [
    "AS_PRINTED",
    "CASES",
    "VALID_TEMPERATURES",
    "Parameters",
    "experiments",
    "lives",
    "population",
    "rates",
    "run",
    "testbed",
]
