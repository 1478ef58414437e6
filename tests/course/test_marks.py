"""The lecturer's marks and comments, through a spreadsheet and a second grading."""

import csv
import io
from pathlib import Path

import pandas as pd
import pytest

from calanus.cli import main
from calanus.course import grading
from calanus.course.downloads import Sender
from calanus.course.results import Graded, Item
from calanus.course.scoring import Check
from calanus.course.submissions import Submission

COMMENT = '# Très bien; "clear", <b>\n\n- but short'


def result(student, answer="Because.", points=1.5):
    submission = Submission((f"{student}.ipynb",), Sender(student), "coltrane")
    failed = [Check(False, "AssertionError", "θ is <wrong>")] * (points < 3)
    question = Item("question_1", 2, None if answer else 0, answer, is_written=True)
    return Graded(submission, [Item("task_1", 3, points, "code", failed), question])


@pytest.fixture
def grade(tmp_path, monkeypatch, masters):
    """Run the command on results that are given, and return the grades by student."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(grading.notebooks, "masters", lambda: masters)

    def grade(*results):
        monkeypatch.setattr(grading.submissions, "find", lambda *_: [r.submission for r in results])
        monkeypatch.setattr(grading, "graded", lambda *_: enumerate(results))
        assert main(["grade", "class"]) == 0
        return read().set_index("student")

    return grade


def read(name="grades.csv"):
    return pd.read_csv(name, dtype=str, keep_default_na=False)


def type_in(changes, separator=",", encoding="utf-8"):
    """Edit, sort and save as Excel does."""
    table = read().set_index("student")
    for (student, column), text in changes.items():
        table.loc[student, column] = text
    rows = table.fillna("").reset_index().replace(r"^0+(\d+)$", r"\1", regex=True)[::-1]
    if separator != ",":
        rows = rows.replace(r"^(\d+)\.(\d+)$", r"\1,\2", regex=True)
    csv.writer(text := io.StringIO(), delimiter=separator).writerows([rows.columns, *rows.values])
    Path("grades.csv").write_bytes(saved := text.getvalue().encode(encoding, "replace"))
    return saved


@pytest.mark.parametrize(
    ("separator", "encoding"),
    [(",", "utf-8-sig"), (";", "cp1252"), ("\t", "utf-16"), (";", "mac_roman")],
)
def test_whatever_is_typed_carries_over(grade, separator, encoding):
    results = [*map(result, ["007", "7", "Zoë", "Łukasz", "=bo"])]
    notes = grade(*results).notes["Zoë"]
    typed = {
        ("007", "question_1"): "0.5",
        ("7", "question_1"): "0",
        ("Zoë", "comment"): COMMENT,
        ("Zoë", "notes"): f"{notes} | Seen twice",
        ("Łukasz", "task_1"): "2.75",
        ("Łukasz", "Seminar"): "secret",
        ("'=bo", "total"): "1",
    }
    saved = type_in(typed, separator, encoding)
    for _ in range(2):
        grades = grade(*results)
        assert list(grades.total) == ["2", "1.5", "1.5", "2.75", "1"]
        assert list(grades.score) == ["1.5", "1.5", "1.5", "2.75", "1.5"]
        assert list(grades.left_to_mark) == ["0", "0", "2", "2", "2"]
        assert "task_1: your mark replaces 1.5." in grades.notes["Łukasz"]
        assert list(grades.your_notes) == ["", "", "Seen twice", "", ""]
        assert (grades.comment["Zoë"], grades.Seminar["Łukasz"]) == (COMMENT, "secret")
        assert [path.read_bytes() for path in Path("backups").iterdir()] == [saved]
    pages = "".join(path.read_text(encoding="utf-8") for path in Path("feedback").iterdir())
    assert "Très bien; &#34;clear&#34;, &lt;b&gt;" in pages
    assert [each for each in ("secret", "Seen twice", "<wrong>") if each in pages] == []


def test_a_changed_answer_is_reported_until_it_is_marked_again(grade, capsys):
    grade(result("ada"), result("bo", ""))
    type_in({("ada", "question_1"): "1"})
    again = result("ada", "<script>Better.", points=3), result("bo", "Late thoughts.")
    for _ in range(2):
        grades = grade(*again)
        assert list(grades.changed) == ["question_1", ""]
        assert list(grades.question_1) == ["1", "to mark"]
        assert grades.total["ada"] == "4"
        assert "ada, coltrane: question_1: the answer has changed" in capsys.readouterr().out
    for page in "questions/coltrane-question_1.html", "feedback/ada-coltrane.html":
        assert "&lt;script&gt;Better." in Path(page).read_text(encoding="utf-8")
    type_in({("ada", "question_1"): "2"})
    assert list(grade(*again).changed) == ["", ""]


@pytest.mark.parametrize("text", ["15", "-1", "01. Mai", "1 1", "inf"])
def test_what_is_no_mark_is_kept_but_not_counted(grade, text):
    grade(result("ada"))
    type_in({("ada", "question_1"): text})
    row = grade(result("ada")).loc["ada"]
    assert (row.question_1, row.total, row.left_to_mark) == (text, "1.5", "2")
    assert "is not a mark from 0 to 2" in row.notes


def test_marks_outlive_a_submission_that_goes_or_breaks(grade):
    grade(result("ada"), result("bo"), result("cy"))
    type_in({("ada", "question_1"): "2", ("bo", "question_1"): "1"})
    grades = grade(Graded(result("bo").submission))
    assert grades.question_1.to_dict() == {"bo": "1", "ada": "2"}
    assert (grades.score["bo"], grades.total["bo"]) == ("", "")
    assert [path.name for path in Path("feedback").iterdir()] == ["bo-coltrane.html"]
    grades = grade(result("ada"), result("bo"))
    assert (list(grades.total), list(grades.changed)) == (["3.5", "2.5"], ["", ""])


def test_one_file_can_hold_several_weeks(grade):
    grade(result("ada"), result("bo"))
    type_in({("ada", "question_1"): "2"})
    next_week = result("ada")
    next_week.submission.assignment = "coevolution"
    assert list(grade(next_week).question_1) == ["to mark", "to mark", "2"]
    assert len(list(Path("feedback").iterdir())) == 3


def test_the_grades_of_version_1_0_0_carry_over(grade):
    Path("grades.csv").write_text(
        "student,assignment,score,out_of,left_to_mark,task_1,question_1,notes,file,format_version\n"
        "7,coltrane,0,3,2,0,1.5,task_1: Wrong.,007.ipynb,1\n"
        "ada_12_34_x,coltrane,0,3,2,2,to mark,task_1: Wrong. | See me,ada_12_34_x.ipynb,1\n"
        "bo\u0308,coltrane,2,3,0,0,0,task_1: Wrong.,bo\u0308.ipynb,1\n"  # as macOS spells ö
        "cy,,0,,,,,This is not a Jupyter notebook.,cy.pdf,1\n",
        encoding="utf-8",
    )
    ada = result("ada")
    ada.submission.sender = Sender("ada", "12")
    grades = grade(result("007"), ada, result("bö"), result("cy"))
    assert grades.total.to_dict() == {"007": "3", "ada": "2", "bö": "2", "cy": "1.5"}
    assert list(grades.changed) == ["", "", "question_1", ""]
    assert list(grades.your_notes) == ["", "See me", "", ""]


def test_files_with_edits_that_cannot_carry_over_are_left_alone(grade):
    grade(result("ada"))
    type_in({("ada", "question_1"): "2"})
    grades, page = Path("grades.csv"), Path("feedback/ada-coltrane.html")
    grades.write_bytes(renamed := grades.read_bytes().replace(b"ada,", b"Ada Lovelace,"))
    page.write_bytes(edited := page.read_bytes().replace(b"Feedback", b"Notes"))
    grade(result("ada"))
    assert (grades.read_bytes(), page.read_bytes()) == (renamed, edited)
    assert list(read("grades-2.csv").total) == ["3.5"]

    grades.write_bytes(b"student\nanother table")
    grade(result("ada"))
    assert grades.read_bytes() == b"student\nanother table"
