"""List the files of a folder or a zip archive, and read students' names off course sites' names.

Archives are read in memory. Nothing is unpacked to disk, so a member's name is only ever text.
"""

import io
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Collection, Iterator
from contextlib import suppress
from lzma import LZMAError
from pathlib import Path
from typing import IO, NamedTuple

from calanus.errors import CalanusError
from calanus.files import files_under

LITTER = {"__MACOSX", "__pycache__", "Thumbs.db", "desktop.ini"}
LARGEST_FILE = 200 * 10**6  # bytes
LARGEST_DOWNLOAD = 4 * 10**9  # bytes in one archive, with the archives inside it
MOST_MEMBERS = 20_000
DEEPEST = 3  # archives inside archives
ZIP_ERRORS = (zipfile.BadZipFile, zlib.error, LZMAError, EOFError, OSError, ValueError)

MOODLE = re.compile(r"(?P<name>.+?)_(?P<number>\d+)_assignsubmission_(?P<late>)")
CANVAS = re.compile(r"(?P<name>.+?)_(?P<late>(?:LATE|late)_)?(?P<number>\d+)_(?:\d+_.|text|link)")

Parts = tuple[str, ...]


class File(NamedTuple):
    """A file's path, through any archives, and its content or else why that cannot be read."""

    parts: Parts
    content: bytes = b""
    problem: str = ""


class Sender(NamedTuple):
    """Who handed a file in, with the number that the course site gives them."""

    student: str
    number: str = ""
    late: bool = False


def sender_in(name: str) -> Sender | None:
    """The sender that Moodle or Canvas wrote into the name of a file or folder."""
    found = MOODLE.match(name) or CANVAS.match(name)
    return found and Sender(found["name"].strip(), found["number"], bool(found["late"]))


def is_archive(name: str) -> bool:
    return name.lower().endswith(".zip")


def files_in(download: Path, ignored: Collection[Path] = ()) -> Iterator[File]:
    """Each file in turn. `ignored` holds resolved paths at the top of a folder."""
    if download.is_file() and is_archive(download.name):
        try:
            yield from _Archive().members(download, ())
        except CalanusError as error:
            raise CalanusError(f"{download} cannot be graded. {error}") from None
        return
    if not download.is_dir():
        raise CalanusError(
            f"{download} is not a folder or a zip archive. Name the one with the submissions."
        )
    for top in sorted(download.iterdir()):
        if top.resolve() in ignored or _is_litter((top.name,)):
            continue
        paths = files_under(top) if top.is_dir() else [top]
        if not paths:
            yield File((_tidy(top.name), ""), problem="The folder is empty.")
        for path in paths:
            if not _is_litter(parts := tuple(map(_tidy, path.relative_to(download).parts))):
                yield from _from_disk(path, parts)


def _from_disk(path: Path, parts: Parts) -> Iterator[File]:
    try:
        if is_archive(path.name):
            yield from _Archive().members(path, parts)
        else:
            with path.open("rb") as file:
                yield File(parts, _limited(file, path.stat().st_size))
    except CalanusError as error:
        yield File(parts, problem=str(error))
    except OSError as error:
        yield File(parts, problem=f"The file cannot be read: {error.strerror}.")


class _Archive:
    """Reads one archive, and those inside it, within one allowance."""

    def __init__(self) -> None:
        self._bytes = self._members = 0

    def members(self, source: Path | IO[bytes], above: Parts, depth: int = 1) -> Iterator[File]:
        if depth > DEEPEST:
            raise CalanusError(f"The archives are nested more than {DEEPEST} deep.")
        try:
            archive = zipfile.ZipFile(source)
        except (*ZIP_ERRORS, NotImplementedError):
            raise CalanusError("The archive is damaged, and cannot be read.") from None
        with archive:
            listed = [(_path_of(each), each) for each in archive.infolist()]
            listed = [(parts, each) for parts, each in listed if parts and not _is_litter(parts)]
            if not listed:
                raise CalanusError("The archive is empty.")
            self._allow([each for _, each in listed])
            folders = {parts[0] for parts, _ in listed if len(parts) > 1}
            for parts, member in sorted(listed, key=lambda pair: pair[0]):
                if not member.is_dir():
                    yield from self._member(archive, member, above + parts, depth)
                elif len(parts) == 1 and parts[0] not in folders:
                    yield File((*above, *parts, ""), problem="The folder is empty.")

    def _allow(self, members: list[zipfile.ZipInfo]) -> None:
        count = self._members + len(members)
        size = self._bytes + sum(m.file_size for m in members if m.file_size <= LARGEST_FILE)
        if count > MOST_MEMBERS or size > LARGEST_DOWNLOAD:
            raise CalanusError(
                f"The archive holds over {MOST_MEMBERS:,} files or {LARGEST_DOWNLOAD / 1e9:g} GB."
            )
        self._members, self._bytes = count, size

    def _member(
        self, archive: zipfile.ZipFile, member: zipfile.ZipInfo, parts: Parts, depth: int
    ) -> Iterator[File]:
        try:
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise NotImplementedError  # Python cannot limit how far the others expand
            with archive.open(member) as file:
                content = _limited(file, member.file_size)
            if is_archive(parts[-1]):
                yield from self.members(io.BytesIO(content), parts, depth + 1)
            else:
                yield File(parts, content)
        except CalanusError as error:
            yield File(parts, problem=str(error))
        except NotImplementedError:
            yield File(parts, problem="The archive has an unusual compression. Unpack it first.")
        except RuntimeError:
            yield File(parts, problem="The archive needs a password. Unpack it first.")
        except ZIP_ERRORS:
            yield File(parts, problem="The archive is damaged, and cannot be read.")


def _limited(file: IO[bytes], size: int) -> bytes:
    if size > LARGEST_FILE:
        raise CalanusError(f"The file is over {LARGEST_FILE / 1e6:.0f} MB.")
    return file.read(size)


def _path_of(member: zipfile.ZipInfo) -> Parts:
    name = member.filename
    if not member.flag_bits & 0x800:  # many programs write UTF-8 and do not say so
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return tuple(_tidy(part) for part in re.split(r"[/\\]", name) if part not in ("", ".", ".."))


def _tidy(name: str) -> str:
    """One spelling of each accent, and no bytes of a lost encoding."""
    return unicodedata.normalize("NFC", name.encode(errors="replace").decode())


def _is_litter(parts: Parts) -> bool:
    return any(part.startswith(".") or part in LITTER for part in parts)
