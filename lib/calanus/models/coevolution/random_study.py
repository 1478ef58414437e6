"""The random study of Figs 1.7 and 1.8, and the checks behind its result."""

from functools import lru_cache
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from calanus.errors import CalanusError
from calanus.models.coevolution import pair, rates

SPEEDS = (0.5, 15.0)  # the range of Ax in Eq 1.26
REALISTIC_SPEEDS = (0.5, 2.0)  # that of the dotted lines in Fig 1.8
FEWEST_DRAWS, MOST_DRAWS = 1000, 2_000_000
GAM_GROUPS = 1000


def random_pairs(draws: int, seed: int, speeds: tuple[float, float] = SPEEDS) -> pd.DataFrame:
    """Parameters drawn as in Eq 1.26, with their equilibrium and the two stability criteria.

    >>> pairs = random_pairs(1000, seed=0)
    >>> print((pairs.Sv > pairs.Sf).mean().round(1))
    0.7
    """
    if not FEWEST_DRAWS <= draws <= MOST_DRAWS:
        raise CalanusError(f"draws must be from {FEWEST_DRAWS:,} to {MOST_DRAWS:,}, not {draws}.")
    if seed < 0:
        raise CalanusError(f"seed must be 0 or more, not {seed}.")
    uniform = np.random.default_rng(seed).uniform
    d, q = uniform(size=draws), uniform(size=draws)
    G = uniform(1.25, 10, draws) * d * (1 + q)
    a = uniform(0, 1 - d * q / (G - d))
    Ax = uniform(*speeds, draws)
    N, P, x = pair.equilibrium(a, G, d, q)
    Sf, Sv = (pair.stability(pair.jacobian(N, x, a, d, q, Ax, on, on)) for on in (0, 1))
    table = pd.DataFrame({"d": d, "q": q, "G": G, "a": a, "Ax": Ax, "N": N, "P": P, "x": x})
    return table.assign(Sf=Sf, Sv=Sv, only_fixed_stable=(Sf > 0) & (Sv < 0))


def arguments(pairs: pd.DataFrame) -> np.ndarray:
    """The columns that `pair.jacobian` and `pair.advantage` take."""
    return pairs[["N", "x", "a", "d", "q", "Ax"]].to_numpy().T


def eigenvalues(pairs: pd.DataFrame, variable: bool) -> np.ndarray:
    """Each equilibrium's eigenvalues, from the differential equations alone, by a complex step.

    >>> eigenvalues(random_pairs(1000, seed=0), variable=True).shape
    (1000, 3)
    """
    p: Any = SimpleNamespace(
        predator_mortality=pairs.d.to_numpy(),
        half_saturation=pairs.q.to_numpy(),
        prey_variation=pairs.Ax.to_numpy(),
        predator_variation=0,
        offence_cost=0,
    )
    a, G = (pairs.a / pairs.N if variable else pairs.a).to_numpy(), pairs.G.to_numpy()
    columns = []
    for nudge in 1e-30j * np.eye(3):
        N, P, x = (pairs[["N", "P", "x"]].to_numpy() * (1 + nudge)).T
        columns.append(np.imag(rates.relative_rates(N, P, x, 0, a, G, variable, p)[:3]) / 1e-30)
    return np.linalg.eigvals(np.transpose(columns))


def disturbance_growth(pairs: pd.DataFrame) -> pd.DataFrame:
    """How fast a small disturbance grows in each model. It is negative if the model is stable.

    >>> list(disturbance_growth(random_pairs(1000, seed=0)))
    ['fixed', 'variable']
    """
    cases = {"fixed": False, "variable": True}
    growth = {case: eigenvalues(pairs, is_on).real.max(axis=1) for case, is_on in cases.items()}
    return pd.DataFrame(growth, index=pairs.index)


def advantages(pairs: pd.DataFrame) -> pd.DataFrame:
    """Sv − Sf by three routes that should agree, and by the two misprinted ones.

    >>> advantages(random_pairs(1000, seed=0)).columns[2]
    'Eigenvalues of Eqs 1.10 and 1.11'
    """
    N, _, a, _, q, _ = values = arguments(pairs)

    def from_eigenvalues(variable: bool) -> np.ndarray:
        one, two, three = eigenvalues(pairs, variable).T
        return -((one + two) * (one + three) * (two + three)).real

    def from_printed_jacobian(marker: int) -> np.ndarray:
        matrix = pair.jacobian(*values, epsilon=marker, eta=marker)  # type: ignore[misc]
        matrix[1][0] = a / (q + N)
        return pair.stability(matrix)

    return pd.DataFrame({
        "Corrected Jacobians": pairs.Sv - pairs.Sf,
        "Corrected Eq 1.23": pair.advantage(*values),
        "Eigenvalues of Eqs 1.10 and 1.11": from_eigenvalues(True) - from_eigenvalues(False),
        "Jacobians as printed": from_printed_jacobian(1) - from_printed_jacobian(0),
        "Eq 1.23 as printed": pair.advantage(*values, as_printed=True),
    })  # fmt: skip


def binned_risk(pairs: pd.DataFrame, name: str, bins: int = 25) -> pd.Series:
    """How often only the fixed-cost model is stable, in equal bins of one parameter.

    >>> binned_risk(random_pairs(25000, seed=0), "a", bins=2).round(1).tolist()
    [0.0, 0.2]
    """
    cases, edges = np.histogram(pairs[name], bins, weights=pairs.only_fixed_stable.astype(float))
    totals = np.histogram(pairs[name], edges)[0]
    return pd.Series(cases, index=(edges[1:] + edges[:-1]) / 2) / totals


def fitted_risk(pairs: pd.DataFrame, name: str) -> pd.Series:
    """The same probability by a binomial GAM: ten cubic B-splines, with the penalty of least AIC.

    Neighbouring draws are pooled in equal groups, which changes little and is much faster.

    >>> print(fitted_risk(random_pairs(25000, seed=0), "a").idxmax().round(1))
    0.9
    """
    from statsmodels.gam.api import BSplines, GLMGam  # slow to import, and `run` needs none of it
    from statsmodels.genmod.families import Binomial

    size = len(pairs) // GAM_GROUPS
    ordered = pairs[: size * GAM_GROUPS].sort_values(name)[[name, "only_fixed_stable"]]
    values, shares = ordered.to_numpy(float).reshape(GAM_GROUPS, size, 2).mean(axis=1).T
    predictor = np.log(values) if name == "Ax" else values
    splines = BSplines((predictor - predictor[0]) / np.ptp(predictor), df=[10], degree=[3])

    def fit(penalty: float) -> Any:
        intercept = np.ones((GAM_GROUPS, 1))
        return GLMGam(shares, intercept, splines, penalty / size, family=Binomial()).fit()

    fits = map(fit, np.logspace(-5, 0, 6))
    best = min(fits, key=lambda each: size * each.deviance + 2 * each.edf.sum())
    return pd.Series(best.fittedvalues, index=values)


@lru_cache(maxsize=16)
def risk_curve(draws: int, seed: int, name: str, speeds: tuple[float, float]) -> pd.Series:
    """`fitted_risk` of `random_pairs`, remembered so that the figure and the claims share it."""
    return fitted_risk(random_pairs(draws, seed, speeds), name)
