"""NetCDF files, which xarray opens, as tables with a row for each point of their grid."""

import io
import re
import warnings
from collections.abc import Collection, Iterator
from contextlib import ExitStack
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from calanus.errors import CalanusError
from calanus.tables.packed import Cells
from calanus.tables.table import About, Batch, File, Score, Table, check_size

if TYPE_CHECKING:
    import xarray as xr

BATCH = 50_000  # rows
_LOCATES = re.compile(r"(?i)time|juld|date|^lat|^lon|dep(th|h)|pres|^z$|station|site|platform")


def tables(file: File, score: Score) -> list[Table]:
    """A table for each set of dimensions that some variable has, in each group of the file."""
    import xarray as xr

    with file.open() as stream:
        content = stream.read()
    raw: dict[str, Any] = {"decode_times": False, "decode_timedelta": False}
    try:
        # The warnings are about conventions that we do not rely on.
        with warnings.catch_warnings(action="ignore"), ExitStack() as stack:
            if content.startswith(b"CDF"):
                groups = {"/": xr.open_dataset(io.BytesIO(content), engine="scipy", **raw)}
            else:
                groups = xr.open_groups(io.BytesIO(content), engine="h5netcdf", **raw)
            opened = [stack.enter_context(group) for group in groups.values()]
            check_size(file.name, sum(group.nbytes for group in opened))
            for path, group in groups.items():  # a group may use the coordinates of the whole file
                shared = {
                    n: c
                    for n, c in opened[0].coords.items()
                    if n in set(group.dims) - set(group.coords)
                }
                group = group.assign_coords(shared).load()
                groups[path] = _without_ragged_arrays(_without_invalid_values(group)).squeeze()
    except CalanusError:
        raise
    except (OSError, ValueError, TypeError, IndexError, KeyError):
        raise CalanusError(
            f"{file.name} is not a readable NetCDF file. It may be damaged, or in a format other "
            "than classic and NetCDF-4."
        ) from None
    found = []
    for path, data in groups.items():
        for dims in {frozenset(each.dims): each.dims for each in data.data_vars.values()}.values():
            table = _table(file.name, data, dims, score)
            found.append(replace(table, part=f"{path} {table.part}".strip("/ ")))
    if not found:
        raise CalanusError(f"{file.name} is a NetCDF file without variables.")
    return found


def _without_invalid_values(data: "xr.Dataset") -> "xr.Dataset":
    """Blank the values outside a variable's stated range, unless that would be most of them."""
    for name, variable in list(data.data_vars.items()):
        said, packing = variable.attrs, variable.encoding
        limits = np.ravel(said.get("valid_range", [said.get("valid_min"), said.get("valid_max")]))
        if variable.dtype.kind != "f" or not any(isinstance(x, np.number) for x in limits):
            continue
        low, high = limits.astype(float) * packing.get("scale_factor", 1) + packing.get(
            "add_offset", 0
        )
        invalid = (variable < low) | (variable > high)
        if 2 * invalid.sum() < variable.count():
            data[name] = variable.where(~invalid)
    return data


def _without_ragged_arrays(data: "xr.Dataset") -> "xr.Dataset":
    """Give each sample the time and place of its profile or station, where CF packs them apart."""
    import xarray as xr

    for name in list(data.variables):
        index = data[name]
        if samples := index.attrs.get("sample_dimension"):
            owners = np.repeat(np.arange(index.size), index.fillna(0).values.astype(int))
            data = data.isel({index.dims[0]: xr.Variable(samples, owners)})
    for name in list(data.variables):
        index = data[name]
        if instances := index.attrs.get("instance_dimension"):
            data = data.isel({instances: index.variable.astype(int)})
    return data


def _table(file: str, data: "xr.Dataset", dims: tuple, score: Score) -> Table:
    def belongs(name: str, variable: "xr.Variable") -> bool:
        """A measurement is not repeated along a dimension that it lacks; a time or place is."""
        locates = _LOCATES.search(f"{name}") or _LOCATES.search(_meaning(name, variable, score))
        shared = name in data.coords or locates or variable.dtype.kind in "SUO"
        return set(variable.dims) == set(dims) or bool(shared and set(variable.dims) < set(dims))

    # A dimension that nothing labels, such as a numbered sensor, may still tell groups apart.
    labelled = {v.dims for v in data.variables.values()}
    data = data.assign_coords({d: range(data.sizes[d]) for d in dims if (d,) not in labelled})
    variables = {str(n): v for n, v in data.variables.items() if belongs(str(n), v)}
    header, sizes = list(variables), {dim: data.sizes[dim] for dim in dims}
    about = {}
    for place, (name, variable) in enumerate(variables.items()):
        said = variable.attrs
        codes = re.findall(
            r"-?\w+", " ".join(map(str, np.ravel(said.get("flag_values", [])))).replace(".0", "")
        )
        helpers = str(said.get("ancillary_variables", "")).replace(",", " ").split()
        about[place] = About(
            units=f"{said.get('units', '')} {said.get('calendar', '')}".strip(),
            meaning=_meaning(name, variable, score),
            flagged_by=[header.index(helper) for helper in helpers if helper in header],
            legend=dict(zip(codes, str(said.get("flag_meanings", "")).split(), strict=False)),
        )

    def batches(needed: Collection[int]) -> Iterator[Batch]:
        length = int(np.prod(list(sizes.values())))
        grids = [variable.set_dims(sizes).values for variable in variables.values()]
        for start in range(0, length, BATCH):
            rows = np.arange(start, min(start + BATCH, length))
            yield rows + 1, {place: _texts(grids[place].flat[rows]) for place in needed}

    conventions = [str(v.attrs.get("conventions", "")) for v in variables.values()]
    return Table(
        file,
        "NetCDF",
        header,
        batches,
        score([about[place].meaning or name for place, name in enumerate(header)]),
        part=" ".join(map(str, dims)),
        notes="\n".join([*conventions, str(data.attrs.get("Conventions", ""))]),
        about=about,
    )


def _meaning(name: str, variable: "xr.Variable", score: Score) -> str:
    said = variable.attrs
    if said.get("cf_role") == "timeseries_id":
        return "station"
    if " since " in str(said.get("units")) and not score([name]):
        return "time"
    described = str(said.get("long_name", ""))
    return str(said.get("standard_name") or ("" if score([name]) else described))


def _texts(values: np.ndarray) -> Cells:
    if values.dtype.kind in "SO":
        return [v.decode(errors="replace") if isinstance(v, bytes) else str(v) for v in values]
    distinct, codes = np.unique(values, return_inverse=True)
    return distinct.astype(str).astype(object)[codes]
