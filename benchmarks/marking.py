"""Grading a class of 60, from Moodle's zip to the feedback. A third make a mistake."""

import os
import subprocess
import sys
import tempfile
import zipfile
from math import nan
from pathlib import Path

import pandas as pd

from benchmarks.timing import Timing
from calanus.course import notebooks

ASSIGNMENT, STUDENTS = "diapause_cues", 60
MISTAKES = [("np.log(", "np.log10("), ("strategy=strategy", 'strategy="I"'), *[("", "")] * 4]
IN_A_KERNEL = "import sys, nbclient, nbformat; nbclient.execute(nbformat.read(sys.argv[1], 4))"


def write_download(path: Path, students: int) -> None:
    master = notebooks.masters()[ASSIGNMENT]
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for number in range(students):
            notebook = notebooks.student_copy(master)
            for ours, theirs in zip(master.cells, notebook.cells, strict=True):
                if ours.id.startswith("answer"):
                    theirs.source = ours.source.replace(*MISTAKES[number % len(MISTAKES)])
                elif ours.id.startswith("question"):
                    theirs.source = f"The answer of student {number}."
            folder = f"Student {number}_{1000 + number}_assignsubmission_file_"
            archive.writestr(f"{folder}/work.ipynb", notebooks.as_bytes(notebook))


def cpu_seconds(*arguments: str, folder: str) -> float:
    """The CPU time of a Python command and of the processes that it waits for (not on Windows)."""
    before = sum(os.times()[2:4])
    subprocess.run([sys.executable, *arguments], cwd=folder, check=True, capture_output=True)
    return sum(os.times()[2:4]) - before


def measure() -> list[Timing]:
    with tempfile.TemporaryDirectory() as folder:
        for students in 1, STUDENTS:  # the first run compiles the model
            write_download(Path(folder, "class.zip"), students)
            ours = cpu_seconds("-m", "calanus", "grade", "class.zip", folder=folder)
        scores = pd.read_csv(Path(folder, "grades.csv")).score
        assert (scores == 16).sum() == STUDENTS * 2 / 3 and scores.min() > 13

        solution = notebooks.as_bytes(notebooks.masters()[ASSIGNMENT])
        Path(folder, "solution.ipynb").write_bytes(solution)
        plain = STUDENTS * cpu_seconds("-c", IN_A_KERNEL, "solution.ipynb", folder=folder)
    work = f"Grading a class of {STUDENTS}"
    return [Timing(work, ours, nan, plain, "each whole notebook in a new Jupyter kernel")]
