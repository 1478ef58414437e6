"""Every model shows the same face."""

import dataclasses
import inspect
import json
import pydoc
import warnings

import pytest
from cf_units import Unit

from calanus import CalanusError, CalanusWarning
from calanus.models import MODELS
from calanus.models.face import case_parameters, load_model
from calanus.units import cf_units

pytestmark = pytest.mark.parametrize("model", [load_model(name) for name in MODELS], ids=MODELS)


def test_the_same_names_and_the_same_call(model):
    assert {"CASES", "Parameters", "run"} <= set(model.__all__)
    assert list(inspect.signature(model.run).parameters) == [
        "case",
        "parameters",
        "forcing",
        "rates",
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
            with pytest.raises(CalanusError, match=f"^{declared.alias or name}.* must be"):
                parameters.changed(**{name: bad})


def test_misspelt_names_list_the_valid_ones(model):
    case = next(iter(model.CASES))
    with pytest.raises(CalanusError, match=f"no case 'nowhere'.*{case}"):
        model.run("nowhere")
    with pytest.raises(CalanusError, match=r"setting 'nothing'.*Valid names"):
        model.run(case, nothing=1)


def test_whole_parameters_that_drop_a_cases_own_values_get_a_warning_that_names_them(model):
    defaults = model.Parameters()
    for name, case in model.CASES.items():
        own = [n for n, x in case.parameters.as_dict().items() if x != getattr(defaults, n)]
        if own:
            with pytest.warns(CalanusWarning, match=".*".join(own)):
                assert case_parameters(model.CASES, name, defaults, {}) == defaults
        with warnings.catch_warnings(action="error"):
            case_parameters(model.CASES, name, case.parameters.changed(), {})
            case_parameters(model.CASES, name, model.Parameters(**defaults.as_dict()), {})


def test_parameters_and_cases_explain_themselves(model):
    name, case = next(iter(model.CASES.items()))
    meaning = case.parameters.rows(name)[0]["meaning"]
    assert meaning in pydoc.render_doc(model.Parameters)
    assert meaning in pydoc.render_doc(case)
    assert all(f">{column}<" in case._repr_html_() for column in ("symbol", "units", "range"))
    assert case.description in pydoc.render_doc(model.CASES)
    assert all(each in model.CASES._repr_html_() for each in model.CASES)


def test_every_unit_parses_by_the_cf_conventions(model):
    outputs = [each for case in model.CASES.values() for each in case.outputs.values()]
    for units in {each.units for each in (*outputs, *model.Parameters.declarations().values())}:
        assert not Unit(cf_units(units)).is_unknown()
