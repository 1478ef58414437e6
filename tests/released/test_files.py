"""What 1.0.0 saved still opens, and its solved assignments still get full marks."""

import json
import shutil

import pandas as pd
import pytest
import xarray as xr

from calanus.cli import main
from calanus.forcing import read_forcing
from calanus.models import coltrane

ASSIGNMENTS = [
    "coevolution",
    "coltrane",
    "diapause_cues",
    "gulf_of_maine",
    "life_history",
    "lipid_dormancy",
]


def calanus(*arguments):
    assert main(list(map(str, arguments))) == 0


def test_a_saved_cycle_is_read_as_it_was_written(release, tmp_path):
    station, cycle = release.root / "data/one_ocean/example_station.csv", tmp_path / "cycle.csv"
    release.calanus("forcing", station, "--out", cycle)
    saved, forcing = pd.read_csv(cycle), read_forcing(cycle)
    assert forcing.temperature == pytest.approx(saved.temperature.to_numpy())
    assert forcing.chlorophyll == pytest.approx(saved.chlorophyll.to_numpy())


@pytest.mark.slow
def test_saved_runs_can_be_repeated(release, tmp_path):
    command = ["run", "coltrane", "--case", "global", "--vary", "T0=0:8:3", "--out"]
    for name in "old.csv", "old.nc":
        release.calanus(*command, tmp_path / name)
    calanus(*command, tmp_path / "new.csv")
    old, new = pd.read_csv(tmp_path / "old.csv"), pd.read_csv(tmp_path / "new.csv")
    pd.testing.assert_frame_equal(new[old.columns], old, rtol=1e-4)

    saved = xr.load_dataset(tmp_path / "old.nc")
    parameters = coltrane.CASES[saved.case].parameters.changed(**json.loads(saved.parameters))
    again = coltrane.run(saved.case, parameters, T0=saved.T0.values[1])
    assert again.fitness_one_year.item() == pytest.approx(saved.fitness_one_year[1].item(), 1e-4)


@pytest.mark.slow
def test_a_saved_build_is_built_on_and_its_edits_are_kept(release, tmp_path):
    release.calanus("book", "--only", "primer", "--out", tmp_path)
    (tmp_path / "notebooks/primer.ipynb").write_text("my work", encoding="utf-8")
    calanus("book", "--only", "primer", "--out", tmp_path)
    kept = [path for path in (tmp_path / "edited").rglob("*") if path.is_file()]
    assert [path.read_bytes() for path in kept] == [b"my work"]
    assert (tmp_path / "html/chapters/primer.html").exists()


@pytest.fixture(scope="session")
def old_course(release, tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    release.calanus("assignments", folder)
    return folder


@pytest.mark.slow
@pytest.mark.parametrize("with_course", [False, True], ids=["our_tests", "its_own_tests"])
@pytest.mark.parametrize("assignment", ASSIGNMENTS)
def test_a_solved_assignment_gets_full_marks(old_course, tmp_path, assignment, with_course):
    shutil.copytree(old_course / "instructor/source" / assignment, tmp_path / "class/ada")
    course = ["--course", old_course] if with_course else []
    calanus("grade", tmp_path / "class", "--out", tmp_path / "grades.csv", *course)
    (row,) = pd.read_csv(tmp_path / "grades.csv").itertuples()
    assert row.score == row.out_of >= 16, row.notes


@pytest.mark.slow
def test_a_saved_course_is_renewed_and_its_edits_are_kept(old_course, tmp_path, capsys):
    shutil.copytree(old_course, tmp_path, dirs_exist_ok=True)
    edited = tmp_path / "student/coltrane/coltrane.ipynb"
    edited.write_bytes(mine := edited.read_bytes() + b"\n")
    calanus("assignments", tmp_path)
    assert edited.read_bytes() == mine
    assert capsys.readouterr().out.count("which you changed") == 1


@pytest.mark.slow
def test_saved_grades_are_replaced_unless_they_were_edited(release, old_course, tmp_path):
    shutil.copytree(old_course / "student/coevolution", tmp_path / "class/ada")
    grades, edited = tmp_path / "grades.csv", tmp_path / "edited.csv"
    release.calanus("grade", tmp_path / "class", "--out", grades)
    old = pd.read_csv(grades)
    edited.write_bytes(mine := grades.read_bytes().replace(b"ada,", b"Ada,"))
    for out in grades, edited:
        calanus("grade", tmp_path / "class", "--out", out)
    assert edited.read_bytes() == mine
    assert not grades.with_stem("grades-2").exists()
    columns = ["student", "assignment", "score"]
    pd.testing.assert_frame_equal(pd.read_csv(grades)[columns], old[columns])
