"""Where the project's own files are, and how files are written and compared."""

import hashlib
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

LIBRARY = Path(__file__).resolve().parent
INSTALLED = (LIBRARY / "_source").is_dir()  # from a wheel, not from a checkout
SOURCE = LIBRARY / "_source" if INSTALLED else LIBRARY.parents[1]
DATA = SOURCE / "data"

FORMAT_VERSION = 1  # stamped on saved results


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
    """Yield a draft that replaces `path` only once it is written whole."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{os.getpid()}.{path.name}")
    try:
        yield draft
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
