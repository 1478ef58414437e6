"""The files of ``calanus run``: a table of settings in, and one row for each run out."""

import json
import re
import sys
from collections.abc import Collection, Mapping
from difflib import get_close_matches
from pathlib import Path
from typing import Any

import pandas as pd
import xarray as xr

from calanus.errors import CalanusError, warn
from calanus.files import FORMAT_VERSION, replacing
from calanus.tables import listed, open_tables, spreadsheet_safe, to_numbers


def read_settings(path: Path, valid_names: Collection[str]) -> pd.DataFrame:
    """A table whose header names parameters and whose rows are runs."""
    tables = open_tables(path, lambda row: sum(name in valid_names for name in row))
    table = max(tables, key=lambda table: table.score)
    cells = table.columns(range(len(table.header))).drop(columns="repeat")
    cells = cells.astype(object).reset_index(drop=True)
    cells = cells.set_axis(table.header, axis="columns")
    cells = cells.loc[:, cells.columns != ""]  # row numbers, or a separator at the end of each line
    if remarks := [name for name, texts in cells.items() if _is_remarks(texts, valid_names)]:
        warn(f"{path.name}: these columns are passed over as remarks: {listed(remarks)}.")
        cells = cells.drop(columns=remarks)
    if cells.empty:
        raise CalanusError(f"{path} needs a header of parameter names and at least one row.")
    return cells.apply(_numbers_where_they_are)


def _is_remarks(texts: pd.Series, valid_names: Collection[str]) -> bool:
    """Whether a column is for people to read. One that may be a misspelt parameter is not."""
    name, filled = str(texts.name), texts[texts != ""]
    if name in valid_names:
        return False
    if re.fullmatch(r"(?i)(note|comment|remark|label|description)s?", name):
        return True
    settings = to_numbers(filled).notna() | filled.str.fullmatch(r"(?i)true|false|yes|no")
    alike = get_close_matches(name.lower(), [each.lower() for each in valid_names], cutoff=0.75)
    return not alike and 2 * settings.sum() < max(len(filled), 1)


def _numbers_where_they_are(texts: pd.Series) -> pd.Series:
    commas = texts[texts.str.contains(",")]
    if len(commas) and commas.str.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}").all():
        raise CalanusError(
            f"In column {texts.name}, {commas.iloc[0]} could have a decimal comma or a "
            "thousands separator. Write it with a decimal point, or with neither."
        )
    numbers = to_numbers(texts)
    return numbers.astype(object).where(numbers.notna(), texts).infer_objects()


def as_rows(runs: xr.Dataset, settings: Mapping[str, Any]) -> pd.DataFrame:
    """A sweep as a table: the inputs as the user spelt them, then the results."""
    shaped = runs if runs.dims else runs.expand_dims("row")
    order = shaped.error.dims
    rows = shaped.to_dataframe(order).reset_index().assign(**settings)
    return rows[[*settings, *runs.coords, *runs.data_vars]]


def show(runs: xr.Dataset, settings: Mapping[str, Any]) -> None:
    """Print the runs as CSV."""
    rows = spreadsheet_safe(as_rows(runs, settings))
    rows.to_csv(sys.stdout, index=False, lineterminator="\n")  # Windows adds its own \r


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


def save_series(run: xr.Dataset, path: Path) -> None:
    """Write every result of one run. A CSV file has a row for each value, and the parameters."""
    with replacing(path) as draft:
        if path.suffix.lower() == ".nc":
            run.to_netcdf(draft, engine="scipy")
            return
        settings = json.loads(run.parameters) | {"case": run.case, "forcing": run.forcing}
        parts = [pd.DataFrame({"variable": list(settings), "value": list(settings.values())})]
        for name, variable in run.data_vars.items():
            values = variable.to_series() if variable.dims else pd.Series([variable.item()])
            rows = values.dropna().rename("value").to_frame().reset_index(drop=not variable.dims)
            parts.append(rows.assign(variable=name, units=variable.attrs.get("units", "")))
        parts[0] = spreadsheet_safe(parts[0])
        table = pd.concat(parts).reindex(columns=["variable", *run.dims, "value", "units"])
        table.assign(format_version=FORMAT_VERSION).to_csv(draft, index=False)
