"""A chapter that is executed in a fork must behave as one in new processes does."""

import os
import sys

import pytest

from calanus.build import execution, runners
from calanus.build.source import Source
from calanus.errors import CalanusError

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux uses forks")


@pytest.fixture
def execute(book, tmp_path_factory):
    def execute(run, cell=None):
        if cell:
            book.write("chapters/other.py", f"# %%\n{cell}\n")
            book.write("_toc.yml", "  - file: chapters/other\n", "a")
        folder = tmp_path_factory.mktemp("executed")
        chapter = "other" if cell else "tiny"
        return execution.execute(Source(book.root), chapter, folder, folder / "code", {}, 1, run)

    return execute


def printed(executed):
    return executed.notebook.cells[-1].outputs[0].text.strip()


def test_a_fork_gives_the_same_files(book, execute, forks):
    forked = execute(forks)

    assert {file.name: file.read_bytes() for file in forked.figures.iterdir()} == {
        file.name: content for file, content in book.published("figures").items()
    }


def test_a_fork_has_the_libraries_but_nothing_of_the_chapter_before(execute, forks):
    cell = "import sys, numpy; print('numba' in sys.modules, hasattr(numpy, 'x')); numpy.x = 1"
    assert [printed(execute(forks, cell)) for _ in range(2)] == ["True False"] * 2


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("import numpy; numpy.log(0)", "warned.*divide by zero"),
        ("import os; os._exit(1)", "its kernel died"),
        ("import time; time.sleep(600)", "more than 1 s"),
    ],
)
def test_a_failure_is_told_and_spoils_no_later_chapter(execute, forks, monkeypatch, cell, message):
    if "sleep" in cell:
        monkeypatch.setattr(execution, "CELL_TIMEOUT", 1)
    with pytest.raises(CalanusError, match=message):
        execute(forks, cell)
    assert printed(execute(forks, "print(1 + 1)")) == "2"


def test_a_warning_at_import_still_reaches_the_chapter(execute, tmp_path, monkeypatch):
    (tmp_path / "xarray.py").write_text("import warnings; warnings.warn('old')", encoding="utf-8")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    with runners.in_forks() as run:
        assert "UserWarning: old" in execute(run, "import xarray").warnings[0]


def test_a_kernel_finishes_the_notebooks_files_and_exit_functions(execute, forks):
    cell = (
        "import atexit, pathlib; atexit.register(pathlib.Path('last').touch)\n"
        "left_open = open('open', 'w'); left_open.write('kept')"
    )
    folder = execute(forks, cell).folder
    assert (folder / "last").exists() and (folder / "open").read_text(encoding="utf-8") == "kept"
