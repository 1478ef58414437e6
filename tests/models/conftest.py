import pkgutil
from contextlib import contextmanager
from importlib import import_module
from types import SimpleNamespace

import numba
import pytest

from calanus import models
from calanus.compiling import REPLACEMENT
from calanus.models import guarding, replacing
from calanus.parameters import ParameterSet


@pytest.fixture
def uncompiled(monkeypatch):
    """Run replaced equations as plain Python, which is quicker than compiling a small problem.

    The model's own loops, and the short cuts that they take or leave, are still the ones that run.
    """
    for module in pkgutil.walk_packages(models.__path__, "calanus.models."):
        import_module(module.name)  # so that only the copies are left uncompiled
    compiled = replacing.Replacement.applied

    @contextmanager
    def applied(replacement):  # a run without replacements is compiled as usual
        with monkeypatch.context() as inside:
            inside.setattr(numba.config, "DISABLE_JIT", True)
            with compiled(replacement) as package:
                yield package

    monkeypatch.setattr(replacing.Replacement, "applied", applied)
    monkeypatch.setattr(guarding.Guard, "_from_python", lambda guard, args: guard.users(*args))
    as_record = ParameterSet.record.func

    def record(p):  # Python cannot read a NumPy record by attribute, as compiled code does
        values = as_record(p)
        named = SimpleNamespace(**dict(zip(values.dtype.names, values.item(), strict=True)))
        return named if REPLACEMENT.get() else values

    monkeypatch.setattr(ParameterSet, "record", property(record))
    replacing._patched.cache_clear()
    yield
    replacing._patched.cache_clear()
