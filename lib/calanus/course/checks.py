"""Compare a student's answer with the right one, and say what is probably wrong."""

import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

# Slips that any answer can have, by the factor that they bring.
COMMON_SLIPS = {
    -1: "Check the sign.",
    24: "Check the units: hours or days?",
    100: "Check the units: a share or a percentage?",
    1000: "Check the units: it is out by a factor of 1000.",
}
ANY = True  # in hints.toml, a hint for any wrong answer that no other hint explains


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
        Hints, each with the wrong answer that calls for it. The book's assignments keep theirs
        in the package, under `what`, so that students see one only after its mistake.
    rtol, atol : float
        The relative and the absolute tolerance.

    Examples
    --------
    >>> check("Days", 2.0001, 2)
    >>> check("Days", 4, 2, {"Count each day once.": 4})
    Traceback (most recent call last):
    AssertionError: Days: expected 2, but got 4. Count each day once.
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
    stored = _stored_slips().get(what, {}) if slips is None else {}
    fitting = {h: w for h, w in stored.items() if w is not ANY and np.shape(w) == right.shape}
    hints = [hint for hint, wrong in (slips or fitting).items() if matches(wrong)]
    hints += [
        hint for by, hint in COMMON_SLIPS.items() if matches(right * by) or matches(right / by)
    ]
    if np.isnan(got).any() and not np.isnan(right).any():
        hints.append("Look for 0/0, or for the root or logarithm of a negative number.")
    hints += [hint for hint, wrong in stored.items() if wrong is ANY]
    message = f"{what}: expected {_shown(right)}, but got {_shown(got)}."
    raise AssertionError(" ".join([message, *hints[:1]]))


@cache
def _stored_slips() -> dict[str, dict[str, Any]]:
    return tomllib.loads(Path(__file__).with_name("hints.toml").read_text(encoding="utf-8"))


def _size(values: np.ndarray) -> str:
    return f"an array of shape {values.shape}" if values.ndim else "one number"


def _shown(values: np.ndarray) -> str:
    return np.array2string(values, separator=", ", threshold=12, formatter={"all": "{:.5g}".format})
