"""What algebra gives for the thesis's own equations. It does not hold for a user's replacements."""

from typing import Any

import numpy as np

from calanus.compiling import equation


@equation
def gradients(N: Any, P: Any, x: Any, y: Any, a: Any, G: Any, variable: bool, p: Any) -> Any:
    """The derivatives of each relative rate by ln N, ln P, x, y, ln a and ln G."""
    Ax, Ay, c = p.prey_variation, p.predator_variation, p.offence_cost
    attack = G * np.exp(y - x) / (p.half_saturation + N)
    risk, ration, sated = attack * P, attack * N, N / (p.half_saturation + N)
    cost = a * N if variable else a
    crowding = cost if variable else 0.0
    return (
        (risk * sated - N - crowding * x, -risk, risk - cost, -risk, -cost * x, -risk),
        (ration * (1 - sated), 0.0, -ration, ration - 2 * c * y, 0.0, ration),
        (-Ax * (risk * sated + crowding), Ax * risk, -Ax * risk, Ax * risk, -Ax * cost, Ax * risk),
        (Ay * ration * (1 - sated), 0.0, -Ay * ration, Ay * (ration - 2 * c), 0.0, Ay * ration),
    )


def counter_defence(p: Any) -> tuple[float, float]:
    """The predator's trait and ration at equilibrium. The quadratic's other root is a saddle."""
    y = 1 - np.sqrt(1 - p.predator_mortality / p.offence_cost)
    return y, 2 * p.offence_cost * y


def extinction_grazing(p: Any) -> float:
    """The G below which evolving predators die out."""
    y, ration = counter_defence(p)
    return ration * (1 + p.half_saturation) * np.exp(-y)


def with_defence(x: Any, G: Any, variable: bool, p: Any) -> tuple:
    """N, P, x, y, a and G of the equilibrium whose defence is x."""
    y, ration = counter_defence(p)
    N = ration * p.half_saturation / (G * np.exp(y - x) - ration)
    risk = (1 - N) / (1 + x)
    return N, N * risk / ration, x, y, risk / N if variable else risk, G


def thresholds_without_evolution(p: Any) -> tuple[float, float]:
    """The G above which Rosenzweig-MacArthur predators persist, and above which they cycle."""
    d, q = p.predator_mortality, p.half_saturation
    return d * (1 + q), d * (1 + q) / (1 - q) if q < 1 else np.inf
