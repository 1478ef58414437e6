import numpy as np
import pytest
from numpy.testing import assert_allclose

from calanus import CalanusError
from calanus.forcing import Forcing

WATER = {"day": [100, 300], "temperature": [2, 12], "chlorophyll": [4, 0]}


def test_the_year_wraps_round():
    days = [100, 200, 300, 382.5, 17.5, -347.5]
    assert_allclose(Forcing(**WATER).temperature_at(days), [2, 7, 12, 7, 7, 7])


def test_an_unmeasured_column_fades_from_the_surface_to_winter_water():
    column = Forcing(**WATER).profiles_at([200], [0, 25, 45, 1000])
    assert_allclose(column.temperature, [[7, 7, 2 + 5 / np.e, 2]])
    assert_allclose(column.chlorophyll, [[2, 2, 2 / np.e, 0]], atol=1e-12)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"day": [300, 100]}, "day must increase"),
        ({"temperature": [275, 280]}, "temperature must hold numbers from -3 to 45"),
        ({"chlorophyll": [1, np.nan]}, "chlorophyll must hold numbers"),
        ({"chlorophyll": [1, 2, 3]}, "shape"),
        ({"latitude": 100}, "latitude"),
    ],
)
def test_bad_water_is_refused(change, message):
    with pytest.raises(CalanusError, match=message):
        Forcing(**WATER | change)
