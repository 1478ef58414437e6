"""Print, as JSON, what programs written for 1.0.0 can rely on. It runs with that library."""

import ast
import inspect
import json
import pkgutil
from importlib import import_module

from calanus import __version__, cli
from calanus.files import SOURCE
from calanus.models import MODELS

PACKAGES = [
    "calanus",
    *(f"calanus.{p}" for p in ["book", "comparison", "course", "forcing", "models"]),
]
PACKAGES += [f"calanus.models.{model}" for model in MODELS]
# The manual's page on the library lists these as well.
DOCUMENTED = [
    "parameters.ParameterSet.changed",
    "parameters.ParameterSet.as_dict",
    "book.text.number",
    *(
        f"book.style.{name}"
        for name in ["panels", "margins", "letter", "month_axis", "plain_log", "date"]
    ),
]


def public_names():
    yield from (f"calanus.{name}" for name in DOCUMENTED)
    for package in map(import_module, PACKAGES):
        for name in package.__all__:
            yield f"{package.__name__}.{name}"
            value = getattr(package, name)
            if inspect.isclass(value) or name == "diagrams":
                for member, held in vars(value).items():
                    ours = inspect.isfunction(held) and held.__module__.startswith("calanus")
                    if (ours or isinstance(held, property)) and not member.startswith("_"):
                        yield f"{package.__name__}.{name}.{member}"


def names_used(notebook):
    """The dotted library names that a notebook imports, or reaches from what it imports."""
    nodes = list(ast.walk(ast.parse(notebook.read_bytes())))
    imported = {
        alias.asname or alias.name: f"{node.module}.{alias.name}"
        for node in nodes
        if isinstance(node, ast.ImportFrom) and node.module.startswith("calanus")
        for alias in node.names
    }
    yield from imported.values()
    for node in nodes:
        if isinstance(node, ast.Attribute):
            first, _, rest = ast.unparse(node).partition(".")
            if first in imported and rest.replace(".", "_").isidentifier():
                yield f"{imported[first]}.{rest}"


def described(names):
    """Each name that exists, with its arguments if it is one of our functions or classes."""
    found = {}
    for name in names:
        try:
            value = pkgutil.resolve_name(name)
        except AttributeError:  # a notebook's own variable, which hides an import
            continue
        ours = callable(value) and str(getattr(value, "__module__", "")).startswith("calanus")
        signed = ours and not (inspect.isclass(value) and issubclass(value, Exception))
        arguments = inspect.signature(value).parameters.values() if signed else []
        found[name] = [(a.name, a.kind.name, a.default is a.empty) for a in arguments] or None
    return found


def model_surface(model):
    package = import_module(f"calanus.models.{model}")
    return {
        "spellings": dict(package.Parameters.spellings()),
        "cases": {
            name: {
                "parameters": case.parameters.as_dict(),
                "takes_forcing": case.takes_forcing,
                "outputs": case.outputs,
            }
            for name, case in package.CASES.items()
        },
    }


def commands():
    parsers = cli._parser()._subparsers._group_actions[0].choices
    return {name: list(parser._option_string_actions) for name, parser in parsers.items()}


if __name__ == "__main__":
    notebooks = sorted((SOURCE / "chapters").rglob("*.py"))
    surface = {
        "version": __version__,
        "source": str(SOURCE),
        "public": described(public_names()),
        "used": described(name for notebook in notebooks for name in names_used(notebook)),
        "models": {model: model_surface(model) for model in MODELS},
        "commands": commands(),
    }
    print(json.dumps(surface))
