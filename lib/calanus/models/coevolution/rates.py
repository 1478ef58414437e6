"""The equations of the thesis's Chapter 1. You can replace any of them with ``run(rates=...)``.

Every function takes numbers or arrays, and `p` is the model's `Parameters`. Nothing has units,
because Eq 1.5 scales densities by the prey's carrying capacity, and time by their growth rate.

- `N` and `P` are the densities of prey and of predators.
- `x` is the prey's mean defence, and `y` is the predators' mean counter-defence.
- `a` is the cost of defence, and `G` is the grazing rate. The search for bifurcations moves these
  two, so a replacement must use the arguments, and not `p.defence_cost` or `p.grazing`.
- `variable` is true in the model with a variable cost.
"""

import numpy as np

from calanus.biology import Values
from calanus.compiling import equation
from calanus.models.coevolution.by_hand import (  # noqa: F401  (programs for 1.0.0 look here)
    gradients,
    thresholds_without_evolution,
)
from calanus.models.coevolution.parameters import Parameters


@equation
def prey_growth(N: Values, p: Parameters) -> Values:
    """The growth of the prey, per head, without predators or defence (Eqs 1.6 and 1.7).

    >>> prey_growth(np.array([0.25, 1]), Parameters())
    array([0.75, 0.  ])
    """
    return 1 - N


@equation
def attack_rate(N: Values, G: Values, p: Parameters) -> Values:
    """The share of the prey that one predator eats in unit time, if x = y (Eqs 1.6 and 1.7).

    >>> attack_rate(np.array([0, 0.8]), 0.5, Parameters())
    array([2.5, 0.5])
    """
    return G / (p.half_saturation + N)


@equation
def price(N: Values, a: Values, variable: bool, p: Parameters) -> Values:
    """The growth that the prey lose for each unit of defence: a in Eq 1.6, and aN in Eq 1.7.

    >>> price(0.5, 1.3, False, Parameters()), price(0.5, 1.3, True, Parameters())
    (1.3, 0.65)
    """
    return a * N if variable else a + 0 * N


@equation
def relative_rates(
    N: Values, P: Values, x: Values, y: Values, a: Values, G: Values, variable: bool, p: Parameters
) -> tuple[Values, Values, Values, Values]:
    """The rates of change of N, P, x and y, each divided by its own value (Eqs 1.6 and 1.7).

    The first two are the fitness of prey and of predators. The last two hold the slopes of those
    fitnesses by x and by y (Eqs 1.3 and 1.4). So if you change how a trait acts or what it costs,
    change its slope too. With y = 0 these are Eqs 1.10 and 1.11.

    >>> np.round(relative_rates(0.8, 0.2, 0, 0, 1.3, 0.5, True, Parameters()), 2)
    array([ 0.1 ,  0.1 , -0.47,  0.2 ])
    """
    success = attack_rate(N, G, p) * np.exp(y - x)
    risk, ration, paid = success * P, success * N, price(N, a, variable, p)
    return (
        prey_growth(N, p) - risk - paid * x,
        ration - p.predator_mortality - p.offence_cost * y**2,
        p.prey_variation * (risk - paid),
        p.predator_variation * (ration - 2 * p.offence_cost * y),
    )
