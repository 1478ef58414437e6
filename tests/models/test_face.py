"""Every model shows the same face."""

import dataclasses
import inspect
import json

import pytest

from calanus import CalanusError
from calanus.models import MODELS
from calanus.models.face import load_model

pytestmark = pytest.mark.parametrize("model", [load_model(name) for name in MODELS], ids=MODELS)


def test_the_same_names_and_the_same_call(model):
    assert {"CASES", "Parameters", "run"} <= set(model.__all__)
    assert list(inspect.signature(model.run).parameters) == [
        "case",
        "parameters",
        "forcing",
        "settings",
    ]


def test_a_result_carries_its_units_parameters_and_format(model):
    name, case = next(iter(model.CASES.items()))
    result = model.run(name)
    assert all("units" in variable.attrs for variable in result.variables.values())
    assert model.Parameters(**json.loads(result.parameters)) == case.parameters
    assert result.format_version == 1


def test_names_are_unambiguous(model):
    declared = model.Parameters.declarations()
    symbols = [d.symbol for name, d in declared.items() if d.symbol not in ("", name)]
    assert len({*symbols, *declared}) == len(symbols) + len(declared)
    for name, case in model.CASES.items():
        scalars = {result for result, output in case.outputs.items() if not output.dims}
        assert not scalars & {*model.Parameters.spellings(name), "case", "forcing", "error"}


def test_parameters_are_frozen_and_every_one_is_checked(model):
    parameters = model.Parameters()
    for name, declared in parameters.declarations().items():
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(parameters, name, 1)
        for bad in "nonsense", float("nan"), declared.within[1] * 2 + 1e3:
            with pytest.raises(CalanusError, match=f"^{name}.* must be"):
                parameters.changed(**{name: bad})


def test_misspelt_names_list_the_valid_ones(model):
    case = next(iter(model.CASES))
    with pytest.raises(CalanusError, match=f"no case 'nowhere'.*{case}"):
        model.run("nowhere")
    with pytest.raises(CalanusError, match=r"setting 'nothing'.*Valid names"):
        model.run(case, nothing=1)
