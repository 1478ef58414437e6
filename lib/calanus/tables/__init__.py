"""Users' tables: read as they were saved, and written so that text stays text.

`containers` opens a file, with `text`, `workbooks`, `netcdf` and `instruments` for the formats.
`layout` finds the header. The result is a `Table`, which says nothing of what its columns mean.
"""

from calanus.tables.cells import each_distinct, is_missing, listed, spreadsheet_safe, to_numbers
from calanus.tables.containers import open_tables
from calanus.tables.table import SIZE_LIMIT, Table

__all__ = [
    "SIZE_LIMIT",
    "Table",
    "each_distinct",
    "is_missing",
    "listed",
    "open_tables",
    "spreadsheet_safe",
    "to_numbers",
]
