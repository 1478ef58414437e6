"""The two models without predator evolution, paired to share an equilibrium (Section 1.4.5).

Here a is the fixed model's cost, and the variable model's is a/N. Everything works on arrays.
"""

from typing import Any

import numpy as np


def equilibrium(a: Any, G: Any, d: Any, q: Any) -> tuple[Any, Any, Any]:
    """N, P and x from Eq 1.25. The parameters must satisfy Eq 1.24.

    Cleared of its fraction the equation is convex, so Newton's method climbs safely from x = 0.
    """
    x, step = 0.0, np.inf
    while np.max(step) > 1e-12:
        N, attack = 1 - a - a * x, G * np.exp(-x)
        step = (N * (attack - d) - d * q) / (a * (attack - d) + N * attack)
        x = x + step
    N = 1 - a - a * x
    return N, a * N / d, x


def jacobian(
    N: Any, x: Any, a: Any, d: Any, q: Any, Ax: Any, epsilon: Any = 0, eta: Any = 0
) -> list[list[Any]]:
    """Eq 1.18 with its missing q restored. With the markers ε = η = 1 it is Eq 1.20."""
    return [
        [-N + a * N / (q + N) - epsilon * a * x, -d, 0],
        [a * q / (q + N), 0, -a * N],
        [-a * Ax * x / (q + N) - eta * a * Ax * x / N, d * Ax * x / N, -a * Ax * x],
    ]


def coefficients(matrix: list[list[Any]]) -> tuple[Any, Any, Any]:
    """c1, c2 and c3 of the characteristic polynomial λ³ + c1 λ² + c2 λ + c3 (Eq 1.12)."""
    (a, b, c), (d, e, f), (g, h, i) = matrix
    determinant = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)
    return -(a + e + i), a * e - b * d + a * i - c * g + e * i - f * h, -determinant


def stability(matrix: list[list[Any]]) -> Any:
    """S = c1 c2 − c3, the last of the Routh-Hurwitz conditions (Eq 1.13)."""
    c1, c2, c3 = coefficients(matrix)
    return c1 * c2 - c3


def advantage(
    N: Any, x: Any, a: Any, d: Any, q: Any, Ax: Any, epsilon: Any = 1, eta: Any = 1, *,
    as_printed: bool = False,
) -> Any:  # fmt: skip
    """Sv − Sf by Eqs 1.22, 1.23 and 1.27. The print has a stray N in two terms of Y."""
    stray = N if as_printed else 1
    X = epsilon * a * x**2 * (q + N)
    Y = (q + N) * (epsilon**2 * a * x**2 * stray + 2 * epsilon * x * N - eta * d)
    Y = Y - 2 * epsilon * a * x * N
    Z = epsilon * d * q
    return a**2 * x / (q + N) * (X * Ax**2 + Y * Ax + Z)
