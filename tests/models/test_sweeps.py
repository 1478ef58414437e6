import re
import runpy
import subprocess
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
import pytest
from xarray.testing import assert_equal, assert_identical

from calanus import CalanusError, CalanusWarning
from calanus.files import SOURCE
from calanus.models import coltrane, sweep, sweeps

GRID = {"u0": [0.007, -1, 0.01], "T0": [0, 4]}


@pytest.fixture(scope="module")
def serial():
    return sweep("coltrane", "global", vary=GRID, workers=1, m0=0.07)


def test_a_failing_run_is_reported_in_its_place_and_loses_no_other(serial):
    assert "u0" in serial.error.sel(u0=-1, T0=0).item()
    assert (serial.error != "").sum() == 2
    assert np.isnan(serial.fitness_total.sel(u0=-1)).all()
    alone = coltrane.run("global", u0=0.01, T0=4, m0=0.07)
    assert serial.fitness_total.sel(u0=0.01, T0=4) == alone.fitness_total > 0


def test_all_cores_give_the_same(serial, monkeypatch):
    monkeypatch.setattr(sweeps, "SECONDS_BEFORE_WORKERS", 0)
    assert_identical(sweep("coltrane", "global", vary=GRID, workers=2, m0=0.07), serial)


def test_any_executor_gives_the_same_even_one_that_loses_its_workers(serial):
    class Unreliable(ThreadPoolExecutor):
        def submit(self, work, rows):
            if rows[0]["surface_temperature"]:
                return super().submit(work, rows)
            lost = Future()
            lost.set_exception(ConnectionError("no route"))
            return lost

    with Unreliable(2) as pool, pytest.warns(CalanusWarning, match="no route") as said:
        assert_identical(sweep("coltrane", "global", vary=GRID, executor=pool, m0=0.07), serial)
    assert len(said) == 1


def test_the_manuals_dask_script_gives_the_same_as_one_core(tmp_path):
    pytest.importorskip("distributed", reason="needs the extra dask")
    page = (SOURCE / "chapters/manual/rerunning.md").read_text(encoding="utf-8")
    (example,) = re.findall(r"```python\n(from distributed .*?)```", page, re.DOTALL)
    small = "Client(n_workers=1, host='127.0.0.1', dashboard_address='127.0.0.1:0')"
    script = tmp_path / "example.py"
    save = "    import pandas; pandas.to_pickle([published, changed], 'runs.pickle')\n"
    script.write_text(example.replace("Client()", small) + save, encoding="utf-8")
    ran = subprocess.run(
        [sys.executable, script], cwd=tmp_path, capture_output=True, encoding="utf-8", timeout=300
    )
    assert ran.returncode == 0, ran.stderr
    assert "The workers failed" not in ran.stderr

    published, changed = pd.read_pickle(tmp_path / "runs.pickle")
    here = partial(sweep, "coltrane", "global", vary={"T0": published.T0}, workers=1)
    assert_identical(published, here())
    assert_equal(changed, here(rates={"prey_saturation": runpy.run_path(script)["sigmoid"]}))
    assert (changed.error == "").all()
    assert (changed.fitness_total != published.fitness_total).all()


def test_a_table_is_crossed_with_the_grid_in_order():
    runs = sweep("coltrane", "global", table=pd.DataFrame({"T0": [4, 0]}), vary={"u0": [0.01]})
    assert runs.temperature_for_egg_size.values.tolist() == [[4], [0]]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"vary": {"u0": [0.01]}, "development_rate": 0.01}, "set twice"),
        ({"vary": {"uO": [0.01]}}, "Valid names"),
        ({"vary": {"u0": 0.01}}, "list of values"),
        ({"vary": {"u0": []}}, "from 1 to"),
        ({"m0": 9}, "from 0 to 1"),
    ],
)
def test_mistakes_are_refused_before_any_run(arguments, message):
    with pytest.raises(CalanusError, match=message):
        sweep("coltrane", "global", **arguments)
