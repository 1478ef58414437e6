"""Why a model's population dies out: what the model needs, and which change of water saves it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import loky
import numpy as np
import xarray as xr

from calanus.comparison.outcomes import DAYS
from calanus.comparison.rivals import RIVALS
from calanus.comparison.running import compare, outcomes_of
from calanus.comparison.scenarios import altered
from calanus.errors import CalanusError
from calanus.forcing import Forcing
from calanus.forcing.cycle import CHLOROPHYLL_RANGE
from calanus.models import coltrane

ELSEWHERE = ["diapause_cues", "coltrane"]  # the lighter half, since a helper starts late


def _richer(forcing: Forcing, times: float) -> Forcing:
    def more(water: Any) -> Any:
        richer = np.minimum(times * water.chlorophyll, CHLOROPHYLL_RANGE[1])
        return replace(water, chlorophyll=richer)

    return replace(more(forcing), profiles=forcing.profiles and more(forcing.profiles))


#: Changes to try, in order: the cause that each points to, its description, and the change itself.
REMEDIES: list[tuple[str, str, Callable[[Forcing], Forcing]]] = [
    ("There is too little food", "3 times the chlorophyll", lambda water: _richer(water, 3)),
    ("The water is too cold", "water 4 °C warmer", lambda water: altered(water, 4)),
    ("There is far too little food", "10 times the chlorophyll", lambda water: _richer(water, 10)),
    ("The water is too warm", "water 4 °C colder", lambda water: altered(water, -4)),
]


def _needs(model: str, forcing: Forcing) -> str:
    """The model's thresholds of food, beside what this water offers."""
    p, food = RIVALS[model].parameters, forcing.chlorophyll_at(DAYS)

    def above(level: float) -> str:
        return f"{level:.2g} mg m⁻³ of chlorophyll, which is passed on {np.sum(food > level)} days"

    if model == "life_history":
        return f"It feeds only above {above(p.feeding_threshold / p.carbon_per_chlorophyll)}."
    if model == "coltrane":
        least = coltrane.rates.critical_saturation(0, 100, p)
        return f"Foraging pays only above {above(p.half_saturation * least / (1 - least))}."
    if model == "diapause_cues":
        hungry = np.sum(p.carbon_per_chlorophyll * food < p.starvation_food)
        return (
            f"Its gonads ripen only above {above(p.critical_food / p.carbon_per_chlorophyll)}. "
            f"Animals at the surface starve on {hungry} days."
        )
    return (
        "Its death rates are fixed, so its young must grow fast enough to outrun them. Here they "
        f"have a mean of {food.mean():.2g} mg m⁻³ of chlorophyll, at "
        f"{forcing.temperature_at(DAYS).mean():.1f} °C."
    )


def why_it_dies(model: str, forcing: Forcing) -> str:
    """The cause, found by running the model at its paper's values in changed water."""
    rival = RIVALS[model]
    for cause, change, changed in REMEDIES:
        try:
            water = changed(forcing)
        except CalanusError:  # colder than any sea
            continue
        if outcomes_of(rival, rival.parameters, water)["persists"]:
            return f"{cause} for it: with {change}, it persists. {_needs(model, forcing)}"
    return (
        "No single cause was found: neither 3 or 10 times the chlorophyll, nor water 4 °C warmer "
        f"or colder, keeps it alive. {_needs(model, forcing)}"
    )


def _explained(forcing: Forcing, models: Sequence[str]) -> xr.Dataset:
    compared = compare(forcing, models=models)
    dying = (~compared.persists & (compared.error == "")).values
    causes = [
        why_it_dies(m, forcing) if dies else "" for m, dies in zip(models, dying, strict=True)
    ]
    return compared.assign(cause=("model", causes))


def compare_and_explain(forcing: Forcing) -> xr.Dataset:
    """`compare`, with the `cause` of each dying out. A second core takes two of the models."""
    if loky.cpu_count() < 2:
        return _explained(forcing, list(RIVALS))
    helper = loky.ProcessPoolExecutor(1, env={"OPENBLAS_NUM_THREADS": "1"})
    try:
        future = helper.submit(_explained, forcing, ELSEWHERE)
        here = _explained(forcing, [model for model in RIVALS if model not in ELSEWHERE])
        there = _explained(forcing, ELSEWHERE) if future.exception() else future.result()
    finally:
        helper.shutdown(kill_workers=True)
    both = xr.concat([here, there], "model", data_vars="minimal").sel(model=list(RIVALS))
    del both.attrs["parameters"]  # they are those of one half only
    return both
