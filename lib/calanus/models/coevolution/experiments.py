"""The thesis's experiments, and two of ours. The four defined here take settings as `run` does.

The random study rests on the thesis's own algebra, so it takes no ``rates``.
"""

from typing import Any

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from calanus.models.coevolution import diagrams, equilibria, perturbation, rates
from calanus.models.coevolution.cases import CASES
from calanus.models.coevolution.parameters import Parameters
from calanus.models.coevolution.random_study import (
    advantages,
    arguments,  # noqa: F401  # notebooks from version 1.0.0 look for it here
    binned_risk,
    disturbance_growth,
    eigenvalues,
    fitted_risk,
    random_pairs,
)
from calanus.models.experimenting import experiment
from calanus.models.face import case_parameters

__all__ = [
    "advantages",
    "bifurcation_map",
    "binned_risk",
    "boundaries",
    "disturbance_growth",
    "eigenvalues",
    "enrichment",
    "fitted_risk",
    "random_pairs",
    "trait_recovery",
]

#: The highest G in the maps of each model. The thesis gives no axes.
HIGHEST_GRAZING = {"fixed": 1.0, "variable": 0.8}
#: The G at which we compare costs: from where the model without evolution starts to cycle.
GRAZING_RATES = np.linspace(0.45, 0.8, 71)
#: The speeds of Figure 1.2, with the time for which each is drawn.
DURATIONS = {0.2: 600, 0.5: 200, 2: 60}


@experiment
def bifurcation_map(
    case: str = "variable", hopf_up_to: float | None = None, **settings: Any
) -> diagrams.Diagram:
    """The curves in the plane of a and G at which the dynamics change (Figures 1.1 and 1.3–1.6).

    With `hopf_up_to`, only the Hopf curve is followed, up to that G.

    >>> bifurcation_map("fixed", hopf_up_to=0.6).hopf.round(2).iloc[-1].to_dict()["a"]
    0.46
    """
    given = case_parameters(CASES, case, None, settings)
    p = given.changed(a=1, G=1)  # the map covers these two, so it is the same for any of them
    top = hopf_up_to or HIGHEST_GRAZING[case]
    return diagrams.diagram(case == "variable", p, top, with_cycles=hopf_up_to is None)


@experiment
def boundaries(case: str = "variable", **settings: Any) -> pd.DataFrame:
    """For each G, the costs at which cycles start, the equilibrium fails, and defence is lost.

    These are `onset`, `hopf` and `loss`. `onset_price` and `hopf_price` give the first two as the
    price that the prey pay at equilibrium, and `lyapunov` is positive if the Hopf is subcritical.

    >>> boundaries("variable").loc[0.5, ["hopf", "hopf_price"]].round(2).tolist()
    [1.2, 0.49]
    """
    p, variable = case_parameters(CASES, case, None, settings), case == "variable"
    found = bifurcation_map(case, **settings)
    table = found.limits(GRAZING_RATES.round(3))[["onset", "hopf", "loss"]].rename_axis("G")
    prices = []
    for G, costs in zip(table.index, table[["onset", "hopf"]].to_numpy(), strict=True):
        line = equilibria.by_defence(variable, p.changed(G=G), 300)
        prey = np.interp(costs, line.a[::-1], line.N[::-1]) if len(line.x) else np.ones(2)
        prices.append(rates.price(prey, costs, variable, p))
    table[["onset_price", "hopf_price"]] = prices
    rising = found.hopf.iloc[found.hopf.G.argmin() :].dropna()
    table["lyapunov"] = np.interp(table.index, rising.G, rising.lyapunov, np.nan, np.nan)
    return table


@experiment
def trait_recovery(
    duration: float = 200, displacement: float = 0.25, **settings: Any
) -> perturbation.Recovery:
    """Displace both traits of the variable-cost model, and follow their return (Figure 1.2).

    >>> print(round(trait_recovery(10).period, 1))
    25.0
    """
    return perturbation.recovery(True, Parameters(**settings), duration, displacement)


def enriched(case: str, factor: float, p: Parameters) -> Parameters:
    """The parameters after the carrying capacity is multiplied by a factor (Eq 1.5).

    >>> enriched("variable", 2, Parameters()).defence_cost
    2.6
    """
    scale = factor if case == "variable" else 1
    return p.changed(q=p.half_saturation / factor, a=p.defence_cost * scale)


def paired(p: Parameters) -> dict[str, Parameters]:
    """The fixed-cost model `p`, and the variable-cost model that has the same equilibrium.

    >>> round(paired(Parameters(defence_cost=0.4))["variable"].defence_cost, 2)
    0.81
    """
    return {
        "fixed": p,
        "variable": p.changed(a=p.defence_cost / equilibria.equilibrium(False, p).N),
    }


@experiment
def enrichment(**settings: Any) -> pd.Series:
    """The factor by which each model's carrying capacity can rise before its equilibrium fails.

    The models start from one equilibrium, and the setting `a` is the fixed model's cost. The
    search ends where q reaches its lowest valid value. Infinity means stable up to there.

    >>> enrichment(a=0.4).round(2).to_dict()
    {'fixed': 1.77, 'variable': 1.27}
    """

    def limit(case: str, p: Parameters) -> float:
        def growth(factor: float) -> float:
            model = case == "variable", enriched(case, factor, p)
            return float(equilibria.disturbance_growth(equilibria.equilibrium(*model), *model))

        factors = np.geomspace(1, max(1, 0.9999 * p.half_saturation / 0.05), 20)
        first = next((i for i, factor in enumerate(factors) if growth(factor) > 0), None)
        if first is None:
            return np.inf
        return brentq(growth, factors[first - 1], factors[first], xtol=1e-6) if first else 1.0

    models = paired(case_parameters(CASES, "fixed", None, settings))
    return pd.Series({case: limit(case, p) for case, p in models.items()})
