"""The released version, 1.0.0, taken from the git history."""

import io
import os
import subprocess
import sys
import zipfile
from dataclasses import dataclass
from pathlib import Path

import pytest

from calanus.files import SOURCE

COMMIT = "a0e39d2"


@dataclass(frozen=True)
class Release:
    root: Path

    def python(self, *arguments):
        """Run Python with the released library in place of today's, and return what it prints."""
        environment = os.environ | {
            "PYTHONPATH": str(self.root / "lib"),
            "PYTHONUTF8": "1",
        }
        command = [sys.executable, *map(str, arguments)]
        ran = subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")
        assert ran.returncode == 0, ran.stdout + ran.stderr
        return ran.stdout

    def calanus(self, *arguments):
        return self.python("-m", "calanus", *arguments)


@pytest.fixture(scope="session")
def release(tmp_path_factory):
    command = ["git", "archive", "--format=zip", "-0", COMMIT]
    try:
        archive = subprocess.run(command, cwd=SOURCE, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        pytest.skip(f"needs git and commit {COMMIT}; in a shallow clone, run git fetch --unshallow")
    root = tmp_path_factory.mktemp("release")
    zipfile.ZipFile(io.BytesIO(archive)).extractall(root)
    return Release(root)
