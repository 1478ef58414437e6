"""Delimited text: its encoding, its rows, and a fast way through the regular ones."""

import codecs
import csv
import io
import re
import warnings
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np
import pandas as pd

from calanus.errors import CalanusError
from calanus.tables.packed import WIDEST, factorize, is_packed, may_be_cut_off
from calanus.tables.table import COMMENT_MARKS, Batch, File, Row, batches_of

SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
LINES_IN_A_ROW = 10  # a quoted cell may hold line breaks, but not more than this
BLOCK = 2**21  # characters parsed at one time


@dataclass(frozen=True)
class Text:
    """A text file, to be split at one separator."""

    file: File
    encoding: str
    separator: str = " "

    def open(self) -> io.TextIOWrapper:
        return io.TextIOWrapper(self.file.open(), self.encoding, errors="replace")

    def rows(self) -> Iterator[tuple[int, Row]]:
        """Every row from the top, with the number of its last line."""
        with self.open() as lines:
            yield from self._split(_with_block_comment_marked(lines), 0)

    def batches(self, header: Row, after: int, needed: Collection[int]) -> Iterator[Batch]:
        """The rows below line `after`. Pandas parses a block, unless it holds something odd."""
        with self.open() as text:
            line = sum(1 for _ in islice(text, after))
            widths = dict.fromkeys(needed, 8)
            while block := text.read(BLOCK) + text.readline():
                for _ in range(LINES_IN_A_ROW):  # do not end inside a quoted cell
                    if '"' not in block or block.count('"') % 2 == 0:
                        break
                    block += text.readline()
                count = block.count("\n") + (not block.endswith("\n"))
                widths = {place: widths[place] for place in needed}  # which may have become fewer
                if columns := self._regular(block, count, header, widths):
                    filled = np.zeros(count, bool)
                    for cells in columns.values():
                        filled[~filled] = cells[~filled] != (b"" if is_packed(cells) else "")
                    if not filled.all():
                        columns = {place: cells[filled] for place, cells in columns.items()}
                    yield line + 1 + np.flatnonzero(filled), columns
                else:
                    rows = self._split(io.StringIO(block), line)
                    yield from batches_of(self.file.name, header, rows)
                line += count

    def _regular(
        self, block: str, count: int, header: Row, widths: dict[int, int]
    ) -> dict[int, np.ndarray] | None:
        """A block's columns, if each line is one row that is no comment, header or too wide.

        `widths` has the bytes that each needed column is packed into. They grow until cells fit.
        """
        marked = any(mark[0] in block and mark in block for mark in COMMENT_MARKS)  # for speed
        if "\0" in block or (marked and re.search(r"\n\s*\"?(#|%|//|\x1a)", "\n" + block)):
            return None
        types = {place: f"S{w}" if w <= WIDEST else "O" for place, w in widths.items()}
        try:
            with warnings.catch_warnings(action="error", category=pd.errors.ParserWarning):
                frame = pd.read_csv(
                    io.BytesIO(block.encode()),
                    sep=r"\s+" if self.separator == " " else self.separator,
                    names=range(len(header)),
                    index_col=False,
                    dtype=types,
                    na_filter=False,
                    skip_blank_lines=False,
                    skipinitialspace=True,
                    low_memory=False,
                )
        except (ValueError, pd.errors.ParserWarning):
            return None
        columns = {place: np.asarray(frame[place].to_numpy(), types[place]) for place in widths}
        if full := [place for place, cells in columns.items() if may_be_cut_off(cells)]:
            widths.update({place: 2 * widths[place] for place in full})
            return self._regular(block, count, header, widths)
        last = max((place for place in widths if header[place]), default=None)
        if len(frame) != count or last is None or _repeats(header[last], block, columns[last]):
            return None
        return columns

    def _split(self, lines: Iterable[str], before: int) -> Iterator[tuple[int, Row]]:
        # A quotation mark in a comment must not swallow the rows below it.
        lines = (x.replace('"', "") if x.startswith(COMMENT_MARKS) else x for x in lines)
        if self.separator == " ":
            lines = (line.strip().expandtabs(1) for line in lines)
        reader = csv.reader(lines, delimiter=self.separator, skipinitialspace=True)
        line = 0
        try:
            for row in reader:
                if reader.line_num - line > LINES_IN_A_ROW:
                    raise csv.Error
                line = reader.line_num
                yield before + line, row
        except csv.Error:
            raise CalanusError(
                f"{self.file.name}: a cell in line {before + line + 1} never ends. "
                "Is a quotation mark missing?"
            ) from None


def _repeats(name: str, block: str, cells: np.ndarray) -> bool:
    """Whether a column's name recurs in it, as when files have been joined."""
    return name.split()[0] in block and name in (" ".join(c.split()) for c in factorize(cells)[1])


def _with_block_comment_marked(lines: Iterator[str]) -> Iterator[str]:
    """Make each line of PANGAEA's opening ``/* … */`` a comment of one cell."""
    first = next(lines, "").lstrip("\ufeff")
    inside = first.startswith("/*")
    for line in chain([first], lines):
        yield "# " + re.sub(r"[\t;,|\s]+", "\xa0", line) if inside else line
        inside = inside and not line.rstrip("\t,; \n").endswith("*/")


def encoding_of(file: File, start: bytes) -> str:
    """The encoding of a text file, given its first bytes."""
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    for zeros, encoding in (start[1::2], "utf-16-le"), (start[::2], "utf-16-be"):
        if start.count(0) * 0.9 < zeros.count(0) > len(start) / 4:
            return encoding
    if b"\0" in start.rstrip(b"\0"):
        raise CalanusError(f"{file.name} is not a text file. Save the table as CSV or xlsx.")
    try:
        with io.TextIOWrapper(file.open(), "utf-8") as text:
            while text.read(2**20):
                pass
    except UnicodeDecodeError as error:
        # A code page changes only how names are spelt. Windows' Western one is the likeliest.
        sample = start + error.object[max(error.start - 200, 0) : error.start + 2000]
        if not re.search(rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]", sample):
            return "cp1252"
        from charset_normalizer import from_bytes

        guess = from_bytes(sample).best()
        return guess.encoding if guess else "cp1252"
    return "utf-8"
