"""calanus grade, on a small course and a class in which everything goes wrong."""

import json
import re
import sys

import nbformat
import pandas as pd
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from calanus.cli import main
from calanus.course import notebooks
from calanus.course.grading import grade
from calanus.course.submissions import Cell, Submission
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
    assert main(["grade", "class", "--course", "course", "--timeout", "2"]) == 0
    assert contents(term / "class") == before
    progress, _, ungraded = capsys.readouterr().out.partition("could not be graded:")
    assert "[12/12]" in progress
    listed = re.findall(r"(?m)^  (\w+)", ungraded)
    assert listed == ["absent", "cut", "essay", "newer", "other", "packed"]

    grades = pd.read_csv("grades.csv", dtype=str, keep_default_na=False).set_index("student")
    expected = {
        "Zoë Ng": ("3", "^$"),
        "stripped": ("3", "^$"),
        "untidy": ("3", "exit.*EOFError.*SyntaxError"),
        "'=1+1.ipynb": ("2.5", "task_1 was edited.*task_2 was deleted.*task_1: Not doubled"),
        "007": ("2", "^task_1: it ran for more than 2 s.$"),
        "dead": ("2", "^task_1: it crashed Python.$"),
        "cut": ("", "damaged"),
        "essay": ("", "not a Jupyter notebook"),
        "packed": ("", "archive is damaged"),
        "absent": ("", "empty"),
        "newer": ("", "newer calanus"),
        "other": ("", "not one of the course's"),
    }
    assert grades.score.to_dict() == {student: score for student, (score, _) in expected.items()}
    for student, (_, note) in expected.items():
        assert grades.notes.str.contains(note)[student], grades.notes[student]
    written = grades.loc[["Zoë Ng", "untidy", "dead"], ["question_1", "left_to_mark"]]
    assert written.to_numpy().tolist() == [["to mark", "4"], ["to mark", "4"], ["0", "0"]]
    assert set(grades.format_version) == {"1"}

    assert len(list(term.glob("feedback/*.html"))) == 12
    feedback = (term / "feedback/1-1-ipynb-sums.html").read_text(encoding="utf-8")
    assert "2.5 of 7 points" in feedback
    assert "1 of 1 failed" in feedback
    assert [each for each in ("Not doubled", "double(3)", "The guide") if each in feedback] == []
    question = (term / "questions/sums-question_1.html").read_text(encoding="utf-8")
    assert all(each in question for each in ("The guide.", "Because.", "My answer, below the gap."))


def test_grading_again_passes_over_our_own_output(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for student in "ada", "bo":
        (tmp_path / f"{student}.pdf").touch()
        assert main(["grade", "."]) == 0
    assert list(pd.read_csv("grades.csv").student) == ["ada", "bo"]
    assert not (tmp_path / "backups").exists()


def marked(runner, test, *answers):
    """The result of a course of one task, whose solution is `double`."""

    def cell(name, source, **roles):
        return new_code_cell(source, metadata={"nbgrader": {"grade_id": name, **roles}})

    master = nbformat.v4.new_notebook()
    master.cells = [
        cell("answer", "def double(x): return 2 * x", solution=True),
        cell("task", test, grade=True, points=12),
    ]
    cells = [*(Cell("answer", True, each) for each in answers), Cell("task", True, test)]
    return grade(Submission(("ada",), cells=cells), master, runner).tasks[0]


@pytest.mark.parametrize(
    ("test", "points"),
    [
        ("for x in 0, 1, 2:\n    y = double(x)\n    assert y == 2 * x", 8),
        ("y = double(2)\nassert y == 4\ny = double(None)\nassert y == 4", 6),  # y is stale
        ("x = [1]\ndouble(len(x))\nassert x == [1]\nassert double(1) == 2", 0),
        ("for y in double(None):\n    assert y\nassert double(2) == 4", 6),
        ("assert double(2) == 4\nunused = double(None)", 6),
        (
            "import numpy.testing as t\nt.assert_equal(double(1), 2)\nt.assert_equal(double(0), 0)",
            6,
        ),
        ("7 if double(2) == 4 else 0", 7),  # nbgrader's way to give part marks
        ("assert sum([double(2)]) == 4", 12),
    ],
)
def test_each_check_earns_its_share(runner, test, points):
    answer = "%matplotlib inline\nsum = 0\ndef double(x): return x * x"
    assert marked(runner, test, answer).points == points


def test_a_copied_answer_counts_in_its_last_version_that_is_not_blank(runner):
    right, blank = "def double(x): return x + x", "# YOUR CODE HERE\nraise NotImplementedError()"
    for copies in ("double = abs", right), (right, blank), (blank, right):
        assert marked(runner, "assert double(3) == 6", *copies).points == 12


def test_an_error_cannot_quote_a_hidden_test_to_the_student(runner):
    test = "### BEGIN HIDDEN TESTS\ny = double(4711)\nassert y\n### END HIDDEN TESTS"
    task = marked(runner, test, "def double(x): raise KeyError(x)")
    assert task.advice == [
        "Of the extra checks, which use other inputs, 1 of 1 failed. Your code raised KeyError."
    ]


def test_one_student_leaves_nothing_behind_for_the_next(runner):
    marked(runner, "pass", "import math; math.pi = 3; open('left', 'w')")
    test = "import math, os\nassert math.pi > 3 and not os.listdir()"
    assert marked(runner, test, "pass").points == 12


def test_a_test_of_version_1_0_0_keeps_a_students_names_in_their_own_notebook(runner):
    test = """found = disturbance_growth(0.8, 1)
assert np.isrealobj(found), "Take the real parts of the eigenvalues."
slips = {
    "Take the largest real part, not the largest in size.": -0.33546,
    "Take the Jacobian at the equilibrium, not at GUESS.": 0.024091,
}
check("Growth at a variable cost of 0.8", found, -0.025081, slips, rtol=0.01)
check("Growth at a variable cost of 1.4", disturbance_growth(1.4, 1), 0.012916, rtol=0.01)"""
    notebook = f"""import numpy as np
from calanus.course import check
found = {{0.8: -0.025081, 1.4: 0.012916}}
def disturbance_growth(cost, crowding): return found[cost]
ran = get_ipython().run_cell({test!r})"""
    assert marked(runner, "assert ran.success and len(found) == 2 and slips", notebook).points == 12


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
