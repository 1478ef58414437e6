"""The files of ``calanus run``: a table of settings in, and one row for each run out."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
import xarray as xr

from calanus.errors import CalanusError
from calanus.files import FORMAT_VERSION, replacing
from calanus.tables import read_cells, spreadsheet_safe

SUFFIXES = (".csv", ".nc")


def read_settings(path: Path) -> pd.DataFrame:
    """A table whose header names parameters and whose rows are runs. Cells stay text."""
    cells = read_cells(path)
    if len(cells) < 2:
        raise CalanusError(f"{path} needs a header of parameter names and at least one row.")
    table = cells.iloc[1:].set_axis(cells.iloc[0], axis="columns").reset_index(drop=True)
    return table.apply(_numbers_if_all_are)


def _numbers_if_all_are(column: pd.Series) -> pd.Series:
    if (ambiguous := column[column.str.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}")]).size:
        raise CalanusError(
            f"In column {column.name}, {ambiguous.iloc[0]} could have a decimal comma or a "
            "thousands separator. Write it with a decimal point, or with neither."
        )
    pointed = column.str.replace(r"^([+-]?\d*),(\d+([eE][+-]?\d+)?)$", r"\1.\2", regex=True)
    try:
        return pointed.map(float)
    except ValueError:
        return pointed


def as_rows(runs: xr.Dataset, settings: Mapping[str, Any]) -> pd.DataFrame:
    """A sweep as a table: the inputs as the user spelt them, then the results."""
    shaped = runs if runs.dims else runs.expand_dims("row")
    order = shaped.error.dims
    rows = shaped.to_dataframe(order).reset_index().assign(**settings)
    return rows[[*settings, *runs.coords, *runs.data_vars]]


def check_destination(path: Path, *inputs: Path | None) -> None:
    """Refuse, before any long work, a file that results should not go to."""
    if path.suffix.lower() not in SUFFIXES or path.is_dir():
        raise CalanusError(f"--out must name a {' or '.join(SUFFIXES)} file, not {path}.")
    if any(each and each.resolve() == path.resolve() for each in inputs):
        raise CalanusError(f"--out would overwrite the input {path}.")


def save(runs: xr.Dataset, settings: Mapping[str, Any], path: Path) -> None:
    """Write the runs with every parameter used, and the format's version."""
    rows = as_rows(runs, settings)
    with replacing(path) as draft:
        if path.suffix.lower() == ".nc":
            variables = {
                name: ("run", column.to_numpy(), runs[name].attrs if name in runs.variables else {})
                for name, column in rows.items()
            }
            xr.Dataset(variables, attrs=runs.attrs).to_netcdf(draft, engine="scipy")
        else:
            others = {k: v for k, v in json.loads(runs.parameters).items() if k not in rows}
            about = {"case": runs.case, "forcing": runs.forcing, "format_version": FORMAT_VERSION}
            stamped = pd.concat([rows, pd.DataFrame(others | about, index=rows.index)], axis=1)
            spreadsheet_safe(stamped).to_csv(draft, index=False)
