"""The four life-cycle models on one water, measured by the same outcomes."""

from calanus.comparison.running import compare

__all__ = ["compare"]
