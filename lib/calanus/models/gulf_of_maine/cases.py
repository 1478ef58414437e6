"""The nine scenarios at their printed parameters, and the call that runs them."""

from functools import partial
from typing import Any

import numpy as np
import xarray as xr

from calanus.forcing import Forcing
from calanus.models.face import Case, Cases, Output, run_case
from calanus.models.gulf_of_maine import integrator, observations, rates
from calanus.models.gulf_of_maine.likelihood import Misfit
from calanus.models.gulf_of_maine.parameters import Parameters
from calanus.models.gulf_of_maine.scenarios import FITTED, SCENARIOS, Scenario
from calanus.models.gulf_of_maine.seasons import DAYS, WEEKS, surveyed_years
from calanus.models.replacing import replaceable

DAILY = ("decade", "day")
OUTPUTS = {
    "negative_log_likelihood": Output("negative log-likelihood, L"),
    "residual_mean": Output("mean of the weekly residuals"),
    "residual_sd": Output("standard deviation of the weekly residuals"),
    "late_stages_1980s": Output("geometric mean of C5 + C6 in the 1980s", "m⁻³"),
    "late_stages_1990s": Output("geometric mean of C5 + C6 in the 1990s", "m⁻³"),
    "decade": Output("first year of the decade", "yr", ("decade",)),
    "day": Output("time since the start of 1 January", "d", ("day",)),
    "week": Output("week of the year", "1", ("week",)),
    "c5": Output("C5 that are not in diapause", "m⁻³", DAILY),
    "c6": Output("adults", "m⁻³", DAILY),
    "late_stages": Output("C5 + C6", "m⁻³", DAILY),
    "observed": Output("C5 + C6 in the survey", "m⁻³", DAILY),
    "c4": Output("C4", "m⁻³", DAILY),
    "temperature": Output("surface temperature", "°C", DAILY),
    "food": Output("phytoplankton colour index", "1", DAILY),
    "surface_share": Output("share of C4 that stays at the surface, p", "1", DAILY),
    "c5_death_rate": Output("background mortality of C5, m5", "d⁻¹", DAILY),
    "c6_death_rate": Output("background mortality of adults, m6", "d⁻¹", DAILY),
    "c5_predation": Output("mortality of C5 from herring", "d⁻¹", DAILY),
    "residual": Output("log10 of model over observation", "1", ("decade", "week")),
}


def _solve(scenario: Scenario, p: Parameters, forcing: Forcing | None) -> dict[str, Any]:
    seasons = surveyed_years(p)[scenario.contrast]
    misfit = Misfit(seasons, scenario.rule, p)
    drivers, trial = misfit.drivers, np.array([[getattr(p, name) for name in FITTED]])
    c5, c6 = integrator.integrate(drivers, trial, p, np.arange(len(DAYS) + 1))[..., 0]
    residual = Misfit(seasons, scenario.rule, p.changed(compared_by="weeks")).residuals(trial)[
        ..., 0
    ]

    def daily(by_step: np.ndarray) -> np.ndarray:
        return by_step.reshape(2, len(DAYS), -1).mean(axis=2)

    ramp = p.low_threshold, p.high_threshold, drivers.when_poor, drivers.when_rich
    share = integrator.share_in_step(drivers.food, drivers.food_change, *ramp)
    factor = rates.mortality_factor(seasons.temperature, p.critical_temperature, p)
    c5_deaths, c6_deaths = rates.mortality(factor, p)
    typical = np.exp(np.log(c5 + c6).mean(axis=1))
    return {
        "negative_log_likelihood": misfit(trial)[0],
        "residual_mean": residual.mean(),
        "residual_sd": residual.std(ddof=1),
        "late_stages_1980s": typical[0],
        "late_stages_1990s": typical[1],
        "decade": np.array(observations.DECADES),
        "day": DAYS,
        "week": np.arange(1, WEEKS + 1),
        "c5": c5,
        "c6": c6,
        "late_stages": c5 + c6,
        "observed": daily(seasons.late),
        "c4": daily(seasons.c4),
        "temperature": daily(seasons.temperature),
        "food": daily(seasons.food),
        "surface_share": daily(share),
        "c5_death_rate": daily(c5_deaths),
        "c6_death_rate": daily(c6_deaths),
        "c5_predation": rates.predation(daily(seasons.c5_demand), c5 + c6, p.half_saturation),
        "residual": residual,
    }


def _case(name: str) -> Case[Parameters]:
    scenario = SCENARIOS[name]
    printed = observations.printed_fits().loc[name]
    parameters = Parameters(**printed[list(scenario.fitted)])
    return Case(scenario.label, parameters, partial(_solve, scenario), OUTPUTS)


#: The nine scenarios, with the parameters of Table 2.4.
CASES = Cases({name: _case(name) for name in SCENARIOS})


@replaceable
def run(
    case: str = "low_all_differ",
    parameters: Parameters | None = None,
    *,
    forcing: Forcing | None = None,
    **settings: Any,
) -> xr.Dataset:
    """Run an average year of the 1980s and one of the 1990s, and compare them with the survey.

    Parameters
    ----------
    case : str
        One of `CASES`.
    parameters : Parameters, optional
        A whole set, in place of the case's.
    forcing : None
        Refused: the model is driven by the survey's own counts of young stages.
    **settings
        Single values to change, by name or by the thesis's symbol.
    rates : dict, optional
        Your own functions in place of some of `rates`, by name.

    Examples
    --------
    >>> run("fixed_all_differ", q=700).late_stages.sizes["day"]
    365
    """
    return run_case(CASES, case, parameters, forcing, settings)
