"""Set up .venv and do the work in it. This file needs only the standard library.

python3 run.py          regenerate everything and build the book
python3 run.py test     run the tests (further arguments go to pytest)
python3 run.py lab      open the chapters as notebooks in JupyterLab
python3 run.py lint     check style and types
python3 run.py benchmark [ID]...
python3 run.py ARGS     the same as: calanus ARGS
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(SCRIPTS / "python")

# Commands that need more than the book does.
DEVELOPER_COMMANDS = {"test", "lint", "benchmark", "lab", "assignments", "grade"}


def install(pins: str) -> None:
    """Install the pinned packages and calanus itself, unless nothing has changed."""
    inputs = (ROOT / pins).read_bytes() + (ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)
    fingerprint, stamp = hashlib.sha256(inputs).hexdigest(), VENV / f"{pins}.installed"
    if stamp.exists() and stamp.read_text(encoding="utf-8") == fingerprint:
        return
    print(f"Installing {pins} into .venv. The first time takes a minute or two.", file=sys.stderr)
    if not any(SCRIPTS.glob("pip*")):
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "-r", pins, "-e", "."], cwd=ROOT, stdout=sys.stderr):
        sys.exit("The installation failed: see pip's message above.")
    stamp.write_text(fingerprint, encoding="utf-8")


def call(*arguments: str, folder: "Path | None" = None) -> int:
    """Run a module with the environment's Python."""
    path = f"{SCRIPTS}{os.pathsep}{os.environ.get('PATH', '')}"
    environment = {**os.environ, "PATH": path, "PYTHONUTF8": "1"}
    process = subprocess.Popen([PYTHON, "-m", *arguments], cwd=folder, env=environment)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:  # the child has it too, and says what it leaves
            continue


def main(command: str = "book", *rest: str) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("The Calanus book needs Python 3.11 or later.")
    install("requirements-dev.txt" if command in DEVELOPER_COMMANDS else "requirements.txt")
    if command == "test":
        return call("pytest", "--numprocesses=auto", "--dist=worksteal", *rest, folder=ROOT)
    if command == "lint":
        checks = [("ruff", "check"), ("ruff", "format", "--check"), ("mypy",)]
        return max(call(*check, folder=ROOT) for check in checks)
    if command == "lab":  # the settings in .binder make JupyterLab open chapters as notebooks
        os.environ["JUPYTER_CONFIG_PATH"] = str(ROOT / ".binder")
        return call("jupyterlab", *rest, folder=ROOT / "chapters")
    if command == "benchmark":
        return call("benchmarks", *rest, folder=ROOT)
    return call("calanus", command, *rest)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
