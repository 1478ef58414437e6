"""Users' tables: read as they were saved, and written so that text stays text."""

import codecs
import csv
import re
import warnings
import zipfile
from array import array
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import chain, count, islice
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from charset_normalizer import from_bytes

from calanus.errors import CalanusError

SIZE_LIMIT = 250 * 10**6  # bytes; a workbook may unpack to four times as much
HEADER_SEARCH = 1000  # rows
LINES_IN_A_ROW = 10  # a quoted cell may hold line breaks, but not more than this
CHUNK = 500  # rows held as Python strings at one time
SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", " ": "spaces"}
COMMENT_MARKS = ("#", "//", "%", "\x1a")  # the last ends a file in DOS
OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel file",
    b"CDF\x01": "a NetCDF file",
    b"CDF\x02": "a NetCDF file",
    b"\x89HDF": "a NetCDF or HDF file",
    b"\x1f\x8b": "a compressed file",
    b"%PDF": "a PDF",
}

Row = list[str]
Rows = Callable[[], Iterator[Row]]


@dataclass(frozen=True)
class Table:
    """A table whose header has been found, and whose rows are read when asked for.

    Attributes
    ----------
    name, layout : str
        What to call it, and how it was saved.
    rows : callable
        Starts an iterator over every row, from the top.
    header_row : int
        The header's place among them.
    header : list of str
        The names of the columns.
    score : int
        How much the header looked like one.
    """

    name: str
    layout: str
    rows: Rows
    header_row: int
    header: Row
    score: int

    def columns(
        self, wanted: Iterable[int], cut: Mapping[int, re.Pattern[str]] | None = None
    ) -> pd.DataFrame:
        """Some columns, by position, as categories of trimmed text. The index is the row number.

        Comments, empty rows and repeats of the header are passed over. `cut` gives a pattern to
        remove from a column's cells. The added column ``repeat`` marks rows that, uncut, are the
        same as an earlier one.
        """
        columns = {place: _Column((cut or {}).get(place)) for place in sorted(set(wanted))}
        numbers, fingerprints, body = array("q"), array("q"), self._body()
        while chunk := list(islice(body, CHUNK)):
            numbers.extend([number for number, _ in chunk])
            cells = [[row[place] for _, row in chunk] for place in columns]
            fingerprints.extend(map(hash, zip(*cells, strict=True)))
            for column, texts in zip(columns.values(), cells, strict=True):
                column.extend(texts)
        table = pd.DataFrame({p: c.categories() for p, c in columns.items()}, np.array(numbers))
        return table.assign(repeat=pd.Index(np.array(fingerprints)).duplicated())

    def _body(self) -> Iterator[tuple[int, Row]]:
        width = len(self.header)
        for number, row in islice(enumerate(self.rows(), start=1), self.header_row + 1, None):
            if len(row) == width and row[0][:1].isalnum() and row[0] != self.header[0]:
                yield number, row  # the usual row, which needs none of the checks below
            elif "".join(row).strip() and not _is_comment(row) and not self._is_header(row):
                if "".join(row[width:]).strip() and not _is_comment(row[width:]):
                    raise CalanusError(
                        f"{self.name}: row {number} has {len(row)} cells and the header has "
                        f"{width}. Put quotes round any cell that holds the separator."
                    )
                yield number, row + [""] * (width - len(row))

    def _is_header(self, row: Row) -> bool:
        return row[0].strip("\ufeff ") == self.header[0] != "" and _names(row) == self.header


class _Column:
    """A growing column that holds each distinct text once."""

    def __init__(self, cut: re.Pattern[str] | None) -> None:
        self._cut = cut
        self._codes = array("i")
        self._code_of: defaultdict[str, int] = defaultdict(count().__next__)

    def extend(self, cells: Iterable[str]) -> None:
        if self._cut:
            cells = map(partial(self._cut.sub, ""), cells)
        self._codes.extend(map(self._code_of.__getitem__, cells))

    def categories(self) -> pd.Categorical:
        trimmed = np.array([" ".join(text.split()) for text in self._code_of], dtype=object)
        merged, distinct = pd.factorize(trimmed)
        return pd.Categorical.from_codes(
            merged[np.array(self._codes)], pd.Index(distinct, dtype=object)
        )


def open_tables(source: str | Path | pd.DataFrame, score: Callable[[Row], int]) -> list[Table]:
    """The table in a text file or DataFrame, or one for each sheet of a workbook.

    The header is the early row that `score` rates highest, which passes over titles and comments.
    """
    if isinstance(source, pd.DataFrame):
        return [_find_header("the DataFrame", "a DataFrame", partial(_frame_rows, source), score)]
    path = Path(source)
    if not path.is_file():
        raise CalanusError(f"{path} is not a file." if path.exists() else f"{path} does not exist.")
    if (size := path.stat().st_size) > SIZE_LIMIT:
        raise CalanusError(
            f"{path.name} has {size / 1e6:,.0f} MB, and the limit is {SIZE_LIMIT / 1e6:.0f} MB. "
            "Export fewer stations, years or columns."
        )
    with path.open("rb") as file:
        start = file.read(4096)
    for signature, kind in OTHER_FORMATS.items():
        if start.startswith(signature):
            raise CalanusError(f"{path.name} is {kind}. Save the table as CSV or xlsx.")
    if start.startswith(b"PK\x03\x04"):
        return [
            _find_header(path.name, f"sheet {sheet}", partial(_sheet_rows, path, sheet), score)
            for sheet in _sheet_names(path)
        ]
    encoding = _encoding(path, start)
    readings = [
        _find_header(
            path.name, f"{encoding}, {words}", partial(_text_rows, path, encoding, mark), score
        )
        for mark, words in SEPARATORS.items()
    ]
    # Any title splits at spaces into likely words, so spaces are the last resort.
    *marked, spaced = readings
    best = max(marked, key=lambda table: (table.score, len(table.header)))
    return [spaced if len(best.header) < 2 and spaced.score > max(best.score, 1) else best]


def _find_header(name: str, layout: str, rows: Rows, score: Callable[[Row], int]) -> Table:
    early: list[Row] = []
    with suppress(CalanusError):  # a wrong separator can garble quotes; a true fault recurs later
        early.extend(islice(rows(), HEADER_SEARCH))
    early = early or [[]]
    [(usual_width, _)] = Counter(map(len, early)).most_common(1)

    def rank(place: int) -> tuple[bool, int, bool, int]:
        names = _names(early[place])
        # A title can name more things than the header, but is seldom as wide as the table.
        fits = len(names) == usual_width and not any(name[:1].isdigit() for name in names)
        rating = score(names)
        return fits and rating > 2, rating, not _is_comment(early[place]), sum(map(bool, names))

    place = max(range(len(early)), key=rank)
    header = _names(early[place])
    numbered = [row[:1] for row in early[place + 1 : place + 4]] == [["1"], ["2"], ["3"]]
    if (
        numbered
        and usual_width == len(header) + 1
        and any(row[-1] for row in early[place + 1 :] if row)
    ):
        header = ["", *header]  # R gives its row numbers no name
    return Table(name, layout, rows, place, header, score(header))


def _names(row: Row) -> Row:
    return [" ".join(cell.strip("\ufeff#% \t\"'").split()) for cell in row]


def _is_comment(row: Row) -> bool:
    """A spreadsheet's error, such as #DIV/0!, is a cell and no comment. So is a number, #12."""
    first = row[0].lstrip() if row else ""
    return first.startswith(COMMENT_MARKS) and not re.fullmatch(
        r"#(N/[AVD]|[\w/¡¿]+[!?]|\d+)", first
    )


def _encoding(path: Path, start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    for zeros, encoding in (start[1::2], "utf-16-le"), (start[::2], "utf-16-be"):
        if start.count(0) * 0.9 < zeros.count(0) > len(start) / 4:
            return encoding
    if b"\0" in start.rstrip(b"\0"):
        raise CalanusError(f"{path.name} is not a text file. Save the table as CSV or xlsx.")
    try:
        with path.open(encoding="utf-8") as file:
            while file.read(2**20):
                pass
    except UnicodeDecodeError as error:
        # A code page changes only how names are spelt. Windows' Western one is the likeliest.
        sample = start + error.object[max(error.start - 200, 0) : error.start + 2000]
        if not re.search(rb"[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]", sample):
            return "cp1252"
        guess = from_bytes(sample).best()
        return guess.encoding if guess else "cp1252"
    return "utf-8"


def _text_rows(path: Path, encoding: str, separator: str) -> Iterator[Row]:
    with path.open(encoding=encoding, errors="replace") as file:
        lines: Iterator[str] = chain(_without_block_comment(islice(file, HEADER_SEARCH)), file)
        if separator == " ":
            lines = (line.strip().expandtabs(1) for line in lines)
        reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        line = 0
        try:
            for row in reader:
                if reader.line_num - line > LINES_IN_A_ROW:
                    raise csv.Error
                line = reader.line_num
                yield row
        except csv.Error:
            raise CalanusError(
                f"{path.name}: a cell in line {line + 1} never ends. Is a quotation mark missing?"
            ) from None


def _without_block_comment(lines: Iterator[str]) -> Iterator[str]:
    """Blank PANGAEA's opening ``/* … */``, and keep quotes in comments from swallowing rows."""
    first = next(lines, "").lstrip("\ufeff")
    inside = first.startswith("/*")
    for line in chain([first], lines):
        if inside:
            inside = not line.rstrip("\t,; \n").endswith("*/")
            yield ""
        else:
            yield line.replace('"', "") if line.startswith(COMMENT_MARKS) else line


def _sheet_names(path: Path) -> list[str]:
    try:
        with zipfile.ZipFile(path) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
    except zipfile.BadZipFile:
        raise CalanusError(f"{path.name} is a damaged workbook or archive.") from None
    if unpacked > 4 * SIZE_LIMIT:
        raise CalanusError(
            f"{path.name} unpacks to {unpacked / 1e6:,.0f} MB, and the limit is "
            f"{4 * SIZE_LIMIT / 1e6:,.0f} MB. Save the sheet as CSV."
        )
    return [row[0] for row in _sheet_rows(path, None)]


def _sheet_rows(path: Path, sheet: str | None) -> Iterator[Row]:
    """A sheet's rows; without a sheet, the name of each."""
    import openpyxl

    with path.open("rb") as file:
        try:
            with warnings.catch_warnings(action="ignore"):  # about styles, which we do not read
                workbook = openpyxl.load_workbook(file, read_only=True, data_only=True)
            if sheet is None:
                yield from ([each.title] for each in workbook.worksheets)
                return
            workbook[sheet].reset_dimensions()  # some programs state them wrongly
            for row in workbook[sheet].iter_rows(values_only=True):
                yield ["" if cell is None else str(cell) for cell in row]
        except (KeyError, ValueError, OSError, SyntaxError, zipfile.BadZipFile):
            raise CalanusError(f"{path.name} is not a readable xlsx workbook.") from None


def _frame_rows(frame: pd.DataFrame) -> Iterator[Row]:
    if isinstance(frame.index, pd.DatetimeIndex | pd.PeriodIndex) and frame.index.name is None:
        frame = frame.rename_axis("date")
    frame = frame.reset_index(drop=not any(frame.index.names), allow_duplicates=True)
    yield [str(name) for name in frame.columns]
    for row in frame.itertuples(index=False, name=None):
        yield ["" if cell is None or cell is pd.NaT or cell is pd.NA else str(cell) for cell in row]


def each_distinct(column: pd.Series, convert: Callable[[pd.Series], Any]) -> np.ndarray:
    """Convert a column of categories by converting each distinct text once."""
    distinct = pd.Series(column.cat.categories, dtype=object)
    return np.asarray(convert(distinct))[column.cat.codes]


def to_numbers(texts: pd.Series, decimal_comma: bool = True) -> pd.Series:
    """Numbers however they are spelt; NaN for anything else.

    A lone comma is a decimal mark, or without `decimal_comma` a separator of thousands.
    """
    numbers = pd.to_numeric(texts, errors="coerce").astype(float)
    odd = texts[numbers.isna()].astype(object).str.normalize("NFKC")
    odd = odd.str.replace(r"[−–]", "-", regex=True)
    odd = odd.str.replace(r"^=|[\"'’\s]|(?<=\d)\s*°?\s*[cC]$", "", regex=True)
    odd = odd.str.replace(r"\.(?=\d{3}.*,)|,(?=\d{3}.*\.)", "", regex=True)
    odd = odd.str.replace(",", "." if decimal_comma else "")
    return numbers.fillna(pd.to_numeric(odd, errors="coerce").astype(float))


def listed(names: Sequence[str], most: int = 40) -> str:
    """Names for a message: quoted, shortened, and with control characters made visible."""
    shown = ", ".join(repr(name[:60]) for name in names[:most])
    return shown + (f" and {len(names) - most} more" if len(names) > most else "")


def spreadsheet_safe(table: pd.DataFrame) -> pd.DataFrame:
    """The table with an apostrophe before any text that a spreadsheet would run as a formula."""

    def defused(cell: object) -> object:
        if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")):
            return cell if pd.notna(pd.to_numeric(cell, errors="coerce")) else f"'{cell}"
        return cell

    return table.apply(lambda c: c if pd.api.types.is_numeric_dtype(c) else c.map(defused))
