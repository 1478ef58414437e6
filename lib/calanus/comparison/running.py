"""Run the models on one forcing, and say where they should not be trusted."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import xarray as xr

from calanus.biology import MID_MONTH
from calanus.comparison.outcomes import DAYS, MODEL, OUTCOMES, SERIES, measure
from calanus.comparison.rivals import RIVALS, Rival
from calanus.errors import CalanusError, unknown
from calanus.forcing import Forcing
from calanus.models.face import Output, case_parameters, labelled

CLEAR_SEASONS = 2.0  # °C between February and August
CHAOS = (
    "Its population is chaotic in this water: the smallest change in the first stock alters the "
    "last year. Its dates may differ by weeks from year to year, and from computer to computer."
)

OUTPUTS = OUTCOMES | SERIES | {
    "generations_per_year": OUTCOMES["generations"]._replace(formerly="generations"),
    "model": Output("the model's id", "", MODEL),
    "day": Output("days since the start of 1 January", "d", ("day",)),
    "temperature": Output("surface temperature", "°C", ("day",)),
    "deep_temperature": Output("temperature at the depth of dormancy", "°C", ("day",)),
    "chlorophyll": Output("surface chlorophyll", "mg m⁻³", ("day",)),
    "warning": Output("why the model may mislead in this water; empty if no reason", "", MODEL),
    "error": Output("why the model failed; empty if it ran", "", MODEL),
}  # fmt: skip


def compare(
    forcing: Forcing,
    *,
    models: Sequence[str] = tuple(RIVALS),
    settings: Mapping[str, Mapping[str, Any]] | None = None,
) -> xr.Dataset:
    """Run the life-cycle models on one water, each at its paper's parameters.

    Parameters
    ----------
    forcing : Forcing
        The water. It needs a latitude.
    models : sequence of str
        The ids of those to run; by default all four.
    settings : mapping, optional
        Values to change, by model: ``{"diapause_cues": {"strategy": "M"}}``.

    Returns
    -------
    xarray.Dataset
        By ``model``: ``persists``, ``annual_multiplier``, ``spawning_day``, ``entry_day``,
        ``exit_day``, ``generations_per_year``, ``winter_eggs`` and ``warning``. By ``day`` too:
        ``egg_production`` and ``dormant_share``. Days count from the start of 1 January in both
        hemispheres, and are NaN for what never happens. A model that fails has its reason in
        ``error``, NaN for its numbers and False for ``persists``; the others still run.

    Examples
    --------
    >>> from calanus.comparison import sites
    >>> compared = compare(sites.water("halifax"), models=["diapause_cues", "coltrane"])
    >>> compared.persists.to_series().to_dict()
    {'diapause_cues': True, 'coltrane': False}
    """
    latitude = latitude_of(forcing)
    chosen = _parameters([models] if isinstance(models, str) else models, settings or {})
    rows = [outcomes_of(RIVALS[model], p, forcing) for model, p in chosen.items()]
    results = {name: np.array([row[name] for row in rows]) for name in rows[0]} | {
        "model": list(chosen),
        "day": DAYS,
        "temperature": forcing.temperature_at(DAYS),
        "deep_temperature": forcing.deep_temperature_at(DAYS),
        "chlorophyll": forcing.chlorophyll_at(DAYS),
    }
    results["generations_per_year"] = results.pop("generations")
    used = {model: p.as_dict() for model, p in chosen.items()}
    compared = labelled(results, OUTPUTS, used, case="comparison", forcing=forcing)
    return compared.assign_attrs(latitude=latitude)


def latitude_of(forcing: Forcing) -> float:
    """The latitude, without which neither daylength nor the hemisphere is known."""
    if not isinstance(forcing, Forcing):
        raise CalanusError(f"forcing must be a Forcing, not a {type(forcing).__name__}.")
    if forcing.latitude is None:
        raise CalanusError(
            "The models need a latitude, and the data give none. Give it in degrees north "
            "(negative in the south) with --latitude, or with latitude= in Python."
        )
    return forcing.latitude


def _parameters(models: Sequence[str], settings: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
    if strangers := {*models, *settings} - RIVALS.keys():
        raise unknown("life-cycle model", min(strangers), RIVALS)
    if not models:
        raise CalanusError("Give at least one model.")
    rivals = {model: RIVALS[model] for model in models}
    return {
        model: case_parameters(rival.package.CASES, rival.case, None, settings.get(model, {}))
        for model, rival in rivals.items()
    }


def outcomes_of(rival: Rival, p: Any, forcing: Forcing) -> dict[str, Any]:
    """One model's part of a comparison, as plain values."""
    latitude, error = latitude_of(forcing), ""
    warnings = _range_warnings(rival, forcing) + _season_warnings(forcing, latitude)
    try:
        year = rival.year(p, forcing)
        if not np.isfinite(np.hstack([year.annual_multiplier, *year[2:]])).all():
            raise CalanusError("Its numbers did not stay finite.")
        measured = measure(year, latitude)
        if year.chaotic:
            warnings.append(CHAOS)
    except Exception as failure:  # whatever stops one model must not lose the others
        kind = "" if isinstance(failure, CalanusError) else f"{type(failure).__name__}: "
        error = f"{kind}{failure}"
        measured = dict.fromkeys(OUTCOMES, np.nan) | dict.fromkeys(SERIES, DAYS * np.nan)
        measured["persists"] = False
    return measured | {"warning": " ".join(warnings), "error": error}


def _range_warnings(rival: Rival, forcing: Forcing) -> list[str]:
    low, high = rival.package.VALID_TEMPERATURES
    surface = forcing.temperature_at(DAYS)
    limits = [
        (np.sum(surface < low), f"below its lower limit of {low:g} °C", surface.min()),
        (np.sum(surface > high), f"above its upper limit of {high:g} °C", surface.max()),
    ]
    return [
        f"The surface is {beyond} on {days} of the year's days, and reaches {extreme:.1f} °C."
        for days, beyond, extreme in limits
        if days
    ]


def _season_warnings(forcing: Forcing, latitude: float) -> list[str]:
    february, august = forcing.temperature_at(MID_MONTH[[1, 7]])
    if np.sign(latitude) * (february - august) < CLEAR_SEASONS:
        return []
    return [
        f"The water is warmer in winter than in summer: check the sign of latitude {latitude:g}."
    ]
