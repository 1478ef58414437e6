"""calanus assignments, and the nbgrader course that it writes."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
from copy import deepcopy

import nbformat
import pytest
from nbgrader.api import Gradebook
from nbgrader.preprocessors import CheckCellMetadata, ClearHiddenTests, ClearSolutions, LockCells

from calanus.cli import main
from calanus.course import notebooks
from calanus.files import digest, files_under


@pytest.fixture(scope="session")
def first_course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a term [1]")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATH", "")
        patch.chdir(folder)
        assert main(["assignments", "my course"]) == 0
    return folder / "my course"


@pytest.fixture
def course(first_course, tmp_path):
    return shutil.copytree(first_course, tmp_path / "my course")


def contents(folder):
    return {path: path.read_bytes() for path in files_under(folder)}


def test_students_get_the_books_downloads_stamped_with_their_format(course, masters):
    assert contents(course / "student") == {
        course / "student" / name / f"{name}.ipynb": notebooks.as_bytes(notebooks.student_copy(m))
        for name, m in masters.items()
    }
    notebook = nbformat.read(course / "student/coltrane/coltrane.ipynb", as_version=4)
    assert notebook.metadata.calanus == {"assignment": "coltrane", "format_version": 1}


def test_a_rerun_keeps_edits_renews_our_own_files_and_restores_lost_ones(course, capsys):
    before = contents(course)
    edited, old, lost = (
        course / "instructor/source/coltrane/coltrane.ipynb",
        course / "student/coltrane/coltrane.ipynb",
        course / "instructor/nbgrader_config.py",
    )
    for path in edited, old, course / "instructor/gradebook.db":
        path.write_bytes(b"other")
    lost.unlink()
    manifest = json.loads((course / "assignments.json").read_bytes())
    manifest["files"]["student/coltrane/coltrane.ipynb"] = digest([old])  # an earlier version's
    (course / "assignments.json").write_text(json.dumps(manifest), encoding="utf-8")
    for _ in range(2):
        assert main(["assignments", str(course)]) == 0
        said = capsys.readouterr().out
        assert said.count("Kept") == 2
        assert f"Kept {edited}" in said
        kept = dict.fromkeys([edited, course / "instructor/gradebook.db"], b"other")
        assert contents(course) == before | kept


@pytest.mark.parametrize(
    ("manifest", "cause"),
    [("[]", "not written by calanus"), ('{"format_version": 2, "files": {}}', "newer calanus")],
)
def test_an_unsuitable_folder_is_refused(tmp_path, capsys, manifest, cause):
    (tmp_path / "assignments.json").write_text(manifest, encoding="utf-8")
    assert main(["assignments", str(tmp_path)]) == 1
    assert cause in capsys.readouterr().err
    assert len(files_under(tmp_path)) == 1


def test_nbgrader_grades_our_copy_in_the_course_as_written(course, masters):
    instructor, name = course / "instructor", "diapause_cues"
    submitted = shutil.copytree(course / "student" / name, instructor / "submitted/ada" / name)
    notebook = nbformat.read(submitted / f"{name}.ipynb", as_version=4)
    for ours, theirs in zip(masters[name].cells, notebook.cells, strict=True):
        if ours.id in ("answer_1", "answer_2"):
            theirs.source = ours.source.replace("    return", "    np.log(0)\n    return")  # warns
    nbformat.write(notebook, submitted / f"{name}.ipynb")
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    command = [sys.executable, "-m", "nbgrader", "autograde", name]
    subprocess.run(command, cwd=instructor, env=os.environ | {"PATH": path}, check=True)
    with Gradebook(f"sqlite:///{instructor / 'gradebook.db'}", "calanus") as gradebook:
        marked = gradebook.find_submission(name, "ada")
        assert (marked.score, marked.max_score) == (4, 20)


def test_a_student_copy_is_what_nbgrader_would_release(masters):
    for master in masters.values():
        released = deepcopy(master)
        for step in LockCells, ClearSolutions, ClearHiddenTests, CheckCellMetadata:
            released, _ = step().preprocess(released, {})
        assert released == notebooks.student_copy(master)
