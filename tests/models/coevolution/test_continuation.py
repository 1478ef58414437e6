"""The general code, on Bautin's normal form: r' = r (μ + β r² − r⁴), θ' = ω.

Its Hopf point is μ = 0, and its cycles fold at μ = −β²/4, where r² = β/2.
"""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from calanus.models.coevolution import hopf, shooting
from calanus.models.coevolution.continuation import Curve, Lost, Point, differenced

OMEGA = 1.7
RADIUS, PERIOD, MU, BETA = 0, 2, 3, 4


def field(state, parameters, constants=None):
    (u, v), (mu, beta) = state[:2], parameters
    square = u * u + v * v
    growth, bend = mu + beta * square - square**2, 2 * beta - 4 * square
    return (growth * u - OMEGA * v, growth * v + OMEGA * u), (
        (growth + bend * u * u, bend * u * v - OMEGA, u, square * u),
        (bend * u * v + OMEGA, growth + bend * v * v, v, square * v),
    )


def jacobian(state, mu, beta):
    return np.array(field(state, (mu, beta))[1])[:, :2]


def test_the_hopf_point_and_its_frequency():
    below, at, above = (hopf.hopf_test(jacobian([0, 0], mu, 1)) for mu in (-0.1, 0, 0.1))
    assert below * above < 0 and at == pytest.approx(0)
    assert hopf.critical_mode(jacobian([0, 0], 0, 1))[0] == pytest.approx(OMEGA)


def test_a_neutral_saddle_has_no_frequency():
    saddle = np.diag([2.0, -2, -1])
    assert hopf.hopf_test(saddle) == 0 and hopf.critical_mode(saddle)[0] == 0


@pytest.mark.parametrize("beta", [-0.7, 0.4])
def test_the_lyapunov_coefficient(beta):
    found = hopf.lyapunov_coefficient(lambda state: jacobian(state, 0, beta), np.zeros(2))
    assert found == pytest.approx(2 * beta / OMEGA, rel=1e-4)


def test_quadratic_terms_enter_the_lyapunov_coefficient():
    """u' = −v + u² + uv, v' = u has r' = r³/8 on average."""
    found = hopf.lyapunov_coefficient(
        lambda s: np.array([[2 * s[0] + s[1], s[0] - 1], [1, 0]]), np.zeros(2)
    )
    assert found == pytest.approx(2 / 8)


def test_the_fold_of_cycles_and_its_curve():
    cycles = Curve(lambda at: shooting.shoot(field, at, 2, None), [0, 1, PERIOD, MU])
    start = cycles.settle(np.array([0.4, 0, 1.3, -0.05, 0.5]), np.eye(5)[RADIUS])
    step = next(s for s in cycles.follow(start, 0.02, 0.05) if s[1].tangent[MU] > 0)
    fold = cycles.locate(*step, lambda point: point.tangent[MU]).at
    assert_allclose(
        [fold[MU], np.hypot(*fold[:2]), np.exp(fold[PERIOD])],
        [-0.0625, 0.5, 2 * np.pi / OMEGA],
        rtol=1e-7,
    )
    folds = cycles.folds(MU, BETA)
    for _, point in folds.follow(folds.settle(fold, np.eye(5)[BETA]), 0.05, 0.1):
        assert point.at[MU] == pytest.approx(-(point.at[BETA] ** 2) / 4, rel=1e-7)
        if point.at[BETA] > 0.7:
            break


def test_a_curve_is_followed_round_its_turns():
    circle = Curve(differenced(lambda at: at[0] ** 2 + at[1] ** 2 - 1), [0, 1])
    steps = circle.follow(Point(np.array([1.0, 0]), np.array([0, 1.0])), 0.1, 1)
    step = next(s for s in steps if s[0].at[1] < 0 and s[1].at[0] > 0.6)
    assert_allclose(circle.reach(*step, 0, 0.6).at, [0.6, -0.8])


def test_no_solution_is_reported():
    with pytest.raises(Lost):
        Curve(differenced(lambda at: at[0] ** 2 + 1), [0, 1]).settle(np.ones(2), np.eye(2)[1])
