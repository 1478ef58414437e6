"""Predator-prey coevolution with a fixed or a variable cost of defence (thesis, Chapter 1)."""

from calanus.models.coevolution import experiments, rates
from calanus.models.coevolution.cases import CASES, run, time_series
from calanus.models.coevolution.parameters import Parameters

__all__ = ["CASES", "Parameters", "experiments", "rates", "run", "time_series"]
