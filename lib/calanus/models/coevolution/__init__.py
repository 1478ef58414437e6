"""Predator-prey coevolution with a fixed or a variable cost of defence (thesis, Chapter 1)."""

from calanus.models.coevolution.cases import CASES, run
from calanus.models.coevolution.parameters import Parameters

__all__ = ["CASES", "Parameters", "run"]
