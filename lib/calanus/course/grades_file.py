"""Read grades.csv however a spreadsheet saved it, and write it again with nothing lost.

Unlike a table of measurements, it is read to the letter: a comment may start with # or hold many
lines, and the students' names tell which code page was used.
"""

import codecs
import csv
import glob
import io
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import count, zip_longest
from pathlib import Path
from typing import NamedTuple

import pandas as pd
from charset_normalizer import from_bytes

from calanus.errors import CalanusError
from calanus.files import FORMAT_VERSION, digest, put_in_place, replacing
from calanus.tables import spreadsheet_safe

FIRST_COLUMNS = ["student", "assignment", "score", "out_of", "left_to_mark"]
LAST_COLUMNS = [
    *("comment", "total", "total_out_of", "changed", "notes", "site_number", "late", "file"),
    *("as_graded", "format_version"),
]
OUR_COLUMNS = {*FIRST_COLUMNS, *LAST_COLUMNS, "fingerprint"}
BACKUPS = "backups"
UNSEALED = "<fingerprint>"
CODE_PAGES = [*(f"cp125{n}" for n in "201345678"), "mac_roman", "cp850", "cp932", "gbk", "cp949"]

Cells = dict[str, str]


class Earlier(NamedTuple):
    """The file to write, with its bytes and rows if it exists."""

    path: Path
    content: bytes
    rows: list[Cells]


class Saved(NamedTuple):
    """Where the grades went, and the copy of the lecturer's file if one was made."""

    path: Path
    backup: Path | None


def versions_of(out: Path) -> list[Path]:
    """The file, and any that an earlier run wrote beside it as grades-2.csv and so on."""
    beside = out.parent.glob(f"{glob.escape(out.stem)}-*{out.suffix}")
    return [out, *sorted(p for p in beside if p.stem[len(out.stem) + 1 :].isdigit())]


def open_grades(out: Path, students: Sequence[str]) -> Earlier:
    """The grades at `out`. If some other table is there, the next free name or grades beside it."""
    for path in _names_from(out):
        content = path.read_bytes() if path.exists() else b""
        rows = _rows(_decoded(content, students)) if content else []
        if rows is not None:
            break
    versions = (re.match(r"\d+", row.get("format_version", "")) for row in rows or [])
    if any(version and int(version[0]) > FORMAT_VERSION for version in versions):
        raise CalanusError(
            f"{path} was written by a newer calanus. Upgrade, or give another --out."
        )
    return Earlier(path, content, rows or [])


def _decoded(content: bytes, students: Sequence[str]) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-32" if content[2:4] == b"\0\0" else "utf-16", "replace")
    if b"\0" in content[:2]:
        return content.decode("utf-16-le" if content[0] else "utf-16-be", "replace")
    text = content.decode("utf-8-sig", "surrogateescape")
    strays = re.findall("[\udc80-\udcff]", text)
    if len(strays) * 2 <= len(re.findall("[^\0-\x7f]", text)) - len(strays):  # UTF-8, or mostly
        return re.sub("[\udc80-\udcff]", _from_windows, text)
    # Western text has single accents; a run of them is another alphabet.
    guess = from_bytes(content).best() if re.search(rb"[\x80-\xff]{4}", content) else None
    pages = [guess.encoding, *CODE_PAGES] if guess else CODE_PAGES
    texts = (content.decode(page, "replace") for page in pages)
    return max(texts, key=lambda text: sum(name in text for name in students))


def _from_windows(stray: re.Match[str]) -> str:
    return stray[0].encode(errors="surrogateescape").decode("cp1252", "replace")


def _rows(text: str) -> list[Cells] | None:
    """None if no separator gives our header."""
    for separator in ",;\t|":
        with suppress(csv.Error):
            lines = _lines(text, separator)
            for line in lines:  # a title may stand above the header
                if {"student", "assignment"} <= {cell.lower() for cell in line}:
                    body = [row for row in lines if any(row) and row != line]
                    header = _header(line, max(map(len, body), default=0))
                    return [dict(zip_longest(header, row, fillvalue="")) for row in body]
    return None


def _lines(text: str, separator: str) -> Iterator[list[str]]:
    text = unicodedata.normalize("NFC", text).lstrip("\ufeff").rstrip("\x1a\0")
    file = io.StringIO(text, newline=None)
    for row in csv.reader(file, delimiter=separator, skipinitialspace=True):
        yield [re.sub(r"^'(?=\s*[=+\-@])", "", cell.strip()) for cell in row]


def _header(names: Sequence[str], width: int) -> list[str]:
    """A distinct name for every column, since the lecturer may type in one that has none."""
    header: list[str] = []
    for place, name in enumerate([*names, *[""] * (width - len(names))], start=1):
        plain = name.lower().replace(" ", "_")
        if plain in OUR_COLUMNS or re.fullmatch(r"(task|question)_\d+", plain):
            name = plain
        header.append(name if name and name not in header else f"{name or 'column'}_{place}")
    return header


def save(rows: Sequence[Mapping[str, str]], earlier: Earlier, keep: bool) -> Saved:
    """Write the grades. An edited file is copied first or, with `keep`, is left where it is."""
    others = dict.fromkeys(n for row in rows for n in row if n not in OUR_COLUMNS)
    columns = [*FIRST_COLUMNS, *others, *LAST_COLUMNS]
    table = pd.DataFrame([columns, *([row.get(name, "") for name in columns] for row in rows)])
    table["seal"] = ["fingerprint", *[UNSEALED] * len(rows)]
    text = spreadsheet_safe(table).to_csv(index=False, header=False)
    path = earlier.path
    if keep:
        path = next(
            p for p in _names_from(path) if not p.exists() or not _is_edited(p.read_bytes())
        )
    backup = _backed_up(earlier) if not keep and _is_edited(earlier.content) else None
    with replacing(path.with_name(f".{path.name}")) as draft:
        # The byte-order mark lets Excel read accents.
        draft.write_bytes(text.replace(UNSEALED, digest([text])).encode("utf-8-sig"))
    return Saved(put_in_place(path.with_name(f".{path.name}"), path), backup)


def _names_from(out: Path) -> Iterator[Path]:
    return (out.with_stem(f"{out.stem}-{n}") if n > 1 else out for n in count(1))


def _is_edited(content: bytes) -> bool:
    text = content.decode("utf-8-sig", errors="replace")
    fingerprint = text.rpartition(",")[2].strip()
    return bool(text) and digest([text.replace(fingerprint, UNSEALED)]) != fingerprint


def _backed_up(earlier: Earlier) -> Path:
    path = earlier.path
    names = (path.parent / BACKUPS / f"{path.stem}-{n}{path.suffix}" for n in count(1))
    backup = next(p for p in names if not p.exists() or p.read_bytes() == earlier.content)
    with replacing(backup) as draft:
        draft.write_bytes(earlier.content)
    return backup
