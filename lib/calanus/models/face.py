"""The face that every model shows: named cases that run to a labelled Dataset."""

import json
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any, Generic, NamedTuple, TypeVar

import xarray as xr

from calanus import __version__
from calanus.compiling import REPLACEMENT
from calanus.errors import CalanusError, unknown, warn
from calanus.files import FORMAT_VERSION
from calanus.forcing import Forcing
from calanus.listing import Listed, Rows
from calanus.parameters import ParameterSet
from calanus.units import cf_units

#: The ids of the models.
MODELS = tuple(sorted(init.parent.name for init in Path(__file__).parent.glob("*/__init__.py")))

P = TypeVar("P", bound=ParameterSet)


class Output(NamedTuple):
    """The label of one result. One without dimensions is a scalar, and a column of a sweep.

    `formerly` is a less clear name that was released, under which the result is given too.
    """

    meaning: str
    units: str = "1"
    dims: tuple[str, ...] = ()
    formerly: str = ""


@dataclass(frozen=True)
class Case(Listed, Generic[P]):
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

    def __post_init__(self) -> None:
        former = {
            output.formerly: output._replace(meaning=f"an older name for {name}", formerly="")
            for name, output in self.outputs.items()
            if output.formerly
        }
        object.__setattr__(self, "outputs", {**self.outputs, **former})

    def _tables(self) -> dict[str, Rows]:
        results = [
            {
                "name": name,
                "units": "" if output.units == "1" else output.units,
                "varies with": ", ".join(output.dims),
                "meaning": output.meaning,
            }
            for name, output in self.outputs.items()
        ]
        parameters = self.parameters.rows(vars(self).get("name"))
        return {f"{self.description.rstrip('.')}. Parameters": parameters, "Results": results}


class Cases(Listed, Mapping[str, Case[P]]):
    """A model's cases, by name. Print one of them to see its parameters and results."""

    def __init__(self, cases: Mapping[str, Case[P]]) -> None:
        self._cases = dict(cases)
        for name, case in self._cases.items():
            vars(case)["name"] = name
            vars(case)["__doc__"] = str(case)  # for help()
        self.__doc__ = str(self)

    def __getitem__(self, name: str) -> Case[P]:
        return self._cases[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._cases)

    def __len__(self) -> int:
        return len(self._cases)

    def __repr__(self) -> str:
        return str(self)

    def _tables(self) -> dict[str, Rows]:
        rows = [
            {
                "case": name,
                "description": case.description,
                "its own values": ", ".join(f"{n}={x}" for n, x in _own_values(case).items()),
            }
            for name, case in self.items()
        ]
        return {"Cases": rows}


def _own_values(case: Case) -> dict[str, Any]:
    """The case's values that are not the defaults of `Parameters`."""
    defaults = type(case.parameters)().as_dict()
    return {n: value for n, value in case.parameters.as_dict().items() if value != defaults[n]}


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
    used = (parameters or default).changed(**default.by_name(settings, case))
    if parameters is not None and (
        dropped := [
            f"{name} is {getattr(used, name)}, not {value}"
            for name, value in default.as_dict().items()
            if name not in used.given and getattr(used, name) != value
        ]
    ):
        warn(
            f"Your parameters drop values that belong to the case {case}: {'; '.join(dropped)}. "
            f'To keep them, start from CASES["{case}"].parameters.changed(...).'
        )
    return used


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
    run = labelled(results, chosen.outputs, used.as_dict(), case=case, forcing=forcing)
    return run.assign_attrs(model=type(used).__module__.removesuffix(".parameters").split(".")[-1])


def whole_run(
    model: str, case: str, forcing: Forcing | None, settings: Mapping[str, Any]
) -> xr.Dataset:
    """Every result of one run. A model's ``run`` may leave the time series to another call."""
    package = load_model(model)
    result = package.run(case, forcing=forcing, **settings)
    if series := getattr(package, "lives", getattr(package, "time_series", None)):
        return result.assign(series(case, forcing=forcing, **settings))
    return result


def labelled(
    results: Mapping[str, Any],
    outputs: Mapping[str, Output],
    parameters: Mapping[str, Any],
    *,
    case: str,
    forcing: Forcing | None = None,
) -> xr.Dataset:
    """Plain results as a Dataset, with their units and the parameters used (as JSON).

    If equations were replaced, the attribute ``rates`` holds the code of each (as JSON).
    """
    variables = {}
    for name, values in results.items():
        meaning, units, dims, formerly = outputs[name]
        about = {"long_name": meaning, "units": cf_units(units), "units_in_words": units}
        variables[name] = (dims, values, about)
        if formerly:
            variables[formerly] = (dims, values, about | {"comment": f"the same as {name}"})
    attrs = {
        "case": case,
        "forcing": forcing.name if forcing else "the case's own",
        "parameters": json.dumps(dict(parameters)),
        "calanus_version": __version__,
        "format_version": FORMAT_VERSION,
    }
    if replacement := REPLACEMENT.get():
        attrs["rates"] = json.dumps(replacement.sources)
    return xr.Dataset(variables, attrs=attrs)
