"""calanus grade, on a small course and a class in which everything goes wrong."""

import json
import sys

import nbformat
import pandas as pd
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from calanus.cli import main
from calanus.course import notebooks
from calanus.files import files_under

SOURCE = """\
# ---
# jupyter:
#   kernelspec: {display_name: Python 3, language: python, name: python3}
# ---

# %% [markdown]
# # Sums at 5 °C

# %%
import sys

# %% answer=1
def double(x):
    ### BEGIN SOLUTION
    return 2 * x
    ### END SOLUTION

# %% task=1 points=1
assert double(2) == 4
### BEGIN HIDDEN TESTS
assert double(3) == 6, "Not doubled"
### END HIDDEN TESTS

# %% answer=2
def home():
    ### BEGIN SOLUTION
    return sys.prefix
    ### END SOLUTION

# %% task=2 points=2
assert home() == PREFIX

# %% [markdown] question=1 points=4
# The guide.
""".replace("PREFIX", repr(sys.prefix))
DOUBLE = "def double(x):\n    "
HANG = (
    "while True:\n        try: print('x' * 999); __import__('time').sleep(0.001)\n"
    "        except BaseException: pass"
)


@pytest.fixture(scope="module")
def term(tmp_path_factory):
    folder = tmp_path_factory.mktemp("a term")

    def write(name, content):
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)

    write("chapters/assignments/sums.py", SOURCE.encode())
    master = notebooks.masters(folder)["sums"]
    write("course/instructor/source/sums/sums.ipynb", notebooks.as_bytes(master))

    def work(**changes):
        """A right submission, but for cells that are changed, or deleted with None."""
        notebook = notebooks.student_copy(master)
        changes = {"answer_1": master.cells[2].source, "answer_2": master.cells[4].source} | changes
        for cell in notebook.cells:
            cell.source = changes.get(cell.id, cell.source)
        notebook.cells = [cell for cell in notebook.cells if cell.source is not None]
        return notebook

    untidy = work(answer_1=DOUBLE + "np_warn(); return twice(x)", given_1="import sys, warnings")
    helpers = "twice = lambda x: x + x\nnp_warn = lambda: warnings.warn('careful')"
    untidy.cells[2:2] = [new_code_cell(each) for each in (helpers, "exit()", "input()", "1 +")]
    untidy.cells.append(new_markdown_cell("My answer, below the gap."))
    untidy.metadata.kernelspec.name = "my-own-kernel"
    stripped, newer = work(), work()
    stripped.metadata = {}
    for index, cell in enumerate(stripped.cells):
        cell.update(metadata={}, id=f"x{index}")
    newer.metadata.calanus.format_version = 2
    handed_in = {
        "Zoë Ng/week 1/final (2).ipynb": work(question_1="Because."),
        "Zoë Ng/.ipynb_checkpoints/old.ipynb": work(),
        "=1+1.ipynb.txt": work(answer_1=DOUBLE + "return x * x", task_1="pass", task_2=None),
        "sums/007.ipynb": work(answer_1=DOUBLE + HANG),
        "dead.ipynb": work(answer_1=DOUBLE + "import os; os._exit(1)"),
        "untidy.ipynb": untidy,
        "newer.ipynb": newer,
        "other.ipynb": nbformat.v4.new_notebook(),
    }
    for name, notebook in handed_in.items():
        write(f"class/{name}", notebooks.as_bytes(notebook))
    write("class/stripped.ipynb", nbformat.writes(stripped).encode("cp1252"))
    write("class/cut/sums.ipynb", notebooks.as_bytes(work())[:300])
    for name in "Zoë Ng/plot.png", "essay/essay.pdf", "packed.zip", "__MACOSX/a.ipynb":
        write(f"class/{name}", b"\x89\xff\x00")
    (folder / "class/absent").mkdir()

    decoy = {"argv": ["no-such-python"], "display_name": "Decoy", "language": "python"}
    write("jupyter/kernels/python3/kernel.json", json.dumps(decoy).encode())
    return folder


def contents(folder):
    return {path: path.read_bytes() for path in files_under(folder)}


def test_each_trouble_costs_only_its_own_points_and_is_explained(term, monkeypatch, capsys):
    monkeypatch.chdir(term)
    monkeypatch.setenv("JUPYTER_PATH", str(term / "jupyter"))
    monkeypatch.setenv("PATH", "")
    before = contents(term / "class")
    assert main(["grade", "class", "--course", "course", "--timeout", "4"]) == 0
    assert contents(term / "class") == before
    assert "[12/12]" in capsys.readouterr().out

    grades = pd.read_csv("grades.csv", dtype=str, keep_default_na=False).set_index("student")
    expected = {
        "Zoë Ng": ("3", "^$"),
        "stripped": ("3", "^$"),
        "untidy": ("3", "killed the kernel.*StdinNotImplementedError.*SyntaxError"),
        "'=1+1.ipynb": ("2", "task_1 was edited.*task_2 was deleted.*task_1: Not doubled"),
        "007": ("2", "^task_1: it ran for more than 4 s.$"),
        "dead": ("2", "^task_1: it killed the kernel.$"),
        "cut": ("0", "damaged"),
        "essay": ("0", "not a Jupyter notebook"),
        "packed": ("0", "unpack"),
        "absent": ("0", "empty"),
        "newer": ("0", "newer calanus"),
        "other": ("0", "not one of the course's"),
    }
    assert grades.score.to_dict() == {student: score for student, (score, _) in expected.items()}
    for student, (_, note) in expected.items():
        assert grades.notes.str.contains(note)[student], grades.notes[student]
    written = grades.loc[["Zoë Ng", "untidy", "dead"], ["question_1", "left_to_mark"]]
    assert written.to_numpy().tolist() == [["to mark", "4"], ["to mark", "4"], ["0", "0"]]
    assert set(grades.format_version) == {"1"}


def test_grading_again_replaces_our_file_but_not_an_edited_one(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for student in "ada", "bo":
        (tmp_path / f"{student}.pdf").touch()
        assert main(["grade", "."]) == 0
    assert list(pd.read_csv("grades.csv").student) == ["ada", "bo"]

    edited = (tmp_path / "grades.csv").read_bytes().replace(b"ada,,0", b"ada,,9")
    (tmp_path / "grades.csv").write_bytes(edited)
    assert main(["grade", "."]) == 0
    assert "Kept grades.csv" in capsys.readouterr().out
    assert (tmp_path / "grades.csv").read_bytes() == edited
    assert list(pd.read_csv("grades-2.csv").score) == [0, 0]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["missing"], "not a folder"),
        (["."], "no submissions"),
        ([".", "--course", "."], "holds no course"),
        ([".", "--out", "grades.ipynb"], "must name a .csv"),
        ([".", "--timeout", "0"], "1 s or more"),
    ],
)
def test_bad_arguments_name_their_cause(tmp_path, monkeypatch, capsys, arguments, cause):
    monkeypatch.chdir(tmp_path)
    assert main(["grade", *arguments]) == 1
    assert cause in capsys.readouterr().err
