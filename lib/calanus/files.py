"""Where the project's own files are, and how files are written and compared."""

import hashlib
import os
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

LIBRARY = Path(__file__).resolve().parent
INSTALLED = (LIBRARY / "_source").is_dir()  # from a wheel, not from a checkout
SOURCE = LIBRARY / "_source" if INSTALLED else LIBRARY.parents[1]
DATA = SOURCE / "data"

FORMAT_VERSION = 1  # stamped on saved results
WAITS = (0.1, 0.2, 0.4, 0.8)  # seconds between tries to replace a file that is in use


def files_under(folder: Path) -> list[Path]:
    """Every file below a folder, in order, without caches and hidden files."""
    return sorted(
        path
        for path in folder.rglob("*")
        if path.is_file()
        and not any(
            part.startswith((".", "__pycache__")) for part in path.relative_to(folder).parts
        )
    )


def digest(parts: Iterable[Path | str]) -> str:
    """A short fingerprint of some texts and of the names and contents of some files."""
    fingerprint = hashlib.sha256()
    for part in parts:
        content = part.encode() if isinstance(part, str) else part.name.encode() + part.read_bytes()
        fingerprint.update(hashlib.sha256(content).digest())
    return fingerprint.hexdigest()[:16]


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a draft that replaces `path` only once it is written whole.

    If another program holds `path`, the draft is kept beside it: see `put_in_place`.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{os.getpid()}.{path.name}")
    try:
        yield draft
    except BaseException:
        draft.unlink(missing_ok=True)
        raise
    put_in_place(draft, path)


def put_in_place(new: Path, path: Path, old_folder: Path | None = None) -> Path:
    """Move finished work to `path`, and return where it went. A folder there goes to `old_folder`.

    Windows cannot replace a file that is open in Excel, nor move a folder that holds one. If
    `path` stays in use, the work gets a free name beside it, and the user is told.
    """
    for wait in (*WAITS, 0):
        try:
            if old_folder and path.is_dir():
                path.rename(old_folder)
            new.replace(path)
        except PermissionError:
            time.sleep(wait)
        else:
            return path
    names = (path.with_stem(f"{path.stem}-{number}") for number in count(2))
    beside = next(name for name in names if not name.exists())
    new.rename(beside)
    print(
        f"{path} could not be replaced, perhaps because it is open in another program. "
        f"It is unchanged, and the new version is {beside}",
        file=sys.stderr,
    )
    return beside
