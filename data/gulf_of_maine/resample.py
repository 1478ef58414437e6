"""Fit all nine scenarios to 100 resamplings of the survey's years: python resample.py."""

from pathlib import Path

from calanus.models.gulf_of_maine import experiments

if __name__ == "__main__":
    draws = experiments.resampled_years(100, recompute=True)
    draws.round(3).to_csv(Path(__file__).with_name("resampled.csv"), index=False)
