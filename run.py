"""Set up .venv and do the work in it. This file needs only the standard library.

python3 run.py          regenerate everything and build the book
python3 run.py test     run the tests (further arguments go to pytest)
python3 run.py lab      open the chapters as notebooks in JupyterLab
python3 run.py lint     check style and types
python3 run.py pin      write the pins again from pyproject.toml (further arguments go to uv)
python3 run.py benchmark [ID]...
python3 run.py ARGS     the same as: calanus ARGS

Set CALANUS_VENV to use another folder than .venv, and CALANUS_UNPINNED=1 to install the newest
packages that pyproject.toml allows.
"""

import hashlib
import os
import re
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = Path(os.environ.get("CALANUS_VENV") or ROOT / ".venv").absolute()
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(SCRIPTS / ("python.exe" if os.name == "nt" else "python"))
PIP = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
UV = [PYTHON, "-m", "uv", "pip", "install", "--quiet", "--compile-bytecode", "--python", PYTHON]

PINS = {"book": "requirements.txt", "dev": "requirements-dev.txt"}  # the second includes the first
# The extra of pyproject.toml that a command needs, if the book's is not enough.
EXTRAS = {"lab": "lab", "assignments": "course", "grade": "course"}
EXTRAS.update(dict.fromkeys(["test", "lint", "pin", "benchmark"], "dev"))


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def create_environment() -> None:
    """Make the virtual environment, unless there is one that works."""
    if Path(PYTHON).exists() and any(SCRIPTS.glob("pip*")):
        made_with = re.search(r"version\w* = (\d+\.\d+)", (VENV / "pyvenv.cfg").read_text("utf-8"))
        if made_with and made_with[1] != "{}.{}".format(*sys.version_info):
            say(f"Using Python {made_with[1]}, which made {VENV}. Delete that folder to change it.")
        return
    for left_over in [*VENV.glob("*.installed"), *SCRIPTS.glob("python*")]:
        left_over.unlink()
    try:
        venv.create(VENV, with_pip=True, symlinks=os.name != "nt")
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"{VENV} could not be made: {error}\nOn Debian and Ubuntu, install python3-venv.")


def install(extra: str) -> None:
    """Install calanus with one of its extras, unless nothing has changed."""
    unpinned = bool(os.environ.get("CALANUS_UNPINNED"))
    inputs = [(ROOT / name).read_bytes() for name in (PINS["dev"], "pyproject.toml")]
    fingerprint = hashlib.sha256(b"".join([*inputs, bytes(ROOT), bytes(unpinned)])).hexdigest()
    stamps = [VENV / f"{name}.installed" for name in (extra, "dev")]
    if any(stamp.exists() and stamp.read_text("utf-8") == fingerprint for stamp in stamps):
        return
    say(f"Installing calanus[{extra}] into {VENV}. The first time takes a minute or two.")
    project = ["--editable", f".[{extra}]"]
    if unpinned or not install_pinned(project):
        if not unpinned:
            say(
                "The pinned versions could not be installed: one may have no wheel for this "
                "computer.\nInstalling versions from the ranges in pyproject.toml instead. "
                "The book has not been checked with those."
            )
        upgrade = ["--upgrade", "--upgrade-strategy=eager"] if unpinned else []
        if not succeeds(*PIP, "--prefer-binary", *upgrade, *project):
            sys.exit("The installation failed: see pip's message above.")
    stamps[0].write_text(fingerprint, encoding="utf-8")


def install_pinned(project: "list[str]") -> bool:
    """Install from wheels alone, so that nothing needs a compiler. uv is faster; pip is surer."""
    pinned = ["--constraint", PINS["dev"], "--only-binary", ":all:"]
    settings = subprocess.run([PYTHON, "-m", "pip", "config", "list"], capture_output=True).stdout
    own_index = re.search(rb"\.(index-url|no-index|proxy)=", settings)  # uv would ignore these
    with_uv = (
        not own_index
        and succeeds(*PIP, *pinned, "uv", silently=True)
        and succeeds(*UV, *pinned, "--no-binary", "calanus", *project, silently=True)
    )
    return with_uv or succeeds(*PIP, *pinned, *project)


def succeeds(*command: str, silently: bool = False) -> bool:
    output = subprocess.DEVNULL if silently else sys.stderr
    return subprocess.call(command, cwd=ROOT, stdout=output, stderr=output) == 0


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


def write_pins(*options: str) -> int:
    """Pin for every platform and Python. Versions stay as they are unless --upgrade is given."""
    command = ["uv", "pip", "compile", "pyproject.toml", "--universal", "--python-version=3.11"]
    command += ["--quiet", "--no-header", "--no-annotate"]
    return call(*command, "--extra=dev", "-o", PINS["dev"], *options, folder=ROOT) or call(
        *command, "--extra=book", "-o", PINS["book"], "--constraint", PINS["dev"], folder=ROOT
    )


def main(command: str = "book", *rest: str) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("The Calanus book needs Python 3.11 or later.")
    create_environment()
    install(EXTRAS.get(command, "book"))
    if command == "test":
        if (ROOT / "_build/.work/compiled").is_dir():  # use what the book has compiled
            os.environ.setdefault("NUMBA_CACHE_DIR", str(ROOT / "_build/.work/compiled"))
        return call("pytest", "--numprocesses=auto", "--dist=worksteal", *rest, folder=ROOT)
    if command == "lint":
        checks = [("ruff", "check"), ("ruff", "format", "--check"), ("mypy",)]
        return max(call(*check, folder=ROOT) for check in checks)
    if command == "pin":
        return write_pins(*rest)
    if command == "lab":  # the settings in .binder make JupyterLab open chapters as notebooks
        os.environ["JUPYTER_CONFIG_PATH"] = str(ROOT / ".binder")
        return call("jupyterlab", *rest, folder=ROOT / "chapters")
    if command == "benchmark":
        return call("benchmarks", *rest, folder=ROOT)
    return call("calanus", command, *rest)


if __name__ == "__main__":
    try:
        sys.exit(main(*sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("The installation was interrupted. Run the same command to finish it.")
