"""A table of text, whatever kind of file it came from."""

import re
from array import array
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count, islice
from typing import IO, Any, NamedTuple

import numpy as np
import pandas as pd

from calanus.errors import CalanusError
from calanus.tables.packed import Cells, factorize, hashes

SIZE_LIMIT = 250 * 10**6  # bytes, once unpacked; a workbook's XML may be four times as much
COMMENT_MARKS = ("#", "//", "%", "\x1a")  # the last ends a file in DOS
CHUNK = 2000  # rows held as Python lists at one time
MOST_DISTINCT = 5000  # a column that nobody asked for is given up once it has this many texts

Row = list[str]
Rows = Callable[[], Iterator[tuple[int, Row]]]  # starts at the top; each row has its number
Batch = tuple[Sequence[int] | np.ndarray, Mapping[int, Cells]]  # row numbers, and columns
Cut = Callable[[Cells], Cells]
Score = Callable[[Row], int]


class File(NamedTuple):
    """A file on disk or inside an archive."""

    name: str
    open: Callable[[], IO[bytes] | Any]


@dataclass(frozen=True)
class About:
    """What a format that describes its columns, such as NetCDF, says of one."""

    units: str = ""
    meaning: str = ""  # a standard name, which counts in place of the column's own
    flagged_by: Sequence[int] = ()  # the columns of its quality flags
    legend: Mapping[str, str] = field(default_factory=dict)  # for flags, the meaning of each


@dataclass(frozen=True)
class Table:
    """A table whose header has been found, and whose rows are read when asked for.

    Attributes
    ----------
    name, layout : str
        What to call it, and how it was saved.
    header : list of str
        The names of the columns. If the file gives none, they are numbers and `numbered` is true.
    batches : callable
        Given the columns that are needed, starts an iterator over the rows, a batch at a time.
    score : int
        How much the header looked like one.
    part : str
        Its name within a workbook or archive.
    notes : str
        The titles and comments above the header.
    about : dict
        What the format says of each column, by position.
    """

    name: str
    layout: str
    header: Row
    batches: Callable[[Collection[int]], Iterator[Batch]]
    score: int = 0
    part: str = ""
    notes: str = ""
    numbered: bool = False
    about: Mapping[int, About] = field(default_factory=dict)

    def columns(self, wanted: Iterable[int]) -> pd.DataFrame:
        """Some columns, by position, as categories of trimmed text. The index is the row number.

        Comments, empty rows and repeats of the header are passed over. The added column ``repeat``
        marks rows that are the same as an earlier one.
        """
        cells = self.read(wanted)
        cells["repeat"] = cells.pop("fingerprint").duplicated()
        return cells

    def read(
        self, wanted: Iterable[int], cut: Mapping[int, Cut] | None = None, others: bool = False
    ) -> pd.DataFrame:
        """Like `columns`, with a ``fingerprint`` of each row's wanted cells in place of ``repeat``.

        `cut` shortens some columns' cells, after the fingerprint is taken. `others` adds all other
        columns, which are blank from the point where they exceed `MOST_DISTINCT` texts.
        """
        wanted, cut = set(wanted), cut or {}
        columns = {p: _Column() for p in (range(len(self.header)) if others else sorted(wanted))}
        needed, numbers, fingerprints = list(columns), array("i"), array("q")
        for rows, cells in self.batches(needed):
            numbers.frombytes(np.asarray(rows, np.intc).tobytes())
            fingerprint = np.zeros(len(rows), np.int64)
            for place in list(needed):
                texts = cells[place]
                codes = columns[place].extend(cut[place](texts) if place in cut else texts)
                if place in cut:
                    codes = hashes(texts)
                if place in wanted:
                    fingerprint = (fingerprint + codes) * 0x5851F42D4C957F2D
                elif len(columns[place].code_of) > MOST_DISTINCT:
                    needed.remove(place)
            fingerprints.frombytes(fingerprint.tobytes())
        table: dict[Any, Any] = {p: columns.pop(p).categories(len(numbers)) for p in list(columns)}
        return pd.DataFrame(
            {**table, "fingerprint": np.asarray(fingerprints)}, np.asarray(numbers), copy=False
        )


class _Column:
    """A growing column that holds each distinct text once."""

    def __init__(self) -> None:
        self.code_of: defaultdict[str, int] = defaultdict(count().__next__)
        self._codes = array("i")

    def extend(self, cells: Cells) -> np.ndarray:
        within, distinct = factorize(cells)
        codes = np.fromiter(map(self.code_of.__getitem__, distinct), np.intc)[within]
        self._codes.frombytes(codes.tobytes())
        return codes

    def categories(self, length: int) -> pd.Categorical:
        if lacking := length - len(self._codes):
            self._codes.extend(array("i", [self.code_of[""]]) * lacking)
        trimmed = np.array([" ".join(text.split()) for text in self.code_of], dtype=object)
        merged, distinct = pd.factorize(trimmed)
        codes = merged.astype(np.intc)[np.asarray(self._codes)]
        return pd.Categorical.from_codes(codes, pd.Index(distinct, dtype=object))


def batches_of(name: str, header: Row, rows: Iterable[tuple[int, Row]]) -> Iterator[Batch]:
    """Numbered rows as batches, without comments, empty rows and repeats of the header."""

    def body() -> Iterator[tuple[int, Row]]:
        width, names = len(header), [name for name in header if name]
        for number, row in rows:
            if len(row) == width and row[0][:1].isalnum() and row[0].strip() != header[0]:
                yield number, row  # the usual row, which needs none of the checks below
            elif "".join(row).strip() and not is_comment(row):
                if "".join(row[width:]).strip() and not is_comment(row[width:]):
                    raise CalanusError(
                        f"{name}: row {number} has {len(row)} cells and the header has "
                        f"{width}. Put quotes round any cell that holds the separator."
                    )
                if [cell for cell in as_names(row) if cell] != names:
                    yield number, row[:width] + [""] * (width - len(row))

    remaining = body()
    while chunk := list(islice(remaining, CHUNK)):
        numbers, cells = zip(*chunk, strict=True)
        yield numbers, dict(enumerate(zip(*cells, strict=True)))


def as_names(row: Row) -> Row:
    """A row's cells without the marks and spaces that surround names."""
    return [" ".join(cell.strip("\ufeff#% \t\"'").split()) for cell in row]


def is_comment(row: Row) -> bool:
    """A spreadsheet's error, such as #DIV/0!, is a cell and no comment. So is a number, #12."""
    first = row[0].lstrip() if row else ""
    return first.startswith(COMMENT_MARKS) and not re.fullmatch(
        r"#(N/[AVD]|[\w/¡¿]+[!?]|\d+)", first
    )


def check_size(name: str, size: int, limit: int = SIZE_LIMIT, has: str = "unpacks to") -> None:
    """Refuse what is too large to read."""
    if size > limit:
        raise CalanusError(
            f"{name} {has} {size / 1e6:,.0f} MB, and the limit is {limit / 1e6:,.0f} MB. "
            "Export fewer stations, years or columns."
        )
