"""Downloads from course sites: whose work each file is, and what an archive may not do."""

import io
import zipfile

import pytest

from calanus import CalanusError
from calanus.course import downloads
from calanus.course.submissions import find

WORK = b"""{"cells": [{"cell_type": "code", "source": "1"}],
            "metadata": {"calanus": {"assignment": "coltrane"}}}"""
MOODLE = {
    "Zoë Ng_1234_assignsubmission_file_/my work.ipynb": WORK,
    "Zoë Ng_1234_assignsubmission_onlinetext_/onlinetext.html": b"Hello",
    "Zoë Ng_77_assignsubmission_file/coltrane.ipynb": WORK,
    "Bo_5_assignsubmission_file_final.ipynb": WORK,
}
FROM_MOODLE = [("Bo", "5", False), ("Zoë Ng", "1234", False), ("Zoë Ng", "77", False)]


def zipped(files):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in files.items():
            archive.writestr(name, member)
    return content.getvalue()


CANVAS = {
    "ngzoe_LATE_123_456_coltrane-1.ipynb": WORK,
    "ngzoe_LATE_123_457_plot.png": b"",
    "van_der_berg_9_10_week_1_2_b.zip": zipped({"work/a.ipynb": WORK, "__MACOSX/._a.ipynb": b""}),
}
FROM_CANVAS = [("ngzoe", "123", True), ("van_der_berg", "9", False)]
PLAIN = [("ada", "", False), ("bo", "", False)]


@pytest.mark.parametrize("inside_a_folder", [False, True])
@pytest.mark.parametrize(
    ("files", "senders"),
    [
        (MOODLE, FROM_MOODLE),
        ({f"Week 3/{name}": content for name, content in MOODLE.items()}, FROM_MOODLE),
        (CANVAS, FROM_CANVAS),
        ({"ada.ipynb": WORK, "bo/week_1_2_final.ipynb": WORK}, PLAIN),
        ({"class/ada.zip": zipped({"a.ipynb": WORK}), "class/bo.ipynb": WORK}, PLAIN),
        ({"../../ada.ipynb": WORK, "/bo\\x.ipynb": WORK}, PLAIN),
    ],
)
def test_students_are_named(tmp_path, masters, files, senders, inside_a_folder):
    (archive := tmp_path / "download.zip").write_bytes(zipped(files))
    found = find(tmp_path if inside_a_folder else archive, masters)
    assert [each.sender for each in found] == senders
    assert all(each.cells and not each.notes for each in found)
    assert list(tmp_path.iterdir()) == [archive]


def test_a_folder_may_hold_a_zip_for_each_student(tmp_path, masters):
    for student in "ada", "bo":
        (tmp_path / f"{student}.zip").write_bytes(zipped({"work/coltrane.ipynb": WORK}))
    assert [each.sender for each in find(tmp_path, masters)] == PLAIN


def test_limits_cost_only_the_student_who_passes_them(tmp_path, masters, monkeypatch):
    monkeypatch.setattr(downloads, "LARGEST_FILE", 2000)
    monkeypatch.setattr(downloads, "MOST_MEMBERS", 12)
    files = {
        "ada.ipynb": WORK,
        "big.ipynb": b" " * 2001,
        "deep.zip": zipped({"a.zip": zipped({"b.zip": zipped({"c.ipynb": WORK})})}),
        "many.zip": zipped(dict.fromkeys("abcdefghijklm", b"")),
        "none/": b"",
    }
    (archive := tmp_path / "class.zip").write_bytes(zipped(files))
    causes = ["", "is over", "nested", "over 12 files", "empty"]
    for each, cause in zip(find(archive, masters), causes, strict=True):
        assert cause in "".join(each.notes)
        assert bool(each.cells) != bool(cause)

    monkeypatch.setattr(downloads, "LARGEST_DOWNLOAD", 100)
    with pytest.raises(CalanusError, match="holds over"):
        find(archive, masters)
