"""The two models, and the call that runs them."""

from collections.abc import Sequence
from functools import partial
from numbers import Real
from typing import Any

import numpy as np
import xarray as xr

from calanus.errors import CalanusError
from calanus.forcing import Forcing
from calanus.models.coevolution import cycles, equilibria, hopf, perturbation
from calanus.models.coevolution.cycles import COST, PERIOD, PREY
from calanus.models.coevolution.parameters import Parameters
from calanus.models.face import Case, Cases, Output, case_parameters, find_case, labelled, run_case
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
    "equilibrium_cost": Output("cost, along the defended equilibria", "1", ("equilibrium",)),
    "equilibrium_prey": Output("prey density", "1", ("equilibrium",)),
    "equilibrium_stable": Output("whether the equilibrium attracts", "1", ("equilibrium",)),
    # At the given cost
    "prey": Output("prey at equilibrium, N"),
    "predators": Output("predators at equilibrium, P"),
    "defence": Output("defence at equilibrium, x"),
    "counter_defence": Output("counter-defence at equilibrium, y"),
}
SERIES = {
    "time": Output("time, scaled by the prey's rate of growth", "1", ("time",)),
    "N": Output("prey", "1", ("time",)),
    "P": Output("predators", "1", ("time",)),
    "x": Output("defence", "1", ("time",)),
    "y": Output("counter-defence", "1", ("time",)),
}
LONGEST_RUN = 20_000


def _solve(variable: bool, p: Parameters, forcing: Forcing | None) -> dict[str, Any]:
    hopfs = equilibria.hopf_points(variable, p)
    branches = [cycles.branch(state, variable, p) for state in hopfs]
    state = equilibria.equilibrium(variable, p)
    results: dict[str, Any] = {name: np.nan for name, label in OUTPUTS.items() if not label.dims}
    results |= zip(["prey", "predators", "defence", "counter_defence"], state, strict=False)
    results["branches_complete"] = int(all(each.complete for each in branches))
    if len((line := equilibria.by_defence(variable, p, 200)).x):
        results |= {
            "transcritical_cost": line.a[0] if line.x[0] == 0 else np.nan,
            "equilibrium_cost": line.a,
            "equilibrium_prey": line.N,
            "equilibrium_stable": equilibria.disturbance_growth(line, variable, p) < 0,
        }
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

    Examples
    --------
    >>> round(run("variable", G=0.5).hopf_cost.item(), 3)
    1.198
    """
    return run_case(CASES, case, parameters, forcing, settings)


@replaceable
def time_series(
    case: str = "variable",
    parameters: Parameters | None = None,
    *,
    start: Sequence[float] = (0.5, 0.3, 0.1, 0.2),
    duration: float = 300,
    forcing: Forcing | None = None,
    **settings: Any,
) -> xr.Dataset:
    """Follow N, P, x and y through time from `start`. The other arguments are those of `run`.

    A trait that starts at zero stays there, because it has no genetic variation.

    >>> print(time_series("fixed", start=[0.5, 0.3, 0, 0]).x.max().item())
    0.0
    """
    find_case(CASES, case, forcing)
    p = case_parameters(CASES, case, parameters, settings)
    state = np.asarray(start)
    if (
        state.shape != (4,)
        or state.dtype.kind not in "iuf"
        or not np.all((state >= 0) & (state < 1e3))
    ):
        raise CalanusError(f"start must be N, P, x and y, each from 0 to 1000, and not {start}.")
    if not isinstance(duration, Real) or not 0 < duration <= LONGEST_RUN:
        raise CalanusError(f"duration must be above 0 and at most {LONGEST_RUN}, not {duration}.")
    times = np.linspace(0, duration, max(200, round(4 * duration)) + 1)
    path = perturbation.simulate(state, times, case == "variable", p)
    results = {"time": times} | {name: path[name].to_numpy() for name in "NPxy"}
    return labelled(results, SERIES, p.as_dict(), case=case).assign_attrs(model="coevolution")
