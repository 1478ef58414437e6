"""Our side of the claims about the paired models and the random study (Sections 1.4.5, 1.4.6)."""

import numpy as np
import pandas as pd

from calanus.models.coevolution import pair, random_study
from calanus.models.coevolution.random_study import (
    REALISTIC_SPEEDS,
    SPEEDS,
    random_pairs,
    risk_curve,
)
from calanus.models.findings import Finding, Findings, Statement


def random_findings(draws: int, seed: int) -> Findings:
    """The findings that rest on `draws` random pairs of models."""
    pairs = random_pairs(draws, seed)
    routes = random_study.advantages(pairs)
    yield from _algebra(pairs, routes)
    yield from _shares(pairs, routes)
    yield from _risks(draws, seed)


def _in_every_draw(held: np.ndarray) -> Statement:
    return Statement(f"in {held.mean():.1%} of draws", held.all())


def _algebra(pairs: pd.DataFrame, routes: pd.DataFrame) -> Findings:
    direct = routes.iloc[:, 2]
    errors = routes.sub(direct, axis=0).abs().div(1 + pairs.Sv.abs(), axis=0).max()
    matrices, quadratic, _, printed_matrices, printed_quadratic = (
        Statement(error, error < 1e-6) for error in errors
    )
    yield "printed_jacobians", Finding(printed_matrices, evidence=matrices)
    yield "printed_quadratic", Finding(printed_quadratic, evidence=quadratic)

    N, x, a, d, q, Ax = random_study.arguments(pairs)
    before, after = (pair.coefficients(pair.jacobian(N, x, a, d, q, Ax, on, on)) for on in (0, 1))
    yield "coefficients_larger", _in_every_draw(np.greater(after, before).min(axis=0))
    slow, fast = (pair.advantage(N, x, a, d, q, speed) > 0 for speed in (1e-12, 1e18))
    yield "extreme_speeds", _in_every_draw(slow & fast)
    yield "tiny_defence", _in_every_draw(pair.advantage(N, 1e-12, a, d, q, 1) < 0)
    yield "eta_destabilises", _in_every_draw(pair.advantage(N, x, a, d, q, Ax, epsilon=0) < 0)
    crowding_helps = (pair.advantage(N, x, a, d, q, Ax, eta=0) > 0).mean()
    yield "epsilon_stabilises", Statement(100 * crowding_helps, crowding_helps > 0.5)
    from_prey = (1 - N - a * x) * (q + N) / (pairs.G * np.exp(-x))
    second_method = Statement(f"up to {from_prey.max():.0f}", from_prey.max() > 1)
    yield "predators_below_one", Finding(_in_every_draw(pairs.P < 1), evidence=second_method)


def _shares(pairs: pd.DataFrame, routes: pd.DataFrame) -> Findings:
    ours, direct = (100 * (routes.iloc[:, i] > 0).mean() for i in (0, 2))
    yield "stabler_share", Finding(ours, evidence=Statement(direct, abs(direct - ours) < 0.1))
    fixed, variable = pairs.Sf > 0, pairs.Sv > 0
    cases = (
        100
        * pd.crosstab(fixed, variable, normalize=True)
        .reindex(index=[True, False], columns=[True, False], fill_value=0)
        .to_numpy()
        .ravel()
    )
    both, only_fixed, only_variable, _ = cases
    yield "mostly_stable", Statement(both, both > 50)
    yield "four_cases", Statement(cases, cases.min() > 0)

    growth = random_study.disturbance_growth(pairs)
    rests = growth < 0
    direct_shares = [
        100 * (rests[one] & ~rests[other]).mean() for one, other in (rests, rests.columns[::-1])
    ]
    claim = Statement([only_fixed, only_variable], only_fixed < only_variable)
    evidence = Statement(direct_shares, direct_shares[0] > direct_shares[1])
    yield "reverse_is_rare", Finding(claim, evidence=evidence)

    larger = (fixed & variable & (pairs.Sv > pairs.Sf)).to_numpy()
    faster = (growth.variable < growth.fixed)[larger].mean()
    by_algebra = [_leading_root(pairs[larger], marker) for marker in (0, 1)]
    again = (by_algebra[1] < by_algebra[0]).mean()
    claim, evidence = Statement(100 * faster, faster > 0.9), Statement(100 * again, again <= 0.9)
    yield "larger_is_stabler", Finding(claim, evidence=evidence)


def _leading_root(pairs: pd.DataFrame, marker: int) -> np.ndarray:
    """The largest real part among the eigenvalues of the thesis's Jacobian, corrected."""
    N, x, a, d, q, Ax = random_study.arguments(pairs)
    rows = pair.jacobian(N, x, a, d, q, Ax, marker, marker)
    matrices = np.moveaxis(np.array([np.broadcast_arrays(*row) for row in rows]), -1, 0)
    return np.linalg.eigvals(matrices).real.max(axis=1)


def _risks(draws: int, seed: int) -> Findings:
    fits = [risk_curve(draws, seed, name, SPEEDS) for name in ("Ax", "a", "d", "q")]
    by_speed, by_cost, by_death, by_saturation = fits

    def has_a_peak(fit: pd.Series, times: float) -> Statement:
        return Statement(
            fit.iloc[[0, fit.argmax(), -1]], fit.max() > times * fit.iloc[[0, -1]].max()
        )

    yield "risk_peaks_inside", has_a_peak(by_speed, 1.25)
    peaks = [risk_curve(draws, seed + more, "Ax", SPEEDS).idxmax() for more in range(1, 5)]
    yield "risk_peak_speed", Finding(by_speed.idxmax(), evidence=min(peaks))
    yield "risk_rises_then_falls", has_a_peak(by_cost, 2)
    spans = [np.ptp(each) for each in fits]
    yield "cost_matters_most", Statement(spans, np.argmax(spans) == 1)
    first, last = by_death.iloc[[0, -1]]
    yield "risk_with_death", Statement([first, last], last > first)
    first, last = by_saturation.iloc[[0, -1]]
    yield "risk_with_saturation", Statement([first, last], 0 < last - first < 0.05)

    wide, slow = random_pairs(draws, seed), random_pairs(draws, seed, REALISTIC_SPEEDS)
    risks = [100 * each.only_fixed_stable.mean() for each in (wide, slow)]
    yield "risk_lower_when_slow", Statement(risks, risks[1] < risks[0])
    fitted = 100 * risk_curve(draws, seed, "q", REALISTIC_SPEEDS).mean()
    claim, evidence = Statement(fitted, fitted < 1), Statement(risks[1], risks[1] >= 1)
    yield "risk_almost_zero", Finding(claim, evidence=evidence)
