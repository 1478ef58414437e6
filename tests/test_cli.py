import io
import subprocess
import sys

import pandas as pd
import pytest
import xarray as xr

from calanus.cli import main
from calanus.models import coltrane

RUN = ["run", "coltrane", "--case", "global"]
STATION = "site,month,temp,chl\n" + "".join(f"=1+1,{m},4,{3 * (3 < m < 9)}\n" for m in range(1, 13))


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_a_grid_is_one_row_for_each_run_in_order(capsys):
    assert main([*RUN, "--set", "m0=0.07", "--vary", "T0=0:4:3", "--vary", "u0=0.007:0.01:2"]) == 0
    rows = pd.read_csv(io.StringIO(capsys.readouterr().out))
    assert rows[["m0", "T0", "u0"]].values.tolist() == [
        [0.07, t, u] for t in (0, 2, 4) for u in (0.007, 0.01)
    ]
    alone = coltrane.run("global", m0=0.07, T0=2, u0=0.01)
    assert rows.fitness_one_year[3] == pytest.approx(alone.fitness_one_year.item(), rel=1e-12)


@pytest.mark.parametrize(
    "table", ["T0,u0\n4,0.01\n-1.5,0.007\n", "\ufeffMy runs\n\nT0;u0;\n4;0,01;\n-1,5;0,007;"]
)
def test_saved_results_hold_their_inputs_and_format(here, table):
    (here / "in.csv").write_text(table, encoding="utf-8")
    for out in "new/out.csv", "out.nc":
        assert main([*RUN, "--table", "in.csv", "--out", out]) == 0
    rows, dataset = pd.read_csv("new/out.csv"), xr.load_dataset("out.nc")
    assert rows.T0.tolist() == dataset.T0.values.tolist() == [4, -1.5]
    assert rows.fitness_total.tolist() == pytest.approx(dataset.fitness_total.values)
    assert rows.format_version[0] == dataset.format_version == 1
    assert rows.mortality[0] == 0.08


def test_a_bad_row_is_reported_and_stays_text(here, capsys):
    (here / "in.csv").write_text("T0\n4\n=1+1\n", encoding="utf-8")
    assert main([*RUN, "--table", "in.csv", "--out", "out.csv"]) == 1
    assert "1 of 2 runs failed" in capsys.readouterr().err
    rows = pd.read_csv("out.csv")
    assert rows.T0[1] == "'=1+1"
    assert rows.fitness_total[0] > 0
    assert "from -2 to 30" in rows.error[1]


def test_a_spreadsheet_error_is_a_failed_row_and_not_a_comment(here):
    (here / "in.csv").write_text("T0,u0\n#DIV/0!,0.01\n# a note\n4,0.01\n", encoding="utf-8")
    assert main([*RUN, "--table", "in.csv", "--out", "out.csv"]) == 1
    rows = pd.read_csv("out.csv")
    assert rows.error.notna().tolist() == [True, False]
    assert rows.columns.get_loc("error") > rows.columns.get_loc("fitness_total")


def test_a_users_water(here, capsys):
    (here / "mine.csv").write_text(STATION, encoding="utf-8")
    assert main(["forcing", "mine.csv", "--out", "cycle.csv"]) == 0
    assert "12 of 12 values kept" in capsys.readouterr().out
    assert list(pd.read_csv("cycle.csv")) == ["day", "temperature", "chlorophyll"]
    assert main([*RUN, "--forcing", "mine.csv", "--out", "out.csv"]) == 0
    row = pd.read_csv("out.csv").iloc[0]
    assert (row.temperature_for_egg_size, row.forcing) == (4, "'=1+1")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "coltraine"], "Did you mean coltrane?"),
        (["run", "coltrane"], "disko_er: egg/reserve"),
        ([*RUN, "--set", "mortalty=1"], "Did you mean mortality?"),
        ([*RUN, "--set", "u0=7"], "from 0.0005 to 0.1"),
        ([*RUN, "--set", "u0"], "needs a name, = and a value"),
        ([*RUN, "--set", "workers=1"], "no global setting"),
        ([*RUN, "--vary", "u0=1:2"], "FROM:TO:N"),
        ([*RUN, "--vary", "u0=1:2:3"], "from 0.0005 to 0.1"),
        ([*RUN, "--table", "absent.csv"], "does not exist"),
        ([*RUN, "--table", "old.csv"], "would overwrite the input"),
        ([*RUN, "--station", "A"], "needs --forcing"),
        (["rerun", "coltrane", "--set", "as_printd=1"], "Did you mean as_printed?"),
        (["rerun", "coltrane", "--set", "u0=7"], "from 0.0005 to 0.1"),
        (["rerun", "coltrane", "--set", "as_printed=maybe"], "a value like False"),
        (["book", "--only", "coltraine"], "Did you mean coltrane?"),
        (["book"], "is a file"),
    ],
)
def test_a_mistake_is_named_and_leaves_earlier_output_whole(here, capsys, arguments, message):
    (here / "old.csv").write_text("earlier", encoding="utf-8")
    assert main([*arguments, "--out", "old.csv"]) == 1
    assert message in capsys.readouterr().err
    assert [path.read_text(encoding="utf-8") for path in here.iterdir()] == ["earlier"]


def test_help_loads_no_scientific_library():
    command = [sys.executable, "-X", "importtime", "-m", "calanus", "--help"]
    ran = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    assert "rerun" in ran.stdout
    assert "calanus.cli" in ran.stderr
    assert "numpy" not in ran.stderr


def test_a_cases_parameters_and_results_are_listed(capsys):
    assert main(["run", "coltrane", "--case", "bering", "--list"]) == 0
    listed = capsys.readouterr().out
    assert "t_ice" in listed and "fitness_one_year" in listed and "dt_prime" not in listed


def test_one_runs_whole_time_series_is_saved(tmp_path):
    run = ["run", "coltrane", "--case", "global", "--set", "h=5", "--set", "n_years=1"]
    for name in "life.nc", "life.csv":
        assert main([*run, "--series", str(tmp_path / name)]) == 0
    saved, rows = (
        xr.load_dataset(tmp_path / "life.nc"),
        pd.read_csv(tmp_path / "life.csv", dtype=str),
    )
    row = rows.query("variable == 'structure' and spawning_day == '100.0' and time == '150.0'")
    assert float(row.value.item()) == saved.structure.sel(spawning_day=100, time=150) > 0
    assert main([*run, "--series", str(tmp_path / "life.nc"), "--vary", "T0=0:1:2"]) == 1


@pytest.mark.filterwarnings("default::calanus.errors.CalanusWarning")
def test_a_table_may_have_remarks_but_no_misspelt_parameter(here, capsys):
    (here / "in.csv").write_text("T0,why,notes\n4,a warm year,1\n0,,\n", encoding="utf-8")
    assert main([*RUN, "--table", "in.csv", "--out", "out.csv"]) == 0
    assert "remarks: 'why', 'notes'" in capsys.readouterr().err
    assert pd.read_csv(here / "out.csv").T0.tolist() == [4, 0]
    (here / "in.csv").write_text("T0,uO\n4,0.01\n", encoding="utf-8")
    assert main([*RUN, "--table", "in.csv"]) == 1
    assert "'uO'" in capsys.readouterr().err
