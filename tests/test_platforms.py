"""What Windows and macOS do differently, simulated."""

import io
import os
import sys
from pathlib import Path

import pandas as pd
import pytest

from calanus import CalanusError, files
from calanus.build import pdf
from calanus.build.output import Output
from calanus.cli import main

RUN = ["run", "coltrane", "--case", "global", "--vary", "T0=0:4:2"]


@pytest.fixture
def open_in_excel(monkeypatch):
    """Hold a file for so many tries. Windows then refuses to replace it or to move its folder."""
    monkeypatch.setattr(files, "WAITS", (0, 0, 0))

    def hold(file, tries=100):
        refusals = iter(range(tries))

        def guarded(move):
            def attempt(source, target):
                if (target == file or source in file.parents) and next(refusals, None) is not None:
                    raise PermissionError(13, "Access is denied", str(target))
                return move(source, target)

            return attempt

        for name in "replace", "rename":
            monkeypatch.setattr(Path, name, guarded(getattr(Path, name)))

    return hold


def test_results_are_kept_beside_a_file_that_stays_open(tmp_path, open_in_excel, capsys):
    for name in "out.csv", "out-2.csv":
        (tmp_path / name).write_bytes(b"earlier")
    open_in_excel(tmp_path / "out.csv")
    assert main([*RUN, "--out", str(tmp_path / "out.csv")]) == 0
    assert str(tmp_path / "out-3.csv") in capsys.readouterr().err
    assert pd.read_csv(tmp_path / "out-3.csv").T0.tolist() == [0, 4]
    assert [path.read_bytes() for path in tmp_path.iterdir()].count(b"earlier") == 2


def test_a_file_that_is_soon_closed_is_replaced(tmp_path, open_in_excel):
    open_in_excel(tmp_path / "out.csv", tries=2)
    with files.replacing(tmp_path / "out.csv") as draft:
        draft.write_bytes(b"new")
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"out.csv": b"new"}


@pytest.mark.parametrize(
    ("held", "kept"), [("ledger.csv", "ledger-2.csv"), ("figures/a.csv", "figures-2/a.csv")]
)
def test_a_build_is_published_around_an_open_file(tmp_path, open_in_excel, capsys, held, kept):
    def build(content):
        with Output(tmp_path, "book").drafting() as draft:
            (draft / "figures").mkdir()
            for name in "ledger.csv", "figures/a.csv", "items.csv":
                (draft / name).write_bytes(content)

    build(b"old")
    open_in_excel(tmp_path / held)
    build(b"new")
    found = [(tmp_path / name).read_bytes() for name in (held, kept, "items.csv")]
    assert found == [b"old", b"new", b"new"]
    assert kept.split("/")[0] in capsys.readouterr().err


def test_printed_csv_has_no_blank_lines_on_windows(monkeypatch):
    console = io.TextIOWrapper(io.BytesIO(), encoding="utf-8", newline="\r\n", write_through=True)
    monkeypatch.setattr(os, "linesep", "\r\n")
    monkeypatch.setattr(sys, "stdout", console)
    assert main(RUN) == 0
    printed = console.buffer.getvalue()
    assert printed.count(b"\r") == printed.count(b"\r\n") == 3


@pytest.mark.parametrize(
    ("variable", "file"),
    [
        ("PROGRAMFILES", "Google/Chrome/Application/chrome.exe"),
        ("PROGRAMFILES(X86)", "Microsoft/Edge/Application/msedge.exe"),
        ("LOCALAPPDATA", "Google/Chrome/Application/chrome.exe"),
        ("HOME", "Applications/Google Chrome.app/Contents/MacOS/Google Chrome"),
    ],
)
def test_a_browser_is_found_where_it_is_installed(tmp_path, monkeypatch, variable, file):
    is_file = Path.is_file  # hide this machine's own browsers
    monkeypatch.setattr(Path, "is_file", lambda path: tmp_path in path.parents and is_file(path))
    monkeypatch.setattr(pdf.shutil, "which", lambda name: None)
    for name in variable, "USERPROFILE":
        monkeypatch.setenv(name, str(tmp_path))
    with pytest.raises(CalanusError, match="needs Chrome, Edge or Chromium"):
        pdf.find_chromium()
    (tmp_path / file).parent.mkdir(parents=True)
    (tmp_path / file).touch()
    assert Path(pdf.find_chromium()) == tmp_path / file
