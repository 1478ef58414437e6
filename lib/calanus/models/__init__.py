"""The six models. Each is a package with the same face: ``Parameters``, ``CASES`` and ``run``."""

from calanus.models.face import MODELS
from calanus.models.sweeps import sweep

__all__ = ["MODELS", "sweep"]
