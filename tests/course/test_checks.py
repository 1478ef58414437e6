import numpy as np
import pytest

from calanus.course import check


@pytest.mark.parametrize(
    ("answer", "hint"),
    [
        (None, "`return`"),
        ("soon", "expected numbers"),
        ([2.0, 2.0], r"expected one number, but got an array of shape \(2,\)"),
        (-2.0, "sign"),
        (48.0, "hours or days"),
        (0.002, "factor of 1000"),
        (np.nan, "0/0"),
        (4.0, "Halve it"),
        (2.01, r"^Mass: expected 2, but got 2.01.$"),
    ],
)
def test_a_wrong_answer_gets_the_hint_that_fits(answer, hint):
    with pytest.raises(AssertionError, match=hint):
        check("Mass", answer, 2.0, {"Halve it.": 4.0})


def test_nan_and_infinity_match_only_themselves():
    check("Days", (1.0005, np.nan, np.inf), [1, np.nan, np.inf])
    for answer in [1, 0, np.inf], [1, np.nan, 1e300]:
        with pytest.raises(AssertionError):
            check("Days", answer, [1, np.nan, np.inf])
