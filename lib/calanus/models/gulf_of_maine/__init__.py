"""Herring, food and late-stage *Calanus* in the Gulf of Maine (thesis, Chapter 2).

`run` takes a scenario at its printed parameters, and `fit` finds the most likely ones. Misprints
are corrected by default; ``fit(**AS_PRINTED)`` follows the print. ``AS_IN_1_0`` lets the food curve
fall below zero, as it did in version 1.0.0.
"""

from calanus.models.gulf_of_maine import experiments, rates
from calanus.models.gulf_of_maine.cases import CASES, run
from calanus.models.gulf_of_maine.fitting import fit
from calanus.models.gulf_of_maine.parameters import AS_IN_1_0, AS_PRINTED, Parameters

__all__ = ["AS_IN_1_0", "AS_PRINTED", "CASES", "Parameters", "experiments", "fit", "rates", "run"]
