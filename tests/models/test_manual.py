"""The manual's examples run as they are printed."""

import io
import os
import re
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd

from calanus.book.ledger import Ledger
from calanus.files import LIBRARY, SOURCE
from calanus.models import coltrane


def blocks(page, language):
    text = (SOURCE / "chapters" / "manual" / f"{page}.md").read_text(encoding="utf-8")
    return re.findall(rf"```{language}\n(.*?)```", text, re.S)


def test_the_smallest_model_runs_from_the_command_line_and_meets_its_claim(tmp_path):
    library = shutil.copytree(LIBRARY, tmp_path / "calanus")
    (library / "models" / "logistic").mkdir()
    (library / "models" / "logistic" / "__init__.py").write_bytes(
        blocks("adding", "python")[0].encode()
    )
    ran = subprocess.run(
        [sys.executable, "-m", *blocks("adding", "sh")[0].split()],
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        capture_output=True,
        encoding="utf-8",
    )
    assert ran.returncode == 0, ran.stderr
    runs = pd.read_csv(io.StringIO(ran.stdout))
    np.testing.assert_allclose(runs.days_to_half, np.log(99) / np.array([0.1, 0.2]))

    (tmp_path / "claims.toml").write_bytes(blocks("adding", "toml")[0].encode())
    ledger = Ledger("logistic", tmp_path / "claims.toml")
    ledger.check("half_way", runs.days_to_half[0])
    assert ledger.table().verdict.tolist() == ["reproduced"]


def test_the_examples_of_replacing_an_equation_run(uncompiled):
    names = {}
    exec("\n".join(blocks("equations", "python")), names)
    assert names["grid"].error.values.tolist() == ["", ""]
    assert names["result"].fitness_one_year < coltrane.run("global").fitness_one_year
