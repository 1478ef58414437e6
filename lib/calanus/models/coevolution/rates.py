"""The equations, in the thesis's letters: prey N, predators P, defence x and counter-defence y.

The cost a and the grazing rate G are arguments, since continuation moves them. `variable` chooses
Eq 1.7 over Eq 1.6. With y = 0 they are Eqs 1.10 and 1.11; with x = 0 too, Rosenzweig-MacArthur.
"""

from typing import Any

import numpy as np

from calanus.compiling import equation


@equation
def relative_rates(N: Any, P: Any, x: Any, y: Any, a: Any, G: Any, variable: bool, p: Any) -> Any:
    """The rates of change of ln N, ln P, ln x and ln y (Eqs 1.6 and 1.7)."""
    attack = G * np.exp(y - x) / (p.half_saturation + N)
    cost = a * N if variable else a
    return (
        1 - N - attack * P - cost * x,
        attack * N - p.predator_mortality - p.offence_cost * y**2,
        p.prey_variation * (attack * P - cost),
        p.predator_variation * (attack * N - 2 * p.offence_cost * y),
    )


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


def thresholds_without_evolution(p: Any) -> tuple[float, float]:
    """The G above which Rosenzweig-MacArthur predators persist, and above which they cycle."""
    d, q = p.predator_mortality, p.half_saturation
    return d * (1 + q), d * (1 + q) / (1 - q) if q < 1 else np.inf
