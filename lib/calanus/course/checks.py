"""Compare a student's answer with the right one, and say what is probably wrong."""

from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike

# Slips that any answer can have, by the factor that they bring.
COMMON_SLIPS = {
    -1: "Check the sign.",
    24: "Check the units: hours or days?",
    100: "Check the units: a share or a percentage?",
    1000: "Check the units: it is out by a factor of 1000.",
}


def check(
    what: str,
    answer: ArrayLike,
    expected: ArrayLike,
    slips: Mapping[str, ArrayLike] | None = None,
    *,
    rtol: float = 1e-3,
    atol: float = 1e-9,
) -> None:
    """Raise AssertionError, with a hint, unless an answer is close to what is expected.

    Parameters
    ----------
    what : str
        What was asked for, in words.
    answer, expected : number or array_like
        They must have the same shape. NaN matches NaN.
    slips : mapping, optional
        Hints, each with the wrong answer that calls for it.
    rtol, atol : float
        The relative and the absolute tolerance.
    """
    if answer is None:
        raise AssertionError(f"{what}: got None. Does the function end with `return`?")
    try:
        got = np.asarray(answer, dtype=float)
    except (TypeError, ValueError):
        raise AssertionError(f"{what}: expected numbers, but got {answer!r:.80}.") from None
    right = np.asarray(expected, dtype=float)
    if got.shape != right.shape:
        raise AssertionError(f"{what}: expected {_size(right)}, but got {_size(got)}.")

    def matches(value: ArrayLike) -> bool:
        return np.allclose(got, value, rtol=rtol, atol=atol, equal_nan=True)

    if matches(right):
        return
    hints = [hint for hint, wrong in (slips or {}).items() if matches(wrong)]
    hints += [
        hint for by, hint in COMMON_SLIPS.items() if matches(right * by) or matches(right / by)
    ]
    if np.isnan(got).any() and not np.isnan(right).any():
        hints.append("Look for 0/0, or for the root or logarithm of a negative number.")
    message = f"{what}: expected {_shown(right)}, but got {_shown(got)}."
    raise AssertionError(" ".join([message, *hints[:1]]))


def _size(values: np.ndarray) -> str:
    return f"an array of shape {values.shape}" if values.ndim else "one number"


def _shown(values: np.ndarray) -> str:
    return np.array2string(values, separator=", ", threshold=12, formatter={"all": "{:.5g}".format})
