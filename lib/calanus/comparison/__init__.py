"""The four life-cycle models in one water: their calendars, and their skill against counts."""

from calanus.comparison.census import stage_shares
from calanus.comparison.contest import Fit, fit, predict_left_out, score
from calanus.comparison.counts import read_counts
from calanus.comparison.designs import run_design
from calanus.comparison.running import compare

__all__ = [
    "Fit",
    "compare",
    "fit",
    "predict_left_out",
    "read_counts",
    "run_design",
    "score",
    "stage_shares",
]
