"""A book of one small chapter, to build and to break."""

import shutil
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from calanus.build import execution, runners
from calanus.build.commands import build_book
from calanus.build.source import Source
from calanus.files import SOURCE

CHAPTER = """\
# %% [markdown]
# # Bělehrádek at 5 °C, in µg

# %% tags=["parameters"]
scale = 1.0

# %%
import os, sys
from pathlib import Path

import numpy as np

from calanus.book import Chapter, style

chapter = Chapter("tiny")
value = scale * float((Path(os.environ["CALANUS_CLAIMS"]) / "tiny" / "value.txt").read_bytes())
fig, ax = style.panels()
ax.plot([0, 1], [value, 2 * value], label="growth")
ax.set(xlabel="Time (d)", ylabel="Size (µg)")
chapter.figure(fig, 1, basis="exact", caption="A line.", alt="It rises.")
chapter.claim("size", value)
chapter.ledger()
print(sys.prefix)
"""
CLAIMS = """\
[size]
claim = "The size"
where = "Fig 1"
printed = 10
tolerance = "10 %"
verdict = "reproduced"
"""


class Book:
    def __init__(self, folder):
        self.root, self.out = folder / "source", folder / "out dir"

    def write(self, name, text, mode="w"):
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        with (self.root / name).open(mode, encoding="utf-8") as file:
            file.write(text)

    def add_cell(self, text, kind=""):
        self.write("chapters/tiny.py", f"\n# %% {kind}\n{text}\n", "a")

    def build(self, **options):
        build_book(Source(self.root), self.out, **options)

    def published(self, folder=""):
        files = (self.out / folder).rglob("*")
        return {p: p.read_bytes() for p in files if p.is_file() and ".work" not in p.parts}


@pytest.fixture(scope="session")
def first_build(tmp_path_factory):
    folder = tmp_path_factory.mktemp("book")
    book = Book(folder)
    book.write("_toc.yml", "format: jb-book\nroot: index\nchapters:\n  - file: chapters/tiny\n")
    book.write("chapters/welcome.md", "# Welcome\n")
    book.write("chapters/tiny.py", CHAPTER)
    book.write("data/tiny/claims.toml", CLAIMS)
    book.write("data/tiny/value.txt", "10")
    shutil.copy(SOURCE / "_config.yml", book.root)
    shutil.copytree(SOURCE / "chapters" / "_static", book.root / "chapters" / "_static")
    book.build(accept=True)
    return folder


@pytest.fixture(scope="session")
def forks():
    """A runner that keeps one forking process for all the tests, whichever thread calls it."""
    with runners.in_forks() as run, ThreadPoolExecutor(1) as thread:
        yield lambda folder, environment: thread.submit(run, folder, environment).result()


@pytest.fixture
def forked(forks, monkeypatch):
    """Spare the seconds of importing, as a whole book's build does on Linux."""
    if sys.platform == "linux":
        monkeypatch.setattr(execution, "in_new_process", forks)


@pytest.fixture
def book(first_build, tmp_path):
    """A copy that has been built once."""
    shutil.copytree(first_build, tmp_path, dirs_exist_ok=True)
    return Book(tmp_path)
