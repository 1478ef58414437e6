import numpy as np
import pytest
from scipy.signal import find_peaks

from calanus.errors import CalanusError
from calanus.phenology import clear_peaks, dormancy_onset_day, emergence_day

DAY = np.array([15, 60, 120, 180, 240, 300])
C5 = np.array([90, 70, 10, 25, 65, 80])
ADULTS = np.array([5, 15, 60, 20, 5, 2])
ALL = np.full(6, 100)


def test_onset_is_a_rise_and_not_last_winters_stock():
    assert dormancy_onset_day(DAY, C5, ALL) == 240
    assert dormancy_onset_day(DAY, C5, ALL, interpolate=True) == pytest.approx(210)


def test_emergence_needs_more_than_a_tenth():
    assert emergence_day(DAY, ADULTS, ALL) == 60
    assert emergence_day(DAY, ADULTS, ALL, interpolate=True) == pytest.approx(37.5)
    assert emergence_day([10, 20], [10, 11], [100, 100]) == 20
    assert emergence_day([10, 20], [50, 5], [100, 100], interpolate=True) == 10


def test_a_southern_year_starts_in_july():
    later = (DAY + 182) % 365
    assert dormancy_onset_day(later, C5, ALL, year_start=182) == 57
    assert emergence_day(later, ADULTS, ALL, year_start=182) == 242


def test_order_gaps_and_empty_nets_do_not_matter():
    day, c5, everyone = [*DAY[::-1], 200, 210], [*C5[::-1], np.nan, 0], [*ALL, 100, 0]
    assert dormancy_onset_day(day, c5, everyone) == 240


def test_samples_of_one_day_are_added():
    assert emergence_day([10, 10, 20], [1, 4, 20], [2, 98, 100]) == 20


def test_no_crossing_is_nan():
    assert np.isnan(dormancy_onset_day(DAY, ALL, ALL))
    assert np.isnan(dormancy_onset_day(DAY, 0 * ALL, ALL))
    assert np.isnan(emergence_day(DAY, 0 * ALL, ALL))
    assert np.isnan(dormancy_onset_day([], [], []))


@pytest.mark.parametrize(
    ("counts", "message"),
    [([1, 2], "one length"), (["many"] * 6, "numbers"), (-C5, "from 0"), (2 * C5, "whole")],
)
def test_bad_counts_are_refused(counts, message):
    with pytest.raises(CalanusError, match=message):
        dormancy_onset_day(DAY, counts, ALL)


@pytest.mark.parametrize("distance", [1, 4, 9])
def test_peaks_are_those_that_scipy_finds(distance):
    random = np.random.default_rng(distance)
    series = np.repeat(random.random(300), random.integers(1, 4, 300))  # flat tops too
    peaks, about = find_peaks(series, prominence=0.2, distance=distance)
    assert clear_peaks(series, 0.2, distance) == dict(zip(peaks, about["prominences"], strict=True))
