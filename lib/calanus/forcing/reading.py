"""Read a researcher's temperature and chlorophyll into a `Forcing`."""

from dataclasses import fields
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from calanus.errors import CalanusError, unknown
from calanus.forcing import climatology, columns
from calanus.forcing.cycle import Forcing
from calanus.forcing.samples import VARIABLES, Reader, Samples
from calanus.reading_options import Options, flag
from calanus.tables import Table, listed, open_tables

NAMED_COLUMNS = ("date", "temperature", "chlorophyll", "depth")


def read_forcing(*sources: str | Path | pd.DataFrame, **options: Any) -> Forcing:
    """The mean annual cycle in one or more tables of temperature and chlorophyll.

    Parameters
    ----------
    *sources : path or pandas.DataFrame
        Delimited text or xlsx, of up to 250 MB each. Several are pooled, so the two variables may
        come in two files.
    **options
        They settle what a file leaves open, and are the flags of ``calanus forcing`` with
        underscores: `station`, `latitude`, `date`, `temperature`, `chlorophyll`, `depth`, `sheet`,
        `date_order`, `temperature_units`, `chlorophyll_units`, `surface_depth` and `max_gap`.

    Returns
    -------
    Forcing
        Its `account` says what was read, dropped and assumed.

    Raises
    ------
    CalanusError
        If the tables are ambiguous or insufficient. The message names the option that settles it.
    """
    known = [option.name for option in fields(Options)]
    if strangers := options.keys() - set(known):
        raise unknown("option", min(strangers), known)
    if not sources:
        raise CalanusError("Give at least one file or DataFrame.")
    chosen = Options(**options)
    tables = [_open(source, chosen) for source in sources]
    readers = [Reader(table, chosen) for table in tables]
    header = [name for table in tables for name in table.header if name]
    for role in NAMED_COLUMNS:
        wanted = getattr(chosen, role)
        if wanted and not columns.named(header, wanted) and not any(r.is_long for r in readers):
            raise CalanusError(
                f"{flag(role)}: there is no column {wanted!r}. There are {listed(header)}."
            )

    found = [reader.read() for reader in readers]
    samples = {
        variable: pd.concat(parts)
        for variable in VARIABLES
        if (parts := [each.values[variable] for each in found if variable in each.values])
    }
    if lacking := [variable for variable in VARIABLES[:2] if variable not in samples]:
        files = " or ".join(table.name for table in tables)
        raise CalanusError(
            f"There is no {' and no '.join(lacking)} in {files}. "
            f"Name the column with {' and '.join(map(flag, lacking))}, or give a second file that "
            f"has it. The columns are {listed(header)}."
        )
    for table, each in zip(tables, found, strict=True):
        if not each.values:
            raise CalanusError(f"{table.name} has neither temperature nor chlorophyll.")
    return _as_forcing(samples, found, tables[0].name, chosen)


def _open(source: str | Path | pd.DataFrame, options: Options) -> Table:
    wanted = [name for role in NAMED_COLUMNS if (name := getattr(options, role))]

    def score(row: list[str]) -> int:
        return columns.roles_found(row) + sum(bool(columns.named(row, name)) for name in wanted)

    tables = open_tables(source, score)
    sheets = {table.layout.removeprefix("sheet "): table for table in tables}
    if options.sheet and tables[0].layout.startswith("sheet "):
        if options.sheet not in sheets:
            raise unknown("sheet", options.sheet, sheets)
        return sheets[options.sheet]
    likely = [name for name, table in sheets.items() if table.score >= 2]
    if len(likely) > 1:
        raise CalanusError(
            f"{tables[0].name} has data in the sheets {listed(likely)}. Choose one with --sheet."
        )
    table = max(tables, key=lambda table: table.score)
    if not any(table.header):
        raise CalanusError(f"{table.name} is empty.")
    return table


def _as_forcing(
    samples: dict[str, pd.DataFrame], found: list[Samples], file: str, options: Options
) -> Forcing:
    account = [line for each in found for line in each.account] + ["The annual cycle"]
    surface, levels = {}, {}
    for variable in VARIABLES[:2]:
        surface[variable], line = climatology.surface_cycle(variable, samples[variable], options)
        levels[variable] = climatology.cycles_by_level(samples[variable], options)
        account.append(line)

    deep, deepest = None, max(levels["temperature"], default=0)
    if "deep_temperature" in samples:
        deep, line = climatology.surface_cycle(
            "deep temperature", samples["deep_temperature"].assign(depth=np.nan), options
        )
    elif deepest >= climatology.SHALLOWEST_REFUGE:
        deep = levels["temperature"][deepest]
        line = f"  deep temperature: {deep.min():.3g} to {deep.max():.3g} °C, at {deepest} m"
    else:
        coldest = surface["temperature"].min()
        line = f"  deep temperature: assumed to be the coldest at the surface, {coldest:.3g} °C"
    profiles = climatology.profiles(levels["temperature"], levels["chlorophyll"])
    account += [line, f"  water column: {'as measured' if profiles else 'an assumed shape'}"]

    latitude = options.latitude
    in_file = next((each.latitude for each in found if each.latitude is not None), None)
    if latitude is None and in_file is not None:
        latitude = in_file
        account.append(f"  latitude: {latitude:g}, from the file")
    elif latitude is not None and in_file is not None and abs(latitude - in_file) > 1:
        account.append(f"  latitude: {latitude:g} as given, but the file says {in_file:g}")
    return Forcing(
        day=climatology.DAYS,
        temperature=surface["temperature"],
        chlorophyll=surface["chlorophyll"],
        deep_temperature=deep,
        profiles=profiles,
        latitude=latitude,
        name=next((each.station for each in found if each.station), file),
        account="\n".join(account),
    )


def cycle_table(forcing: Forcing) -> pd.DataFrame:
    """The surface cycle by day of the year (1 to 365). Reading it back gives the same values."""
    days = climatology.DAYS
    values = {
        "temperature": forcing.temperature_at(days),
        "chlorophyll": forcing.chlorophyll_at(days),
    }
    return pd.DataFrame({"day": days + 1, **values})
