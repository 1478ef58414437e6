"""The sheets of xlsx, xls and ods workbooks, which calamine opens."""

import io
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any
from xml.etree import ElementTree

from calanus.errors import CalanusError
from calanus.tables.layout import find_table
from calanus.tables.table import File, Row, Score, Table

Merge = tuple[int, int, int]  # the first row, the last row and the column, from 0
_ODF = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


def tables(file: File, score: Score) -> list[Table]:
    """A table for each sheet. A cell that is merged downwards holds for every row that it spans."""
    import python_calamine as calamine

    with file.open() as stream:
        content = stream.read()
    try:
        workbook = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = [
            s.name for s in workbook.sheets_metadata if s.typ == calamine.SheetTypeEnum.WorkSheet
        ]
        sheets = [workbook.get_sheet_by_name(name) for name in names]
        in_ods = _merges_of_ods(content)
    except (calamine.CalamineError, ElementTree.ParseError):
        sheets = []
    if not sheets:
        raise CalanusError(
            f"{file.name} is not a readable workbook: it may be damaged or have a password. "
            "Save the table as CSV or xlsx."
        )
    found = []
    for sheet in sheets:
        merges = [(top, foot, left) for (top, left), (foot, _) in sheet.merged_cell_ranges or []]
        rows = partial(_rows, sheet, merges or in_ods.get(sheet.name, []))
        table = find_table(file.name, f"sheet {sheet.name}", rows, score)
        found.append(replace(table, part=sheet.name))
    return found


def _rows(sheet: Any, merges: list[Merge]) -> Iterator[tuple[int, Row]]:
    cells = sheet.to_python(skip_empty_area=False)
    for top, foot, column in merges:
        for row in cells[top + 1 : foot + 1]:
            row[column : column + 1] = cells[top][column : column + 1]
    for number, row in enumerate(cells, start=1):
        yield number, [str(c).removesuffix(".0") if isinstance(c, float) else str(c) for c in row]


def _merges_of_ods(content: bytes) -> dict[str, list[Merge]]:
    """Calamine does not report these."""
    if b"opendocument.spreadsheet" not in content[:200]:
        return {}
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        xml = archive.read("content.xml")
    merges: dict[str, list[Merge]] = {}
    for sheet in ElementTree.fromstring(xml).iter(f"{_ODF}table") if b"rows-spanned" in xml else []:
        top, found = 0, merges.setdefault(sheet.get(f"{_ODF}name", ""), [])
        for row in sheet.iter(f"{_ODF}table-row"):
            column = 0
            for cell in row:
                if (span := int(cell.get(f"{_ODF}number-rows-spanned", 1))) > 1:
                    found.append((top, top + span - 1, column))
                column += int(cell.get(f"{_ODF}number-columns-repeated", 1))
            top += int(row.get(f"{_ODF}number-rows-repeated", 1))
    return merges
