"""The two models, and the call that runs them."""

from functools import partial
from typing import Any

import numpy as np
import xarray as xr

from calanus.forcing import Forcing
from calanus.models.coevolution import cycles, equilibria, hopf
from calanus.models.coevolution.cycles import COST, PERIOD, PREY
from calanus.models.coevolution.parameters import Parameters
from calanus.models.face import Case, Cases, Output, run_case
from calanus.models.replacing import replaceable

OUTPUTS = {
    # As the cost a varies. Each is NaN if there is no such point.
    "hopf_cost": Output("smallest cost at a Hopf point"),
    "fold_cost": Output("smallest cost at a fold of the cycles born at Hopf points"),
    "loss_cost": Output("cost above which defence is lost on the cycle"),
    "transcritical_cost": Output("cost above which defence is lost at equilibrium"),
    "hopf_frequency": Output("angular frequency at hopf_cost"),
    "lyapunov_coefficient": Output("first Lyapunov coefficient at hopf_cost; > 0 is subcritical"),
    "fold_period": Output("period of the cycle at fold_cost"),
    "branches_complete": Output("1 if every branch was followed to its end; else folds may hide"),
    "cycle_cost": Output("cost, along the branch of the first Hopf point", "1", ("cycle",)),
    "cycle_period": Output("period", "1", ("cycle",)),
    "cycle_fewest_prey": Output("lowest prey density", "1", ("cycle",)),
    "cycle_stable": Output("whether the cycle attracts", "1", ("cycle",)),
    # At the given cost
    "prey": Output("prey at equilibrium, N"),
    "predators": Output("predators at equilibrium, P"),
    "defence": Output("defence at equilibrium, x"),
    "counter_defence": Output("counter-defence at equilibrium, y"),
}


def _solve(variable: bool, p: Parameters, forcing: Forcing | None) -> dict[str, Any]:
    hopfs = equilibria.hopf_points(variable, p)
    branches = [cycles.branch(state, variable, p) for state in hopfs]
    state = equilibria.equilibrium(variable, p)
    results: dict[str, Any] = {name: np.nan for name, label in OUTPUTS.items() if not label.dims}
    results |= zip(["prey", "predators", "defence", "counter_defence"], state, strict=False)
    results["branches_complete"] = int(all(each.complete for each in branches))
    if state.P > 0:
        results["transcritical_cost"] = equilibria.with_defence(0, p.grazing, variable, p).a
    if folds := [fold.at for each in branches for fold in each.folds]:
        first = min(folds, key=lambda at: at[COST])
        results["fold_cost"], results["fold_period"] = np.exp(first[[COST, PERIOD]])
    if hopfs:
        points = np.reshape([point.at for point in branches[0].points], (-1, 8))
        results |= {
            "hopf_cost": hopfs[0].a,
            "hopf_frequency": hopf.critical_mode(equilibria.jacobian(hopfs[0], variable, p))[0],
            "lyapunov_coefficient": equilibria.lyapunov_coefficient(hopfs[0], variable, p),
            "loss_cost": np.fmin.reduce([each.loss_cost for each in branches]),
            "cycle_cost": np.exp(points[:, COST]),
            "cycle_period": np.exp(points[:, PERIOD]),
            "cycle_fewest_prey": np.exp(points[:, PREY]),
            "cycle_stable": [cycles.is_stable(at, variable, p) for at in points],
        }
    return results


#: The thesis's two models, by name.
CASES = Cases({
    "fixed": Case("defence costs the same at any density (Eq 1.6)",
                  Parameters(defence_cost=0.5), partial(_solve, False), OUTPUTS),
    "variable": Case("defence costs more in a crowd (Eq 1.7)",
                     Parameters(), partial(_solve, True), OUTPUTS),
})  # fmt: skip


@replaceable
def run(
    case: str = "variable",
    parameters: Parameters | None = None,
    *,
    forcing: Forcing | None = None,
    **settings: Any,
) -> xr.Dataset:
    """Find the costs of defence at which the dynamics change, and the equilibrium at one cost.

    Parameters
    ----------
    case : str
        One of `CASES`.
    parameters : Parameters, optional
        A whole set, in place of the case's.
    forcing : None
        The model has no environment, and refuses one.
    **settings
        Single values to change, by name or by the thesis's symbol.
    """
    return run_case(CASES, case, parameters, forcing, settings)
