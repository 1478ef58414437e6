"""The face that every model shows: named cases that run to a labelled Dataset."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any, Generic, NamedTuple, TypeVar

import xarray as xr

from calanus import __version__
from calanus.errors import CalanusError, unknown
from calanus.files import FORMAT_VERSION
from calanus.forcing import Forcing
from calanus.parameters import ParameterSet

#: The ids of the models.
MODELS = tuple(sorted(init.parent.name for init in Path(__file__).parent.glob("*/__init__.py")))

P = TypeVar("P", bound=ParameterSet)


class Output(NamedTuple):
    """The label of one result. One without dimensions is a scalar, and a column of a sweep."""

    meaning: str
    units: str = "1"
    dims: tuple[str, ...] = ()


@dataclass(frozen=True)
class Case(Generic[P]):
    """One of a paper's set-ups.

    Attributes
    ----------
    description : str
        What it is, in a line.
    parameters : Parameters
        The paper's values for it.
    solve : callable
        From parameters, and the user's forcing or None for the paper's, to plain results by name.
    outputs : mapping
        The label of each result.
    takes_forcing : bool
        Whether it can run on a user's forcing.
    """

    description: str
    parameters: P
    solve: Callable[[P, Forcing | None], Mapping[str, Any]]
    outputs: Mapping[str, Output]
    takes_forcing: bool = False


def load_model(model: str) -> ModuleType:
    """The package of the model with this id."""
    if model not in MODELS:
        raise unknown("model", model, MODELS)
    return import_module(f"calanus.models.{model}")


def find_case(cases: Mapping[str, Case[P]], case: str, forcing: Forcing | None = None) -> Case[P]:
    """The named case, if it exists and can take the forcing."""
    if case not in cases:
        raise unknown("case", case, cases)
    if forcing is not None and not isinstance(forcing, Forcing):
        raise CalanusError(f"forcing must be a Forcing, not a {type(forcing).__name__}.")
    if forcing is not None and not cases[case].takes_forcing:
        able = ", ".join(name for name, other in cases.items() if other.takes_forcing) or "none"
        raise CalanusError(f"The case {case} takes no forcing. This model's cases that do: {able}.")
    return cases[case]


def case_parameters(
    cases: Mapping[str, Case[P]], case: str, parameters: P | None, settings: Mapping[str, Any]
) -> P:
    """The case's parameters, or the given ones, with the settings applied."""
    default = find_case(cases, case).parameters
    if parameters is not None and type(parameters) is not type(default):
        raise CalanusError("parameters must be this model's Parameters.")
    return (parameters or default).changed(**default.by_name(settings, case))


def run_case(
    cases: Mapping[str, Case[P]],
    case: str,
    parameters: P | None,
    forcing: Forcing | None,
    settings: Mapping[str, Any],
) -> xr.Dataset:
    """The body of every model's ``run``."""
    chosen = find_case(cases, case, forcing)
    used = case_parameters(cases, case, parameters, settings)
    results = chosen.solve(used, forcing)
    return labelled(results, chosen.outputs, used.as_dict(), case=case, forcing=forcing)


def labelled(
    results: Mapping[str, Any],
    outputs: Mapping[str, Output],
    parameters: Mapping[str, Any],
    *,
    case: str,
    forcing: Forcing | None = None,
) -> xr.Dataset:
    """Plain results as a Dataset, with their units and the parameters used (as JSON)."""
    variables = {}
    for name, values in results.items():
        meaning, units, dims = outputs[name]
        variables[name] = (dims, values, {"long_name": meaning, "units": units})
    attrs = {
        "case": case,
        "forcing": forcing.name if forcing else "the case's own",
        "parameters": json.dumps(dict(parameters)),
        "calanus_version": __version__,
        "format_version": FORMAT_VERSION,
    }
    return xr.Dataset(variables, attrs=attrs)
