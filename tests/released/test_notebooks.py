"""The notebooks that readers downloaded from 1.0.0 run to the end on today's library."""

import os
import subprocess
import sys

import pytest

CHAPTERS = [  # the longest first
    "life_history",
    "one_ocean",
    "diapause_cues",
    "lipid_dormancy",
    "coltrane",
    "coevolution",
    "gulf_of_maine",
    "your_station",
    "primer",
]
# Figures are made, but not laid out or painted, which would double the time.
READER = """
import runpy, sys
from matplotlib.figure import Figure
Figure.draw = lambda figure, renderer: None
Figure.get_layout_engine = lambda figure: None
runpy.run_path(sys.argv[1], run_name="__main__")
print("The end")
"""


@pytest.mark.slow
@pytest.mark.parametrize("chapter", CHAPTERS)
def test_a_download_runs_to_the_end(release, tmp_path, chapter):
    outside_a_build = {k: v for k, v in os.environ.items() if not k.startswith("CALANUS_")}
    one_core = {"OPENBLAS_NUM_THREADS": "1", "LOKY_MAX_CPU_COUNT": "1"}
    ran = subprocess.run(
        [sys.executable, "-c", READER, release.root / "chapters" / f"{chapter}.py"],
        cwd=tmp_path,
        env=outside_a_build | one_core | {"MPLBACKEND": "agg", "PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
    )
    assert ran.returncode == 0, ran.stderr[-3000:]
    assert ran.stdout.endswith("The end\n")
