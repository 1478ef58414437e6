"""Hopf bifurcations of any smooth system: where they are, and of which kind. It knows no model."""

from collections.abc import Callable
from itertools import combinations

import numpy as np


def hopf_test(jacobians: np.ndarray) -> np.ndarray:
    """The product of the sums of all pairs of eigenvalues: the last Hurwitz determinant but one.

    It changes sign at a Hopf point, and also at a saddle whose real eigenvalues cancel.
    """
    values = np.moveaxis(np.linalg.eigvals(jacobians), -1, 0)
    return np.prod([one + other for one, other in combinations(values, 2)], axis=0).real


def critical_mode(jacobian: np.ndarray) -> tuple[float, np.ndarray]:
    """The frequency and unit eigenvector of the pair that cancels. At a saddle the first is 0."""
    values, vectors = np.linalg.eig(jacobian)
    pair = min(combinations(range(len(values)), 2), key=lambda pair: abs(values[list(pair)].sum()))
    upper = max(pair, key=lambda index: values[index].imag)
    return float(values[upper].imag), vectors[:, upper]


def lyapunov_coefficient(jacobian_at: Callable[[np.ndarray], np.ndarray], at: np.ndarray) -> float:
    """The first Lyapunov coefficient of a Hopf point, by projection on its centre manifold.

    If positive, the Hopf is subcritical: the cycle born there is unstable. The size is for a unit
    eigenvector, with the factor 1/(2ω); only the sign is free of conventions.
    """
    nudge, jacobian = 1e-3, jacobian_at(at)
    frequency, mode = critical_mode(jacobian)
    values, vectors = np.linalg.eig(jacobian.T)
    adjoint = vectors[:, np.argmin(np.abs(values - 1j * frequency))]
    adjoint = adjoint / (adjoint @ mode)

    # The Jacobian's first derivative along the mode, and its second along the mode and conjugate.
    (real_up, real_down), (imaginary_up, imaginary_down) = (
        (jacobian_at(at + nudge * part), jacobian_at(at - nudge * part))
        for part in (mode.real, mode.imag)
    )
    slope = (real_up - real_down + 1j * (imaginary_up - imaginary_down)) / (2 * nudge)
    curvature = (real_up + real_down + imaginary_up + imaginary_down - 4 * jacobian) / nudge**2

    shift = np.linalg.solve(jacobian, slope @ mode.conj())
    overtone = np.linalg.solve(2j * frequency * np.eye(len(at)) - jacobian, slope @ mode)
    cubic = curvature @ mode - 2 * slope @ shift + slope.conj() @ overtone
    return float((adjoint @ cubic).real / (2 * frequency))
