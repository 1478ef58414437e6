"""Every name, argument, parameter, case, result, command and flag of 1.0.0 still exists."""

import inspect
import json
import pkgutil
import re
from pathlib import Path

import pytest

from calanus.cli import main

MODELS = [
    "coevolution",
    "coltrane",
    "diapause_cues",
    "gulf_of_maine",
    "life_history",
    "lipid_dormancy",
]


@pytest.fixture(scope="session")
def surface(release):
    surface = json.loads(release.python(Path(__file__).with_name("surface.py")))
    assert surface["version"] == "1.0.0"
    assert release.root.samefile(surface["source"])
    return surface


def broken(name, arguments):
    """Why an old use of this name would fail today, if it would."""
    try:
        value = pkgutil.resolve_name(name)
    except (AttributeError, ImportError):
        return "it is gone"
    if arguments is None:
        return None
    today = inspect.signature(value)
    named = [argument for argument in arguments if not argument[1].startswith("VAR")]
    positional = [name for name, kind, _ in named if kind.startswith("POSITIONAL")]
    keywords = [name for name, kind, _ in named if kind != "POSITIONAL_ONLY"]
    if list(today.parameters)[: len(positional)] != positional:
        return f"its arguments no longer begin with {positional}"
    if any(kind == "VAR_KEYWORD" for _, kind, _ in arguments):
        keywords.append("any_setting")
    required = [name for name, _, is_required in named if is_required]
    try:
        today.bind_partial(*positional)
        today.bind_partial(**dict.fromkeys(keywords))
        today.bind(
            *(name for name in required if name in positional),
            **{name: None for name in required if name not in positional},
        )
    except TypeError as error:
        return str(error)
    return None


@pytest.mark.parametrize("names", ["public", "used"], ids=["public", "used_by_notebooks"])
def test_names_take_their_old_arguments(surface, names):
    faults = {name: broken(name, arguments) for name, arguments in surface[names].items()}
    assert len(faults) > 50
    assert [f"{name}: {fault}" for name, fault in faults.items() if fault] == []


@pytest.mark.parametrize("model", MODELS)
def test_parameters_cases_and_results_remain(surface, model):
    package, old = pkgutil.resolve_name(f"calanus.models.{model}"), surface["models"][model]
    assert old["spellings"].items() <= package.Parameters.spellings().items()
    for name, then in old["cases"].items():
        case = package.CASES[name]
        saved = then["parameters"]  # as a saved run holds them
        assert saved.items() <= package.Parameters(**saved).as_dict().items()
        assert case.takes_forcing >= then["takes_forcing"]
        for result, (_, units, dims) in then["outputs"].items():
            assert (case.outputs[result].units, list(case.outputs[result].dims)) == (units, dims)


def test_commands_and_flags_remain(surface, capsys):
    assert len(surface["commands"]) == 7
    for command, flags in surface["commands"].items():
        with pytest.raises(SystemExit, match="0"):
            main([command, "--help"])
        assert set(flags) <= set(re.findall(r"--?[\w-]+", capsys.readouterr().out)), command
