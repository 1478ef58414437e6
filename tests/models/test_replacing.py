"""The keyword ``rates``, tried on Coltrane. Each model's own tests try each of its equations."""

import json
import math
import subprocess
import sys

import numpy as np
import pytest

from calanus import CalanusError
from calanus.models import coltrane, sweep
from calanus.models.coltrane import rates

SMALL = {"time_step": 5, "years": 1}
RISK = 0.5


def safer(active, pace, p):
    return RISK * rates.predation(active, pace, p)


def fitness(**arguments):
    return coltrane.run("global", **SMALL, dt_prime=90, **arguments).fitness_one_year.item()


def test_a_replacement_is_compiled_is_recorded_and_reaches_no_other_run():
    before = fitness()
    result = coltrane.run("global", rates={"predation": safer})
    usual = coltrane.lives("global")  # half the predation halves ln N, and changes nothing else
    expected = usual.egg_fitness * np.exp(-usual.log_survival / 2)
    assert result.fitness.sel(spawning_day=100, age=365) == pytest.approx(
        expected.sel(spawning_day=100, time=465).item()
    )
    assert "RISK = 0.5\ndef safer" in json.loads(result.rates)["predation"]
    assert fitness() == before and "rates" not in coltrane.run("global").attrs


def test_a_changed_constant_and_a_redefined_helper_are_seen(monkeypatch):
    def helper(prey):
        return prey / (RISK + prey)

    def saturation(prey, p):
        return helper(prey)

    replaced = {"prey_saturation": saturation}
    assert fitness(rates=replaced) == fitness(Ks=0.5)
    monkeypatch.setitem(globals(), "RISK", 2.0)
    assert fitness(rates=replaced) == fitness(Ks=2) != fitness(Ks=0.5)

    def helper(prey):  # noqa: F811
        return prey / (1.5 + prey)

    assert fitness(rates=replaced) == fitness(Ks=1.5)


def test_a_function_written_for_one_number_works_where_the_model_passes_arrays():
    def scalar(prey, p):
        return math.fabs(prey) / (2 + prey) if prey > 0 else 0.0

    assert fitness(rates={"prey_saturation": scalar}) == pytest.approx(fitness(Ks=2))


def test_a_monkeypatch_is_refused():
    with pytest.raises(CalanusError, match=r'rates=\{"predation"'):
        rates.predation = safer


def uses_a_file(active, pace, p):
    return len(open.__name__) * {"a": [active]}.unknown


@pytest.mark.parametrize(
    ("replaced", "message"),
    [
        ({"predatoin": safer}, "Did you mean predation"),
        ({"predation": lambda active: 0}, r"must take the arguments \(active, pace, p\)"),
        ({"predation": lambda pace, active, p: 0}, "in that order"),
        ({"predation": 0.1}, "give a function"),
        ({"predation": uses_a_file}, "uses_a_file, which replaces predation, cannot be compiled"),
        ({"predation": lambda active, pace, p: p.m0}, "p has no number m0"),
        ({"egg_fitness": lambda potential, survival, egg: np.log(-egg)}, "egg_fitness.*NaN"),
        ({"prey_saturation": lambda prey, p: np.sqrt(prey - 1)}, "prey_saturation.*NaN"),
        ({"prey_saturation": lambda prey, p: None}, "must return a number"),
    ],
)
def test_a_mistake_gets_a_short_error(replaced, message):
    with pytest.raises(CalanusError, match=message) as error:
        fitness(rates=replaced)
    assert len(str(error.value)) < 500


SCRIPT = """
import numpy as np
from calanus.models import coltrane, sweep, sweeps

HALF = 2.0

def saturation(prey, p):
    return prey / (HALF + prey)

if __name__ == "__main__":
    sweeps.SECONDS_BEFORE_WORKERS = 0
    grid = {"dt_prime": [80, 90, 100]}
    ours = sweep("coltrane", "global", vary=grid, rates={"prey_saturation": saturation}, workers=2)
    assert ours.equals(sweep("coltrane", "global", vary=grid, Ks=2, workers=1))
"""


def test_a_scripts_function_reaches_worker_processes(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT, encoding="utf-8")
    command = [sys.executable, "-W", "error::UserWarning", tmp_path / "script.py"]
    subprocess.run(command, check=True)


def test_a_sweep_records_its_replacement_and_reports_a_nan_in_its_row():
    replaced = {"prey_saturation": lambda prey, p: np.sqrt(p.half_saturation - 1) + 0 * prey}
    runs = sweep("coltrane", "global", vary={"Ks": [0.5, 1.5]}, rates=replaced, workers=1, **SMALL)
    assert ["NaN" in error for error in runs.error.values] == [True, False]
    assert list(json.loads(runs.rates)) == ["prey_saturation"]
