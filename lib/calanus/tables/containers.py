"""From a file to the tables in it. The kind of file is told by its first bytes, not its name."""

import bz2
import gzip
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import filterfalse
from pathlib import Path
from typing import IO, Any

import pandas as pd

from calanus.errors import CalanusError
from calanus.tables import instruments, netcdf, workbooks
from calanus.tables.layout import find_table
from calanus.tables.table import SIZE_LIMIT, File, Row, Score, Table, check_size
from calanus.tables.text import SEPARATORS, Text, encoding_of

COMPRESSED: dict[bytes, Any] = {b"\x1f\x8b": gzip, b"BZh": bz2, b"\xfd7zXZ": lzma}
DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, RuntimeError)
WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
NO_TABLE = re.compile(
    r"(?i)/$|^__MACOSX|(^|/)(\.|read_?me|licen[cs]e|citation|manifest)[^/]*$|\.(xml|html?|json|md)$"
)


def open_tables(source: str | Path | pd.DataFrame, score: Score) -> list[Table]:
    """The table in a file or DataFrame, or one for each sheet of a workbook or file of an archive.

    The header is the early row that `score` rates highest, which passes over titles and comments.
    """
    if isinstance(source, pd.DataFrame):
        return [find_table("the DataFrame", "a DataFrame", partial(_frame_rows, source), score)]
    path = Path(source)
    if not path.is_file():
        raise CalanusError(f"{path} is not a file." if path.exists() else f"{path} does not exist.")
    check_size(path.name, path.stat().st_size, has="has")
    try:
        return _tables_in(File(path.name, partial(path.open, "rb")), score, packed=False)
    except PermissionError:
        raise
    except DAMAGE:
        raise CalanusError(f"{path.name} is a damaged or encrypted workbook or archive.") from None


def _tables_in(file: File, score: Score, packed: bool) -> list[Table]:
    with file.open() as stream:
        start = stream.read(4096)
    if start.startswith(b"%PDF"):
        raise CalanusError(f"{file.name} is a PDF. Save the table as CSV or xlsx.")
    if start.startswith((b"CDF\x01", b"CDF\x02", b"CDF\x05", b"\x89HDF")):
        return netcdf.tables(file, score)
    if start.startswith(b"\xd0\xcf\x11\xe0"):
        return workbooks.tables(file, score)
    if start.startswith(b"PK\x03\x04"):
        with file.open() as stream, zipfile.ZipFile(stream) as archive:
            members = {member.filename: member.file_size for member in archive.infolist()}
        if WORKBOOK_PARTS & members.keys():
            check_size(file.name, sum(members.values()), 4 * SIZE_LIMIT)
            return workbooks.tables(file, score)
        _refuse_nesting(file, packed)
        check_size(file.name, sum(members.values()))
        return _members(file, list(members), score)
    for signature, module in COMPRESSED.items():
        if start.startswith(signature):
            _refuse_nesting(file, packed)
            return _tables_in(_unpacked(file, module), score, packed=True)
    return [_text_table(file, encoding_of(file, start), score)]


def _refuse_nesting(file: File, packed: bool) -> None:
    if packed:
        raise CalanusError(f"{file.name} is an archive inside an archive. Unpack the outer one.")


def _path_of(file: File) -> str:
    with file.open() as stream:
        return stream.name


def _unpacked(file: File, module: Any) -> File:
    """What a compressed file holds. Its size is measured, because the file may not state it."""
    inner, size = File(file.name, partial(module.open, _path_of(file))), 0
    with inner.open() as stream:
        while block := stream.read(2**20):
            check_size(file.name, size := size + len(block), has="unpacks to at least")
    return inner


def _members(file: File, names: list[str], score: Score) -> list[Table]:
    """The tables of an archive. Other files, such as a PDF that describes them, are left out."""
    path = _path_of(file)

    def opened(name: str) -> IO[bytes]:
        with zipfile.ZipFile(path) as archive:
            return archive.open(name)

    found, faults = [], []
    for name in filterfalse(NO_TABLE.search, names):
        try:
            member = File(f"{name} in {file.name}", partial(opened, name))
            tables = _tables_in(member, score, packed=True)
        except CalanusError as fault:
            faults.append(fault)
        else:
            found += [replace(table, part=f"{name} {table.part}".strip()) for table in tables]
    if not found:
        raise faults[0] if faults else CalanusError(f"{file.name} is an archive without a table.")
    return found


def _text_table(file: File, encoding: str, score: Score) -> Table:
    if table := instruments.table(Text(file, encoding), score):
        return table
    readings = []
    for separator, words in SEPARATORS.items():
        text = Text(file, encoding, separator)
        readings.append(
            find_table(file.name, f"{encoding}, {words}", text.rows, score, text.batches)
        )
    *marked, spaced = readings
    best = max(marked, key=lambda table: (table.score, len(table.header)))
    if best.score < 2 and (bare := [t for t in marked if t.numbered and len(t.header) > 1]):
        return bare[0]
    # Any title splits at spaces into likely words, so spaces are the last resort.
    likelier = spaced.score > max(best.score, 1) or (spaced.numbered and len(spaced.header) > 1)
    return spaced if len(best.header) < 2 and likelier else best


def _frame_rows(frame: pd.DataFrame) -> Iterator[tuple[int, Row]]:
    if isinstance(frame.index, pd.DatetimeIndex | pd.PeriodIndex) and frame.index.name is None:
        frame = frame.rename_axis("date")
    frame = frame.reset_index(drop=not any(frame.index.names), allow_duplicates=True)
    yield 1, [" ".join(map(str, n)) if isinstance(n, tuple) else str(n) for n in frame.columns]
    for number, row in enumerate(frame.itertuples(index=False, name=None), start=2):
        yield number, ["" if c is None or c is pd.NaT or c is pd.NA else str(c) for c in row]
